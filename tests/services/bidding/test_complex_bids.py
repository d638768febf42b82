import pytest

from tests.support.market import UNDER_124, UNDER_231, bid, shifted

NEXT = shifted(UNDER_124, minutes=15)


@pytest.fixture
def offer(market):
    unit = market.ready_unit(products=("MFRR", "RR", "AFRR"))
    market.at(UNDER_124, hours=-3)
    return lambda mw="10", price="100", start=UNDER_124, **further: bid(
        unit, start, mw, price, **{"currency": "EUR"} | further
    )


def test_of_an_exclusive_group_only_the_largest_counts_against_the_qualified_power(market, offer):
    market.submit(offer("70", exclusiveGroup="a"), offer("60", "90", exclusiveGroup="a"), offer("30"))
    market.submit(offer("65", "95", exclusiveGroup="a"))
    assert market.refuses(market.submit, offer("71", "80", exclusiveGroup="a")).codes == [
        "BIDS_EXCEED_QUALIFICATION"
    ]


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ({"multipartGroup": "a"}, {"multipartGroup": "a"}, "different prices"),
        (
            {"multipartGroup": "a"},
            {"multipartGroup": "a", "price": "1", "direction": "DOWN"},
            "one direction",
        ),
        ({"inclusiveGroup": "a"}, {"inclusiveGroup": "a", "price": "1"}, "one price"),
        ({"exclusiveGroup": "a"}, {"exclusiveGroup": "a", "product": "RR", "currency": "RON"}, "one product"),
        ({"technicalLink": "a"}, {"technicalLink": "a"}, "only one bid or one group"),
        ({}, {"exclusiveGroup": "a", "multipartGroup": "b"}, "only one group"),
        ({}, {"restingMinutes": 30}, "needs a technical link"),
        ({}, {"technicalLink": "a", "maxDurationMinutes": 20}, "whole number of intervals"),
    ],
)
def test_a_bid_that_contradicts_a_standing_one_or_itself_is_refused(market, offer, first, second, cause):
    market.submit(offer(**first))
    refused = market.refuses(market.submit, offer(**second))
    assert refused.codes == ["INVALID"]
    assert cause in refused.message


def test_a_link_finds_its_bid_in_the_two_intervals_before(market, offer):
    market.submit(offer(reference="a"))
    link = {"links": [{"reference": "a", "condition": "AVAILABLE_IF_ACTIVATED"}]}
    receipt = market.submit(
        offer(start=shifted(UNDER_124, minutes=30), **link),
        selection="bids { nodes { conditionalStatus links { start } } }",
    )
    assert receipt["bids"]["nodes"] == [{"conditionalStatus": "UNAVAILABLE", "links": [{"start": UNDER_124}]}]
    for minutes in (0, 45):
        refused = market.refuses(market.submit, offer(start=shifted(UNDER_124, minutes=minutes), **link))
        assert refused.faults == [("NOT_FOUND", "bids.0.links.0")]


def test_links_cannot_pull_both_ways(market, offer):
    links = [
        {"reference": "a", "condition": "AVAILABLE_IF_ACTIVATED"},
        {"reference": "b", "condition": "UNAVAILABLE_IF_ACTIVATED"},
    ]
    bids = offer(reference="a"), offer(reference="b"), offer(start=NEXT, links=links)
    assert market.refuses(market.submit, *bids).faults == [("INVALID", "bids.2.links")]


def test_the_edition_and_product_say_which_bids_can_be_complex(market, offer):
    afrr = {"product": "AFRR", "currency": "RON"}
    assert market.refuses(
        market.submit, offer(exclusiveGroup="a", minMw="10", directActivation=True, **afrr)
    ).codes == [
        "AFRR_BID_INDIVISIBLE",
        "COMPLEX_BID_NOT_ALLOWED",
        "DIRECT_ACTIVATION_NOT_ALLOWED",
    ]
    earlier = offer(start=UNDER_231, exclusiveGroup="a", currency="RON")
    assert market.at(UNDER_231, hours=-3).refuses(market.submit, earlier).codes == ["COMPLEX_BID_NOT_ALLOWED"]


@pytest.mark.parametrize(
    ("who", "mutation", "kind"),
    [("provider", "bidsReportUnavailable", "UNAVAILABLE"), ("tso", "bidsMark", "MARKED")],
)
def test_a_bid_is_restricted_between_its_gate_and_the_end_of_its_interval(market, offer, who, mutation, kind):
    market.submit(offer())
    restrict, input = getattr(market, who).do, {"bidIds": ["bid_1"], "reason": "A trip."}
    assert market.at(UNDER_124, minutes=-25, seconds=-1).refuses(restrict, mutation, **input).codes == [
        "RESTRICTION_BEFORE_GATE"
    ]
    assert market.at(NEXT).refuses(restrict, mutation, **input).codes == ["CONFLICT"]
    assert market.at(UNDER_124, minutes=-25).refuses(
        market.rival.do, "bidsReportUnavailable", **input
    ).faults == [("NOT_FOUND", "bidIds.0")]
    restrict(mutation, **input)
    assert market.provider.nodes("bids", "restrictions { kind reason }") == [
        {"restrictions": [{"kind": kind, "reason": "A trip."}]}
    ]


EMERGENCY = {"product": "MFRR", "since": UNDER_124, "until": NEXT, "reason": "The link is down."}


def test_an_extension_reopens_a_gate_for_its_product_and_period_only(market, offer):
    market.at(UNDER_124, minutes=-20).tso.do("gateExtend", **EMERGENCY, minutes=15)
    gate = market.provider.get(f'gate(product: MFRR, start: "{UNDER_124}") {{ open extended closesAt }}')
    assert gate == {"open": True, "extended": True, "closesAt": "2024-07-10T06:50Z"}
    assert market.refuses(market.submit, offer(product="AFRR", currency="RON")).codes == ["GATE_CLOSED"]
    market.at(UNDER_124, minutes=-10, seconds=-1).submit(offer())
    assert (
        market.at(UNDER_124, minutes=-10).refuses(market.submit, offer(), offer(start=NEXT)).codes
        == ["GATE_CLOSED"] * 2
    )


def test_a_gate_is_not_extended_into_delivery_or_behind_a_selection(market, offer):
    assert market.refuses(market.tso.do, "gateExtend", **EMERGENCY, minutes=26).codes == [
        "GATE_EXTENDED_PAST_START"
    ]
    market.activate(UNDER_124, "5")
    assert market.refuses(market.tso.do, "gateExtend", **EMERGENCY, minutes=25).codes == ["CONFLICT"]


@pytest.mark.parametrize(("start", "mandatory"), [(UNDER_231, True), (UNDER_124, False)])
def test_a_call_for_extra_bids_reaches_everyone_and_binds_as_the_edition_says(market, start, mandatory):
    market.tso.do("bidCallAnnounce", since=start, until=shifted(start, hours=1), reason="A cold snap.")
    assert market.rival.nodes("bidCalls", "mandatory") == [{"mandatory": mandatory}]
