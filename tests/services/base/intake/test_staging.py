"""A large submission goes in by short turns, and yet counts whole or not at all. Here two rows are large."""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

from benchmarks.harness import eventually
from portal.core.intervals import DAY, parse_instant
from portal.services.base import calls, turns
from portal.services.base.access import Caller
from portal.services.base.intake import staging
from portal.services.bidding import bids as bidding
from portal.services.figures import metering
from portal.services.sweep import sweep
from portal.store.accounts.parties import User
from portal.store.base import write_lock
from tests.support.api import refusal
from tests.support.commands import portal as command
from tests.support.databases import contents, url_of
from tests.support.market import UNDER_124, UNDER_231, bid, reading, shifted
from tests.support.processes import another_process
from tests.support.topics import tenders

STARTS = [shifted(UNDER_231, hours=hours) for hours in range(3)]
WHOLE_DAY = {"since": "2024-06-11T21:00Z", "until": "2024-06-12T21:00Z"}


@pytest.fixture
def between_turns(monkeypatch):
    """Calls `deed` with the number of each turn, after it. Three rows take 1 + 3 + 1, and one to replace."""

    def arrange(deed):
        monkeypatch.setattr(calls, "FEW_ITEMS", 1)
        monkeypatch.setattr(staging, "ROWS_IN_A_TURN", 1)
        taken = []

        def rest(seconds):
            taken.append(seconds)
            deed(len(taken))

        monkeypatch.setattr(write_lock, "_rest", rest)

    return arrange


def bids(unit, price):
    return [bid(unit, start, price=price, reference="mine") for start in STARTS]


def as_seen(market):
    own = market.provider.nodes("bids(withSuperseded: true)", "price supersededAt")
    receipts = market.provider.nodes("receipts", "count")
    return [(each["price"], bool(each["supersededAt"])) for each in own], [each["count"] for each in receipts]


def test_nobody_sees_a_part_and_a_rival_bids_between_the_turns(market, between_turns):
    unit, rivals, seen = market.ready_unit(), market.ready_unit("rival"), []
    # The first two are replaced at the very moment of the large one.
    for price in ("300", "400"):
        market.submit(bids(unit, price)[0])
    before = [("300.00", True), ("400.00", False)], [1, 1]

    def look_and_bid(turn):
        seen.append(as_seen(market))
        market.submit(bid(rivals, STARTS[0], "1", str(500 + turn)), who="rival")

    between_turns(look_and_bid)
    market.submit(*bids(unit, "500"))
    after = [("300.00", True), ("400.00", True), *[("500.00", False)] * 3], [1, 1, 3]
    assert seen == [before] * 5 + [after]


@pytest.mark.parametrize(("listed", "count"), [("bids", 3 + 5), ("receipts", 1 + 5)])
def test_a_kept_cursor_misses_nothing_and_a_rival_finds_its_own_at_once(market, between_turns, listed, count):
    unit, rivals, followed = market.ready_unit(), market.ready_unit("rival"), []

    def bid_and_follow(turn):
        market.submit(bid(rivals, STARTS[0], "1", str(500 + turn)), who="rival")
        assert len(market.rival.nodes(listed, "id")) == turn
        after = f'(after: "{followed[-1]}")' if followed else ""
        followed.extend(each["id"] for each in market.tso.nodes(listed + after, "id"))

    between_turns(bid_and_follow)
    market.submit(*bids(unit, "500"))
    assert len(set(followed)) == count


def test_a_providers_own_bid_waits_for_its_list_and_so_does_a_retry(market, between_turns, monkeypatch):
    unit, pool, others, waiting = market.ready_unit(), ThreadPoolExecutor(), [], []
    monkeypatch.setattr(turns, "wait_for", lambda *given: (waiting.append(1), staging.wait_for(*given)))

    def send_list():
        return market.submit(*bids(unit, "500"), idempotencyKey="once")

    def send_others(turn):
        if turn == 2:
            others.extend([pool.submit(send_list), pool.submit(market.submit, bids(unit, "600")[0])])
            eventually(lambda: len(waiting) == 2)

    between_turns(send_others)
    receipt = send_list()
    assert next(each.result() for each in others) == receipt
    pool.shutdown()
    assert as_seen(market) == (
        [("500.00", True), ("500.00", False), ("500.00", False), ("600.00", False)],
        [3, 1],
    )


