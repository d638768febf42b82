import base64

import pytest

from tests.support.documents import document, series
from tests.support.market import COMPANIES, UNDER_124, UNDER_231, bid, shifted


@pytest.fixture
def unit(market):
    return market.ready_unit()


def standing(market, arguments=""):
    return [
        (each["reference"], each["mw"]) for each in market.provider.nodes(f"bids{arguments}", "reference mw")
    ]


@pytest.mark.parametrize(
    ("start", "product", "currency", "minutes"),
    [(UNDER_231, "MFRR", "RON", 50), (UNDER_124, "MFRR", "EUR", 25), (UNDER_124, "RR", "RON", 50)],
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
    last, first = bid(unit, "2024-06-30T20:45Z"), bid(unit, "2024-06-30T21:00Z")
    assert market.refuses(market.submit, last, first).faults == [("WRONG_CURRENCY", "bids.1.currency")]


def test_a_submission_is_refused_whole_with_every_violation(market, unit):
    market.at(UNDER_124, hours=-3)
    refused = market.refuses(
        market.submit,
        bid(unit, UNDER_124, product="RR"),
        bid(unit, UNDER_124, "0.5", currency="RON"),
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


def send(market, text):
    return market.provider.do("bidDocumentSubmit", "count", file={"name": "bids.xml", "text": text})


def test_a_document_updates_by_id_and_cancels_by_zero(market, unit):
    content = base64.b64encode(
        document(series("a"), series("b", price="510", unit="u1")).encode("utf-16")
    ).decode()
    market.provider.do("bidDocumentSubmit", file={"name": "bids.xml", "base64": content})
    send(market, document(series("a", mw="0"), series("b", mw="7", price="510"), revision=2))
    assert standing(market) == [("a", "0.000"), ("b", "7.000")]


@pytest.mark.parametrize(
    ("text", "code", "cause"),
    [
        (document(series(), sender=COMPANIES["rival"].eic), "INVALID", "but your EIC is"),
        (document(series(unit="U2")), "NOT_FOUND", "bids.xml, line 17, bid b1: "),
        (document(series(currency="EUR")), "WRONG_CURRENCY", "bids.xml, line 17, bid b1: "),
        (document(series(currency="NOK")), "INVALID", "must be one of RON, EUR"),
        (document(series(minutes=60)), "INVALID", "one interval of 15 min"),
        (document(series(extra="<blockBid>A01</blockBid>")), "UNSUPPORTED", "block bid"),
        (document(), "INVALID", "Bid_TimeSeries"),
        ("<html><title>Error</title></html>", "BAD_FILE", "an HTML page"),
    ],
    ids=range(8),
)
def test_a_document_is_refused(market, unit, text, code, cause):
    refused = market.refuses(send, market, text)
    assert refused.codes == [code]
    assert cause in refused.message
