"""No order of steps sells a MW twice. The unit has 100 MW, and is the TSO's resource for 40 upward."""

import pytest

from tests.support.api import refusal
from tests.support.market import bid, shifted
from tests.support.topics.dispatch import notify, rows, tso_asks
from tests.support.topics.tenders import NEXT, OPENS, START, Grid

LATE = shifted(START, minutes=-5)


@pytest.fixture
def grid(market, request):
    grid = Grid(market, getattr(request, "param", "tso"))
    grid.unit = market.ready_unit(installedMw="100")
    grid.own = grid.resource(unitId=grid.unit, upMw="40")
    grid.short_term("40")
    market.at(OPENS).rate("2024-07-09", "5")
    return grid


def order_outside(market, mw):
    terms = {"purpose": "BALANCING", "reason": "No bids.", "dayAheadPrice": "400"}
    return tso_asks(market, "outsideMarketActivate", START, mw, "shortfallMw", **terms)["shortfallMw"]


def offer_for_balancing(market, grid, mw, **further):
    return market.submit(bid(grid.unit, START, mw, "100", currency="EUR", reference="b", **further))


@pytest.mark.parametrize("grid", ["distributor"], indirect=True)
def test_a_distributors_offer_has_lapsed_by_the_time_of_an_order_outside_the_market(market, grid):
    notify(market, grid.unit, START, "60")
    grid.offer(grid.own, "40", "500")
    assert order_outside(market, "40") == "0.000"
    assert refusal(grid.select, LATE).codes == ["TENDER_SELECTED_TOO_LATE"]


@pytest.mark.parametrize(
    ("notified", "outcome", "contracts"),
    [("90", "TAKEN_IN_PART", [("10.000",)]), ("100", "NO_POWER_LEFT", [])],
)
def test_an_offer_gives_only_what_a_later_notification_left(market, grid, notified, outcome, contracts):
    notify(market, grid.unit, START, "60")
    grid.offer(grid.own, "40", "500")
    notify(market, grid.unit, START, notified)
    grid.select()
    assert (rows(market.provider, "tenderOffers", "outcome"), grid.contracts("quantity")) == (
        [(outcome,)],
        contracts,
    )


def test_an_order_outside_the_market_takes_only_what_a_contract_left(market, grid):
    notify(market, grid.unit, START, "60")
    grid.offer(grid.own, "30", "500")
    grid.select()
    assert order_outside(market, "40") == "30.000"


def test_redispatch_takes_only_what_an_order_outside_the_market_left(market, grid):
    notify(market, grid.unit, START, "60")
    order_outside(market, "30")
    grid.operator.do("redispatchOrder", lotId=grid.lots[0], dayAheadPrice="400")
    assert grid.contracts("quantity") == [("10.000",)]


@pytest.mark.parametrize("product", ["MFRR", "RR"])
def test_a_higher_notification_after_both_offers_shrinks_the_one_that_is_taken_later(market, grid, product):
    notify(market, grid.unit, START, "20")
    grid.offer(grid.own, "40", "500")
    market.submit(
        bid(grid.unit, START, "40", "100", product=product, currency="RON" if product == "RR" else "EUR")
    )
    notify(market, grid.unit, START, "50")
    if product == "RR":
        need = {"id": "n", "quarter": 1, "direction": "UP", "mw": "40"}
        market.at(START, minutes=-45).tso.do("rrZoneSubmit", start=START, needs=[need])
        market.at(START, minutes=-35).tso.do("rrAuctionRun", start=START)
    else:
        market.activate(START, "40")
    grid.select(LATE)
    assert (rows(market.provider, "transactions", "mw"), grid.contracts("quantity")) == (
        [("40.000",)],
        [("10.000",)],
    )


def test_a_contract_counts_against_a_lower_declaration_even_with_no_notification(market, grid):
    grid.offer(grid.own, "40", "500")
    offer_for_balancing(market, grid, "60")
    grid.select()
    lower = {
        "unitId": grid.unit,
        "start": START,
        "availableMw": "70",
        "reason": "A fault.",
        "dispatcherRequest": "1",
    }
    market.provider.do("declarationsSubmit", declarations=[lower])
    assert market.activate(START, "60", selection="shortfallMw") == {"shortfallMw": "30.000"}


def test_a_marked_bid_that_a_tender_took_cannot_be_sent_afresh_if_the_gate_reopens(market, grid):
    offer_for_balancing(market, grid, "40")
    market.at(START, minutes=-20)
    market.tso.do("bidsMark", bidIds=[market.provider.nodes("bids", "id")[0]["id"]], reason="Congestion.")
    grid.select(shifted(START, minutes=-20), withMarkedBids=True)
    market.tso.do("gateExtend", product="MFRR", since=START, until=NEXT, minutes=15, reason="An outage.")
    assert grid.contracts() == [("40.000", "500.00")]
    for mw in ("40", "0"):
        assert market.refuses(offer_for_balancing, market, grid, mw).faults == [
            ("CONFLICT", "bids.0.reference")
        ]


def test_a_marked_bid_gives_a_tender_only_what_a_cut_qualification_leaves(market, grid):
    offer_for_balancing(market, grid, "40")
    market.qualify(market.provider.do("applicationSubmit", product="MFRR", reserveMw="25", unitId=grid.unit))
    market.at(START, minutes=-20)
    market.tso.do("bidsMark", bidIds=[market.provider.nodes("bids", "id")[0]["id"]], reason="Congestion.")
    grid.select(LATE, withMarkedBids=True)
    assert grid.contracts("quantity") == [("25.000",)]


def test_a_marked_bid_gives_a_tender_only_what_the_secondary_reserve_does_not_hold(market, grid):
    unit = market.ready_unit("rival", products=("AFRR",))
    grid.register("rival", unitId=unit)
    notify(market, unit, START, "100", "rival")
    market.submit(bid(unit, START, "30", "500", product="AFRR"), who="rival")
    market.at(START, minutes=-20).tso.do("secondaryReserveSelect", start=START, upMw="20", downMw="1")
    market.tso.do("bidsMark", bidIds=[market.rival.nodes("bids", "id")[0]["id"]], reason="Congestion.")
    grid.select(LATE, withMarkedBids=True)
    assert grid.contracts("quantity") == [("10.000",)]
