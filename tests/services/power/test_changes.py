"""What happens to a unit reaches its capacity from then on, and never earlier or unannounced."""

import pytest

from portal.services.settlement.jobs import run_settlements
from tests.support.market import bid, shifted
from tests.support.topics.capacity import GATE, NEXT, OPENS, START, Auctions, block, offer
from tests.support.topics.dispatch import characterise, notify, rows
from tests.support.topics.drafts import amending, published
from tests.support.topics.power import (
    BATTERY,
    END,
    bid_the_hour,
    declare,
    paid_and_penalised,
    shortfalls,
    warnings,
    win,
)
from tests.support.topics.tenders import Grid

DAY = START[:10]


@pytest.fixture
def auctions(market):
    return Auctions(market, providers=())


def member(point, mw, **changes):
    usual = {"technology": "HYDRO", "balancePartyId": "org_1", "dispatchCentre": "North"}
    return {"name": point, "meteringPoint": point, "installedMw": mw} | usual | changes


def capacity_note(market):
    (note,) = market.provider.nodes(
        "notes(subject: CAPACITY)", "totals { receivable payable } stale { figure }"
    )
    return *note["totals"].values(), [each["figure"] for each in note["stale"]]


def realised(market):
    (confirmed,) = market.provider.nodes("capacityConfirmations", "lines { nodes { realisedMw } }")
    return [float(each["realisedMw"]) for each in confirmed["lines"]["nodes"]]


def confirm_and_settle(market):
    market.at(START, days=1).tso.do("confirmationsIssue", day=DAY)
    return paid_and_penalised(market)


@pytest.mark.parametrize(("product", "sanction"), [("MFRR", "suspension"), ("FCR", "failed check")])
def test_a_sanction_costs_capacity_only_from_the_next_interval(market, auctions, product, sanction):
    unit = market.ready_unit(products=(product,))
    win(auctions, 40, product, "UP" if product == "MFRR" else None)
    if product == "MFRR":
        bid_the_hour(market, unit, "40")
    tso = market.at(START, minutes=44).tso
    if sanction == "suspension":
        tso.do("unitSuspend", unitId=unit, reason="No telemetry.")
    else:
        tso.do("qualificationRecheck", applicationId="application_1", passed=False, text="Too slow.")
    assert warnings(market) == 1
    assert paid_and_penalised(market) == ("3000.00", "1000.00")


def test_a_reinstated_unit_is_not_paid_for_the_intervals_of_its_suspension(market, auctions):
    unit = market.ready_unit(products=("FCR",))
    win(auctions, 40, "FCR", None)
    market.tso.do("unitSuspend", unitId=unit, reason="No telemetry.")
    market.at(START, minutes=44).tso.do("unitReinstate", unitId=unit, reason="Repaired.")
    assert paid_and_penalised(market) == ("1000.00", "3000.00")


def test_an_excluded_members_power_serves_in_no_second_product(market, auctions):
    members = [member("A", "60"), member("B", "40")]
    group = market.ready_unit(kind="GFR", installedMw="100", members=members)
    win(auctions, 60)
    win(auctions, 40, "RR", gate=shifted(GATE, hours=1))
    bid_the_hour(market, group, "60")
    bid_the_hour(market, group, "40", product="RR")
    market.tso.do("memberLimitSet", memberId="member_2", mw="0", reason="A weak line.")
    assert (shortfalls(market), warnings(market)) == ([("RR", 40, 40)] * 4, 1)
    runs = [market.activate(START, "40", each, selection="shortfallMw") for each in ("RR", "MFRR")]
    assert [each["shortfallMw"] for each in runs] == ["40.000", "0.000"]
    assert paid_and_penalised(market) == ("6000.00", "4000.00")


@pytest.mark.parametrize(("available", "missing"), [("0", "50.000"), ("30", "20.000")])
def test_a_unit_cannot_come_down_from_a_notification_that_it_can_no_longer_reach(
    market, auctions, available, missing
):
    unit = market.at(GATE, hours=6).ready_unit()
    notify(market, unit, START, "50")
    market.submit(bid(unit, START, "50", direction="DOWN"))
    declare(market, unit, available)
    assert market.activate(START, "50", direction="DOWN", selection="shortfallMw") == {"shortfallMw": missing}


def test_an_order_refused_after_the_note_is_confirmed_and_settled_again(market, auctions):
    bid_the_hour(market.at(OPENS), market.ready_unit(), "40")
    win(auctions, 40)
    market.activate(START, "40")
    assert confirm_and_settle(market) == ("4000.00", "0.00")
    ((order,),) = rows(market.provider, "dispatchOrders", "id")
    market.provider.do("dispatchOrderAcknowledge", orderId=order, unavailableReason="It had tripped.")
    assert capacity_note(market) == ("4000.00", "0.00", ["UNAVAILABILITY"])
    run_settlements(market.portal)
    assert (realised(market), capacity_note(market)) == ([0, 40, 40, 40], ("3000.00", "1000.00", []))


