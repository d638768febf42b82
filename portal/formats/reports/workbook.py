"""A report as an Excel workbook: a sheet for the heading and one for each table."""

import io
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, count, islice
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter

from portal.core.i18n import Language, msg
from portal.core.intervals import MARKET_ZONE
from portal.formats.reports.model import Cell, Kind, Report, Table, heading, worded

ROWS_ON_A_SHEET = 1_000_000

_LONGEST_SHEET_NAME = 26
# A kind's number format, and the width of its column in characters.
_LOOKS = {
    Kind.TEXT: ("@", 22),
    Kind.DAY: ("yyyy-mm-dd", 12),
    Kind.INSTANT: ("yyyy-mm-dd hh:mm", 17),
    Kind.COUNT: ("0", 10),
    Kind.ENERGY: ("#,##0.000", 15),
    Kind.PRICE: ("#,##0.00####", 15),
    Kind.MONEY: ("#,##0.00", 17),
}
_KINDS = {datetime: Kind.INSTANT, date: Kind.DAY, int: Kind.COUNT, Decimal: Kind.PRICE}
_HEADER = {"bold": True, "bg_color": "#E8EEF4", "bottom": 1, "text_wrap": True, "valign": "top"}


def write_workbook(report: Report, language: Language) -> bytes:
    content = io.BytesIO()
    # Each row goes to a temporary file as soon as the next begins, so memory does not grow with the table.
    with (
        TemporaryDirectory() as folder,
        xlsxwriter.Workbook(content, {"constant_memory": True, "tmpdir": folder}) as book,
    ):
        book.set_properties({"title": heading(report.title, language), "created": report.dated})
        writer = _Writer(book, language)
        writer.add_heading(report)
        for table in report.tables:
            writer.add_table(table)
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, language: Language) -> None:
        self._book, self._language = book, language

    def add_heading(self, report: Report) -> None:
        sheet = self._book.add_worksheet(worded(msg("Summary"), self._language))
        sheet.hide_gridlines(2)
        sheet.set_column(0, 1, 38)
        title = self._style(Kind.TEXT, bold=True, font_size=14)
        self._put(sheet, 0, 0, heading(report.title, self._language), title)
        self._put(sheet, 1, 0, report.subtitle, self._style(Kind.TEXT))
        rows = count(2)
        if report.warning:
            self._put(sheet, next(rows), 0, report.warning, self._style(Kind.TEXT, font_color="#8A1C1C"))
        for facts in (*report.facts, report.totals):
            next(rows)
            for fact, row in zip(facts, rows, strict=False):
                kind = _KINDS.get(type(fact.value), Kind.TEXT)
                self._put(sheet, row, 0, fact.label, self._style(Kind.TEXT, bold=True))
                self._put(sheet, row, 1, fact.value, self._style(kind, align="left"))
        next(rows)
        for remark, row in zip(report.remarks, rows, strict=False):
            self._put(sheet, row, 0, remark, self._style(Kind.TEXT, italic=True))

    def add_table(self, table: Table) -> None:
        """One that is too long for a sheet goes on to the next."""
        name = worded(table.title, self._language)[:_LONGEST_SHEET_NAME]
        styles = [self._style(column.kind) for column in table.columns]
        rows = iter(table.rows)
        for part in count(1):
            sheet, last = self._headed_sheet(table, name if part == 1 else f"{name} ({part})"), 0
            for last, cells in enumerate(islice(rows, ROWS_ON_A_SHEET), 1):
                for index, cell in enumerate(cells):
                    self._put(sheet, last, index, cell, styles[index])
            sheet.autofilter(0, 0, last, len(styles) - 1)
            if (following := next(rows, None)) is None:
                break
            rows = chain([following], rows)
        for index, cell in enumerate(table.total or ()):
            # The empty row keeps the total out of sorting and filtering.
            self._put(sheet, last + 2, index, cell, self._style(table.columns[index].kind, bold=True))

    def _headed_sheet(self, table: Table, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.set_row(0, 32)
        for index, column in enumerate(table.columns):
            sheet.set_column(index, index, _LOOKS[column.kind][1])
            align = "right" if column.kind.is_number else "left"
            self._put(sheet, 0, index, column.title, self._style(Kind.TEXT, align=align, **_HEADER))
        return sheet

    def _style(self, kind: Kind, **further: object) -> Any:
        align = {} if kind.is_number else {"align": "left"}
        return self._book.add_format({"num_format": _LOOKS[kind][0], **align, **further})

    def _put(self, sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
        match cell:
            case None:
                pass
            case Decimal() | int():
                sheet.write_number(row, column, cell, style)
            case datetime():
                # Excel knows no time zones.
                sheet.write_datetime(row, column, cell.astimezone(MARKET_ZONE).replace(tzinfo=None), style)
            case date():
                sheet.write_datetime(row, column, cell, style)
            case str() if cell.startswith("<r>"):
                # XlsxWriter would take it for its own rich text, and copy it into the XML as it is.
                sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], style)
            case _:
                sheet.write_string(row, column, worded(cell, self._language), style)
