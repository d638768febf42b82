import pytest

from tests.support.api import refusal
from tests.support.market import UNDER_231, bid

CHECK = "prequalificationCheck(input: {kind: UFR, product: RR, installedMw: %s, reserveMw: 1}) { eligible }"


@pytest.mark.parametrize(
    ("number", "eligible"), [("1.5", True), ('"1.5"', True), ("15e-1", True), ("1.499999999999", False)]
)
def test_a_decimal_is_taken_exactly_as_a_string_or_a_number(public, number, eligible):
    assert public.get(CHECK % number) == {"eligible": eligible}


@pytest.mark.parametrize("number", ['"NaN"', '"1,5"', "true", "[1]", "1e400"])
def test_anything_else_names_its_field(public, number):
    refused = refusal(public.speaking("ro").get, CHECK % number)
    assert refused.faults == [("INVALID", "installedMw")]
    assert "trebuie să fie un număr" in refused.message


def test_a_json_number_never_passes_through_a_float(market):
    offer = bid(market.ready_unit(), UNDER_231, 0.1, 5.39)
    assert market.submit(offer, selection="bids { nodes { mw price } }")["bids"]["nodes"] == [
        {"mw": "0.100", "price": "5.39"}
    ]


def test_a_time_needs_its_offset_and_comes_back_in_utc(market):
    unit = market.ready_unit()
    assert market.refuses(market.submit, bid(unit, "2024-06-12T10:00")).faults == [
        ("INVALID", "bids.0.start")
    ]
    receipt = market.submit(bid(unit, "2024-06-12T10:00:00+03:00"), selection="bids { nodes { start } }")
    assert receipt["bids"]["nodes"] == [{"start": UNDER_231}]


def test_a_missing_or_unknown_input_is_named(market):
    offer = bid("unit_1", UNDER_231, product="mfrr")
    assert market.refuses(market.submit, offer).faults == [("INVALID", "bids.0.product")]
