"""A request's fingerprint rests on what the client said, and not on how."""

import base64
import hashlib

import pytest

from tests.support.databases import contents
from tests.support.market import UNDER_231, bid

TABLE = f"unit,start,product,direction,mw,price,currency\nU1,{UNDER_231},mFRR,up,10,500,RON\n"


def test_the_stored_fingerprint_is_that_of_the_mutations_name_and_canonical_input(market):
    unit = market.ready_unit()
    offer = bid(
        unit, "2024-06-12T10:00+03:00", "1E1", "500.50", minMw="0.0", reference=None, directActivation=False
    )
    market.submit(offer, idempotencyKey="k")
    canonical = (
        '{"bidsSubmit":{"bids":[{"currency":"RON","direction":"UP","mw":"10","price":"500.5",'
        '"product":"MFRR","start":"2024-06-12T07:00Z","unitId":"unit_1"}]}}'
    )
    (stored,) = contents(market.portal.database)["answered_requests"]
    assert stored.fingerprint == "2:" + hashlib.sha256(canonical.encode()).hexdigest()


def test_a_retry_may_be_written_inline_under_an_alias(market):
    unit = market.ready_unit()
    first = market.submit(bid(unit, UNDER_231), idempotencyKey="k")
    query = f"""mutation ($unit: ID!, $key: String, $unsent: String) {{
        again: bidsSubmit(input: {{idempotencyKey: $key, bids: {{price: 500, mw: 10.0, unitId: $unit, reference: $unsent,
            start: "{UNDER_231}", product: MFRR, direction: UP, currency: RON}}}}) {{ receipt {{ id }} }} }}"""
    assert market.provider.query(query, unit=unit, key="k") == {"again": {"receipt": first}}


def test_a_file_is_the_same_as_text_and_as_base64(market):
    market.ready_unit()
    forms = [{"text": TABLE}, {"base64": base64.b64encode(TABLE.encode()).decode()}]
    first, again = (
        market.provider.do("bidTableSubmit", file={"name": "a.csv"} | each, idempotencyKey="k")
        for each in forms
    )
    assert again == first


@pytest.mark.parametrize(("first", "second"), [("1.0", "1"), ("a", "A")])
def test_texts_are_never_normalised(market, first, second):
    unit = market.ready_unit()
    market.submit(bid(unit, UNDER_231, reference=first), idempotencyKey="k")
    refused = market.refuses(market.submit, bid(unit, UNDER_231, reference=second), idempotencyKey="k")
    assert refused.codes == ["IDEMPOTENCY_KEY_REUSED"]
