"""Sections 8.4 to 8.6 of the selection procedure, from the TSO's request to the provider's note."""

import pytest

from tests.support.market import UNDER_124, UNDER_231, bid
from tests.support.topics.dispatch import characterise, notify, reasons, rows, settled, three_units, tso_asks

TERMS = "offerPrice status purpose mw mwh price"


def cancel(market, transaction, selection="shortfallMw", **further):
    return market.tso.do(
        "transactionCancel", selection, transactionId=transaction["id"], reason="Line out.", **further
    )


def relieve(market, mw, units, start=UNDER_231, selection="shortfallMw", **further):
    return tso_asks(
        market, "congestionRelieve", start, mw, selection, unitIds=units, reason="Overload.", **further
    )


def outside(market, mw, **further):
    usual = {"purpose": "BALANCING", "reason": "No bids left.", "dayAheadPrice": "400"}
    return tso_asks(market, "outsideMarketActivate", UNDER_231, mw, "shortfallMw", **usual | further)


def test_step_8_5_1_cancels_and_replaces_and_the_price_stays(market):
    first, _, third = three_units(market)
    market.activate(UNDER_231, "32")
    assert cancel(market, market.rival.nodes("transactions", "id")[0]) == {"shortfallMw": "0.000"}
    assert rows(market.tso, "transactions", TERMS) == [
        ("500.00", "COMMITTED", "BALANCING", "20.000", "5.000", "600.00"),
        ("600.00", "CANCELLED", "BALANCING", "12.000", "0.000", "600.00"),
        ("700.00", "COMMITTED", "REPLACING", "12.000", "3.000", "700.00"),
    ]
    assert reasons(market.rival) == ["NETWORK_RESTRICTION"]
    assert rows(market.rival, "dispatchOrders", "kind reason") == [
        ("SCHEDULED", None),
        ("CANCELLATION", "Line out."),
    ]
    # 5 MWh at 600 and 3 at 700. The rival needs no metering, and gets no note.
    assert settled(market, "2024-06", {first: "5", third: "3"}) == ["5100.00"]


def test_a_cancelled_unit_stays_out_and_what_cannot_be_replaced_is_reported(market):
    _, _, third = three_units(market)
    market.activate(UNDER_231, "32")
    (transaction,) = market.rival.nodes("transactions", "id")
    assert cancel(market, transaction, excludedUnitIds=[third]) == {"shortfallMw": "12.000"}
    assert market.activate(UNDER_231, "30", selection="shortfallMw") == {"shortfallMw": "10.000"}
    (cancelled,) = market.rival.nodes("transactions", "id")
    for each in (transaction, cancelled):
        assert market.refuses(cancel, market, each).codes == ["CONFLICT"]
    assert market.refuses(
        market.tso.do, "transactionCorrect", transactionId=cancelled["id"], mw="1", reason="No."
    ).codes == ["CONFLICT"]


def test_a_transaction_can_be_cancelled_until_delivery_begins(market):
    three_units(market)
    market.activate(UNDER_231, "32")
    first, second = market.tso.nodes("transactions", "id")
    cancel(market.at(UNDER_231, seconds=-1), second)
    assert market.at(UNDER_231).refuses(cancel, market, first).codes == ["CANCELLED_TOO_LATE"]


def test_under_order_124_a_cancellation_takes_its_group_along_and_sets_no_price(market):
    _, second, _ = three_units(market.at(UNDER_124, days=-1), UNDER_124, currency="EUR")
    parts = [
        bid(second, UNDER_124, "2", price, currency="EUR", multipartGroup="g") for price in ("510", "520")
    ]
    market.submit(*parts, who="rival")
    market.activate(UNDER_124, "24")
    cancel(market, market.rival.nodes("transactions", "id")[0])
    assert sorted(rows(market.tso, "transactions", "offerPrice status mw price")) == [
        ("500.00", "COMMITTED", "20.000", "500.00"),
        ("510.00", "CANCELLED", "2.000", "520.00"),
        ("520.00", "CANCELLED", "2.000", "520.00"),
        ("700.00", "COMMITTED", "4.000", "700.00"),
    ]


