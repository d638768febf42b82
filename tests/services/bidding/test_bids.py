from datetime import date

import pytest

from portal.core.intervals import format_instant, start_of
from tests.support.databases import contents
from tests.support.market import UNDER_124, UNDER_231, bid, shifted
from tests.support.samples.documents import document, series


@pytest.fixture
def unit(market):
    return market.ready_unit()


def standing(market, arguments=""):
    return [
        (each["reference"], each["mw"]) for each in market.provider.nodes(f"bids{arguments}", "reference mw")
    ]


@pytest.mark.parametrize(
    ("start", "product", "currency", "minutes"),
    [(UNDER_231, "MFRR", "RON", 50), (UNDER_124, "MFRR", "RON", 25), (UNDER_124, "RR", "RON", 50)],
)
def test_a_bid_at_gate_closure_is_refused(market, unit, start, product, currency, minutes):
    offer = bid(unit, start, product=product, currency=currency, reference="a")
    market.at(start, minutes=-minutes, microseconds=-1).submit(offer)
    assert market.at(start, minutes=-minutes).refuses(market.submit, offer).faults == [
        ("GATE_CLOSED", "bids.0.start")
    ]


def test_the_gate_opens_a_week_before_the_delivery_day(market, unit):
    offer = bid(unit, "2024-06-26T07:00Z")
    assert market.at("2024-06-18T20:59:59Z").refuses(market.submit, offer).codes == ["GATE_NOT_OPEN"]
    market.at("2024-06-18T21:00Z").submit(offer)


def test_each_bid_is_judged_by_the_edition_of_its_delivery(market, unit):
    market.at("2024-06-30T10:00Z")
    last, first = bid(unit, "2024-06-30T20:45Z", "1.5"), bid(unit, "2024-06-30T21:00Z", "1.5")
    assert market.refuses(market.submit, last, first).faults == [("BID_OFF_STEP", "bids.1.mw")]


def test_a_submission_is_refused_whole_with_every_violation(market, unit):
    market.at(UNDER_124, hours=-3)
    refused = market.refuses(
        market.submit,
        bid(unit, UNDER_124, product="RR"),
        bid(unit, UNDER_124, "0.5", product="RR", currency="EUR"),
        bid(unit, shifted(UNDER_124, minutes=7), price="1.001", currency="EUR"),
        bid("unit_99", UNDER_124, "5", minMw="6"),
    )
    assert refused.faults == [
        ("BID_OFF_STEP", "bids.1.mw"),
        ("BID_SIZE_OUT_OF_RANGE", "bids.1.mw"),
        ("WRONG_CURRENCY", "bids.1.currency"),
        ("INVALID", "bids.2.start"),
        ("INVALID", "bids.2.price"),
        ("NOT_FOUND", "bids.3.unitId"),
        ("INVALID", "bids.3.minMw"),
    ]


def test_under_order_124_bids_add_up_to_the_qualified_power_at_most(market, unit):
    market.at(UNDER_124, hours=-3).submit(bid(unit, UNDER_124, "60", product="RR"))
    refused = market.refuses(market.submit, bid(unit, UNDER_124, "41", product="RR"))
    assert (
        refused.message == "The unit's bids for this interval come to 101 MW, but it is qualified for 100 MW."
    )
    market.submit(
        bid(unit, UNDER_124, "40", product="RR"), bid(unit, UNDER_124, "100", product="RR", direction="DOWN")
    )


def test_under_order_231_bids_add_up_to_the_available_power_at_most(market, unit):
    market.submit(bid(unit, UNDER_231, "150"), bid(unit, UNDER_231, "50", "510", product="RR"))
    assert market.refuses(market.submit, bid(unit, UNDER_231, "0.001", "520")).codes == [
        "BIDS_EXCEED_AVAILABILITY"
    ]


def test_under_order_231_an_offer_has_ten_pairs_at_different_prices(market, unit):
    market.submit(*(bid(unit, UNDER_231, "1", str(500 + step)) for step in range(9)))
    assert market.refuses(market.submit, bid(unit, UNDER_231, "1", "500.00")).codes == ["PRICES_NOT_RISING"]
    market.submit(bid(unit, UNDER_231, "1", "600"))
    assert market.refuses(market.submit, bid(unit, UNDER_231, "1", "700")).codes == ["TOO_MANY_PAIRS"]


