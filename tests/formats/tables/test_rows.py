"""What stands around a table's data does not stop it, and no data is taken for such a thing."""

import io

import pytest
import xlsxwriter

from portal.core.files import File
from portal.formats.recognition import read_any
from tests.support.files import complaint, text_file
from tests.support.typed_tables import column, typed, warnings

HEADER = "Furnizor;Unitate;Data;Interval;Notificat;Măsurat"


def row(number, provider="Alfa", metered="5,5"):
    return f"{provider};U1;14.09.2025;{number};5;{metered}"


@pytest.mark.parametrize(
    "total",
    [
        "TOTAL;;;;10;11",
        "Total general:;;;;10;11",
        "Alfa;U1 Total;;;10;11",
        "Alfa;U1;14.09.2025;Total zi;10;11",
        "Total;U1;14.09.2025;-;10;11",
        ";;;Medie;5;5,5",
        ";;Total;3;10;11",
    ],
)
def test_a_total_is_left_out_with_a_warning(rules, total):
    file = typed(HEADER, row(1), row(2), total, row(3))
    assert len(column(file, rules)) == 3
    assert warnings(file, rules) == ["table.csv, row 4: This row is a total, and is left out."]


def test_a_total_far_down_is_left_out_too(rules):
    rows = [row(1, f"P{number}") for number in range(600)]
    assert len(column(typed(HEADER, *rows, "Alfa;U1;14.09.2025;Total;1;1"), rules)) == 600


def test_a_provider_may_be_called_total(rules):
    assert column(typed(HEADER, row(1, "Total")), rules, "provider") == ["Total"]
    assert "cannot be empty" in complaint(read_any, typed(HEADER, row("", "Total Energies")), rules)


def test_words_are_a_note_only_below_the_data(rules):
    assert "row 3: This row is a note" in warnings(typed(HEADER, row(1), "Întocmit de dispecer"), rules)[0]
    assert "row 3, column Unitate" in complaint(read_any, typed(HEADER, row(1), "Ziua a doua", row(2)), rules)


def test_a_row_that_is_cut_short_is_not_taken_for_a_note(rules):
    file = text_file(f"{HEADER}\n{row(1, 'Alfa Energie')}\nAlfa En")
    assert "row 3: The file ends in the middle" in complaint(read_any, file, rules)


@pytest.mark.parametrize("filler", ["0;1;2;3;4;5", ";;;;-;-"])
def test_a_row_of_dashes_or_of_the_columns_numbers_is_skipped(rules, filler):
    assert len(column(typed(HEADER, filler, row(1)), rules)) == 1


def test_a_member_is_not_taken_for_a_row_of_units(rules):
    assert column(typed("action;POD;name", "leave;A;CET"), rules, "metering_point") == ["A"]


def test_an_energy_that_is_not_known_is_not_nil(rules):
    file = typed("start;consum;afrr_up_mwh", "14.09.2025 10:00;1;N/A")
    assert "“N/A” is not a number" in complaint(read_any, file, rules)


def test_many_rows_with_one_fault_make_one_message(rules):
    rows = [row(number, metered="5" if number == 50 else f"x{number}") for number in range(1, 97)]
    assert complaint(read_any, typed(HEADER, *rows), rules) == (
        "table.csv, row 2, column Măsurat: “x1” is not a number such as 1250.5. "
        "The same goes for 94 more rows: 3–50, 52–97."
    )


def sheet_with(change):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate([f"{HEADER};Calcul", row(1), row(2), "Total"]):
            sheet.write_row(number, 0, line.split(";"))
        change(sheet)
    return File("table.xlsx", content.getvalue())


@pytest.mark.parametrize("cell", ["G2", "F4"], ids=["in an unused column", "in a total"])
def test_an_error_outside_the_data_does_no_harm(rules, cell):
    file = sheet_with(lambda sheet: sheet.write_formula(cell, "=1/0", None, "#DIV/0!"))
    assert column(file, rules, "metered_mwh") == ["5.5", "5.5"]


def test_energy_that_is_merged_over_rows_is_not_counted_twice(rules):
    file = sheet_with(lambda sheet: sheet.merge_range("F2:F3", 11))
    assert "row 2, column Măsurat: This amount is merged" in complaint(read_any, file, rules)