def test_step_8_5_2_pays_congestion_as_bid_and_never_pays_the_virtual_transaction(market):
    first, _, third = three_units(market)
    market.activate(UNDER_231, "16")
    relieve(market, "12", [third])
    # Unrestricted, 28 MW would have ended in the bid at 600.
    assert sorted(rows(market.tso, "transactions", TERMS)) == [
        ("500.00", "COMMITTED", "BALANCING", "16.000", "4.000", "600.00"),
        ("500.00", "VIRTUAL", "BALANCING", "4.000", "0.000", "600.00"),
        ("600.00", "VIRTUAL", "BALANCING", "8.000", "0.000", "600.00"),
        ("700.00", "COMMITTED", "CONGESTION", "12.000", "3.000", "700.00"),
    ]
    assert reasons(market.rival) == ["NETWORK_RESTRICTION"]
    assert settled(market, "2024-06", {first: "4", third: "3"}) == ["4500.00"]


def test_step_8_5_4_takes_the_zones_bids_in_merit_order_marked_ones_too(market):
    _, second, third = three_units(market)
    marked = market.rival.nodes("bids", "id")[0]["id"]
    market.at(UNDER_231, minutes=-20).tso.do("bidsMark", bidIds=[marked], reason="Kept for congestion.")
    relieve(market, "25", [second, third])
    assert rows(market.tso, "transactions(status: COMMITTED)", "mw price") == [
        ("20.000", "600.00"),
        ("5.000", "700.00"),
    ]


def test_step_8_5_5_sends_renewables_back_to_their_notification_once_bids_run_out(market):
    wind = market.ready_unit(technology="WIND")
    notify(market, wind, UNDER_231, "30")
    market.submit(bid(wind, UNDER_231, "10", "50", direction="DOWN"))
    outputs = [{"unitId": wind, "mw": "36"}]
    assert relieve(market, "20", [wind], direction="DOWN", outputs=outputs) == {"shortfallMw": "4.000"}
    orders = market.provider.nodes("dispatchOrders", "kind lines { nodes { mw } }")
    assert [(each["kind"], each["lines"]["nodes"][0]["mw"]) for each in orders] == [
        ("SCHEDULED", "10.000"),
        ("RETURN_TO_NOTIFICATION", "6.000"),
    ]
    assert rows(market.provider, "transactions", "mw") == [("10.000",)]


def test_step_8_6_2_prices_the_interval_again_after_a_correction(market):
    three_units(market)
    market.activate(UNDER_231, "45")
    first, second, third = (each["id"] for each in market.tso.nodes("transactions", "id"))
    market.at(UNDER_231, days=20).tso.do(
        "transactionCorrect", transactionId=second, price="650", reason="Agreed."
    )
    market.tso.do("transactionCorrect", transactionId=third, mw="0", reason="Never ordered.")
    # The corrected marginal price stays, and is the same for all.
    assert market.tso.do("transactionCorrect", "price", transactionId=first, mw="18", reason="Misheard.") == {
        "price": "650.00"
    }
    assert rows(market.rival, "transactions", "price") == [("650.00",)]


def test_outside_the_market_comes_only_after_the_bids_and_is_paid_its_compensation(market):
    thermal = market.ready_unit(technology="THERMAL")
    hydro = market.ready_unit("rival", technology="HYDRO")
    characterise(market, thermal, fuelCost="450")
    notify(market, thermal, UNDER_231, "150")
    notify(market, hydro, UNDER_231, "188", who="rival")
    market.submit(bid(thermal, UNDER_231, "8", "900"))
    refused = market.refuses(outside, market, "20")
    assert (refused.codes, refused.message) == (
        ["BIDS_NOT_USED_UP"],
        "Bids can still give 8.000 MW of this. Take them first.",
    )
    market.activate(UNDER_231, "8")
    assert outside(market, "20") == {"shortfallMw": "0.000"}
    assert rows(market.tso, "transactions", "outsideMarket mw price") == [
        (False, "8.000", "900.00"),
        (True, "12.000", "400.00"),
        (True, "8.000", "450.00"),
    ]
    assert settled(market, "2024-06", {thermal: "4", hydro: "3"}) == ["2700.00", "1200.00"]


