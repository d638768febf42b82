from decimal import Decimal

import pytest
from starlette.testclient import TestClient

from portal.app import create_app
from portal.services.base import jobs
from portal.services.review.replays import jobs as replay_jobs
from portal.services.review.replays.jobs import run_replays
from tests.support.api import refusal
from tests.support.crawling import strings_in
from tests.support.databases import contents
from tests.support.demo import Demo
from tests.support.market import ORDER_124, ORDER_231
from tests.support.reports import csv_rows, fetched, pdf_text, sheets
from tests.support.topics.drafts import amending, save
from tests.support.topics.imbalances import BOTH_PARTS, june
from tests.support.topics.replays import DOUBLE_PENALTY, PROVIDERS_UNIT, Replayed, queue, replay

SWEEP = {"rule": "partial_delivery_factor", "first": "0", "last": "1", "step": "0.1"}


class Killed(BaseException):
    pass


def test_the_demos_months_under_their_own_editions_give_no_difference(demo_portal):
    with TestClient(create_app(demo_portal)) as http:
        regulator = Demo(demo_portal, http).client("regulator")
        months = regulator.get("replayableMonths")
        for month, limits in zip(months, ({"IMBALANCES"}, set()), strict=True):
            done = queue(regulator, edition=f"{month}-15", month=month)
            run_replays(demo_portal)
            sums = done.rows("money(by: [PARTY, CATEGORY, DAY], first: 1000)", "before after")
            assert sums
            assert all(before == after for before, after in sums)
            for field in ("lines", "causes", "eligibility", "refusals", "awards", "prices(changed: true)"):
                assert done.rows(field, "__typename") == [], field
            # No caveat about figures: the baseline is the notes, to the ban.
            assert set(done.limits()) == limits

        shown = Replayed(regulator, "replay_1")
        penalties = shown.get("total(category: PARTIAL_DELIVERY_PENALTY) { before difference }")
        assert abs(Decimal(penalties["difference"]) - Decimal(penalties["before"])) < 1
        assert Decimal(penalties["before"]) < -1000


