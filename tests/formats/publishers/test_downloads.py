"""Prices as OPCOM and ENTSO-E's website hand them out, and the status of a document."""

from datetime import date

import pytest

from portal.core.i18n import Language
from portal.formats.recognition import read_any
from tests.support.files import complaint, text_file, workbook
from tests.support.samples.downloads import OPTIONS, TEXTS, imbalance_prices, sample
from tests.support.samples.market_documents import zipped

OLD = '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|RO"\n'
IMBALANCE = (
    "Imbalance settlement period (UTC),+ Imbalance Price [RON/MWh] - SCA|RO,"
    "- Imbalance Price [RON/MWh] - SCA|RO,Currency,Status\n"
    "10.11.2025 01:00 - 10.11.2025 01:15,-5,700,RON,Final\n"
)


@pytest.fixture
def read(rules):
    def read(file, **options):
        reading = read_any(file, rules, **options)
        return reading.plain_rows(Language.EN), " ".join(
            each.render(Language.EN) for each in reading.warnings
        )

    return read


def old_export(*spans):
    return text_file(OLD + "".join(f"{span},{price},EUR\n" for price, span in enumerate(spans, 1)))


def new_export(*spans):
    rows = (f"{span},BZN|RO,Without Sequence,1\n" for span in spans)
    return text_file("MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)\n" + "".join(rows))


def times(rows):
    return [f"{row['start'][11:16]}-{row['end'][11:16]}" for row in rows]


@pytest.mark.parametrize(
    ("name", "count", "first", "warning"),
    [
        ("opcom-hourly.csv", 24, ("2025-11-02T23:00Z", "2025-11-03T00:00Z", "401.50", "RON"), "hourly means"),
        ("opcom.xml", 24, ("2025-02-09T23:00Z", "2025-02-10T00:00Z", "51.5", "EUR"), ""),
        ("entsoe-site-new.csv", 2, ("2025-11-02T23:00Z", "2025-11-02T23:15Z", "81.5", "EUR"), ""),
        (
            "entsoe-site-old.csv",
            2,
            ("2023-03-05T23:00Z", "2023-03-06T00:00Z", "120.5", "EUR"),
            "name no area",
        ),
        ("second-auction-alone.xml", 2, ("2025-11-10T00:00Z", "2025-11-10T00:15Z", "10", "EUR"), "auction 2"),
    ],
)
def test_each_layout_is_read(read, name, count, first, warning):
    rows, warnings = read(sample(name), **OPTIONS.get(name, {}))
    assert (len(rows), tuple(rows[0][key] for key in ("start", "end", "price", "currency"))) == (count, first)
    assert warning in warnings
    assert bool(warning) == bool(warnings)


def test_opcoms_xml_of_the_long_day_is_in_quarter_hours(read):
    details = (
        f"<Detail><Interval>{number}</Interval><Price>1</Price><Date>2025-10-26</Date></Detail>"
        for number in range(1, 101)
    )
    rows, _ = read(text_file(f"<resultset>{''.join(details)}</resultset>"), currency="RON")
    assert (rows[0]["start"], rows[-1]["start"]) == ("2025-10-25T22:00Z", "2025-10-26T22:45Z")


def test_the_order_of_the_rows_settles_the_repeated_hour(read):
    twice = "29.10.2023 02:00 - 29.10.2023 03:00"
    rows, _ = read(old_export("29.10.2023 01:00 - 29.10.2023 02:00", twice, twice))
    assert times(rows) == ["23:00-00:00", "00:00-01:00", "01:00-02:00"]
    assert [row["price"] for row in rows] == ["1", "2", "3"]


def test_a_zones_name_settles_it_in_any_order(read):
    rows, _ = read(
        new_export(
            "26/10/2025 02:45:00 (CET) - 26/10/2025 03:00:00",
            "26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET)",
            "29/03/2026 01:45:00 (CET) - 29/03/2026 03:00:00 (CEST)",
        )
    )
    assert times(rows) == ["00:45-01:00", "01:45-02:00", "00:45-01:00"]


def test_the_skipped_hour_is_listed_with_no_price(read):
    file = text_file(
        OLD + "27.03.2022 01:00 - 27.03.2022 02:00,5,EUR\n27.03.2022 02:00 - 27.03.2022 03:00,,\n"
    )
    rows, warnings = read(file)
    assert (times(rows), warnings) == (["00:00-01:00"], "table.csv: 1 row has no price.")


def test_the_websites_plus_is_the_price_of_a_surplus(read):
    [row], _ = read(text_file(IMBALANCE))
    assert (row["start"], row["surplus_price"], row["deficit_price"]) == ("2025-11-10T01:00Z", "-5", "700")


def test_a_sequence_of_the_website_is_an_auction(read, rules):
    file = sample(
        "entsoe-site-new.csv", ("Without sequence,81", "Sequence 1,81"), ("Without sequence", "Sequence 2")
    )
    assert "several auctions" in complaint(read_any, file, rules)
    assert [row["price"] for row in read(file, auction=2)[0]] == ["79.25"]


def test_a_cancelled_series_is_left_out(read):
    rows, warnings = read(sample("cancelled-series.xml"))
    assert (rows, warnings.count("this series is cancelled")) == ([], 2)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("status", ["A01", "X01"])
