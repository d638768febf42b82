"""No order, contract or correction takes a unit past its limits, or past its bid."""

import pytest

from tests.support.market import bid, shifted
from tests.support.topics.dispatch import characterise, notify, rows, tso_asks
from tests.support.topics.tenders import BEFORE, CLOSES, LONG_CLOSES, NEXT, OPENS, START, Grid


@pytest.fixture
def grid(market):
    """The unit has 20 MW, all of them a distributor's resource."""
    grid = Grid(market)
    grid.unit = market.ready_unit(products=("MFRR", "AFRR"), installedMw="20", reserve="20")
    grid.own = grid.resource(unitId=grid.unit, upMw="20")
    market.at(OPENS).rate("2024-07-09", "5")
    market.at(BEFORE)
    return grid


def balancing_bid(market, unit, mw, start=START, **terms):
    return market.submit(bid(unit, start, mw, "100", **{"currency": "EUR"} | terms))


def outside(market, mw, **further):
    terms = {"purpose": "BALANCING", "reason": "No bids.", "dayAheadPrice": "400"} | further
    return tso_asks(market, "outsideMarketActivate", START, mw, "shortfallMw", **terms)["shortfallMw"]


def redispatch(grid):
    return grid.operator.do("redispatchOrder", lotId=grid.lots[0], dayAheadPrice="400")


@pytest.mark.parametrize("sold_as", ["contract", "band"])
def test_a_direct_activation_needs_room_in_the_next_interval_too(market, grid, sold_as):
    balancing_bid(market.at(OPENS), grid.unit, "20", directActivation=True)
    if sold_as == "contract":
        grid.short_term("20", start=NEXT)
        grid.offer(grid.own, "20", "400")
        grid.select(shifted(NEXT, hours=-2))
    else:
        balancing_bid(market, grid.unit, "20", NEXT, product="AFRR", currency="RON")
        market.at(START, minutes=-5).tso.do("secondaryReserveSelect", start=NEXT, upMw="20")
    need = {"product": "MFRR", "direction": "UP", "start": START, "mw": "20", "direct": True}
    assert market.at(START, minutes=2).tso.do("activationRun", "shortfallMw", **need) == {
        "shortfallMw": "20.000"
    }


def test_a_direct_activation_stays_within_the_qualification_in_the_next_interval_too(market, grid):
    unit = market.ready_unit(code="U2", installedMw="50", reserve="20")
    balancing_bid(market.at(OPENS), unit, "20", directActivation=True)
    balancing_bid(market, unit, "20", NEXT)
    market.at(START, minutes=-5).tso.do("activationRun", product="MFRR", direction="UP", start=NEXT, mw="15")
    need = {"product": "MFRR", "direction": "UP", "start": START, "mw": "20", "direct": True}
    run = market.at(START, minutes=2).tso.do("activationRun", "shortfallMw", **need)
    assert run == {"shortfallMw": "15.000"}


def test_reserved_power_cannot_be_bid_but_can_meet_its_duty(market, grid):
    grid.reservation(mw="20")
    grid.offer(grid.own, "20", "10")
    grid.select(LONG_CLOSES)
    grid.short_term("20")
    assert market.at(OPENS).refuses(balancing_bid, market, grid.unit, "20").codes == [
        "ALREADY_AGAINST_CONGESTION"
    ]
    # The reservation ends at 12:00 in Bucharest.
    balancing_bid(market, grid.unit, "20", shifted(START, hours=2))
    grid.offer(grid.own, "20", "400")
    grid.select()
    assert grid.contracts("kind quantity") == [("RESERVATION", "20.000"), ("ACTIVATION", "20.000")]


