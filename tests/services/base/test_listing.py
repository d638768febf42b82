import pytest

from portal.services.base import listing
from tests.support.market import UNDER_231, bid, shifted

PERIOD = f'since: "{UNDER_231}", until: "{shifted(UNDER_231, hours=1)}"'


@pytest.fixture
def unit(market):
    return market.ready_unit()


def send(market, unit, *quarters):
    for each in quarters:
        price = str(500 + len(market.provider.nodes("bids", "id")))
        market.submit(bid(unit, shifted(UNDER_231, minutes=15 * each), "1", price))


def paged(client, field, arguments, after=None):
    found = []
    while True:
        cursor = f', after: "{after}"' if after else ""
        page = client.get(
            f"{field}({arguments}{cursor}) {{ nodes {{ id }} pageInfo {{ hasNextPage endCursor }} }}"
        )
        found += (each["id"] for each in page["nodes"])
        after = page["pageInfo"]["endCursor"]
        if not page["pageInfo"]["hasNextPage"]:
            return found


@pytest.mark.parametrize("nearby", [0, 1, 10])
def test_a_period_is_paged_in_the_order_of_arrival_however_far_apart_its_rows_lie(
    market, unit, monkeypatch, nearby
):
    monkeypatch.setattr(listing, "_NEARBY_PAGES", nearby)
    send(market, unit, 3, 1, 2, 9, 9, 9, 9, 0, -1, 1)
    assert paged(market.provider, "bids", f"{PERIOD}, first: 1") == [f"bid_{n}" for n in (1, 2, 3, 8, 10)]
    assert paged(market.provider, "bids", f'since: "{UNDER_231}", first: 4', "bid_7") == ["bid_8", "bid_10"]

    every = paged(market.regulator, "events", "first: 100")
    assert (
        paged(market.regulator, "events", 'since: "2020-01-01T00:00Z", newestFirst: true, first: 3')
        == every[::-1]
    )


def test_a_kept_cursor_finds_a_later_bid_for_an_earlier_interval(market, unit):
    send(market, unit, 3)
    (cursor,) = paged(market.provider, "bids", PERIOD)
    send(market, unit, 0)
    assert paged(market.provider, "bids", PERIOD, cursor) == ["bid_2"]