def test_the_compensation_takes_the_stored_day_ahead_price_unless_one_is_given(market):
    notify(market, market.ready_unit(technology="THERMAL"), UNDER_231, "150")
    assert market.refuses(outside, market, "5", dayAheadPrice=None).faults == [
        ("MISSING_INPUT", "dayAheadPrice")
    ]
    hour = {"start": UNDER_231, "end": "2024-06-12T08:00Z", "price": "100", "currency": "EUR"}
    market.settler.do("dayAheadPricesSubmit", prices=[hour])
    market.rate("2024-06-12", "4.975")
    outside(market, "5", dayAheadPrice=None)
    assert rows(market.provider, "transactions", "price") == [("497.50",)]


def test_step_8_4_6_compensates_only_the_reduction_that_was_delivered(market):
    wind = market.ready_unit(technology="WIND")
    characterise(market, wind, curtailmentCost="435")
    notify(market, wind, UNDER_231, "30")
    outside(market, "20", direction="DOWN", purpose="CONGESTION", unitIds=[wind])
    assert settled(market, "2024-06", {wind: "-4"}) == ["1740.00"]
    assert market.provider.nodes("notes", "totals { partialDeliveryPenalty }")[-1] == {
        "totals": {"partialDeliveryPenalty": "0.00"}
    }


@pytest.mark.parametrize(
    ("units", "further", "faults"),
    [
        ([], {}, [("INVALID", "unitIds")]),
        (["unit_9"], {"product": "AFRR"}, [("INVALID", "product"), ("NOT_FOUND", "unitIds.0")]),
    ],
)
def test_a_congestion_needs_known_units_and_a_tertiary_product(market, units, further, faults):
    assert market.refuses(relieve, market, "5", units, **further).faults == faults


def test_step_8_5_3_moves_power_between_named_members_with_no_transaction(market):
    shared = {"technology": "STORAGE", "balancePartyId": market.id_of("provider"), "dispatchCentre": "Hub"}
    members = [
        shared | {"name": name, "meteringPoint": name, "installedMw": mw}
        for name, mw in (("North", "18"), ("South", "6"))
    ]
    group = market.ready_unit(kind="GFR", installedMw="24", reserve="10", members=members)
    north, south = (
        each["id"] for each in market.tso.nodes("units", "members { nodes { id } }")[0]["members"]["nodes"]
    )

    def redistribute(down, up, other=south):
        shifts = [
            {"memberId": north, "direction": "DOWN", "mw": down},
            {"memberId": other, "direction": "UP", "mw": up},
        ]
        request = {"unitId": group, "start": UNDER_231, "shifts": shifts, "reason": "Overload."}
        return market.tso.do("groupRedistribute", "lines { nodes { direction member { name } } }", **request)

    assert (
        market.refuses(redistribute, "5", "4").message
        == "The shifts must cancel out, but they add up to -1 MW."
    )
    assert market.refuses(redistribute, "7", "7").faults == [("INVALID", "shifts.1.mw")]
    assert market.refuses(redistribute, "5", "5", "member_99").faults == [("NOT_FOUND", "shifts.1.memberId")]
    assert redistribute("5", "5")["lines"]["nodes"] == [
        {"direction": "DOWN", "member": {"name": "North"}},
        {"direction": "UP", "member": {"name": "South"}},
    ]
    assert market.provider.nodes("transactions", "id") == []
