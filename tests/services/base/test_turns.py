"""Long work holds nobody up, and never stores what a change has outdated meanwhile."""

import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import partial

import pytest

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.services.base import jobs, turns
from portal.services.base.access import Caller
from portal.services.base.intake import arrivals
from portal.services.capacity import auctions, offers
from portal.services.dispatch import confirmations
from portal.services.dispatch.rr import auction as rr_auction
from portal.services.settlement import energy_notes, reissues, runs
from portal.services.settlement.jobs import run_settlements
from portal.services.tenders import selection
from portal.store.accounts.parties import User
from portal.store.base import footprints, write_lock
from portal.store.settlement.runs import SettlementPart
from tests.support.api import refusal
from tests.support.market import UNDER_124, UNDER_231, bid, reading, shifted
from tests.support.topics import capacity, tenders

SOON = "2024-07-02T09:00Z"
# The provider: 8 MWh at 600, and 2 missing at 85. The rival: 1 MWh at 600.
SETTLED = {"provider": "4630.00", "rival": "600.00"}
FULLY_DELIVERED = "6000.00"


@pytest.fixture
def meanwhile(monkeypatch):
    """Does one of `deeds` each time that a function has returned. Gives the list of its calls."""

    def interrupt(module, name, *deeds):
        original, calls = getattr(module, name), []

        def interrupted(*arguments, **named):
            result = original(*arguments, **named)
            calls.append(result)
            if len(calls) <= len(deeds):
                # In a thread, so that a lock that is held fails the test and does not hang it.
                ThreadPoolExecutor(1).submit(deeds[len(calls) - 1]).result(timeout=60)
            return result

        monkeypatch.setattr(module, name, interrupted)
        return calls

    return interrupt


def balances(market):
    sheets = {who: getattr(market, who).nodes("sheets", "balance") for who in SETTLED}
    return {who: f"{sum(Decimal(each['balance']) for each in own):.2f}" for who, own in sheets.items()}


def versions(market):
    return [each["version"] for each in market.tso.nodes("notes(withSuperseded: true)", "version")]


def test_a_bid_is_taken_and_activated_while_a_month_is_being_worked_out(market, meanwhile, monkeypatch):
    monkeypatch.setattr(arrivals, "PATIENCE_SECONDS", 0)
    unit, activated = market.short_delivery(), []

    def trade():
        market.submit(bid(unit, SOON, "10", "500", currency="EUR"))
        activated.append(market.activate(SOON, "10", selection="shortfallMw"))

    tries = meanwhile(energy_notes, "contents_of", trade)
    assert market.settle("2024-06", "status stepsDone steps") == {
        "status": "DONE",
        "stepsDone": 4,
        "steps": 4,
    }
    assert (activated, len(tries)) == ([{"shortfallMw": "0.000"}], 1)
    assert balances(market) == SETTLED


def test_a_gate_still_waits_for_a_request_that_does_more_than_settle(market, meanwhile, monkeypatch):
    monkeypatch.setattr(arrivals, "PATIENCE_SECONDS", 0)
    unit, refused = market.short_delivery(), []
    meanwhile(energy_notes, "contents_of", lambda: refused.append(str(refusal(market.activate, SOON, "10"))))
    settle = 'monthSettle(input: {month: "2024-06", parts: [ENERGY]}) { errors { code } }'
    other = f'unitReinstate(input: {{unitId: "{unit}", reason: "Any."}}) {{ errors {{ code }} }}'
    market.tso.query(f"mutation {{ {settle} {other} }}")
    assert "still being stored" in refused[0]


def test_a_reading_that_changes_meanwhile_is_the_one_settled(market, meanwhile):
    unit = market.short_delivery()
    tries = meanwhile(energy_notes, "contents_of", lambda: market.meter(unit, UNDER_231, "50", "60"))
    market.settle("2024-06")
    assert (len(tries), versions(market)) == (2, [1, 1])
    assert balances(market)["provider"] == FULLY_DELIVERED


def test_a_reading_that_changes_between_two_notes_is_settled_before_the_answer(market, meanwhile):
    unit = market.short_delivery()
    # After the run's own entry, and the provider's note.
    meanwhile(write_lock, "_rest", lambda: None, lambda: market.meter(unit, UNDER_231, "50", "60"))
    assert market.settle("2024-06", "status") == {"status": "DONE"}
    assert sorted(versions(market)) == [1, 1, 2]
    assert balances(market) == SETTLED | {"provider": FULLY_DELIVERED}
    assert run_settlements(market.portal) == 0