def test_a_correction_leaves_room_for_reserved_power(market, grid):
    """The unit has 20 MW, of which 8 are reserved, and it has declared 15."""
    grid.reservation(mw="8")
    grid.offer(grid.own, "8", "10")
    grid.select(LONG_CLOSES)
    balancing_bid(market.at(OPENS), grid.unit, "12")
    lower = {"unitId": grid.unit, "start": START, "availableMw": "15", "reason": "A fault."}
    market.provider.do("declarationsSubmit", declarations=[lower | {"dispatcherRequest": "1"}])
    market.activate(START, "5")
    change = {"transactionId": market.provider.nodes("transactions", "id")[0]["id"], "reason": "Misread."}
    assert market.refuses(market.tso.do, "transactionCorrect", mw="8", **change).codes == ["CONFLICT"]
    market.tso.do("transactionCorrect", mw="7", **change)


def test_a_notification_leaves_room_for_reserved_power(market, grid):
    grid.reservation(mw="15")
    grid.offer(grid.own, "15", "10")
    grid.select(LONG_CLOSES)
    refused = market.at(OPENS).refuses(notify, market, grid.unit, START, "6")
    assert refused.codes == ["NOTIFICATION_TAKES_SOLD_POWER"]
    assert "from 0 to 5 MW" in refused.message
    notify(market, grid.unit, START, "5")
    # The reservation ends at 12:00 in Bucharest.
    notify(market, grid.unit, shifted(START, hours=2), "20")


def test_power_that_is_bid_cannot_be_reserved(market, grid):
    grid.reservation(mw="20", closesAt=shifted(OPENS, hours=2))
    balancing_bid(market.at(OPENS), grid.unit, "15", NEXT)
    assert market.refuses(grid.offer, grid.own, "6", "10").codes == ["ALREADY_IN_BALANCING"]
    grid.offer(grid.own, "5", "10")


def test_redispatch_at_minute_14_moves_one_minutes_energy(market, grid):
    grid.short_term("12")
    notify(market, grid.unit, START, "4")
    market.at(START, minutes=14)
    redispatch(grid)
    assert grid.contracts("quantity mwh") == [("12.000", "0.200")]
    # 4 MW for a quarter of an hour, and those 0.2 MWh.
    market.at(NEXT).tso.do(
        "meteringSubmit", readings=[{"unitId": grid.unit, "start": START, "meteredMwh": "1.2"}]
    )
    assert rows(market.provider, "meterReadings", "notifiedMwh") == [("1.200",)]


@pytest.mark.parametrize("limit", [{"technicalMinimumMw": "15"}, {"startUpMinutes": 360}])
def test_redispatch_cannot_start_a_unit_too_late_or_below_its_minimum(market, grid, limit):
    grid.short_term("10")
    notify(market, grid.unit, START, "0")
    characterise(market, grid.unit, **limit)
    assert market.at(START, minutes=-30).refuses(redispatch, grid).codes == ["CONFLICT"]
    characterise(market, grid.unit, rampUpMwPerMinute="0.2")
    redispatch(grid)
    # 45 minutes to the end of the interval.
    assert grid.contracts("quantity") == [("9.000",)]


def test_orders_outside_the_market_share_the_ramp_with_earlier_ones(market, grid):
    notify(market.at(OPENS), grid.unit, START, "1")
    characterise(market, grid.unit, rampUpMwPerMinute="0.8")
    balancing_bid(market, grid.unit, "6")
    market.activate(START, "6")
    # 12.5 minutes allow 10 MW in all.
    assert [outside(market, "10"), outside(market, "10")] == ["6.000", "10.000"]


def test_a_downward_transaction_cannot_be_cancelled_from_under_an_upward_one(market, grid):
    notify(market.at(OPENS), grid.unit, START, "20")
    for way in ("DOWN", "UP"):
        balancing_bid(market, grid.unit, "4", direction=way)
    for way in ("DOWN", "UP"):
        market.activate(START, "4", direction=way)
    down, up = (
        {"transactionId": id, "reason": "Line out."} for (id,) in rows(market.tso, "transactions", "id")
    )
    assert market.refuses(market.tso.do, "transactionCancel", **down).faults == [
        ("CONFLICT", "transactionId")
    ]
    for each in (up, down):
        market.tso.do("transactionCancel", **each)


