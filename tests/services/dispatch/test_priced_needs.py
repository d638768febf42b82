"""Order 60/2024: needs with a price, and each provider's prices published on the next day."""

import pytest

from tests.support.market import bid, shifted
from tests.support.topics.dispatch import reasons, rows, table, three_units, tso_asks

LAST_BEFORE, FIRST = "2024-09-30T20:45Z", "2024-09-30T21:00Z"
NEXT_DAY = "2024-10-01T21:00Z"


@pytest.fixture
def units(market):
    return three_units(market.at(FIRST, days=-1), FIRST)


def run(market, mw, start=FIRST, **further):
    selection = "marginalPrice shortfallMw needPrice"
    return tuple(tso_asks(market, "activationRun", start, mw, selection, **further).values())


def published(market, part, day="2024-10-01"):
    return market.anonymous.get(f'publication(day: "{day}") {{ {part} }}')


def test_a_need_has_no_price_on_the_day_before_the_order(market):
    three_units(market.at(LAST_BEFORE, days=-1), LAST_BEFORE)
    run(market, "10", LAST_BEFORE)
    assert market.refuses(run, market, "10", LAST_BEFORE, price="600").codes == ["UNSUPPORTED"]


def test_a_priced_need_takes_bids_up_to_its_price_at_one_marginal_price(market, units):
    assert run(market, "10") == ("500.00", "0.000", None)
    assert run(market, "45", price="600") == ("600.00", "15.000", "600.00")
    assert {price for (price,) in rows(market.tso, "transactions", "price")} == {"600.00"}
    assert reasons(market.provider) == ["TAKEN", "BEYOND_NEED_PRICE"]


def test_a_priced_need_follows_an_inelastic_one_and_reaches_its_marginal_price(market, units):
    def refused(**further):
        return market.refuses(run, market, "5", **further).codes

    assert refused(price="600") == ["PRICED_NEED_ALONE"]
    run(market, "10")
    assert refused(price="499.99") == ["NEED_PRICE_SHORT_OF_MARGINAL"]
    assert refused(price="600", direct=True) == ["PRICED_NEED_DIRECT"]
    assert refused(price="600.001") == ["INVALID"]
    run(market, "15", price="650")
    # The bound is still the inelastic need's 500, although the marginal price is now 600.
    assert run(market, "5", price="500") == ("600.00", "5.000", "500.00")


def test_downward_the_price_is_the_least_that_the_tso_takes(market, units):
    market.submit(*(bid(units[0], FIRST, "10", price, direction="DOWN") for price in ("90", "50", "10")))
    run(market, "10", direction="DOWN")
    assert market.refuses(run, market, "5", direction="DOWN", price="90.01").codes == [
        "NEED_PRICE_SHORT_OF_MARGINAL"
    ]
    assert run(market, "20", direction="DOWN", price="50") == ("50.00", "10.000", "50.00")


def test_what_replaces_a_cancelled_transaction_keeps_to_the_price_of_its_need(market, units):
    run(market, "20")
    run(market, "10", price="650")
    (taken,) = market.rival.nodes("transactions", "id")
    replacement = market.tso.do(
        "transactionCancel", "shortfallMw", transactionId=taken["id"], reason="A line."
    )
    assert replacement == {"shortfallMw": "10.000"}


def test_a_price_in_lei_is_not_read_as_euro(market):
    three_units(market.at(FIRST, days=-1), FIRST, currency="EUR")
    run(market, "10")
    assert "runs in EUR" in market.refuses(run, market, "10", price="650").message


def test_each_providers_prices_and_the_energy_bought_are_public_from_the_next_day(market, units):
    market.rate("2024-09-29", "5")
    market.submit(
        bid(units[1], FIRST, "5", "130", currency="EUR"), bid(units[1], FIRST, "5", "600"), who="rival"
    )
    run(market, "30")
    everything = "offeredPrices { totalCount } purchases { totalCount } offeredPricesFile { text } purchasesFile { text }"
    early = published(market.at(NEXT_DAY, seconds=-1), everything)
    assert [early[name]["totalCount"] for name in ("offeredPrices", "purchases")] == [0, 0]
    assert [len(table(early[name])) for name in ("offeredPricesFile", "purchasesFile")] == [1, 1]

    files = published(market.at(NEXT_DAY), everything)
    own, rival = "Provider SRL", "Rival SRL"
    assert table(files["offeredPricesFile"]) == [
        ["start", "product", "direction", "provider", "price", "currency"],
        *(
            [FIRST, "mFRR", "up", provider, price, "RON"]
            for provider, price in ((own, "500.00"), (own, "700.00"), (rival, "600.00"), (rival, "650.00"))
        ),
    ]
    assert table(files["purchasesFile"])[1:] == [[FIRST, "mFRR", "up", "600.00", "RON", "7.500"]]
    cursor = published(market, "offeredPrices(first: 3) { pageInfo { endCursor } }")["offeredPrices"][
        "pageInfo"
    ]
    rest = f'offeredPrices(after: "{cursor["endCursor"]}") {{ nodes {{ provider price }} }}'
    assert published(market, f"{rest} purchases {{ nodes {{ mwh }} }} offeredPricesAt anonymous") == {
        "offeredPrices": {"nodes": [{"provider": rival, "price": "650.00"}]},
        "purchases": {"nodes": [{"mwh": "7.500"}]},
        "offeredPricesAt": NEXT_DAY,
        "anonymous": True,
    }


def test_the_prices_of_the_day_before_the_order_are_never_named(market):
    three_units(market.at(LAST_BEFORE, days=-1), LAST_BEFORE)
    market.at(shifted(LAST_BEFORE, days=30))
    assert published(market, "offeredPricesAt offeredPrices { totalCount }", "2024-09-30") == {
        "offeredPricesAt": None,
        "offeredPrices": {"totalCount": 0},
    }