def test_a_list_is_taken_out_if_its_unit_is_suspended_meanwhile(market, between_turns):
    unit = market.ready_unit()
    market.submit(bids(unit, "400")[0])
    between_turns(lambda turn: turn == 4 and market.tso.do("unitSuspend", unitId=unit, reason="A fault."))
    refusal(market.submit, *bids(unit, "500"))
    stored = contents(market.portal.database)
    assert [(each.price, each.superseded_at) for each in stored["bids"]] == [(400, None)]
    assert (len(stored["receipts"]), stored["stagings"]) == (1, [])


def standing(market):
    return [each["price"] for each in market.provider.nodes("bids(withCancellations: false)", "price")]


@pytest.mark.parametrize("replacing", [False, True])
def test_a_short_request_that_withdraws_many_bids_takes_short_turns(market, between_turns, replacing):
    unit, seen = market.ready_unit(), []
    market.submit(*bids(unit, "400"))
    between_turns(lambda turn: seen.append(standing(market)))
    told = "count withdrawnBidCount"
    if replacing:
        receipt = market.submit(bids(unit, "500")[0], replace="UNIT_DAY", selection=told)
    else:
        receipt = market.provider.do("bidsWithdraw", told, **WHOLE_DAY)
    assert receipt == {"count": 1 if replacing else 3, "withdrawnBidCount": 2 if replacing else 3}
    assert seen == [["400.00"] * 3] * 7 + [["500.00"] * replacing]
    (extent,) = contents(market.portal.database)["bid_withdrawals"]
    assert extent.receipt_id == contents(market.portal.database)["receipts"][-1].id


def test_a_short_list_whose_days_lie_far_apart_is_checked_without_the_lock(market, monkeypatch):
    unit, checked, is_free = market.ready_unit(), bidding.checked, []

    def look(*given):
        is_free.append(not market.portal.database.write_lock._turn.locked())
        return checked(*given)

    monkeypatch.setattr(bidding, "checked", look)
    market.submit(*bids(unit, "400"))
    market.submit(bid(unit, UNDER_231), bid(unit, shifted(UNDER_231, days=2)))
    assert is_free == [False, True]


def test_nothing_that_a_rival_does_makes_a_list_start_again(market, between_turns):
    grid = tenders.Grid(market)
    resource, unit, turns_taken = grid.resource(), market.ready_unit("rival"), []
    grid.short_term()
    market.at(tenders.OPENS, minutes=1)
    own = market.ready_unit(code="U8")
    deeds = [
        lambda: market.submit(bid(own, tenders.START), replace="UNIT_DAY"),
        lambda: grid.offer(resource, "5", "400"),
        lambda: grid.offer(resource, "6", "400"),
        lambda: market.apply(code="U9"),
    ]
    between_turns(lambda turn: (turns_taken.append(turn), deeds and deeds.pop()()))
    market.submit(*(bid(unit, shifted(tenders.START, hours=each)) for each in range(3)), who="rival")
    assert turns_taken == [1, 2, 3, 4, 5]


def test_a_bid_that_the_auction_takes_while_it_is_being_replaced_stays(market, between_turns):
    unit = market.ready_unit()
    old = [bid(unit, shifted(UNDER_124, hours=each), product="RR", reference="a") for each in range(2)]
    market.at(UNDER_124, days=-1).rate("2024-07-09", "5")
    market.submit(*old)
    needs = [{"id": "n", "quarter": 1, "direction": "UP", "mw": "10"}]
    market.at(UNDER_124, minutes=-45).tso.do("rrZoneSubmit", start=UNDER_124, needs=needs)

    def run_auction(turn):
        if turn == 5:
            # As a process does that has lost sight of the list's server.
            with another_process(market.at(UNDER_124, minutes=-35)) as other:
                other.tso.do("rrAuctionRun", start=UNDER_124)

    between_turns(run_auction)
    refused = refusal(market.at(UNDER_124, minutes=-51).submit, *(each | {"price": "600"} for each in old))
    assert refused.message == "The RR auction has taken this bid, so it cannot change."
    assert market.provider.nodes("transactions", "price") == [{"price": "500.00"}]
    assert [each.superseded_at for each in contents(market.portal.database)["bids"]] == [None, None]


def metered(market):
    return [each["meteredMwh"] for each in market.tso.nodes("meterReadings", "meteredMwh")]


