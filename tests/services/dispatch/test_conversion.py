"""mFRR is priced in lei. A bid in euro is converted, and meets the others in one merit order."""

import pytest

from tests.support.market import UNDER_124, bid, shifted
from tests.support.topics.dispatch import rows, settled, table, tso_asks
from tests.support.topics.drafts import amending, published

EVE = "2024-07-09"
RUN = "marginalPrice currency exchangeRate"


@pytest.fixture
def units(market):
    """20 MW each: the provider's at 480 and 700 lei, and the rival's at 100.01 euro."""
    market.at(UNDER_124, days=-1)
    own, rivals = market.ready_unit(), market.ready_unit("rival")
    market.submit(bid(own, UNDER_124, "20", "480"), bid(own, UNDER_124, "20", "700"))
    market.submit(bid(rivals, UNDER_124, "20", "100.01", currency="EUR"), who="rival")
    return own, rivals


def run(market, mw, **further):
    return tuple(tso_asks(market, "activationRun", UNDER_124, mw, RUN, **further).values())


def conversion(market):
    (own,) = market.rival.nodes("bids", "price currency conversion { price currency rate final }")
    assert (own["price"], own["currency"]) == ("100.01", "EUR")
    return own["conversion"] and tuple(own["conversion"].values())


def test_euro_is_taken_from_the_first_day_of_order_127_and_lei_on_both_days(market):
    unit, before, first = (
        market.at("2024-06-29T07:00Z").ready_unit(),
        "2024-06-30T20:45Z",
        "2024-06-30T21:00Z",
    )
    market.submit(bid(unit, before), bid(unit, first), bid(unit, first, currency="EUR"))
    assert market.refuses(market.submit, bid(unit, before, price="90", currency="EUR")).codes == [
        "WRONG_CURRENCY"
    ]


def test_a_euro_bid_sets_the_marginal_price_in_lei_and_is_paid_and_published_at_it(market, units):
    assert conversion(market) is None
    market.rate(EVE, "4.975")
    # 100.01 × 4.975 = 497.54975
    assert conversion(market) == ("497.55", "RON", "4.975", False)
    assert run(market, "32") == ("497.55", "RON", "4.975000")
    assert rows(market.tso, "transactions", "mwh price offerPrice currency") == [
        ("5.000", "497.55", "480.00", "RON"),
        ("3.000", "497.55", "497.55", "RON"),
    ]
    public = market.at(UNDER_124, hours=1).anonymous.get(
        'publication(day: "2024-07-10") { bidsFile { text } }'
    )
    assert [row[3:5] for row in table(public["bidsFile"])[1:]] == [
        [price, "RON"] for price in ("480.00", "497.55", "700.00")
    ]
    market.rate("2024-07-10", "6")
    assert settled(market, "2024-07", dict(zip(units, "53", strict=True)), UNDER_124) == [
        "2487.75",
        "1492.65",
    ]


def test_the_first_run_fixes_the_rate_for_later_runs_and_replacements(market, units):
    market.rate(EVE, "5")
    run(market, "10")
    market.rate(EVE, "4")
    assert conversion(market) == ("500.05", "RON", "5", True)
    (taken,) = market.tso.nodes("transactions", "id")
    market.tso.do("transactionCancel", transactionId=taken["id"], reason="A line has tripped.")
    assert rows(market.rival, "transactions", "price currency") == [("500.05", "RON")]


def test_with_no_rate_the_tso_is_told_to_enter_one_and_can(market, units):
    refused = market.refuses(run, market, "30")
    assert "no rate of EUR for 9 July 2024. Enter it with exchangeRatesSubmit" in refused.message
    market.tso.do("exchangeRatesSubmit", rates=[{"day": EVE, "currency": "EUR", "rate": "5"}])
    assert run(market, "30") == ("500.05", "RON", "5.000000")


def test_with_no_rate_a_merit_order_of_euro_bids_runs_and_stays_in_euro(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.submit(*(bid(unit, UNDER_124, "20", price, currency="EUR") for price in ("100", "110")))
    assert run(market, "20") == ("100.00", "EUR", None)
    market.rate(EVE, "4")
    assert run(market, "20") == ("110.00", "EUR", None)
    market.at(UNDER_124, days=1).tso.do("confirmationsIssue", day="2024-07-10")
    (confirmation,) = market.provider.nodes("confirmations", "file { text }")
    assert {tuple(line[4:6]) for line in table(confirmation["file"])[1:]} == {("mFRR (EUR)", "110.00")}
    market.rate("2024-07-10", "5")
    assert settled(market, "2024-07", {unit: "10"}, UNDER_124) == ["5500.00"]


def test_an_edition_that_converts_nothing_keeps_mfrr_in_euro(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.rate(EVE, "5")
    with market.under("anre-127-2021") as first:
        assert first.refuses(first.submit, bid(unit, UNDER_124)).codes == ["WRONG_CURRENCY"]
        first.submit(bid(unit, UNDER_124, price="100", currency="EUR"))
        assert run(first, "5") == ("100.00", "EUR", None)


def test_the_parts_of_a_bid_have_one_currency(market):
    unit, start = market.at(UNDER_124, days=-1).ready_unit(), shifted(UNDER_124, hours=1)
    parts = (
        bid(unit, start, multipartGroup="g"),
        bid(unit, start, price="90", currency="EUR", multipartGroup="g"),
    )
    assert "must be in one currency" in market.refuses(market.submit, *parts).message


def swap_to(market, edition):
    swap = market.tso.do("editionSwapPropose", edition=edition, startsOn="2024-07-10", reason="Ordered.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])


@pytest.mark.parametrize(
    ("edition", "rate_day", "first", "second"),
    [
        ("anre-231-2020", EVE, ("500.05", "RON"), ("700.00", "RON")),
        # 480 lei are 96 euro, and 700 are 140. The rate of the Friday before still stands.
        ("anre-127-2021", "2024-07-05", ("100.01", "EUR"), ("140.00", "EUR")),
    ],
)
def test_bids_in_two_currencies_run_after_a_swap_to_an_edition_that_takes_one(
    market, units, edition, rate_day, first, second
):
    swap_to(market, edition)
    assert "Enter it with exchangeRatesSubmit" in market.refuses(run, market, "30").message
    market.rate(rate_day, "5")
    assert run(market, "30") == (*first, "5.000000")
    market.rate(EVE, "4")
    assert run(market, "20") == (*second, "5.000000")


def test_a_secondary_reserve_in_two_currencies_is_priced_in_one_after_a_swap(market):
    unit = market.at(UNDER_124, days=-1).ready_unit(products=("AFRR",))
    market.rate(EVE, "5")
    market.submit(bid(unit, UNDER_124, "10", "450", product="AFRR"))
    swap_to(
        market,
        published(
            market.regulator, amending("bid_currency: {cite: art. 1, method: EUR}", amends="2024-07-10")
        ),
    )
    market.submit(bid(unit, UNDER_124, "10", "100", product="AFRR", currency="EUR"))
    market.at(UNDER_124, minutes=-10).tso.do("secondaryReserveSelect", start=UNDER_124, upMw="20")
    signal = [{"seconds": 900, "mw": "20"}]
    market.at(UNDER_124, minutes=15).tso.do("secondarySignalRecord", start=UNDER_124, setpoints=signal)
    assert rows(market.provider, "transactions", "price currency") == [("100.00", "EUR")] * 2
