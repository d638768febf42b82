"""Day-ahead and imbalance prices, from OPCOM and ENTSO-E."""

import csv
import io
from datetime import timedelta
from decimal import Decimal
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.core.errors import Refusal
from portal.core.files import File
from portal.core.i18n import Language
from portal.core.intervals import format_instant
from portal.formats import archives
from portal.formats.publishers.transparency import read_day_ahead_prices, read_imbalance_prices
from portal.formats.recognition import read_any
from tests.support.files import complaint, text_file, workbook
from tests.support.samples.market_documents import (
    a44,
    a85,
    bnr,
    imbalance_series,
    opcom,
    period,
    price_series,
    zipped,
)

HOURLY = opcom("27/02/2024", 24)
QUARTERLY = opcom("02/11/2025", 96, resolution="PT15M")
AN_HOUR = a44(price_series(period({1: 10})))


def prices(file, **options):
    return {format_instant(row.start): str(row.price) for row in read_day_ahead_prices(file, **options).rows}


def by_time(file):
    return {start[11:16]: price for start, price in prices(file).items()}


@pytest.mark.parametrize(
    ("text", "count", "first", "last_end", "currency"),
    [
        (HOURLY, 24, "2024-02-26T23:00Z", "2024-02-27T23:00Z", "RON"),
        (opcom("2/27/2024", 24, english=True), 24, "2024-02-26T23:00Z", "2024-02-27T23:00Z", "EUR"),
        (QUARTERLY, 96, "2025-11-01T23:00Z", "2025-11-02T23:00Z", "RON"),
        (opcom("11/2/2025", 96, english=True, resolution="PT15M"), 96, "2025-11-01T23:00Z", "2025-11-02T23:00Z", "EUR"),
        (opcom("31/03/2024", 23), 23, "2024-03-30T23:00Z", "2024-03-31T22:00Z", "RON"),
        (opcom("27.10.2024", 25), 25, "2024-10-26T22:00Z", "2024-10-27T23:00Z", "RON"),
        (opcom("29/03/2026", 92), 92, "2026-03-28T23:00Z", "2026-03-29T22:00Z", "RON"),
    ],
    ids=lambda value: str(value)[:17],
)  # fmt: skip
def test_opcom_numbers_its_intervals_in_cet(text, count, first, last_end, currency):
    imported = read_day_ahead_prices(text_file(text))
    rows = imported.rows
    assert [row.price for row in rows] == [Decimal(f"{number}.25") for number in range(1, count + 1)]
    assert (format_instant(rows[0].start), format_instant(rows[-1].end)) == (first, last_end)
    assert ({row.currency for row in rows}, imported.warnings) == ({currency}, [])


def test_opcoms_file_survives_a_spreadsheet():
    saved = text_file(HOURLY.replace(",", ";").replace(".", ",").upper(), encoding="utf-16")
    book = workbook(list(csv.reader(io.StringIO(HOURLY))))
    assert prices(saved) == prices(book) == prices(text_file(HOURLY))


def test_a03_fills_to_the_end_of_a_period_but_not_across_a_gap_and_zero_is_a_price():
    file = a44(price_series(period({1: 10, 3: 0}), period({2: -5}, start="2024-06-12T09:00Z", minutes=45)))
    assert by_time(file) == {
        "07:00": "10",
        "07:15": "10",
        "07:30": "0",
        "07:45": "0",
        "09:15": "-5",
        "09:30": "-5",
    }


def test_a01_fills_nothing_and_says_what_is_missing():
    file = a44(price_series(period({1: 10, 4: 20}), curve="A01"))
    assert by_time(file) == {"07:00": "10", "07:45": "20"}
    (warning,) = read_day_ahead_prices(file).warnings
    assert "from 12 Jun 2024, 10:15 EEST to 12 Jun 2024, 10:45 EEST" in warning.render(Language.EN)


def test_an_intraday_auction_is_left_out_with_a_warning():
    intraday = "<contract_MarketAgreement.type>A07</contract_MarketAgreement.type>"
    imported = read_day_ahead_prices(
        a44(price_series(period({1: 10})), price_series(period({1: 99}), extra=intraday))
    )
    assert ({row.price for row in imported.rows}, len(imported.warnings)) == ({10}, 1)


