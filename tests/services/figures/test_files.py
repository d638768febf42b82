"""Prices, rates and metering that reach the API as files."""

from decimal import Decimal

import pytest

from portal.core.files import File
from portal.core.intervals import parse_instant
from portal.services.base.access import COMMAND_LINE
from portal.services.base.calls import Call
from portal.services.figures.prices import DayAheadPrices
from tests.support.files import text_file, workbook
from tests.support.market import COMPANIES, UNDER_231, shifted
from tests.support.samples.market_documents import (
    a44,
    a85,
    bnr,
    imbalance_series,
    opcom,
    period,
    price_series,
    upload,
    zipped,
)

METERING = "provider,unit,start,notified_mwh,metered_mwh\n"
NEXT = shifted(UNDER_231, minutes=15)


def send(market, figures, file, **further):
    return market.tso.do(f"{figures}FileSubmit", "number kind count", file=upload(file), **further)


def send_day_ahead(market, values, **options):
    return send(market, "dayAheadPrice", a44(price_series(period(values, **options))))


def day_ahead_at(portal, instant):
    with portal.database.reading() as session:
        return DayAheadPrices(Call(session, COMMAND_LINE, portal.rules, portal.clock())).at(
            parse_instant(instant)
        )


def test_an_hourly_price_covers_its_quarters_and_no_more(market):
    receipt = send(market, "dayAheadPrice", text_file(opcom("12/06/2024", 24)))
    assert (receipt["kind"], receipt["count"]) == ("DAY_AHEAD_PRICES", 24)
    assert market.provider.nodes("dayAheadPrices(first: 1)", "start end price currency") == [
        {"start": "2024-06-11T22:00Z", "end": "2024-06-11T23:00Z", "price": "1.25", "currency": "RON"}
    ]
    expected = {
        "2024-06-11T21:45Z": None,
        "2024-06-11T22:45Z": (Decimal("1.25"), "RON"),
        "2024-06-11T23:00Z": (Decimal("2.25"), "RON"),
        "2024-06-12T21:45Z": (Decimal("24.25"), "RON"),
        "2024-06-12T22:00Z": None,
    }
    assert {instant: day_ahead_at(market.portal, instant) for instant in expected} == expected


def test_a_price_supersedes_those_of_its_period_at_any_resolution(market):
    send_day_ahead(market, {1: 1, 2: 2, 3: 3}, start="2024-06-12T06:00Z", minutes=180, step=60)
    send_day_ahead(market, {1: 10, 2: 0})
    assert day_ahead_at(market.portal, NEXT) == (0, "EUR")
    send_day_ahead(market, {1: -7}, step=60)
    assert [row["price"] for row in market.provider.nodes("dayAheadPrices", "price")] == [
        "1.00",
        "3.00",
        "-7.00",
    ]
    assert len(market.provider.nodes("dayAheadPrices(withSuperseded: true)", "id")) == 3 + 4 + 1


@pytest.mark.parametrize("start", [UNDER_231, NEXT, shifted(UNDER_231, minutes=45)])
def test_part_of_a_prices_period_cannot_be_replaced(market, start):
    send_day_ahead(market, {1: 5}, step=60)
    assert market.refuses(send_day_ahead, market, {1: 6}, start=start, minutes=15).codes == ["CONFLICT"]


def test_a_list_of_day_ahead_prices_is_refused_with_every_fault(market):
    def price(start, minutes, value="1"):
        return {"start": start, "end": shifted(start, minutes=minutes), "price": value, "currency": "RON"}

    prices = [
        price(UNDER_231, 60),
        price(NEXT, 15),
        price("2024-06-12T09:15Z", 60),
        price("2024-06-12T11:00Z", 0, "1.005"),
    ]
    assert market.refuses(market.settler.do, "dayAheadPricesSubmit", prices=prices).faults == [
        ("INVALID", "prices.2.end"),
        ("INVALID", "prices.3.end"),
        ("INVALID", "prices.3.price"),
        ("DUPLICATE", "prices.1"),
    ]