def test_a_small_month_whose_figures_keep_changing_is_settled_under_the_lock(market, meanwhile, monkeypatch):
    monkeypatch.setattr(turns, "SHORT_SECONDS", 3600)
    unit = market.short_delivery()
    changes = [partial(market.meter, unit, UNDER_231, "50", mwh) for mwh in ("55", "57", "60")]
    meanwhile(energy_notes, "contents_of", *changes)
    market.settle("2024-06")
    assert (balances(market)["provider"], versions(market)) == (FULLY_DELIVERED, [1, 1])


def test_a_long_month_whose_figures_keep_changing_is_refused(market, meanwhile, monkeypatch):
    monkeypatch.setattr(turns, "SHORT_SECONDS", -1)
    unit = market.short_delivery()
    change = [lambda: market.meter(unit, UNDER_231, "50", "60")] * turns.MOST_TRIES
    meanwhile(energy_notes, "contents_of", *change)
    assert "kept changing" in str(refusal(market.settle, "2024-06"))
    assert (versions(market), market.tso.nodes("settlements", "id")) == ([], [])


def test_a_plan_too_old_for_the_footprints_that_are_kept_starts_again(market, meanwhile, monkeypatch):
    monkeypatch.setattr(footprints, "KEPT", 1)
    unit = market.short_delivery()

    def change_and_bury():
        market.meter(unit, UNDER_231, "50", "60")
        market.submit(bid(unit, SOON, currency="EUR"))

    meanwhile(energy_notes, "contents_of", change_and_bury)
    market.settle("2024-06")
    assert balances(market)["provider"] == FULLY_DELIVERED


def test_a_retry_that_finishes_first_answers_the_original_too(market, meanwhile):
    market.short_delivery()
    answers = []

    def settle():
        answers.append(market.settle("2024-06", parts=["ENERGY"], idempotencyKey="june"))

    meanwhile(energy_notes, "contents_of", settle)
    settle()
    assert answers == market.tso.nodes("settlements", "id") * 2
    assert balances(market) == SETTLED


def test_a_month_that_is_cut_off_between_its_notes_is_finished_by_a_worker(market, meanwhile):
    market.short_delivery()
    with market.portal.database.reading() as session:
        tso = Caller.of(session.get(User, User.number_in(market.tso.get("viewer { id }")["id"])))
    meanwhile(write_lock, "_rest", lambda: None, sys.exit)
    with pytest.raises(SystemExit):
        market.portal.acting_as(tso).run(
            runs.settle_month, month=Month(2024, 6), parts=[SettlementPart.ENERGY]
        )
    assert balances(market) == SETTLED | {"rival": "0.00"}
    market.portal.clock.now += jobs.SILENCE
    assert run_settlements(market.portal) == 1
    assert (balances(market), versions(market)) == (SETTLED, [1, 1])


def correct_with_both_readings(market):
    """The provider delivered in full. Its rival delivered nothing, and pays 0.1 x (700 + 100) for that MWh."""
    units = {who: getattr(market, who).nodes("units", "id")[0]["id"] for who in SETTLED}
    readings = [
        reading(units["provider"], UNDER_231, "50", "60"),
        reading(units["rival"], UNDER_231, "10", "10"),
    ]
    (note,) = market.provider.nodes("notes", "id")
    return market.tso.do("noteCorrect", noteId=note["id"], reason="Wrong meters.", readings=readings)


def test_a_correction_holds_the_lock_for_its_own_note_and_answers_after_the_others(settled, meanwhile):
    def take_a_turn():
        settled.provider.do("apiKeyCreate", name="Meanwhile")

    tries = meanwhile(energy_notes, "contents_of", lambda: None, take_a_turn)
    correct_with_both_readings(settled)
    assert [list(parties) for parties in tries] == [["org_1"], ["org_1", "org_2"]]
    assert balances(settled) == {"provider": FULLY_DELIVERED, "rival": "-80.00"}
    assert (sorted(versions(settled)), run_settlements(settled.portal)) == ([1, 1, 2, 2], 0)


def test_the_other_notes_stay_marked_if_the_month_of_a_correction_fails(settled, meanwhile):
    def fail():
        raise Refusal(Problem(Code.DUPLICATE, msg("This is given twice.")))

    meanwhile(energy_notes, "contents_of", lambda: None, fail)
    correct_with_both_readings(settled)
    assert balances(settled) == SETTLED | {"provider": FULLY_DELIVERED}
    marks = [getattr(settled, who).nodes("notes", "stale { figure }") for who in SETTLED]
    assert marks == [[{"stale": []}], [{"stale": [{"figure": "METERING"}]}]]
    assert {"kind": "settlement.failed"} in settled.tso.nodes("events(first: 200)", "kind")


