import pytest
from starlette.testclient import TestClient

from portal.app import create_app
from tests.support.api import Client, refusal
from tests.support.market import UNDER_231, bid, shifted


@pytest.fixture
def with_bids(market):
    unit = market.ready_unit()
    for first in (0, 3):
        market.submit(
            *(bid(unit, shifted(UNDER_231, minutes=15 * n), price=str(n)) for n in range(first, first + 3))
        )
    return market.provider


def test_pages_follow_each_other_with_nothing_missed(with_bids):
    prices, after = [], "null"
    for has_next_page in (True, False):
        page = with_bids.get(
            f"bids(first: 4, after: {after}) {{ totalCount pageInfo {{ hasNextPage endCursor }} nodes {{ price }} }}"
        )
        assert (page["totalCount"], page["pageInfo"]["hasNextPage"]) == (6, has_next_page)
        prices += [node["price"] for node in page["nodes"]]
        after = f'"{page["pageInfo"]["endCursor"]}"'
    assert prices == [f"{n}.00" for n in range(6)]


def test_each_parent_has_its_own_page(with_bids):
    receipts = with_bids.nodes("receipts", "bids(first: 2) { totalCount edges { node { price } } }")
    assert [[edge["node"]["price"] for edge in each["bids"]["edges"]] for each in receipts] == [
        ["0.00", "1.00"],
        ["3.00", "4.00"],
    ]


def test_a_period_is_half_open(with_bids):
    period = f'since: "{shifted(UNDER_231, minutes=15)}", until: "{shifted(UNDER_231, minutes=45)}"'
    assert with_bids.nodes(f"bids({period})", "price") == [{"price": "1.00"}, {"price": "2.00"}]


@pytest.mark.parametrize(
    ("arguments", "field"), [("first: 1001", "first"), ("first: -1", "first"), ('after: "unit_1"', "after")]
)
def test_a_bad_page_is_refused(market, arguments, field):
    assert refusal(market.provider.nodes, f"bids({arguments})", "id").faults == [("INVALID", field)]


@pytest.mark.parametrize("text", ["\\u0000", "' OR 1=1 --"])
def test_a_filter_that_can_match_nothing_finds_nothing(with_bids, text):
    assert with_bids.nodes(f'bids(reference: "{text}")', "id") == []
    assert with_bids.get(f'bid(id: "{text}") {{ id }}') is None


def test_a_list_can_start_from_its_newest(demo_portal):
    with TestClient(create_app(demo_portal)) as http:
        query = """query ($after: String) {
            tenders(newestFirst: true, first: 3, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } }
        }"""
        first = Client(http).query(query)["tenders"]
        second = Client(http).query(query, after=first["pageInfo"]["endCursor"])["tenders"]
    assert [each["id"] for each in first["nodes"] + second["nodes"]] == [
        f"tender_{n}" for n in (5, 4, 3, 2, 1)
    ]
    assert (first["pageInfo"]["hasNextPage"], second["pageInfo"]["hasNextPage"]) == (True, False)