def test_an_archive_can_hold_several_days_and_repeat_one():
    file = zipped(AN_HOUR, File("._a44.xml", b"\0\5"), text_file(HOURLY), AN_HOUR)
    assert len(prices(file)) == 24 + 4


REFUSED = {
    "Only 23 of the 24 intervals": text_file(HOURLY.replace("Romania,7,7.25\n", "")),
    "row 30, column Interval: The intervals of 27 February 2024 run from 1 to 24": text_file(opcom("27/02/2024", 25)),
    "Row 12 already gives this": text_file(HOURLY.replace("Romania,8,", "Romania,7,")),
    "row 12, column Pret de Inchidere a Pietei [lei/MWh]: This cannot be empty": text_file(HOURLY.replace(",7.25", ",")),
    "“Hungary” is not one of Romania": text_file(HOURLY.replace("Romania", "Hungary", 1)),
    "mix the resolutions": text_file(QUARTERLY.replace("PT15M", "PT60M", 1)),
    "must say [lei/MWh] or [Euro/MWh]": text_file(HOURLY.replace("lei/MWh", "lei/kWh")),
    "names the delivery day is missing": text_file(HOURLY.partition("\n")[2]),
    "“27/2/2024” in the title is not a day": text_file(opcom("27/2/2024", 24, english=True)),
    "may not have been published yet": text_file(opcom("27/02/2024", 0)),
    "HTML page titled “503”": text_file("<html><title>503</title></html>", "a44.xml"),
    "type A25, not A44": a44(kind="A25"),
    "holds no prices": a44(),
    "from 1 to 4, not 5": a44(price_series(period({1: 1, 5: 1}))),
    "Line 3 already gives this": a44(price_series(period({1: 1, "01": 2}))),
    "line 3, element price.amount: “1,5” is not a number": a44(price_series(period({1: "1,5"}))),
    "not a multiple of its resolution": a44(price_series(period({1: 1}, minutes=50))),
    "“A02” is not one of A01, A03": a44(price_series(period({1: 1}), curve="A02")),
    "already has another price, at a44.xml, line 3": a44(price_series(period({1: 1}, step=60), period({1: 1}))),
    "“Euro” is not a currency": a44(price_series(period({1: 1}), currency="Euro")),
    "several areas": a44(price_series(period({1: 1})), price_series(period({1: 1}), area="10YHU-MAVIR----U")),
    "more than 2000000 intervals": a44(price_series(period({1: 1}, minutes=50_000_000, step=1))),
    "needs both a surplus price (A04) and a deficit price (A05)": a85(imbalance_series("A04", {1: 1})),
    "prices.zip/1/a85.xml: This is an ENTSO-E Balancing_MarketDocument": zipped(AN_HOUR, a85()),
    "which alone can be zipped": zipped(bnr("")),
    "Unpack it first": zipped(text_file("start,deficit_price,surplus_price\n")),
    "damaged or cut short": File("prices.zip", zipped(AN_HOUR).content[:-30]),
}  # fmt: skip


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(rules, cause):
    assert cause in complaint(read_any, REFUSED[cause], rules)


@pytest.mark.parametrize(("limit", "cause"), [("MOST_BYTES", "Unpacked"), ("MOST_MEMBERS", "more than 1 ")])
def test_an_archive_has_limits(monkeypatch, limit, cause):
    monkeypatch.setattr(archives, limit, 1)
    assert cause in complaint(read_day_ahead_prices, zipped(AN_HOUR, AN_HOUR))


def test_each_imbalance_price_is_filled_on_its_own_and_one_with_no_category_is_single():
    file = a85(
        imbalance_series("A04", {1: 80}, minutes=30),
        imbalance_series("A05", {1: 900, 2: 0}, minutes=30),
        imbalance_series(None, {1: 7}, start="2024-06-12T08:00Z", minutes=15),
    )
    rows = read_imbalance_prices(file).rows
    assert [(row.deficit_price, row.surplus_price) for row in rows] == [(900, 80), (0, 80), (7, 7)]


