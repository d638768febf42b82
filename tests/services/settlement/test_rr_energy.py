"""Imbalance prices and the cost of balancing count the RR energy that balances Romania, wherever it is from."""

import pytest

from tests.support.market import UNDER_124 as START
from tests.support.market import bid
from tests.support.topics.imbalances import BOTH_PARTS, measure, report_system

BORDERS = [{"fromZone": "RO", "toZone": "HU", "mw": "40"}, {"fromZone": "HU", "toZone": "RO", "mw": "40"}]


def order(id, mw, price=None, direction="UP", **further):
    return {"id": id, "quarter": 1, "direction": direction, "mw": mw, "price": price} | further


@pytest.fixture
def unit(market):
    """The euro is at 5."""
    unit = market.at(START, days=-1).ready_unit()
    market.rate("2024-07-09", "5")
    return unit


def run_auction(market, ours, theirs, bids, borders=BORDERS):
    tso = market.at(START, minutes=-45).tso
    tso.do("rrZoneSubmit", start=START, needs=ours, borders=borders, exemptionReason="A plant has tripped.")
    tso.do("rrZoneSubmit", start=START, zone="HU", needs=theirs, bids=bids, exemptionReason="So has ours.")
    market.at(START, minutes=-35).tso.do("rrAuctionRun", start=START)


def settled(market, unit, given, used, **figures):
    """The estimated and the initial price, the costs and the revenues."""
    market.at("2024-08-02T07:00Z").rate("2024-07-10", "5")
    market.meter(unit, START, "0", str(given))
    measure(market, START, provider=given, balance_party=-used)
    report_system(market, START, platformExchangeMwh=given - used, **figures)
    market.settle("2024-07", parts=BOTH_PARTS)
    found = market.anonymous.get('imbalancePrices(day: "2024-07-10") { stage deficitPrice }')
    prices = {each["stage"]: each["deficitPrice"] for each in found}
    [balance] = market.anonymous.get('systemBalances(day: "2024-07-10") { cost revenue }')
    return prices["ESTIMATED"], prices["INITIAL"], balance["cost"], balance["revenue"]


@pytest.mark.parametrize("reported", [0, 20000])
def test_energy_for_another_country_stays_out_of_the_price_and_the_cost(market, unit, reported):
    market.submit(bid(unit, START, "40", "2000", product="RR"), bid(unit, START, "8", "100", currency="EUR"))
    run_auction(market, [], [order("n", "40")], [])
    market.activate(START, "8")
    # Romania itself used 2 MWh at 500.
    assert settled(market, unit, 12, 2, platformRevenue=reported) == ("500.00", "500.00", "1000.00", "0.00")


@pytest.mark.parametrize("reported", [0, 10000])
def test_energy_imported_for_romania_sets_the_price_and_is_a_cost_once(market, unit, reported):
    run_auction(market, [order("n", "40")], [], [order("h", "50", "200")], [BORDERS[1] | {"mw": "99"}])
    assert settled(market, unit, 0, 10, platformCost=reported) == ("1000.00", "1000.00", "10000.00", "0.00")


def test_a_bid_that_serves_both_countries_counts_for_romanias_part(market, unit):
    market.submit(bid(unit, START, "40", "2000", product="RR"), bid(unit, START, "8", "100", currency="EUR"))
    run_auction(market, [order("n", "8")], [order("n", "32")], [])
    market.activate(START, "8")
    # 2 MWh at 2,000 and 2 at 500.
    assert settled(market, unit, 12, 4) == ("1250.00", "1250.00", "5000.00", "0.00")


def test_a_bid_paid_as_bid_for_romanias_own_need_counts_at_its_own_price(market, unit):
    market.submit(bid(unit, START, "48", "500", product="RR", minMw="48"))
    block = order("b", "50", "10", "DOWN", minMw="50")
    run_auction(market, [order("n", "48")], [order("n", "50", direction="DOWN")], [block])
    assert settled(market, unit, 12, 12) == ("500.00", "500.00", "6000.00", "0.00")