def test_transactions_cannot_be_corrected_to_more_than_their_bid_together(market, grid):
    balancing_bid(market.at(OPENS), grid.unit, "12")
    for _ in range(2):
        market.activate(START, "5")
    first = {"transactionId": rows(market.tso, "transactions", "id")[0][0], "reason": "Misread."}
    assert market.refuses(market.tso.do, "transactionCorrect", mw="8", **first).faults == [("CONFLICT", "mw")]
    market.tso.do("transactionCorrect", mw="7", **first)


def test_a_contract_cannot_grow_back_into_power_that_was_sold_since(market, grid):
    def correct(quantity):
        contract = grid.contracts("id")[-1][0]
        return grid.operator.do("contractCorrect", contractId=contract, quantity=quantity, reason="Misread.")

    notify(market, grid.unit, START, "0")
    grid.activation(grid.own, "20")
    correct("0")
    balancing_bid(market, grid.unit, "15")
    market.activate(START, "15")
    assert market.at(NEXT).refuses(correct, "20").faults == [("CONFLICT", "quantity")]
    correct("5")


def test_a_reservation_cannot_grow_back_into_power_that_was_sold_since(market, grid):
    def correct(quantity):
        contract = grid.contracts("id")[-1][0]
        return grid.operator.do("contractCorrect", contractId=contract, quantity=quantity, reason="Misread.")

    grid.reservation(mw="20")
    grid.offer(grid.own, "20", "10")
    grid.select(LONG_CLOSES)
    correct("0")
    balancing_bid(market.at(OPENS), grid.unit, "15")
    market.activate(START, "15")
    assert market.at("2024-08-12T07:00Z").refuses(correct, "6").faults == [("CONFLICT", "quantity")]
    correct("5")


def test_reservations_of_both_directions_share_the_range(market, grid):
    """Reserved for 15 MW upward, the unit runs at 5 MW at most, and can come down no further than that."""
    for direction, mw in (("UP", "15"), ("DOWN", "10")):
        grid.reservation(direction=direction, mw=mw)
        grid.offer(grid.own, mw, "10")
        grid.select(LONG_CLOSES)
        market.at(BEFORE)
    assert grid.contracts("service quantity") == [("UP", "15.000"), ("DOWN", "5.000")]


def test_the_lots_of_one_selection_draw_on_the_same_store(market, grid):
    """A quarter of an hour at 10 MW takes 2.5 of its 4 MWh. The other 1.5 MWh keep up 6 MW."""
    store = market.ready_unit(
        code="STORE", technology="STORAGE", installedMw="20", reserve="20", storageMwh="4"
    )
    resource = grid.resource(unitId=store)
    grid.short_term("10", end=shifted(START, minutes=45))
    market.at(OPENS)
    for lot in range(3):
        grid.offer(resource, "10", "400", lot)
    grid.select(shifted(CLOSES, minutes=30))
    assert grid.contracts("quantity") == [("10.000",), ("6.000",)]


def test_a_new_notification_must_leave_room_for_a_contract(market, grid):
    grid.activation(grid.own, "15")
    assert market.refuses(notify, market, grid.unit, START, "20").codes == ["NOTIFICATION_TAKES_SOLD_POWER"]
    notify(market, grid.unit, START, "5")


def test_an_omitted_transaction_cannot_take_a_unit_past_its_limits(market, grid):
    notify(market.at(OPENS), grid.unit, START, "12")
    balancing_bid(market, grid.unit, "20")
    market.activate(START, "5")
    omitted = {"bidId": rows(market.tso, "bids", "id")[0][0], "reason": "Ordered by telephone."}
    assert market.at(NEXT).refuses(market.tso.do, "transactionAdd", mw="4", **omitted).faults == [
        ("CONFLICT", "mw")
    ]
    market.tso.do("transactionAdd", mw="3", **omitted)
