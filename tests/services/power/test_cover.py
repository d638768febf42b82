"""Capacity is sold, and paid for, only as far as a provider's units can give it."""

import pytest
from sqlalchemy import event

from portal.core.files import File
from tests.support.console import Visitor
from tests.support.market import bid, shifted
from tests.support.topics.capacity import GATE, OPENS, START, Auctions, block, offer
from tests.support.topics.dispatch import characterise, notify, rows
from tests.support.topics.power import (
    BATTERY,
    END,
    HOUR,
    bid_the_hour,
    declare,
    paid_and_penalised,
    shortfalls,
    warnings,
    win,
)


@pytest.fixture
def auctions(market):
    return Auctions(market, providers=())


@pytest.fixture
def unit(market, auctions):
    """Of 200 MW. Its provider holds 40 MW of mFRR, and bids 100."""
    unit = market.ready_unit(products=("MFRR",))
    win(auctions, 40)
    bid_the_hour(market, unit, "100")
    return unit


@pytest.mark.parametrize("cause", ["declared", "notified"])
def test_a_bid_with_no_power_behind_it_is_warned_of_and_penalised(market, unit, cause):
    assert (shortfalls(market), warnings(market)) == ([], 0)
    if cause == "declared":
        declare(market, unit, "0")
    else:
        full = [{"unitId": unit, "start": start, "mw": "200"} for start in HOUR]
        market.provider.do("notificationsSubmit", notifications=full)
    assert (shortfalls(market), warnings(market)) == ([("MFRR", 40, 40)] * 4, 1)
    assert paid_and_penalised(market) == ("0.00", "4000.00")


@pytest.mark.parametrize("cause", ["declared", "notified", "bid"])
def test_one_interval_that_falls_short_among_like_ones_is_penalised_alone(market, unit, cause):
    """10 MW are missing for a quarter of an hour, at 100 lei."""
    if cause == "declared":
        less = {"unitId": unit, "start": HOUR[2], "availableMw": "30"}
        market.provider.do(
            "declarationsSubmit", declarations=[less | {"reason": "Ice.", "dispatcherRequest": "1"}]
        )
    elif cause == "notified":
        notify(market, unit, HOUR[2], "170")
    else:
        same = market.provider.nodes("bids", "reference")[2]
        market.submit(bid(unit, HOUR[2], "30", **same))
    assert paid_and_penalised(market) == ("3750.00", "250.00")


def test_the_agenda_asks_for_power_where_no_bid_would_help(market, unit):
    declare(market, unit, "30")
    tasks = Visitor(market.portal, "provider").home.texts("//tbody//a")
    assert tasks == ["Free the power for the capacity that you sold, or transfer it"]


def test_a_refused_order_counts_as_missing_capacity(market, unit):
    for start in HOUR:
        market.activate(start, "40")
        order = market.provider.nodes("dispatchOrders", "id")[-1]["id"]
        market.provider.do("dispatchOrderAcknowledge", orderId=order, unavailableReason="Tripped.")
    assert paid_and_penalised(market) == ("0.00", "4000.00")


def test_another_unit_of_the_provider_can_cover(market, unit):
    bid_the_hour(market, market.ready_unit(products=("MFRR",), code="U2"), "30")
    declare(market, unit, "0")
    assert shortfalls(market) == [("MFRR", 10, 0)] * 4
    assert paid_and_penalised(market) == ("3000.00", "1000.00")


def test_a_cut_qualification_trims_the_bid(market, unit):
    market.qualify(market.provider.do("applicationSubmit", product="MFRR", reserveMw="90", unitId=unit))
    assert market.activate(START, "100", selection="shortfallMw") == {"shortfallMw": "10.000"}
    assert market.activate(START, "5", selection="shortfallMw") == {"shortfallMw": "5.000"}
    assert paid_and_penalised(market) == ("4000.00", "0.00")


def test_a_void_bid_does_not_count_against_a_new_one(market, unit):
    market.provider.do("unitRetire", unitId=unit, lastDay="2025-07-09", reason="Closed.")
    market.qualify(market.provider.do("applicationSubmit", product="MFRR", reserveMw="90", unitId=unit))
    bid_the_hour(market, unit, "90")
    assert paid_and_penalised(market) == ("4000.00", "0.00")


def test_capacity_of_an_edition_that_asks_nothing_of_units_rests_on_bids_alone(market):
    text = "amends: anre-127-2021\nrules:\n  capacity_must_be_deliverable: {cite: a trial, value: false}\n"
    rules = market.portal.rules
    with market.served_with(rules=rules.pinned_to(rules.draft(File("draft.yaml", text.encode())))) as earlier:
        auctions = Auctions(earlier, providers=("provider",))
        win(auctions, 40)
    unit = auctions.units["provider"]
    bid_the_hour(market, unit, "100")
    market.qualify(market.provider.do("applicationSubmit", product="MFRR", reserveMw="30", unitId=unit))
    assert rows(market.provider, "bids", "restrictions { kind }") == [([{"kind": "VOID"}],)] * 4
    bid_the_hour(market, unit, "30")
    declare(market, unit, "0")
    assert paid_and_penalised(market) == ("3000.00", "1000.00")