@pytest.fixture
def crashed(market, between_turns, monkeypatch):
    """A process died with two of three readings in. It gives the unit, and the database as it was before."""
    unit = market.ready_unit()
    market.at(UNDER_231, days=1).meter(unit, STARTS[0], "50", "1")
    before = contents(market.portal.database)
    with market.portal.database.reading() as session:
        tso = Caller.of(session.get(User, User.number_in(market.tso.get("viewer { id }")["id"])))
    two = {"metered_mwh": Decimal(2), "notified_mwh": Decimal(2)}
    readings = [metering.NewReading(unit_id=unit, start=parse_instant(each), **two) for each in STARTS]
    between_turns(lambda turn: turn == 4 and sys.exit())
    monkeypatch.setattr(turns.Turns, "_tidy", lambda *_: None)
    # It took a while to read, which is no silence.
    actor = market.portal.acting_as(tso)
    market.portal.clock.now += staging.SILENCE
    with pytest.raises(SystemExit):
        actor.run(metering.submit_metering, readings=readings)
    assert (len(contents(market.portal.database)["meter_readings"]), metered(market)) == (3, ["1.000"])
    return unit, before


def test_the_sweep_takes_out_what_a_dead_process_left(market, crashed):
    sweep(market.portal)
    assert contents(market.portal.database)["stagings"]
    market.portal.clock.now += staging.SILENCE
    sweep(market.portal)
    assert contents(market.portal.database) == crashed[1]


def test_what_was_left_by_a_clock_that_was_ahead_goes_too(market, crashed):
    staging.discard_lost(market.portal.database, market.portal.clock() - DAY)
    assert contents(market.portal.database) == crashed[1]


def test_a_backup_between_two_turns_restores_without_the_part(market, crashed, tmp_path, empty_database_url):
    if not (market.portal.database.is_sqlite or shutil.which("pg_dump")):
        pytest.skip("PostgreSQL's client programs are not installed.")
    assert command("backup", tmp_path / "backup", "--database", url_of(market)).exit_code == 0
    assert command("restore", tmp_path / "backup", "--database", empty_database_url).exit_code == 0
    with another_process(market, empty_database_url) as restored:
        assert metered(restored) == ["1.000"]
        staging.discard_lost(restored.portal.database, market.portal.clock() + staging.SILENCE)
        found = contents(restored.portal.database)
    assert all(found[name] == crashed[1][name] for name in ("meter_readings", "receipts", "stagings"))


def test_a_list_does_not_end_at_rows_that_are_being_taken_out(market, crashed, between_turns):
    later, seen = shifted(UNDER_231, days=3), []
    market.at(later, days=1).meter(crashed[0], later, "50", "4")
    between_turns(lambda turn: seen.append(metered(market)))
    staging.discard_lost(market.portal.database, market.portal.clock())
    assert seen[0] == seen[-1] == ["1.000", "4.000"]


def test_the_next_submission_need_not_wait_for_the_sweep(market, crashed):
    market.portal.clock.now += staging.SILENCE
    market.meter(crashed[0], STARTS[1], "50", "3")
    assert metered(market) == ["1.000", "3.000"]


def test_a_process_that_was_taken_for_dead_starts_again(market, between_turns):
    unit = market.ready_unit()
    database, later = market.at(UNDER_231, days=1).portal.database, market.portal.clock() + staging.SILENCE
    between_turns(lambda turn: turn == 2 and staging.discard_lost(database, later))
    market.tso.do("meteringSubmit", readings=[reading(unit, start, "50", "2") for start in STARTS])
    stored = contents(database)
    assert (metered(market), len(stored["meter_readings"]), len(stored["receipts"])) == (["2.000"] * 3, 3, 1)


def test_a_month_that_was_read_before_the_last_turn_is_outdated_by_it(market, between_turns, monkeypatch):
    unit, pool, settling, stands = market.short_delivery(), ThreadPoolExecutor(), [], turns.Turns._store

    def store_once_it_shows(self, *given):
        if len(settling) == 1:
            settling.append(True)
            eventually(lambda: "60.000" in metered(market))
        return stands(self, *given)

    def settle(turn):
        if turn == 4:
            settling.append(None)
            settling[0] = pool.submit(market.settle, "2024-06")
            eventually(lambda: len(settling) == 2)

    monkeypatch.setattr(turns.Turns, "_store", store_once_it_shows)
    between_turns(settle)
    market.tso.do("meteringSubmit", readings=[reading(unit, start, "50", "60") for start in STARTS[:2]])
    settling[0].result()
    # All 10 MWh came, at 600.
    assert sum(Decimal(each["balance"]) for each in market.provider.nodes("sheets", "balance")) == 6000