@pytest.mark.parametrize(
    ("figures", "file", "cause"),
    [
        ("dayAheadPrice", a44(price_series(period({1: 1}), area="10YBE----------2")), "not for Romania"),
        ("dayAheadPrice", a44(price_series(period({1: 1}), currency="HUF")), "“HUF” is not one of"),
        ("dayAheadPrice", a44(price_series(period({1: 1, 4: "1.005"}))), "a44.xml, line 4: 1.005 has more than 2"),
        ("dayAheadPrice", a85(), "not day-ahead prices"),
        ("publishedPrice", a44(), "not imbalance prices"),
        ("initialPrice", a85(), "not a table"),
        ("initialPrice", text_file(f"start,method,deficit_price,surplus_price\n\n{NEXT},unpriced,,\n"), "row 3: This interval is unpriced"),
        ("initialPrice", text_file(f"start,deficit_price,surplus_price\n\n{NEXT},1.0005,2\n"), "row 3, column deficit_price: 1.0005 has more than 2"),
        ("exchangeRate", bnr('<Rate currency="USD">4.6</Rate>'), "no rate for the euro"),
        ("exchangeRate", bnr('<Rate currency="EUR">5</Rate>', "2024-06-12"), "line 2: 12 June 2024 is in the future"),
        ("metering", text_file("<html><body>Sign in</body></html>"), "an HTML page"),
        ("metering", text_file(METERING), "no rows"),
    ],
)  # fmt: skip
def test_a_file_that_the_market_cannot_use_is_refused_whole(market, figures, file, cause):
    assert cause in market.refuses(send, market, figures, file).message


def test_one_auction_of_several_can_be_chosen(market):
    tag = "classificationSequence_AttributeInstanceComponent.position"
    file = a44(*(price_series(period({1: n * 10}), extra=f"<{tag}>{n}</{tag}>") for n in (1, 2)))
    assert "several auctions" in market.refuses(send, market, "dayAheadPrice", file).message
    send(market, "dayAheadPrice", file, auction=2)
    assert day_ahead_at(market.portal, NEXT) == (20, "EUR")
    query = "query ($file: FileInput!) { fileReading(file: $file, auction: 1) { rows } }"
    assert market.provider.query(query, file=upload(file))["fileReading"]["rows"][0]["price"] == "10"


def test_published_prices_are_kept_apart_from_initial_ones(market):
    send(
        market, "initialPrice", text_file("zi;interval;preț deficit;preț excedent\n12.06.2024;41;700,5;90\n")
    )
    file = zipped(
        a85(imbalance_series("A04", {1: 80}, minutes=15), imbalance_series("A05", {1: 900}, minutes=15))
    )
    first = send(market, "publishedPrice", file, idempotencyKey="once")
    assert send(market, "publishedPrice", file, idempotencyKey="once") == first
    for field, deficit, surplus in [
        ("initialPrices", "700.50", "90.00"),
        ("publishedPrices", "900.00", "80.00"),
    ]:
        assert market.provider.nodes(field, "start deficitPrice surplusPrice") == [
            {"start": UNDER_231, "deficitPrice": deficit, "surplusPrice": surplus}
        ]


def test_the_publishers_own_files_are_stored(market, shared_data):
    for figures, path, count in [
        ("dayAheadPrice", "prices/pzu_ro_15min_2025-10-26.csv", 100),
        ("publishedPrice", "prices/A85_RO_2025-04-29.zip", 71),
        ("exchangeRate", "rates/nbrfxrates2024_jan.xml", 15),
    ]:
        assert send(market, figures, File.read(shared_data / path))["count"] == count
    assert market.provider.nodes("exchangeRates(first: 1)", "day currency rate") == [
        {"day": "2024-01-03", "currency": "EUR", "rate": "4.973100"}
    ]


def test_metering_names_a_provider_by_market_code_or_eic_and_a_unit_by_its_code(market):
    ours, theirs = market.ready_unit(), market.ready_unit("rival")
    rows = [
        METERING.strip().split(","),
        ["Provider", "u1", UNDER_231, 50, 58.125],
        [COMPANIES["rival"].eic, "U1", UNDER_231, -1, 0],
    ]
    assert send(market.at(NEXT), "metering", workbook(rows))["count"] == 2
    assert market.tso.nodes("meterReadings", "unit { id } meteredMwh") == [
        {"unit": {"id": ours}, "meteredMwh": "58.125"},
        {"unit": {"id": theirs}, "meteredMwh": "0.000"},
    ]


def test_metering_is_refused_whole_with_each_bad_row(market):
    market.ready_unit()
    rows = [
        f"provider,U1,{UNDER_231},1,1",
        f"nobody,U1,{UNDER_231},1,1",
        "",
        f"provider,U9,{UNDER_231},1,1",
        f"provider,U1,{NEXT},1,1",
        f"{COMPANIES['provider'].eic},U1,{UNDER_231},1,1",
    ]
    refused = market.at(NEXT).refuses(send, market, "metering", text_file(METERING + "\n".join(rows)))
    assert sorted(refused.message.splitlines()) == [
        "table.csv, row 3, column unit: No provider has the market code or EIC “nobody”.",
        "table.csv, row 5, column unit: provider has no unit “U9”.",
        "table.csv, row 6, column start: This interval has not ended yet.",
        "table.csv, row 7: This is given twice.",
    ]


def test_the_demo_has_day_ahead_prices_for_today(demo_portal):
    assert day_ahead_at(demo_portal, "2026-03-11T08:00Z") == (Decimal("396.40"), "RON")