def test_fcr_of_a_retired_unit_is_warned_of_and_penalised(market, auctions):
    unit = market.ready_unit(products=("FCR",), reserve="10")
    win(auctions, 10, "FCR", None)
    market.provider.do("unitRetire", unitId=unit, lastDay="2025-07-09", reason="Closed.")
    assert (shortfalls(market), warnings(market)) == ([("FCR", 10, 10)] * 8, 1)
    assert paid_and_penalised(market) == ("0.00", "1000.00")


def test_a_battery_cannot_offer_or_receive_the_same_mw_in_two_products(market):
    auctions = Auctions(market, providers=("rival",))
    market.ready_unit(products=("AFRR", "MFRR", "FCR"), **BATTERY)
    auctions.announce(block(20), product="AFRR")
    auctions.offer(offer(20, 100))
    for product, mw, way in (("FCR", 10, None), ("MFRR", 20, "UP")):
        auctions.announce(block(mw, direction=way), product=product)
        assert market.refuses(auctions.offer, offer(mw, 100, direction=way)).codes == [
            "CAPACITY_BEYOND_UNITS"
        ]
    auctions.offer(offer(20, 100), who="rival")
    auctions.clear()
    transfer = auctions.propose(block(20), who="rival", to="provider")
    refused = market.refuses(auctions.step, "provider", "Accept", transfer)
    assert refused.codes == ["CAPACITY_RECEIVER_LACKS_POWER"]


def test_one_mw_is_paid_in_one_product_and_the_fastest_comes_first(market, auctions):
    unit = market.ready_unit(products=("MFRR", "FCR"), **BATTERY)
    win(auctions, 5, "FCR", None)
    win(auctions, 15, gate=shifted(GATE, hours=1))
    bid_the_hour(market, unit, "15")
    declare(market, unit, "12")
    assert shortfalls(market) == [("MFRR", 8, 8)] * 4
    assert paid_and_penalised(market) == ("1200.00", "800.00")


def test_a_run_leaves_alone_the_power_that_holds_fcr(market, auctions):
    unit = market.ready_unit(products=("MFRR", "FCR"), **BATTERY)
    win(auctions, 5, "FCR", None)
    notify(market, unit, START, "0")
    market.submit(bid(unit, START, "20"))
    assert market.activate(START, "20", selection="shortfallMw") == {"shortfallMw": "5.000"}
    line = market.provider.get(
        f'unitPower(unitId: "{unit}", day: "2025-07-10") '
        "{ start direction roomMw activatedMw freeMw products { product bidMw heldMw } }"
    )
    up, down = (each for each in line if each["start"] == START)
    assert [float(up[name]) for name in ("roomMw", "activatedMw", "freeMw")] == [20, 15, 0]
    assert [(each["product"], float(each["bidMw"]), float(each["heldMw"])) for each in up["products"]] == [
        ("MFRR", 20, 0),
        ("FCR", 0, 5),
    ]
    assert float(down["freeMw"]) == 15


def test_a_store_can_sell_no_more_in_a_row_than_its_energy(market, auctions):
    market.ready_unit(products=("MFRR",), storageMwh="10", **BATTERY)
    auctions.announce(block(20, end=END))
    assert set(market.refuses(auctions.offer, offer(11, 100, end=END)).codes) == {"CAPACITY_BEYOND_UNITS"}
    auctions.offer(offer(10, 100, end=END))
    auctions.clear()
    assert auctions.held("provider") == ["10.000"] * 4


def test_a_store_that_the_tso_finds_smaller_covers_and_delivers_only_while_it_lasts(market, auctions):
    unit = market.ready_unit(products=("MFRR",), **BATTERY)
    win(auctions, 20)
    bid_the_hour(market, unit, "20")
    characterise(market, unit, storageMwh="12")
    for start in HOUR[:3]:
        market.activate(start, "20")
    assert rows(market.provider, "transactions", "mw") == [("20.000",), ("20.000",), ("8.000",)]
    # What is entered afterwards changes no past interval.
    characterise(market.at(END), unit, storageMwh="1")
    assert paid_and_penalised(market) == ("1200.00", "800.00")


def test_only_storage_has_an_energy_and_a_groups_is_its_members_sum(market):
    market.at(OPENS)
    assert market.refuses(market.apply, storageMwh="5").faults == [("INVALID", "unit.storageMwh")]
    shared = {"technology": "STORAGE", "installedMw": "100", "dispatchCentre": "D"}
    members = [
        shared | {"name": mwh, "meteringPoint": f"M{mwh}", "storageMwh": mwh, "balancePartyId": "org_1"}
        for mwh in ("30", "45")
    ]
    group = market.apply(kind="GFR", members=members, selection="unit { storageMwh }")
    assert group["unit"] == {"storageMwh": "75.000"}


def test_the_account_takes_no_more_statements_for_more_units(market, unit):
    statements = []
    event.listen(
        market.portal.database.engine, "before_cursor_execute", lambda *call: statements.append(call[2])
    )

    def count():
        statements.clear()
        shortfalls(market)
        return len(statements)

    count()
    with_one = count()
    for code in ("U2", "U3", "U4"):
        bid_the_hour(market, market.ready_unit(products=("MFRR",), code=code), "10")
    assert count() == with_one > 0
