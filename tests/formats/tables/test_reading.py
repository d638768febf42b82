"""A table gives the same rows however it was saved, or a refusal that names the cell."""

import io
from datetime import datetime
from decimal import Decimal

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from portal.core.errors import Refusal
from portal.core.files import File
from portal.core.i18n import Language
from portal.core.intervals import format_instant
from portal.formats.recognition import read_any
from portal.formats.tables import grids
from portal.formats.tables.activations import read_activations
from portal.formats.tables.settlement import read_metering, read_prices, read_transactions
from tests.support.files import complaint, text_file, workbook

HEADER = "provider,unit,start,notified_mwh,metered_mwh\n"
CLEAN = HEADER + "Șantier,U1,2024-06-21T07:00Z,1250.5,-0.125\nȘantier,U1,2024-06-21T07:15Z,50,2.375\n"
ROMANIAN = (
    "Valori măsurate;;;;\n\nFURNIZOR;Unitate;Început;Notificat (MWh);Măsurat [MWh]\n"
    "Șantier;U1;21.06.2024 10:00;1.250,5;-0,125\n;;;;\nȘantier;U1;21.06.2024 10:15:00;50;2,375\n\n"
)
SAVED = {
    "byte-order mark": text_file(CLEAN, encoding="utf-8-sig"),
    "UTF-16 with tabs": text_file(CLEAN.replace(",", "\t").replace("\n", "\r\n"), encoding="utf-16"),
    "Romanian Excel": text_file(ROMANIAN.replace("Ș", "Ş"), encoding="cp1250"),
    "sep line": text_file("sep=;\n" + CLEAN.replace(",", ";").replace(".", ",")),
    "spaces and quotes": text_file(
        CLEAN.replace(",", " , ").replace("U1", '"U1"').replace("1250.5", '"1,250.5"')
    ),
    "no last line end": text_file(CLEAN.rstrip()),
    "repeated header": text_file(CLEAN.replace("125\n", "125\n" + HEADER)),
    "offsets": text_file(CLEAN.replace("T07:00Z", " 10:00:00+03:00").replace("T07:15Z", "T09:15+0200")),
    "American": text_file(CLEAN.replace("2024-06-21T07", "6/21/2024 10").replace("Z", " AM")),
    "interval numbers": text_file(
        "unit,provider,day,interval,notified_mwh,metered_mwh\nU1,Șantier,21.06.2024,41,1250.5,-0.125\nU1,Șantier,2024-06-21,42,50,2.375\n"
    ),
    "day and time": text_file(CLEAN.replace("start", "date,time").replace("T07", ",10").replace("Z", "")),
    "day in UTC and time": text_file(
        CLEAN.replace("start", "date (UTC),time").replace("T07", ",07").replace("Z", "")
    ),
    "workbook": workbook(
        [["Notes"]],
        [
            ["Metering"],
            [],
            HEADER.strip().upper().split(","),
            ["Șantier", "U1", datetime.fromisoformat("2024-06-21 10:00"), 1250.5, -0.125],
            ["Șantier", "U1", datetime.fromisoformat("2024-06-21 10:15"), "50", 2.375],
        ],
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_as_people_save_it_gives_the_same_rows(rules, way):
    rows = read_metering(SAVED[way], rules).rows
    assert [
        (row.provider, row.unit, format_instant(row.start), row.notified_mwh, row.metered_mwh) for row in rows
    ] == [
        ("Șantier", "U1", "2024-06-21T07:00Z", Decimal("1250.5"), Decimal("-0.125")),
        ("Șantier", "U1", "2024-06-21T07:15Z", Decimal(50), Decimal("2.375")),
    ]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("P,U,2024-06-21T07:00Z,ten,1", "row 2, column notified_mwh: “ten” is not a number"),
        ("P,U,2024-06-21T07:00Z,NaN,1", "“NaN” is not a number"),
        ("P,U,2024-06-21T07:00Z,1,", "row 2, column metered_mwh: This cannot be empty."),
        ("P,U,2024-06-21T07:00Z,1,2,5", "row 2: The row has more cells than the header."),
        ('P,U,2024-06-21T07:00Z,"1,250",2.5', "column notified_mwh: “1,250” is ambiguous."),
        ("P,U,27.10.2024 03:15,1,1", "column start: “27.10.2024 03:15” is ambiguous"),
        ("P,U,31.03.2024 03:15,1,1", "does not exist"),
        ("P,U,03/04/2024 10:00,1,1", "the day or the month may be first"),
        ("P,U,30.02.2024 10:00,1,1", "is not a time"),
        ("P,U,2024-06-21T07:07Z,1,1", "does not start an interval of 15 min"),
        (
            "P,U,2024-06-21T07:00Z,1,1\nP,U,21.06.2024 10:00,2,2",
            "row 3, column start: Row 2 already gives this.",
        ),
        ('P,"U,2024-06-21T07:00Z,1,1\nP,U,2024-06-21T07:15Z,1,1', "row 2: A quotation mark is not closed"),
    ],
)
def test_a_bad_cell_is_named(rules, row, expected):
    message = complaint(read_metering, text_file(f"{HEADER}{row}\n"), rules)
    assert message.startswith("table.csv, row ")
    assert expected in message


