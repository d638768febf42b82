from datetime import timedelta

import pytest

from portal.services.base import jobs
from portal.services.settlement import jobs as settlement_jobs
from portal.services.settlement import notes
from portal.services.settlement.jobs import run_settlements
from tests.support.market import UNDER_231, reading

PROGRESS = "status stepsDone steps problems { code message }"
# The provider: 8 MWh at 600, and 2 missing at 85. The rival: 1 MWh at 600.
SETTLED = {"provider": ["4800.00", "-170.00", "0.00"], "rival": ["600.00", "0.00", "0.00"]}


class Killed(BaseException):
    pass


def start(market):
    return market.tso.do("settlementStart", month="2024-06", parts=["ENERGY", "CAPACITY"])["id"]


def progress(market, run):
    return market.tso.get(f'settlement(id: "{run}") {{ {PROGRESS} }}')


def balances(market):
    return {
        who: [each["balance"] for each in getattr(market, who).nodes("sheets", "balance")] for who in SETTLED
    }


def failing_at(monkeypatch, number, error):
    store, calls = notes.store_lines, []

    def store_or_fail(*arguments):
        calls.append(arguments)
        if number in (len(calls), None):
            raise error
        store(*arguments)

    monkeypatch.setattr(notes, "store_lines", store_or_fail)


def test_a_queued_month_is_settled_once_however_often_it_runs(market):
    market.short_delivery()
    run = start(market)
    assert progress(market, run) == {"status": "QUEUED", "stepsDone": 0, "steps": 0, "problems": []}
    assert [run_settlements(market.portal), run_settlements(market.portal)] == [1, 0]
    # Two parts, and two notes.
    assert progress(market, run) == {"status": "DONE", "stepsDone": 4, "steps": 4, "problems": []}
    start(market)
    assert run_settlements(market.portal) == 1
    assert balances(market) == SETTLED


def test_a_run_that_is_killed_midway_is_taken_over_and_posts_nothing_twice(market, monkeypatch):
    market.short_delivery()
    run = start(market)
    failing_at(monkeypatch, 2, Killed)
    with pytest.raises(Killed):
        run_settlements(market.portal)
    assert progress(market, run) == {"status": "RUNNING", "stepsDone": 3, "steps": 4, "problems": []}
    assert balances(market) == SETTLED | {"rival": ["0.00"] * 3}

    assert run_settlements(market.portal) == 0
    market.portal.clock.now += jobs.SILENCE
    assert run_settlements(market.portal) == 1
    assert progress(market, run)["status"] == "DONE"
    assert balances(market) == SETTLED
    assert market.tso.nodes("notes(withSuperseded: true)", "version") == [{"version": 1}] * 2


def test_a_run_that_keeps_failing_gives_up(market, monkeypatch):
    market.short_delivery()
    run = start(market)
    failing_at(monkeypatch, None, OSError("The disk is full"))
    while run_settlements(market.portal, timedelta(0)):
        pass
    assert [each["code"] for each in progress(market, run)["problems"]] == ["INTERNAL"]


def test_a_run_that_cannot_even_begin_gives_up_too(market, monkeypatch):
    run = start(market.at("2024-07-02T07:00Z"))
    monkeypatch.setattr(settlement_jobs.Settling, "begin", lambda *_: 1 / 0)
    taken = [run_settlements(market.portal, timedelta(0)) for _ in range(7)]
    assert (taken, progress(market, run)["status"]) == ([1] * 6 + [0], "FAILED")


def test_an_attempt_that_was_taken_over_writes_nothing_more(market, monkeypatch):
    unit, work_out = market.short_delivery(), settlement_jobs.work_out
    start(market)

    def work_out_and_be_taken_over(*arguments):
        steps = work_out(*arguments)
        monkeypatch.undo()
        market.meter(unit, UNDER_231, "50", "60")
        failing_at(monkeypatch, 2, Killed)
        with pytest.raises(Killed):
            run_settlements(market.portal, timedelta(0))
        return steps

    monkeypatch.setattr(settlement_jobs, "work_out", work_out_and_be_taken_over)
    run_settlements(market.portal)
    # The second attempt's first note, with all 10 MWh delivered, and nothing of the first attempt.
    assert balances(market) == {"provider": ["6000.00", "0.00", "0.00"], "rival": ["0.00"] * 3}


def test_a_run_lists_all_that_it_lacks_and_posts_nothing(market):
    unit = market.short_delivery()
    market.meter(unit, "2024-06-13T07:00Z", "0", "0")
    with market.under("tso-proposal") as proposal:
        for day in ("14", "15"):
            proposal.meter(unit, f"2024-06-{day}T07:00Z", "0", "1")
        run = start(proposal)
    run_settlements(market.portal)
    failed = progress(market, run)
    assert (failed["status"], [each["message"] for each in failed["problems"]]) == (
        "FAILED",
        [f"There are no initial imbalance prices for 2024-06-{day}T07:00Z." for day in ("14", "15")],
    )
    assert market.tso.nodes("notes", "id") == []


def test_a_run_does_not_post_old_figures_over_those_of_a_later_one(market, monkeypatch):
    unit = market.short_delivery()
    slow, work_out = start(market), settlement_jobs.work_out

    def work_out_and_be_overtaken(*arguments):
        steps = work_out(*arguments)
        market.meter(unit, UNDER_231, "50", "60")
        market.settle("2024-06")
        return steps

    monkeypatch.setattr(settlement_jobs, "work_out", work_out_and_be_overtaken)
    run_settlements(market.portal)
    assert progress(market, slow)["status"] == "OVERTAKEN"
    assert balances(market)["provider"] == ["6000.00", "0.00", "0.00"]


def test_a_run_reads_the_figures_of_one_moment(market, monkeypatch):
    unit = market.short_delivery()
    start(market)
    work_out = settlement_jobs.work_out

    def work_out_after_a_change(*arguments):
        market.meter(unit, UNDER_231, "50", "60")
        return work_out(*arguments)

    monkeypatch.setattr(settlement_jobs, "work_out", work_out_after_a_change)
    run_settlements(market.portal)
    assert balances(market) == SETTLED


def test_approved_metering_settles_its_month_again(market):
    unit = market.short_delivery()
    approved = {"readings": [reading(unit, UNDER_231, "50", "58")], "approved": True}
    market.tso.do("meteringSubmit", **approved)
    assert run_settlements(market.portal) == 0

    market.settle("2024-06", parts=["REGULARISATION", "ENERGY"])
    market.tso.do("meteringSubmit", **approved | {"readings": [reading(unit, UNDER_231, "50", "59")]})
    assert run_settlements(market.portal) == 1
    found = market.provider.nodes("notes(withSuperseded: true)", "kind version totals { receivable }")
    assert [(each["kind"], each["version"], each["totals"]["receivable"]) for each in found] == [
        ("REGULARISATION", 1, "4800.00"),
        ("INFORMATION", 1, "4800.00"),
        ("REGULARISATION", 2, "5400.00"),
        ("INFORMATION", 2, "5400.00"),
    ]
    assert balances(market)["provider"] == ["5400.00", "-85.00", "0.00"]
