from tests.support.market import UNDER_124, UNDER_231
from tests.support.topics.dispatch import table, three_units


def published(market, day, part):
    return market.anonymous.get(f'publication(day: "{day}") {{ {part} }}')


def lines(market, day, file):
    return table(published(market, day, f"{file} {{ text }}")[file])


def test_order_231_names_providers_on_the_first_working_day_of_the_second_month(market):
    market.short_delivery()
    market.settle("2024-06")
    first_of_august = "2024-07-31T21:00Z"
    assert published(market, "2024-06-12", "anonymous completeAt") == {
        "anonymous": False,
        "completeAt": first_of_august,
    }
    for file in ("bidsFile", "transactionsFile"):
        assert len(lines(market.at(first_of_august, seconds=-1), "2024-06-12", file)) == 1
    header, *found = lines(market.at(first_of_august), "2024-06-12", "transactionsFile")
    rivals, own = (dict(zip(header, row, strict=True)) for row in found)
    assert [own[name] for name in ("provider", "price", "mwh", "definitive_mwh")] == [
        "Provider SRL",
        "600.00",
        "10.000",
        "8.000",
    ]
    assert rivals["provider"] == "Rival SRL"


def test_order_124_publishes_each_interval_without_names_half_an_hour_after_it(market):
    three_units(market.at(UNDER_124, days=-1), UNDER_124, currency="EUR")
    market.activate(UNDER_124, "30")
    assert len(lines(market.at(UNDER_124, minutes=45, seconds=-1), "2024-07-10", "bidsFile")) == 1
    assert lines(market.at(UNDER_124, minutes=45), "2024-07-10", "bidsFile") == [
        ["start", "product", "direction", "price", "currency", "mw", "min_mw"],
        *(
            [UNDER_124, "mFRR", "up", price, "EUR", "20.000", "0.000"]
            for price in ("500.00", "600.00", "700.00")
        ),
    ]
    assert lines(market, "2024-07-10", "transactionsFile")[1:] == [
        [UNDER_124, "mFRR", "up", "600.00", "EUR", mw, mwh, "balancing", "committed", ""]
        for mw, mwh in (("10.000", "2.500"), ("20.000", "5.000"))
    ]


def test_marginal_prices_are_public_once_their_interval_has_ended(market):
    three_units(market)
    market.activate(UNDER_231, "10")
    market.activate(UNDER_231, "20")
    prices = "marginalPrices { product direction price }"
    assert published(market.at(UNDER_231, minutes=14), "2024-06-12", prices) == {"marginalPrices": []}
    assert published(market.at(UNDER_231, minutes=15), "2024-06-12", prices) == {
        "marginalPrices": [{"product": "MFRR", "direction": "UP", "price": "600.00"}]
    }