def test_a_few_bad_rows_are_each_listed(rules):
    rows = "".join(f"P,U,2024-06-21T07:{minute}Z,x,1\n" for minute in ("00", "15", "30"))
    assert len(complaint(read_metering, text_file(HEADER + rows), rules).splitlines()) == 3


@pytest.mark.parametrize(
    ("other", "expected"), [("2.5", "1.250"), ("2.000,5", "1250"), ("2,5", None), ("2", None)]
)
def test_the_other_cells_say_what_a_dot_means_between_semicolons(rules, other, expected):
    file = text_file(f"{HEADER.replace(',', ';')}P;U;2024-06-21T07:00Z;1.250;{other}\n")
    if expected:
        assert read_metering(file, rules).rows[0].notified_mwh == Decimal(expected)
    else:
        assert "“1.250” is ambiguous" in complaint(read_metering, file, rules)


@pytest.mark.parametrize(
    ("day", "last", "start"),
    [("31.03.2024", 92, "2024-03-31T20:45Z"), ("27.10.2024", 100, "2024-10-27T21:45Z")],
)
def test_interval_numbers_follow_the_length_of_the_day(rules, day, last, start):
    def numbered(number):
        return text_file(f"zi,interval,deficit_price,surplus_price\n{day},{number},1,1\n")

    assert format_instant(read_prices(numbered(last), rules).rows[0].start) == start
    assert f"from 1 to {last}" in complaint(read_prices, numbered(last + 1), rules)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        (text_file(""), "The file is empty."),
        (text_file("a,b\n1,2\n"), "No header row was found."),
        (text_file(HEADER.replace(",metered_mwh", "")), "The column metered_mwh is missing."),
        (text_file(HEADER.replace("metered_mwh", "metered (kWh)")), "must be in MWh. Convert its values."),
        (text_file(HEADER.replace("metered_mwh", "metered (MW)")), "“metered (MW)” must be in MWh"),
        (text_file(HEADER.replace("provider", "unit,provider")), "The column unit appears twice."),
        (text_file(CLEAN[:-10]), "The file ends in the middle of this row."),
        (text_file("<!DOCTYPE html><title>Sign in</title>"), "an HTML page titled “Sign in”"),
        (File("table.csv", CLEAN.encode() + b"\xff"), "not a text file in UTF-8"),
        (File("table.csv", b"%PDF-1.7"), "This is a PDF"),
        (File("table.xlsx", SAVED["workbook"].content[:900]), "damaged or cut short"),
        (workbook([HEADER.strip().split(",")], [HEADER.strip().split(",")]), "Several sheets"),
        (workbook([HEADER.strip().split(","), *[[]] * 200_000, [*[None] * 60, 1]]), "reaches too far"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_such_table_is_refused_with_its_cause(rules, file, expected):
    assert expected in complaint(read_metering, file, rules)


def test_a_formula_that_failed_is_not_taken_for_an_empty_cell(rules):

    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["start", "afrr_up_mwh"])
        sheet.write(1, 0, "2024-06-21T07:00Z")
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
        sheet.write_formula(2, 1, "=NA()", None, "#N/A")
    message = complaint(read_activations, File("a.xlsx", content.getvalue()), rules)
    assert "The cell B2 holds an error" in message
    assert "The cell B3 holds an error" in message