@pytest.mark.parametrize(
    "file",
    [AN_HOUR, zipped(AN_HOUR), text_file(HOURLY), bnr('<Rate currency="HUF" multiplier="100">1.3</Rate>')],
    ids=lambda file: file.name,
)
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused_and_never_crashes(rules, file, data):
    position = data.draw(st.integers(0, len(file.content)))
    content = file.content[:position] + data.draw(st.binary(max_size=2)) + file.content[position + 1 :]
    try:
        assert read_any(File("damaged", content), rules).kind == read_any(file, rules).kind
    except Refusal as refused:
        assert str(refused).startswith("damaged")  # noqa: PT017


# The number of rows, and some of their prices.
PUBLISHED = {
    "A44_BE_15M_exact4.xml": (4, {"2024-10-05T22:00Z": "55.35", "2024-10-05T22:45Z": "31.86"}),
    "A44_BE_60M.xml": (24, {"2024-10-07T22:00Z": "64.98", "2024-10-08T21:00Z": "50"}),
    "A44_BE_60M_15M_mix.xml": (
        96 + 96 + 24,
        {"2024-10-06T12:45Z": "-0.01", "2024-10-06T21:45Z": "52.33", "2024-10-07T23:00Z": "57.86"},
    ),
    "A44_NL.xml": (24, {"2024-09-01T22:00Z": "91.24", "2024-09-02T17:00Z": "255.53"}),
    "pzu_ro_15min_2025-10-26.csv": (100, {"2025-10-25T22:00Z": "476.56", "2025-10-26T22:45Z": "17.65"}),
}
OVERLAP, IMBALANCE, NO_DATA = "A44_DE_60M_15M_overlap.xml", "A85_RO_2025-04-29.zip", "Ack_999_no_data.xml"


@pytest.fixture
def published(shared_data):
    return lambda name: File.read(shared_data / "prices" / name)


def test_every_published_price_file_has_a_test(shared_data):
    assert {path.name for path in (shared_data / "prices").iterdir()} == {
        *PUBLISHED,
        OVERLAP,
        IMBALANCE,
        NO_DATA,
    }


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_day_ahead_prices_are_read(published, rules, name):
    count, some = PUBLISHED[name]
    reading = read_any(published(name), rules)
    rows = reading.plain_rows(Language.EN)
    assert (reading.kind, len(rows)) == ("day-ahead-prices", count)
    assert some.items() <= {row["start"]: row["price"] for row in rows}.items()
    assert [row["end"] for row in rows[:-1]] == [row["start"] for row in rows[1:]]
    assert {row["currency"] for row in rows} == {"RON" if name.startswith("pzu") else "EUR"}


def test_opcoms_prices_average_to_its_own_base_index(published):
    rows = read_day_ahead_prices(published("pzu_ro_15min_2025-10-26.csv")).rows
    assert round(mean(row.price for row in rows), 2) == Decimal("365.64")


def test_two_auctions_are_never_mixed(published):
    file = published(OVERLAP)
    assert "several auctions: 1, 2" in complaint(prices, file)
    assert "no auction 3, only 1, 2" in complaint(prices, file, auction=3)
    hourly, quarterly = prices(file, auction=1), prices(file, auction=2)
    assert (len(hourly), hourly["2024-10-06T12:00Z"]) == (48, "-0.01")
    assert (len(quarterly), quarterly["2024-10-06T03:30Z"]) == (192, "68.2")


def test_published_imbalance_prices_are_read_zipped_or_not(published, rules):
    for file in (published(IMBALANCE), *archives.unpacked(published(IMBALANCE))):
        reading = read_any(file, rules)
        assert (reading.kind, len(reading.rows), reading.warnings) == ("imbalance-prices", 71, [])
        first, zero = reading.plain_rows(Language.EN)[0:18:17]
        assert list(first.values())[:5] == [
            "2025-04-28T21:00Z",
            "2025-04-28T21:15Z",
            "712.94",
            "246.15",
            "RON",
        ]
        assert (zero["deficit_price"], zero["surplus_price"]) == ("0.00", "285.92")
        assert {row["end"] - row["start"] for row in reading.rows} == {timedelta(minutes=15)}


def test_a_no_data_answer_is_named_as_such(published, rules):
    for file in (published(NO_DATA), zipped(published(NO_DATA))):
        assert "“no data”" in complaint(read_any, file, rules)
        assert "“no data”" in complaint(read_imbalance_prices, file)