def test_a_corrected_transaction_no_longer_makes_up_for_a_refused_order(market, auctions):
    bid_the_hour(market.at(OPENS), market.ready_unit(), "100")
    win(auctions, 40)
    market.activate(START, "20")
    market.activate(START, "60")
    (refused,), _ = rows(market.provider, "dispatchOrders", "id")
    market.provider.do("dispatchOrderAcknowledge", orderId=refused, unavailableReason="It had tripped.")
    assert confirm_and_settle(market) == ("4000.00", "0.00")
    followed = market.provider.nodes("transactions", "id")[-1]["id"]
    market.tso.do("transactionCorrect", transactionId=followed, mw="10", reason="A slip.")
    run_settlements(market.portal)
    assert (realised(market), capacity_note(market)) == ([20, 40, 40, 40], ("3500.00", "500.00", []))


def reserve_beside_capacity(market):
    """A unit of 20 MW has 8 reserved by a distributor and 12 sold as capacity. It then declares only 12."""
    grid = Grid(market.start_early("2025-07-02"), at="2025-07-02T07:00Z")
    unit = market.ready_unit(installedMw="20", reserve="20")
    resource, closes = grid.resource(unitId=unit), "2025-07-05T07:00Z"
    grid.reservation(firstDay=DAY, lastDay="2025-08-10", closesAt=closes)
    grid.offer(resource, "8", "20")
    grid.select(closes)
    win(Auctions(market, providers=()), 12)
    bid_the_hour(market, unit, "12")
    declare(market, unit, "12")
    assert confirm_and_settle(market) == ("400.00", "800.00")
    return lambda **terms: grid.operator.do(
        "contractCorrect", contractId=grid.contracts("id")[-1][0], reason="Agreed.", **terms
    )


def test_a_reservation_that_shrinks_frees_power_for_capacity_only_from_its_day(market):
    correct = reserve_beside_capacity(market)
    correct(quantity="0")
    market.settle("2025-07")
    assert capacity_note(market) == ("400.00", "800.00", [])

    correct(quantity="0", firstDay=DAY)
    assert capacity_note(market) == ("400.00", "800.00", ["UNAVAILABILITY"])
    run_settlements(market.portal)
    assert (realised(market), capacity_note(market)) == ([12] * 4, ("1200.00", "0.00", []))


def test_a_provider_is_warned_when_the_tso_finds_its_store_smaller(market, auctions):
    unit = market.ready_unit(products=("MFRR",), **BATTERY)
    win(auctions, 20)
    bid_the_hour(market, unit, "20")
    characterise(market, unit, storageMwh="12")
    assert warnings(market) == 1


def test_a_store_that_gives_no_energy_does_not_lift_its_groups_limit(market, auctions):
    members = [member("A", "20", technology="STORAGE", storageMwh="10")]
    group = market.ready_unit(kind="GFR", installedMw="20", reserve="20", members=members)
    joining = [member("B", "0.005", technology="STORAGE")]
    change = market.provider.do("groupChangePropose", unitId=group, firstDay=DAY, joining=joining)
    market.tso.do("unitChangeApprove", changeId=change["id"], findings="It answers the signal.")
    auctions.announce(block(20, end=END))
    assert set(market.refuses(auctions.offer, offer(11, 100, end=END)).codes) == {"CAPACITY_BEYOND_UNITS"}


@pytest.mark.parametrize(
    ("bid_mw", "unavailable", "money"),
    [
        ("80", "0", ("8000.00", "0.00")),
        ("40", "0", ("4000.00", "4000.00")),
        ("80", "20", ("6750.00", "1250.00")),
    ],
)
def test_an_hour_and_its_quarters_from_two_auctions_share_what_is_missing(
    market, auctions, bid_mw, unavailable, money
):
    """40 MW in quarters from before a swap to hours, and 40 MW for the hour from after it."""
    unit = market.ready_unit()
    auctions.announce(block(40, end=END))
    auctions.offer(offer(40, 100, end=END))
    hourly = published(market.regulator, amending("interval_minutes: {cite: art. 1, value: 60}", amends=DAY))
    swap = market.tso.do("editionSwapPropose", edition=hourly, startsOn=DAY, reason="Ordered.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])
    win(auctions, 40)
    market.submit(bid(unit, START, bid_mw))
    assert {each[1] for each in shortfalls(market)} <= {(80 - float(bid_mw)) / 2}
    # Of 20 MW missing in the second quarter, 10 are that quarter's, and 10 spoil the hour.
    market.at(END).tso.do(
        "capacityUnavailabilityRecord",
        providerId="org_1",
        intervals=[block(unavailable, NEXT, product="MFRR")],
        reason="Tripped.",
    )
    assert paid_and_penalised(market) == money
