"""What a TSO can count on in the RR auction, whatever the other zones send."""

import json

import pytest

from portal.formats.rr_cases import plain_case
from tests.support.samples.rr_cases import bid, border, both_ways, case, desired, need

CLEARING = """query ($file: FileInput!) { rrClearing(file: $file) {
    bids { id acceptedMw price } needs { id satisfiedMw } zones { zone desiredFlowAmount totalAmount } } }"""


@pytest.fixture
def clear(market):
    def run(*items, zones):
        file = {"name": "case.json", "text": json.dumps(plain_case(case(*items, zones=zones)))}
        return market.tso.query(CLEARING, file=file)["rrClearing"]

    return run


def taken(result):
    return {each["id"]: (each["acceptedMw"], each["price"]) for each in result["bids"] if each["price"]}


def column(rows, key, name):
    return {each[key]: each[name] for each in rows}


def test_two_zones_whose_own_blocks_fit_no_common_price_both_get_their_needs(clear):
    result = clear(
        need("ro", 50),
        need("hu", -50, zone="HU"),
        bid("a", 50, 100, min_mw=50),
        bid("b", -50, 10, "HU", min_mw=50),
        *both_ways("RO", "HU", 20),
        zones=["RO", "HU"],
    )
    assert column(result["needs"], "id", "satisfiedMw") == {"ro": "50.000", "hu": "50.000"}
    assert taken(result) == {"a": ("50.000", "100.00"), "b": ("50.000", "10.00")}
    assert column(result["zones"], "zone", "totalAmount") == {"RO": "0.00", "HU": "0.00"}


@pytest.mark.parametrize(
    ("asker", "amounts"), [("A", ["0.00", "0.00", "0.00"]), ("B", ["10.00", "-10.00", "0.00"])]
)
def test_a_desired_flow_costs_only_what_it_moves_and_leaves_a_third_zone_alone(clear, asker, amounts):
    market = (
        *both_ways("A", "B", 100),
        border("B", "C", 1),
        need("n", 50, zone="B"),
        need("m", 51, zone="C"),
        bid("a", 100, 90, "A"),
        bid("b", 100, 50, "B"),
        bid("c1", 60, 100, "C", min_mw=60),
        bid("c2", 50, 200, "C"),
        bid("c3", -20, 30, "C"),
    )
    assert taken(clear(*market, zones=[*"ABC"])) == {"b": ("51.000", "50.00"), "c2": ("50.000", "200.00")}
    result = clear(*market, desired("A", "B", asker, min_mw=1), zones=[*"ABC"])
    assert taken(result) == {"a": ("1.000", "90.00"), "b": ("50.000", "50.00"), "c2": ("50.000", "200.00")}
    # A pays its bid 0.25 MWh × (90 − 50) beyond the price, and whoever asked repays that.
    assert [each["desiredFlowAmount"] for each in result["zones"]] == amounts


@pytest.mark.parametrize("elsewhere", [[], [bid("c", -1, 500, "X")]])
def test_a_bid_in_an_unconnected_zone_does_not_decide_how_a_tolerance_is_used(clear, elsewhere):
    offers = bid("a", -320, 50, "A", min_mw=320), bid("b", -400, 40, "A")
    result = clear(need("n", -300, zone="A", tolerance_mw=50), *offers, *elsewhere, zones=["A", "X"])
    # The price is midway between the bid taken and the one left.
    assert taken(result) == {"a": ("320.000", "45.00")}
