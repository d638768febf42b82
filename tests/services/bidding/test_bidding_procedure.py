"""Procedure 138: the limits on prices and links, and reporting a bid unavailable."""

import pytest

from tests.support.market import UNDER_124, UNDER_231, bid, shifted
from tests.support.topics.dispatch import characterise, reasons

LAST_BEFORE, FIRST = "2024-06-30T20:45Z", "2024-06-30T21:00Z"
RATE_KNOWN = "2024-07-09T11:00Z"


@pytest.fixture
def unit(market):
    return market.at("2024-06-29T07:00Z").ready_unit(products=("MFRR", "RR", "AFRR"))


def codes(market, *bids):
    return market.refuses(market.submit, *bids).codes


def report(market, index=0):
    bid_id = market.provider.nodes("bids", "id")[index]["id"]
    return market.provider.do("bidsReportUnavailable", bidIds=[bid_id], reason="A pump has failed.")


def test_the_limit_is_15000_euro_from_the_first_day(market, unit):
    market.rate("2024-06-29", "5")
    market.at("2024-06-30T12:00Z").submit(
        bid(unit, LAST_BEFORE, price="75000.01"),
        bid(unit, FIRST, price="-75000"),
        bid(unit, FIRST, price="15000", currency="EUR"),
    )
    assert codes(market, bid(unit, FIRST, price="-75000.01")) == ["PRICE_BEYOND_TECHNICAL_LIMIT"]
    assert codes(market, bid(unit, FIRST, price="15000.01", currency="EUR")) == [
        "EURO_PRICE_BEYOND_TECHNICAL_LIMIT"
    ]


def test_a_price_in_lei_that_came_before_its_rate_is_checked_in_the_merit_order(market, unit):
    market.at(RATE_KNOWN, seconds=-1).rate("2024-07-09", "5")
    market.submit(bid(unit, UNDER_124, price="75000.01"), bid(unit, UNDER_124, price="75000"))
    assert codes(market.at(RATE_KNOWN), bid(unit, UNDER_124, price="75000.01")) == [
        "PRICE_BEYOND_TECHNICAL_LIMIT"
    ]
    market.activate(UNDER_124, "20")
    assert reasons(market.provider) == ["BEYOND_PRICE_LIMIT", "TAKEN"]


def test_a_missing_rate_refuses_no_bid(market, unit):
    market.at(RATE_KNOWN).submit(bid(unit, UNDER_124, price="80000"))
    assert market.activate(UNDER_124, "5", selection="marginalPrice") == {"marginalPrice": "80000.00"}


def test_mfrr_links_to_three_bids_of_an_interval(market, unit):
    market.submit(*(bid(unit, FIRST, reference=name) for name in "abcd"))
    links = [{"reference": name, "condition": "UNAVAILABLE_IF_DIRECT"} for name in "abcd"]
    market.submit(bid(unit, shifted(FIRST, minutes=30), links=links[:3]))
    assert codes(market, bid(unit, shifted(FIRST, minutes=30), links=links)) == ["TOO_MANY_LINKS"]


def test_rr_links_only_to_whether_a_bid_of_the_last_interval_was_activated(market, unit):
    def linked(minutes, condition):
        links = [{"reference": "a", "condition": condition}]
        return bid(unit, shifted(FIRST, minutes=minutes), product="RR", links=links)

    market.submit(bid(unit, FIRST, product="RR", reference="a"), linked(15, "AVAILABLE_IF_ACTIVATED"))
    assert codes(market, linked(30, "AVAILABLE_IF_ACTIVATED")) == ["NOT_FOUND"]
    assert codes(market, linked(15, "AVAILABLE_IF_SCHEDULED")) == ["LINK_CONDITION_NOT_ALLOWED"]


def test_a_group_has_one_kind_of_activation(market, unit):
    market.submit(bid(unit, FIRST, exclusiveGroup="g"))
    assert codes(market, bid(unit, FIRST, exclusiveGroup="g", directActivation=True)) == [
        "GROUP_MIXES_ACTIVATION"
    ]


@pytest.mark.parametrize(
    ("terms", "minutes"), [({"product": "RR"}, -35), ({}, -12), ({"directActivation": True}, 5)]
)
def test_a_bid_is_reported_unavailable_until_its_product_is_selected(market, unit, terms, minutes):
    market.submit(bid(unit, FIRST, **terms))
    assert market.refuses(report, market.at(FIRST, minutes=minutes)).codes == ["UNAVAILABILITY_REPORTED_LATE"]
    report(market.at(FIRST, minutes=minutes, seconds=-1))


def test_on_the_day_before_a_bid_is_reported_until_its_interval_ends(market, unit):
    market.submit(bid(unit, LAST_BEFORE))
    assert report(market.at(LAST_BEFORE, minutes=14))


def test_an_activated_bid_is_not_reported_unavailable(market, unit):
    market.submit(bid(unit, FIRST, directActivation=True))
    market.activate(FIRST, "5")
    assert market.refuses(report, market).codes == ["UNAVAILABLE_BID_ACTIVATED"]


def test_a_part_that_is_reported_unavailable_takes_its_whole_group_with_it(market, unit):
    parts = [bid(unit, FIRST, price=price, multipartGroup="g") for price in ("500", "510")]
    market.submit(*parts, bid(unit, FIRST, price="520"))
    report(market.at(FIRST, minutes=-20), 1)
    market.activate(FIRST, "10")
    assert reasons(market.provider) == ["REPORTED_UNAVAILABLE", "REPORTED_UNAVAILABLE", "TAKEN"]


def test_an_afrr_bid_fits_what_the_ramp_gives_in_the_full_activation_time(market, unit):
    characterise(market, unit, rampUpMwPerMinute="2")
    market.submit(
        bid(unit, FIRST, "15", product="AFRR"), bid(unit, FIRST, "16", product="AFRR", direction="DOWN")
    )
    assert codes(market, bid(unit, FIRST, "16", product="AFRR")) == ["AFRR_BID_EXCEEDS_RAMP"]


@pytest.mark.parametrize("emergency", [True, False])
def test_under_order_61_a_call_for_bids_binds_only_in_an_emergency(market, emergency):
    period = {"since": UNDER_231, "until": shifted(UNDER_231, hours=1), "reason": "Cold."}
    assert market.tso.do("bidCallAnnounce", "mandatory", emergency=emergency, **period) == {
        "mandatory": emergency
    }
