"""Empty tables to fill in, made from the layouts that read them."""

import csv
import io
from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cache

import xlsxwriter

from portal.core.errors import Code, quoted, refusal
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.formats.tables import (
    activations,
    bids,
    capacity_offers,
    declarations,
    members,
    node_effects,
    positions,
    settlement,
)
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout

TEMPLATES: Mapping[str, Layout] = {
    "activations": activations.LAYOUT,
    "bids": bids.LAYOUT,
    "block-exchanges": positions.BLOCK_EXCHANGES,
    "border-exchanges": positions.BORDER_EXCHANGES,
    "capacity-offers": capacity_offers.LAYOUT,
    "declarations": declarations.DECLARATIONS,
    "measured-positions": positions.MEASURED_POSITIONS,
    "members": members.LAYOUT,
    "metering": settlement.METERING,
    "node-effects": node_effects.LAYOUT,
    "notifications": declarations.NOTIFICATIONS,
    "prices": settlement.PRICES,
    "system-figures": positions.SYSTEM,
    "transactions": settlement.TRANSACTIONS,
}

_NARROWEST_COLUMN = 18


class TableFormat(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"


@cache
def template(kind: str, format: TableFormat, language: Language) -> File:
    if kind not in TEMPLATES:
        message = msg("“{value}” is not one of {choices}.", value=quoted(kind), choices=sorted(TEMPLATES))
        raise refusal(Code.NOT_FOUND, message, "kind")
    return File(f"{kind}.{format}", _empty_table(TEMPLATES[kind], format, language))


def _empty_table(layout: Layout, format: TableFormat, language: Language) -> bytes:
    start, *instead_of_start = TIME_COLUMNS
    left_out = instead_of_start if start in layout.columns else []
    columns = [column for column in layout.columns if column not in left_out]
    return _workbook(columns, language) if format is TableFormat.XLSX else _text(columns, language)


def _text(columns: Sequence[Column], language: Language) -> bytes:
    # Excel in Romanian splits at semicolons, and needs the byte-order mark to show ș and ț.
    delimiter, encoding = (";", "utf-8-sig") if language is Language.RO else (",", "utf-8")
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerow(column.heading(language) for column in columns)
    return text.getvalue().encode(encoding)


def _workbook(columns: Sequence[Column], language: Language) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        # Or Excel would turn a code such as 007 or 1-2 into a number or a date.
        as_text = book.add_format({"num_format": "@"})
        as_time = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        for index, column in enumerate(columns):
            heading = column.heading(language)
            style = as_time if column is TIME_COLUMNS[0] else None if column.numeric else as_text
            sheet.set_column(index, index, max(len(heading) + 2, _NARROWEST_COLUMN), style)
            sheet.write_string(0, index, heading, bold)
        sheet.freeze_panes(1, 0)
    return content.getvalue()
