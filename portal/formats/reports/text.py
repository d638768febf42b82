"""A report as CSV, in the form that Excel opens by itself in the reader's language."""

import csv
import io
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import chain

from portal.core.errors import Code, quoted, refusal
from portal.core.files import MOST_BYTES, File
from portal.core.i18n import Language, msg
from portal.core.intervals import MARKET_ZONE
from portal.core.quantities import format_decimal
from portal.formats.reports.model import Cell, Report, Row, Table, heading, worded
from portal.formats.tables.writing import as_text


def write_csv(report: Report, language: Language) -> bytes:
    """The heading, then each table under its title, with an empty row between them."""
    return _encoded(_sections(report, language), language)


def table_file(report: Report, key: str, language: Language) -> File:
    """One table with nothing around it, for a program to read."""
    tables = {table.key: table for table in report.tables}
    if key not in tables:
        message = msg("“{value}” is not one of {choices}.", value=quoted(key), choices=list(tables))
        raise refusal(Code.INVALID, message, "table")
    return File(f"{report.name} {key}.csv", _encoded(_headed(tables[key]), language))


def _sections(report: Report, language: Language) -> Iterator[Row]:
    yield [heading(report.title, language)]
    yield [report.subtitle]
    if report.warning:
        yield [report.warning]
    for facts in (chain(*report.facts), report.totals):
        yield []
        yield from ([fact.label, fact.value] for fact in facts)
    yield from ([remark] for remark in report.remarks)
    for table in report.tables:
        yield from ([], [table.title])
        yield from _headed(table)
        if table.total:
            yield table.total


def _headed(table: Table) -> Iterator[Row]:
    yield [column.title for column in table.columns]
    yield from table.rows


def _encoded(rows: Iterable[Row], language: Language) -> bytes:
    delimiter, decimal_mark = (";", ",") if language is Language.RO else (",", ".")

    def written(cell: Cell) -> str:
        match cell:
            case Decimal():
                return format_decimal(cell).replace(".", decimal_mark)
            case datetime():
                return cell.astimezone(MARKET_ZONE).isoformat(timespec="minutes")
            case date() | int():
                return str(cell)
        return as_text(worded(cell, language))

    content = io.BytesIO()
    text = io.TextIOWrapper(content, encoding="utf-8-sig", newline="")
    writer = csv.writer(text, delimiter=delimiter)
    for row in rows:
        writer.writerow(map(written, row))
        if content.tell() > MOST_BYTES:
            # `File` will refuse it, so there is no use in going on.
            break
    text.flush()
    return content.getvalue()