def test_a_replay_writes_only_its_own_tables(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    queue(market.regulator, edition=ORDER_124)
    before = contents(market.portal.database)
    assert run_replays(market.portal) == 1
    written = {name for name, rows in contents(market.portal.database).items() if rows != before[name]}
    assert {name for name in written if not name.startswith("replay")} == {"events"}


def test_a_killed_replay_shows_no_results_until_another_attempt_has_stored_them_once(settled, monkeypatch):
    queued, insert_all = queue(settled.regulator, DOUBLE_PENALTY), replay_jobs.insert_all

    def die_at_the_causes(session, table, rows):
        if table.PREFIX == "replay_effect":
            raise Killed
        insert_all(session, table, rows)

    with monkeypatch.context() as patch:
        patch.setattr(replay_jobs, "insert_all", die_at_the_causes)
        with pytest.raises(Killed):
            run_replays(settled.portal)
    assert [queued.get(name) for name in ("status", "stepsDone", "steps")] == ["RUNNING", 5, 6]
    assert (queued.get("total { before }"), queued.rows("lines", "id")) == (None, [])
    assert settled.regulator.download(queued.get("downloadUrl(format: XLSX)")).status_code == 400

    assert run_replays(settled.portal) == 0
    settled.portal.clock.now += jobs.SILENCE
    assert run_replays(settled.portal) == 1
    assert queued.get("total { before difference }") == {"before": "5230.00", "difference": "-170.00"}


def test_a_provider_replays_its_own_money_at_the_published_prices(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    done = replay(market, DOUBLE_PENALTY, "initial_deficit_price: {formula: '1000'}", who="provider")
    assert done.rows("money(by: [PARTY, CATEGORY])", "party { name } category before after") == [
        ("Provider SRL", "ENERGY", "4800.00", "4800.00"),
        ("Provider SRL", "PARTIAL_DELIVERY_PENALTY", "-130.00", "-260.00"),
    ]
    assert done.rows("prices", "id") == []
    assert "other parties' data" in done.limits()["IMBALANCES"]


def test_nothing_of_a_rival_shows_in_a_providers_replay_even_in_its_errors(settled):
    unit = PROVIDERS_UNIT
    (rivals,) = settled.rival.nodes("units", "id")
    rules = ("energy_amount: {formula: 1 / (committed_mwh - committed_mwh)}", "most_pairs: {value: 0}")

    def all_that_shows(who):
        done = replay(settled, *rules, "afrr_minimum_installed_mw: {value: 900}", who=who)
        fields = "caveats { message problems { message } }", "refusals { nodes { party { name } } }"
        found = [done.get(each) for each in (*fields, "eligibility { nodes { party { name } } }")]
        return " ".join(strings_in(found))

    own, whole = all_that_shows("provider"), all_that_shows("regulator")
    assert [each in whole for each in (unit, rivals["id"], "Rival")] == [True, True, True]
    assert [each in own for each in (unit, rivals["id"], "Rival")] == [True, False, False]


@pytest.mark.parametrize(
    ("owner", "other"), [("provider", "regulator"), ("regulator", "tso"), ("tso", "rival")]
)
def test_a_replay_is_private_to_its_organisation(settled, owner, other):
    done, stranger = replay(settled, who=owner), getattr(settled, other)
    assert stranger.get(f'replay(id: "{done.id}") {{ id }}') is None
    assert stranger.nodes("replays", "id") == []
    assert stranger.download(done.get("downloadUrl(format: XLSX)")).status_code == 404


def test_a_start_is_refused_with_the_cause(settled):
    private = save(settled.provider, amending(DOUBLE_PENALTY, amends=ORDER_231))["id"]
    for input, faults in [
        (
            {"firstMonth": "2024-05", "edition": "none"},
            [("CONFLICT", "firstMonth"), ("NOT_FOUND", "edition")],
        ),
        ({"edition": private}, [("NOT_FOUND", "edition")]),
        ({"lastMonth": "2024-05"}, [("INVALID", "lastMonth")]),
        ({"lastMonth": "2099-12"}, [("CONFLICT", "lastMonth")]),
        ({"sweep": SWEEP | {"step": "0.01"}}, [("TOO_LARGE", "sweep.step")]),
        (
            {"sweep": SWEEP | {"step": "0", "last": "-1"}},
            [("INVALID", "sweep.step"), ("INVALID", "sweep.last")],
        ),
        ({"sweep": SWEEP | {"rule": "energy_amount"}}, [("INVALID", "sweep.rule")]),
        ({"sweep": SWEEP | {"rule": "interval_minutes"}}, [("INVALID", "sweep.rule")]),
        ({"sweep": SWEEP | {"rule": "nothing"}}, [("NOT_IN_FORCE", "sweep.rule")]),
    ]:
        asked = {"edition": ORDER_231, "firstMonth": "2024-06"} | input
        assert settled.refuses(settled.regulator.do, "replayStart", **asked).faults == faults


def test_an_organisation_has_at_most_three_unfinished_and_a_repeated_key_adds_none(settled):
    ids = [queue(settled.provider, idempotencyKey=key).id for key in "abca"]
    assert ids[0] == ids[3]
    assert refusal(queue, settled.provider).codes == ["CONFLICT"]
    assert queue(settled.rival).get("status") == "QUEUED"


def test_a_draft_with_no_usable_interval_fails_with_the_reason(settled):
    queued = queue(settled.regulator, "interval_minutes: {value: 7}")
    run_replays(settled.portal)
    assert (queued.get("status"), queued.get("problems { code }")) == ("FAILED", [{"code": "BAD_RULES"}])


def test_a_replay_downloads_with_its_caveats_and_causes(settled):
    done = replay(settled, DOUBLE_PENALTY, "most_pairs: {value: 0}", sweep=SWEEP | {"last": "0.1"})
    book = sheets(fetched(settled.regulator, done.get("downloadUrl(format: XLSX)")))
    assert book["By party"][1:] == [
        ["Provider SRL", 4630, 4460, -170],
        ["Rival SRL", 600, 600, 0],
        [""] * 4,
        ["Total", 5230, 5060, -170],
    ]
    assert [row[1] for row in book["Range of values"][1:]] == [170, 0]
    assert len(book["Refused bids"]) == 3
    assert (
        csv_rows(fetched(settled.regulator, done.get("downloadUrl(format: CSV)") + "&table=causes"))[1][2]
        == "-170.00"
    )
    text = pdf_text(fetched(settled.regulator, f"/downloads/{done.id}.pdf?lang=ro"))
    assert all(words in text for words in ("5.060,00", "Este o simulare", "Toți acționează"))