def test_too_many_rows_are_refused(rules, monkeypatch):
    monkeypatch.setattr(grids, "MOST_ROWS", 2)
    assert "more than 2 rows" in complaint(read_metering, text_file(CLEAN), rules)


def test_a_misspelt_optional_column_is_not_taken_for_an_absent_one(rules):
    file = text_file("start,system_imbalance_mwh,afrr_up_mhw,afrr_up_price\n2024-06-21T07:00Z,1,2,3\n")
    assert "Did you mean afrr_up_mwh?" in complaint(read_activations, file, rules)


def test_a_misspelt_romanian_column_is_not_taken_for_an_absent_one(rules):
    file = text_file("început;unitate;produs;sens;putere;preț;monedă;putere minma\n")
    assert "Did you mean putere minimă?" in complaint(read_any, file, rules)


def test_energy_is_not_taken_for_power(rules):
    assert "must be in MW." in complaint(read_any, text_file("start,unit,putere [MWh]\n"), rules)


def test_a_no_break_space_makes_no_second_provider(rules):
    file = text_file(CLEAN.replace("Șantier", "A B", 1).replace("Șantier", "A\N{NO-BREAK SPACE}B"))
    assert [row.provider for row in read_metering(file, rules).rows] == ["A B", "A B"]


def test_a_total_is_not_taken_for_a_node(rules):
    nodes = "node,effect\nA,-0.5\nB,0.125\nTotal,"
    reading = read_any(text_file(f"{nodes}-0.375\n"), rules)
    assert [row["node"] for row in reading.rows] == ["A", "B"]
    assert "row 4: This row is a total" in reading.warnings[0].render(Language.EN)
    assert len(read_any(text_file(f"{nodes}0.2\n"), rules).rows) == 3


def test_bids_take_true_and_false_as_romanian_excel_saves_them(rules):
    row = "21.06.2024 10:00;U;RRFm;creștere;5;100;lei"
    header = "început;unitate;produs;sens;putere;preț;monedă;activare directă"
    rows = read_any(text_file(f"{header}\n{row};ADEVĂRAT\n{row};FALS\n"), rules).rows
    assert [each["direct_activation"] for each in rows] == [True, False]


def test_a_column_of_the_users_own_gets_a_warning(rules):
    (warning,) = read_metering(text_file(HEADER.strip() + ",comment\n"), rules).warnings
    assert warning.render(Language.EN) == "table.csv: the column “comment” is not used."


def test_romanian_words_are_read_in_any_case(rules):
    file = text_file(
        "furnizor;unitate;început;produs;sens;cantitate;preț;preț ofertă;scop\nP;U;21.06.2024 10:00;rrfM;CRESTERE;1,5;2;3;Congestie\n"
    )
    (row,) = read_transactions(file, rules).rows
    assert (row.product, row.direction, row.mwh, row.purpose) == ("mFRR", "up", Decimal("1.5"), "congestion")


@given(st.integers(0, len(CLEAN)), st.integers(0, 5), st.binary(max_size=5))
def test_a_damaged_table_is_read_or_refused_and_never_crashes(rules, position, removed, inserted):
    content = CLEAN.encode()
    try:
        reading = read_any(
            File("table.csv", content[:position] + inserted + content[position + removed :]), rules
        )
    except Refusal as refused:
        assert all(problem.render(Language.RO).startswith("table.csv") for problem in refused.problems)  # noqa: PT017
    else:
        assert reading.kind == "metering"
