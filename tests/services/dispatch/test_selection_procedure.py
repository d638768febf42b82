"""Procedure 240: ties, and the prices of direct activations and of bids taken against congestion."""

import pytest

from tests.support.market import UNDER_124, bid, shifted
from tests.support.topics.dispatch import characterise, rows, three_units, tso_asks

LAST_BEFORE, FIRST = "2024-06-30T20:45Z", "2024-06-30T21:00Z"


def taken(market):
    return [each["outcome"]["takenMw"] for each in market.provider.nodes("bids", "outcome { takenMw }")]


def two_in_turn(market, start, category=None, product="MFRR"):
    """Two units bid 10 MW at one price, a minute apart."""
    market.at(start, days=-1)
    units = [market.ready_unit(code=code, products=[product]) for code in "AB"]
    for minute, unit in enumerate(units):
        if category:
            characterise(market, unit, priorityCategory=category)
        market.at(start, days=-1, minutes=minute).submit(bid(unit, start, product=product))
    return units


@pytest.mark.parametrize(
    ("start", "category", "shares"),
    [
        (LAST_BEFORE, None, ["3.000", "2.000"]),
        (FIRST, None, ["5.000", "0.000"]),
        (FIRST, "RENEWABLE", ["2.500", "2.500"]),
    ],
)
def test_units_with_no_priority_go_by_time_and_the_others_share_in_tenths(market, start, category, shares):
    two_in_turn(market, start, category)
    market.activate(start, "5")
    assert taken(market) == shares


def test_afrr_is_shared_whenever_it_was_bid(market):
    two_in_turn(market, FIRST, product="AFRR")
    market.activate(FIRST, "5", product="AFRR")
    assert taken(market) == ["2.500", "2.500"]


def test_against_congestion_bids_are_shared_whenever_they_were_bid(market):
    tso_asks(market, "congestionRelieve", FIRST, "5", unitIds=two_in_turn(market, FIRST), reason="A line.")
    assert taken(market) == ["2.500", "2.500"]


def test_bids_of_one_moment_share_in_tenths(market):
    units = [market.at(FIRST, days=-1).ready_unit(code=code) for code in "AB"]
    market.submit(bid(units[0], FIRST, "10"), bid(units[1], FIRST, "20"))
    market.activate(FIRST, "10")
    assert taken(market) == ["3.300", "6.700"]


def test_the_kind_of_bid_comes_before_priority_and_time(market):
    kinds = [
        {"minMw": "10"},
        {"multipartGroup": "m"},
        {"exclusiveGroup": "e"},
        {"minMw": "2"},
        {"minMw": "1"},
    ]
    units = [market.at(FIRST, days=-1).ready_unit(code=code) for code in "ABCDE"]
    characterise(market, units[0], priorityCategory="LEGACY_WIND")
    for minute, (unit, terms) in enumerate(zip(units, kinds, strict=True)):
        market.at(FIRST, days=-1, minutes=minute).submit(bid(unit, FIRST, **terms))
    for _ in units:
        market.activate(FIRST, "10")
    assert [each["unit"]["code"] for each in market.tso.nodes("transactions", "unit { code }")] == list(
        "EDCBA"
    )


def test_a_bid_taken_against_congestion_is_balancing_once_the_marginal_price_reaches_it(market):
    _, second, _ = three_units(market.at(UNDER_124, days=-1), UNDER_124)
    tso_asks(market, "congestionRelieve", UNDER_124, "20", unitIds=[second], reason="A line.")
    market.activate(UNDER_124, "20")
    assert rows(market.rival, "transactions", "purpose price") == [("CONGESTION", "600.00")]
    market.activate(UNDER_124, "1")
    assert rows(market.rival, "transactions", "purpose price") == [("BALANCING", "700.00")]


def test_a_direct_activation_meets_the_scheduled_price_of_each_of_its_intervals(market):
    following = shifted(UNDER_124, minutes=15)
    own, rivals = market.at(UNDER_124, days=-1).ready_unit(), market.ready_unit("rival")
    market.submit(bid(own, UNDER_124, price="700"), bid(own, following, price="650"))
    market.submit(bid(rivals, UNDER_124, price="600", directActivation=True), who="rival")

    def prices():
        return dict(rows(market.rival, "transactions", "start price"))

    tso_asks(market, "activationRun", UNDER_124, "10", direct=True)
    market.activate(UNDER_124, "5")
    assert prices() == {UNDER_124: "700.00", following: "600.00"}
    market.activate(following, "5")
    assert prices() == {UNDER_124: "700.00", following: "650.00"}
