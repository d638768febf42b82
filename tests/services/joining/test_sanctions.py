import pytest

from tests.support.market import UNDER_231, bid

# Before September 2024, a reduction starts at once.
LATER = "2024-08-30T07:00Z"


@pytest.fixture
def unit(market):
    unit = market.ready_unit()
    market.at(LATER, days=-1)
    return unit


def fail(market, unit, *moments):
    return [
        market.tso.do("failureRecord", unitId=unit, product="RR", occurredAt=each, description="Late.")
        for each in moments
    ]


def reduce(market, unit, mw):
    return market.tso.do("qualificationReduce", unitId=unit, product="RR", mw=mw, reason="Twice late.")


def test_two_failures_must_fall_within_a_month(market, unit):
    # In Bucharest, 1 July and the first minute of 1 August; then the last of 31 July.
    fail(market, unit, "2024-07-01T09:00Z", "2024-07-31T21:00Z")
    assert market.refuses(reduce, market, unit, "50").codes == ["TOO_FEW_FAILURES"]
    fail(market, unit, "2024-07-31T20:59Z")
    reduce(market, unit, "50")
    assert market.refuses(reduce, market, unit, "40").codes == ["TOO_FEW_FAILURES"]


def test_after_a_reduction_bids_stand_and_new_ones_must_fit(market, unit):
    market.submit(
        bid(unit, LATER, "60", product="RR", reference="large"),
        bid(unit, LATER, "50", product="RR", direction="DOWN"),
        bid(unit, LATER, "100", currency="EUR"),
    )
    fail(market, unit, "2024-08-21T09:00Z", "2024-08-22T09:00Z")
    assert market.refuses(reduce, market, unit, "0.5").codes == ["REDUCED_BELOW_MINIMUM"]
    reduce(market, unit, "50")

    restrictions = [
        each["restrictions"] for each in market.provider.nodes("bids", "restrictions { kind reason }")
    ]
    assert restrictions == [[], [], []]
    assert market.refuses(market.submit, bid(unit, LATER, "51", product="RR", reference="large")).codes == [
        "BIDS_EXCEED_QUALIFICATION"
    ]
    market.submit(bid(unit, LATER, "50", product="RR", reference="large"))


def test_a_withdrawn_qualification_allows_no_bid(market, unit):
    first, _ = fail(market, unit, "2024-08-21T09:00Z", "2024-08-22T09:00Z")
    assert market.provider.do("failureExplain", "explanation", failureId=first["id"], explanation="Ice.") == {
        "explanation": "Ice."
    }
    reduce(market, unit, "0")
    assert market.refuses(market.submit, bid(unit, LATER, product="RR")).codes == ["UNIT_NOT_QUALIFIED"]


def test_a_failure_is_in_the_past_and_recorded_once(market, unit):
    fail(market, unit, "2024-08-21T09:00Z")
    assert market.refuses(fail, market, unit, "2024-08-21T09:00Z").codes == ["DUPLICATE"]
    assert market.refuses(fail, market, unit, LATER).faults == [("INVALID", "occurredAt")]


def test_order_231_has_no_such_reduction(market):
    unit = market.ready_unit()
    assert market.at(UNDER_231).refuses(reduce, market, unit, "50").codes == ["NOT_IN_FORCE"]


def test_a_reduction_does_not_undo_a_retirement(market, unit):
    market.provider.do("unitRetire", unitId=unit, lastDay="2024-08-29", reason="Closed.")
    fail(market, unit, "2024-08-21T09:00Z", "2024-08-22T09:00Z")
    reduce(market, unit, "50")
    assert market.refuses(market.submit, bid(unit, LATER, product="RR")).codes == ["UNIT_NOT_QUALIFIED"]


def test_a_reduction_does_not_raise_a_lower_qualification_that_begins_later(market, unit):
    application = market.provider.do("applicationSubmit", product="RR", reserveMw="20", unitId=unit)
    market.qualify(application, validFrom="2024-08-30")
    fail(market, unit, "2024-08-21T09:00Z", "2024-08-22T09:00Z")
    reduce(market, unit, "50")
    assert market.refuses(market.submit, bid(unit, LATER, "21", product="RR")).codes == [
        "BIDS_EXCEED_QUALIFICATION"
    ]
    market.submit(bid(unit, LATER, "20", product="RR"))


def test_bids_keep_their_size_until_the_notice_of_a_reduction_ends(market, unit):
    fail(market, unit, "2024-08-21T09:00Z", "2024-08-22T09:00Z")
    reduce(market.at("2024-09-02T07:00Z"), unit, "50")
    market.at("2024-09-15T07:00Z").submit(bid(unit, "2024-09-16T23:45+03:00", "60", product="RR"))
    refused = market.refuses(market.submit, bid(unit, "2024-09-17T00:00+03:00", "60", product="RR"))
    assert refused.codes == ["BIDS_EXCEED_QUALIFICATION"]
