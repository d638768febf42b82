import io
import sys
import zipfile
from datetime import date, datetime
from decimal import Decimal
from itertools import count

import pytest

from portal.core.errors import Refusal
from portal.core.i18n import Language, msg
from portal.core.intervals import parse_instant
from portal.formats.reports import pdf, workbook
from portal.formats.reports.files import ExportFormat, report_file
from portal.formats.reports.model import Column, Fact, Kind, Report, Table
from tests.support.reports import csv_rows, pdf_text, sheets

START = parse_instant("2024-06-12T07:00Z")
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", ' =HYPERLINK("x")']
MARKUP = [
    "{=1+1}",
    "<r><t>x</t></r>",
    "<r>&</r>",
    "<b>A & B</b>",
    '#panic("x")',
    "*a* _b_ $c$ [d] \\e",
    'a;b,"c"',
    "mailto:a@test.example",
]


def report(rows, kinds=(Kind.TEXT,), name="Name", total=None):
    columns = [Column(msg("Total"), kind) for kind in kinds]
    return Report(
        name="report",
        title=msg("information note"),
        subtitle=name,
        dated=START,
        facts=[[Fact(msg("Party"), name)]],
        totals=[Fact(msg("Receivable"), Decimal("1234567.80"))],
        tables=[Table(key="lines", title=msg("Transactions"), columns=columns, rows=rows, total=total)],
    )


def written(report, format, language=Language.EN):
    return report_file(report, ExportFormat(format), language).content


def figures():
    kinds = (Kind.DAY, Kind.INSTANT, Kind.COUNT, Kind.ENERGY, Kind.PRICE, Kind.MONEY, Kind.MONEY)
    row = (
        date(2024, 6, 12),
        START,
        41,
        Decimal("-1250.500"),
        Decimal("497.123456"),
        Decimal("4800.10"),
        None,
    )
    return report([row], kinds)


@pytest.mark.parametrize(
    ("language", "line"),
    [
        (Language.EN, "2024-06-12,2024-06-12T10:00+03:00,41,-1250.500,497.123456,4800.10,"),
        (Language.RO, "2024-06-12;2024-06-12T10:00+03:00;41;-1250,500;497,123456;4800,10;"),
    ],
)
def test_csv_has_the_marks_that_excel_expects_in_each_language(language, line):
    content = written(figures(), "csv", language)
    assert content.startswith(b"\xef\xbb\xbf")
    assert content.decode().splitlines()[-1] == line


def test_a_workbook_holds_numbers_and_dates_and_not_their_text():
    book = sheets(written(figures(), "xlsx"))
    noon = datetime.fromisoformat("2024-06-12T10:00")
    assert book["Transactions"][1] == [date(2024, 6, 12), noon, 41, -1250.5, 497.123456, 4800.1, ""]
    assert ["Receivable", 1234567.8] in book["Summary"]


def test_a_pdf_writes_figures_and_letters_as_romanians_do():
    text = pdf_text(written(figures(), "pdf", Language.RO))
    for expected in (
        "Notă de informare",
        "Tranzacții",
        "1.234.567,80",
        "12.06.2024 10:00 41 −1.250,500 497,123456",
    ):
        assert expected in text


@pytest.mark.parametrize("name", FORMULAS + MARKUP)
def test_a_name_stays_text_in_csv_and_excel(name):
    named = report([[name]], name=name)
    shown = f"'{name}" if name in FORMULAS else name
    rows = csv_rows(written(named, "csv"))
    assert (rows[1], rows[3], rows[-1]) == ([shown], ["Party", shown], [shown])

    content = written(named, "xlsx")
    book = sheets(content)
    assert (book["Summary"][1][0], book["Summary"][3][1], book["Transactions"][1][0]) == (name, name, name)
    parts = zipfile.ZipFile(io.BytesIO(content))
    assert not any(
        mark in parts.read(part)
        for part in parts.namelist()
        for mark in (b"<f>", b"<f ", b"<hyperlink")
        if "worksheets/" in part
    )


def test_a_name_stays_text_in_a_pdf():
    text = pdf_text(written(report([[name] for name in FORMULAS + MARKUP], name='#panic("title")'), "pdf"))
    assert " ".join(map(str.strip, FORMULAS + MARKUP)) in text
    # Under the title, among the facts and at the foot.
    assert text.count('#panic("title")') == 3


def test_a_pdf_reads_no_more_rows_than_it_shows_and_says_so(monkeypatch):
    monkeypatch.setattr(pdf, "MOST_ROWS", 3)
    text = pdf_text(written(report(([f"row {n}"] for n in count(1)), total=["of all"]), "pdf"))
    assert "Only the first 3 rows are shown." in text
    assert "row 1 row 2 row 3 of all" in text


def test_a_table_too_long_for_a_sheet_goes_on_to_the_next(monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_ON_A_SHEET", 2)
    book = sheets(written(report([[letter] for letter in "abcd"], total=["sum"]), "xlsx"))
    assert {name: [row[0] for row in rows] for name, rows in book.items() if name != "Summary"} == {
        "Transactions": ["Total", "a", "b"],
        "Transactions (2)": ["Total", "c", "d", "", "sum"],
    }


def test_without_typst_only_pdf_is_refused(monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    assert written(figures(), "xlsx")
    with pytest.raises(Refusal, match="without the extra “pdf”"):
        written(figures(), "pdf")