def test_under_order_231_the_price_limit_follows_the_euro(market, unit):
    assert market.refuses(market.submit, bid(unit, UNDER_231, price="499995")).codes == ["MISSING_INPUT"]
    market.rate("2024-06-11", "5")
    market.submit(bid(unit, UNDER_231, price="499995"), bid(unit, UNDER_231, price="-499995"))
    assert market.refuses(market.submit, bid(unit, UNDER_231, price="499995.01")).codes == [
        "PRICE_BEYOND_TECHNICAL_LIMIT"
    ]


def test_a_bid_is_replaced_and_cancelled_by_its_reference_and_keeps_its_history(market, unit):
    for mw in ("200", "150"):
        market.submit(bid(unit, UNDER_231, mw, reference="a"))
    assert standing(market) == [("a", "150.000")]
    market.submit(bid(unit, UNDER_231, "0", reference="a"))
    assert standing(market, "(withSuperseded: true)") == [("a", "200.000"), ("a", "150.000"), ("a", "0.000")]
    assert market.activate(UNDER_231, "5", selection="shortfallMw") == {"shortfallMw": "5.000"}


def test_a_bid_cannot_be_withdrawn_from_behind_its_gate(market, unit):
    market.at(UNDER_124, hours=-3).submit(bid(unit, UNDER_124, product="RR", reference="a"))
    market.at(UNDER_124, minutes=-40)
    assert market.refuses(market.submit, bid(unit, UNDER_124, "0", product="RR", reference="a")).codes == [
        "GATE_CLOSED"
    ]
    assert market.refuses(market.submit, bid(unit, UNDER_124, currency="EUR", reference="a")).codes == [
        "CONFLICT"
    ]


def test_a_reference_twice_or_a_cancellation_of_nothing_is_refused(market, unit):
    twice = [bid(unit, UNDER_231, price=price, reference="a") for price in ("1", "2")]
    assert market.refuses(market.submit, *twice).faults == [("DUPLICATE", "bids.1.reference")]
    assert market.refuses(market.submit, bid(unit, UNDER_231, "0", reference="b")).codes == ["NOT_FOUND"]
    assert market.refuses(market.submit).faults == [("INVALID", "bids")]


@pytest.mark.parametrize(("day", "count"), [("2025-03-30", 92), ("2025-10-26", 100)])
def test_a_whole_day_goes_in_one_call_however_long_the_day(market, unit, day, count):
    starts = [
        shifted(format_instant(start_of(date.fromisoformat(day))), minutes=15 * n) for n in range(count)
    ]
    market.at(starts[0], days=-1)
    bids = [bid(unit, start, "10", str(500 + pair), product="RR") for start in starts for pair in range(10)]
    assert market.submit(*bids, selection="count") == {"count": count * 10}
    assert market.refuses(market.submit, bid(unit, starts[-1], "1", product="RR")).codes == [
        "BIDS_EXCEED_QUALIFICATION"
    ]


def test_a_dry_run_finds_every_violation_and_stores_nothing(market, unit):
    query = "query ($input: BidsCheckInput!) { bidsCheck(input: $input) { valid errors { code field } } }"
    before = contents(market.portal.database)
    bad = [bid(unit, UNDER_231, "201", currency="EUR"), bid(unit, "2024-06-11T07:00Z")]
    assert market.provider_reader.query(query, input={"bids": bad})["bidsCheck"]["errors"] == [
        {"code": "BIDS_EXCEED_AVAILABILITY", "field": "bids.0.mw"},
        {"code": "WRONG_CURRENCY", "field": "bids.0.currency"},
        {"code": "GATE_CLOSED", "field": "bids.1.start"},
    ]
    for good in ({"bids": [bid(unit, UNDER_231)]}, {"file": {"name": "a.xml", "text": document(series())}}):
        assert market.provider.query(query, input=good)["bidsCheck"] == {"valid": True, "errors": []}
    assert contents(market.portal.database) == before


def test_under_the_proposal_the_cap_follows_the_day_ahead_price(market):
    start = "2021-06-09T07:00Z"
    with market.at(start, hours=-5).under("tso-proposal") as proposal:
        unit = proposal.ready_unit()
        assert proposal.refuses(proposal.submit, bid(unit, start, price="250", currency="EUR")).codes == [
            "MISSING_INPUT"
        ]
        price = {"start": start, "end": shifted(start, hours=1), "price": "50", "currency": "EUR"}
        proposal.settler.do("dayAheadPricesSubmit", prices=[price])
        proposal.submit(bid(unit, start, price="250", currency="EUR"))
        assert proposal.refuses(proposal.submit, bid(unit, start, price="250.01", currency="EUR")).codes == [
            "PRICE_ABOVE_LIMIT"
        ]