def test_a_final_price_wins_over_a_provisional_one(read, status, order):
    rows, warnings = read(zipped(*[imbalance_prices(status, 500), imbalance_prices("A02", 520)][::order]))
    assert [(row["deficit_price"], row["surplus_price"]) for row in rows] == [("520", "520")] * 2
    assert "2 provisional values give way" in warnings


AN_HOUR = [["MTU (UTC)", "Day-ahead Price [EUR/MWh]"], ["01.11.2025 00:00 - 01.11.2025 01:00", 5]]
REFUSED = {
    "has withdrawn this document": (sample("withdrawn-prices.xml"), {}),
    "has cancelled this document": (imbalance_prices("A09", 1), {}),
    "already has another price": (zipped(imbalance_prices("A02", 1), imbalance_prices("A02", 2)), {}),
    "Give the option “day”, or send OPCOM's 15-minute export": (sample("opcom-hourly.csv"), {}),
    "Only 24 of the 25 intervals": (sample("opcom-hourly.csv"), {"day": date(2025, 10, 26)}),
    "Give the option “currency”": (sample("opcom.xml"), {}),
    "says 10 February 2025, but you gave 11 February 2025": (sample("opcom.xml"), {"day": date(2025, 2, 11)}),
    "says EUR, but you gave RON": (sample("entsoe-site-new.csv"), {"currency": "RON"}),
    "line 4, element Detail: Line 3 already": (sample("opcom.xml", (">2<", ">1<")), {"currency": "EUR"}),
    "Name the time zone in this heading": (sample("entsoe-site-old.csv", (" (CET/CEST)", "")), {}),
    "a unit such as [EUR/MWh]": (sample("entsoe-site-old.csv", ("MWh", "kWh")), {}),
    "row 2, column Currency: “EUR” and “RON/MWh” disagree": (text_file(IMBALANCE.replace(",RON,", ",EUR,")), {}),
    "must name the area": (text_file(IMBALANCE.replace(" - SCA|RO", "")), {}),
    "is ambiguous: the clocks go back": (old_export("29.10.2023 02:00 - 29.10.2023 03:00"), {}),
    "does not exist": (old_export("26.03.2023 02:00 - 26.03.2023 03:00"), {}),
    "is not a span": (new_export("01/07/2025 02:00:00 (EEST) - 01/07/2025 02:15:00 (EEST)"), {}),
    "Several sheets": (workbook(AN_HOUR, AN_HOUR), {}),
}  # fmt: skip


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_download_is_refused_with_its_cause(rules, cause):
    file, options = REFUSED[cause]
    assert cause in complaint(read_any, file, rules, **options)


def test_the_websites_status_is_honoured_and_a_total_is_left_out(read):
    interim = IMBALANCE.replace("700,RON,Final", "650,RON,Intermediate") + "Total,-5,650,,\n"
    [row], warnings = read(zipped(text_file(IMBALANCE), text_file(interim)))
    assert row["deficit_price"] == "700"
    assert "row 3: This row is a total" in warnings


def annotated(name, title="", column=(), note=""):
    """A download to which someone has added a title, a column or a note."""
    header, *rows = TEXTS[name].splitlines()
    if column:
        mark = ";" if ";" in header else ","
        header, rows = header + mark + column[0], [row + mark + column[1] for row in rows]
    return text_file("\n".join([title, header, *rows, note, ""]))


@pytest.mark.parametrize("name", ["damas-energy.csv", "entsoe-site-new.csv", "opcom-hourly.csv"])
@pytest.mark.parametrize(
    ("added", "words"),
    [
        ({"title": "Valori în kWh"}, "“kWh”"),
        ({"title": "Prețuri în USD"}, "“USD”"),
        ({"note": "Valori în kWh"}, "“kWh”"),
        ({"column": ("UM", "kWh")}, "column UM: “kWh”"),
        ({"column": ("Moneda", "USD")}, "column Moneda: “USD”"),
        ({"title": "Ora EET", "column": ("Fus orar", "UTC")}, "“EET”"),
    ],
)
def test_what_is_added_to_a_download_cannot_contradict_it(rules, name, added, words):
    assert words in complaint(read_any, annotated(name, **added), rules, **OPTIONS.get(name, {}))


@pytest.mark.parametrize(
    ("added", "start"),
    [
        ({"title": "Ora Europei Centrale"}, "2026-04-06T22:00Z"),
        ({"title": "UTC+2"}, "2026-04-06T22:00Z"),
        ({"column": ("Fus orar", "UTC")}, "2026-04-07T00:00Z"),
        ({"title": "CET Govora, 50 MW", "note": "Sursa: DAMAS"}, "2026-04-06T21:00Z"),
    ],
)
def test_a_download_names_its_zone_as_any_table_does(read, added, start):
    rows, _ = read(annotated("damas-energy.csv", **added))
    assert rows[0]["start"] == start


def test_many_rows_of_a_download_with_one_fault_make_one_message(rules):
    assert "3 more rows: 3–5" in complaint(read_any, old_export(*["01.11.2025 00:00"] * 4), rules)