def test_a_worker_finishes_the_month_of_a_correction_whose_process_died(settled, monkeypatch):
    with monkeypatch.context() as dying:
        dying.setattr(reissues, "afterwards", lambda *_: None)
        correct_with_both_readings(settled)
    assert balances(settled) == SETTLED | {"provider": FULLY_DELIVERED}
    settled.portal.clock.now += jobs.SILENCE
    assert run_settlements(settled.portal) == 1
    assert balances(settled) == {"provider": FULLY_DELIVERED, "rival": "-80.00"}


def test_a_day_that_is_confirmed_meanwhile_is_not_confirmed_twice(market, meanwhile):
    market.short_delivery()

    def confirm():
        market.tso.do("confirmationsIssue", day=UNDER_231[:10])

    tries = meanwhile(confirmations, "unconfirmed", confirm)
    confirm()
    assert [len(units) for units in tries] == [2, 2, 0]


def test_an_auction_that_is_cancelled_while_it_is_being_cleared_awards_nothing(market, meanwhile):
    auction = capacity.Auctions(market)
    auction.announce(capacity.block(30))
    auction.offer(capacity.offer(30, 10))
    cancel = {"auctionId": auction.id, "reason": "A wrong need."}
    meanwhile(auctions, "clear_need", lambda: market.tso.do("capacityAuctionCancel", **cancel))
    assert (auction.clear(), auction.annexes("provider")) == (0, [])


def test_offers_of_capacity_are_checked_while_a_rival_offers_and_not_stored_once_cancelled(market, meanwhile):
    auction = capacity.Auctions(market)
    auction.announce(capacity.block(30))
    cancel = partial(market.tso.do, "capacityAuctionCancel", auctionId=auction.id, reason="A wrong need.")
    rivals = partial(auction.offer, capacity.offer(5, 9), who="rival")
    tries = meanwhile(offers, "whole_days", rivals, lambda: None, cancel)
    auction.offer(capacity.offer(10, 10))
    assert len(tries) == 2
    assert refusal(auction.offer, capacity.offer(20, 11)).codes == ["CONFLICT"]
    assert market.provider.nodes("capacityOffers(withSuperseded: true)", "mw") == [{"mw": "10.000"}]


def test_a_tender_that_is_selected_meanwhile_gives_one_contract(grid, meanwhile):
    resource = grid.resource()
    grid.short_term("8")
    grid.market.at(tenders.OPENS)
    grid.offer(resource, "8", "400")
    meanwhile(selection, "preview_selection", grid.select)
    assert "has ended" in str(refusal(grid.select))
    assert grid.contracts() == [("8.000", "400.00")]


def rr_hour(market):
    """10 MW are needed. The provider offers them at 500 lei, and its rival at 600."""
    market.at(UNDER_124, days=-1).rate("2024-07-09", "5")
    units = {who: market.ready_unit(who) for who in ("provider", "rival")}
    for who, price in zip(units, ("500", "600"), strict=True):
        market.submit(bid(units[who], UNDER_124, "40", price, product="RR"), who=who)
    need = {"id": "n", "quarter": 1, "direction": "UP", "mw": "10"}
    market.at(UNDER_124, minutes=-45).tso.do("rrZoneSubmit", start=UNDER_124, needs=[need])
    market.at(UNDER_124, minutes=-35)
    return units["provider"]


def rr_prices(market):
    auction = market.tso.do("rrAuctionRun", "transactions { nodes { price } }", start=UNDER_124)
    return [each["price"] for each in auction["transactions"]["nodes"]]


def test_the_rr_auction_is_solved_once_and_ends_however_many_bids_come_for_later_hours(market, meanwhile):
    later = bid(rr_hour(market), shifted(UNDER_124, hours=3), product="RR")
    tries = meanwhile(rr_auction, "pooled", *[lambda: market.submit(later)] * turns.MOST_TRIES)
    solved = meanwhile(rr_auction, "clear")
    assert (rr_prices(market), len(tries), len(solved)) == (["500.00"], turns.MOST_TRIES + 1, 1)


def test_the_rr_auction_takes_no_bid_that_is_marked_while_it_is_solved(market, meanwhile):
    rr_hour(market)
    report = {"bidIds": [market.provider.nodes("bids", "id")[0]["id"]], "reason": "A line is overloaded."}
    meanwhile(rr_auction, "clear", lambda: market.tso.do("bidsMark", **report))
    assert rr_prices(market) == ["600.00"]
