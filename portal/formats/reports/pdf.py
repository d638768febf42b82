"""A report as PDF, set by Typst with its own fonts. All text reaches it as data, never as markup."""

import json
import subprocess
import sys
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from heapq import nlargest
from importlib.util import find_spec
from itertools import islice
from pathlib import Path

from portal.core.errors import Code, refusal
from portal.core.i18n import Language, msg, msg_count
from portal.core.intervals import MARKET_ZONE
from portal.core.quantities import MONEY, ONE, trimmed
from portal.formats.reports.model import Cell, Column, Fact, Kind, Report, Table, heading, worded

MOST_ROWS = 1000
"""Of one table. Typst holds every page in memory."""

_MEASURED = 5
_TYPESET = Path(__file__).with_name("typeset.py")


def write_pdf(report: Report, language: Language) -> bytes:
    if find_spec("typst") is None:
        message = msg(
            "This server cannot make PDF files: it was installed without the extra “pdf”. Take CSV or Excel."
        )
        raise refusal(Code.UNSUPPORTED, message, "format")
    content = {
        "language": language,
        "title": heading(report.title, language),
        "subtitle": worded(report.subtitle, language),
        "warning": report.warning and report.warning.render(language),
        "facts": [_facts(group, language) for group in report.facts],
        "totals": _facts(report.totals, language),
        "tables": [_table(table, language) for table in report.tables],
        "remarks": [remark.render(language) for remark in report.remarks],
    }
    # -P keeps this folder's modules from hiding those of the same name elsewhere.
    command = [sys.executable, "-P", str(_TYPESET), str(int(report.dated.timestamp()))]
    return subprocess.run(
        command, input=json.dumps(content).encode(), stdout=subprocess.PIPE, check=True
    ).stdout


def _facts(facts: Sequence[Fact], language: Language) -> list[dict[str, object]]:
    return [
        {
            "label": fact.label.render(language),
            "value": _signed(fact.value, language),
            "is_part": fact.is_part,
        }
        for fact in facts
    ]


def _table(table: Table, language: Language) -> dict[str, object]:
    rows = list(islice(table.rows, MOST_ROWS + 1))
    remark = None if rows else msg("There are none.")
    if len(rows) > MOST_ROWS:
        rows.pop()
        remark = msg_count(
            "Only the first {count} row is shown. The total covers all, and CSV and Excel list them.",
            "Only the first {count} rows are shown. The total covers all, and CSV and Excel list them.",
            MOST_ROWS,
        )
    columns = [
        _column(column.kind, [row[index] for row in rows], language)
        for index, column in enumerate(table.columns)
    ]
    totals = table.total or [None] * len(columns)
    return {
        "title": table.title.render(language),
        "columns": [_outline(*each, language) for each in zip(table.columns, columns, totals, strict=True)],
        "rows": list(zip(*columns, strict=True)),
        "has_total": bool(table.total),
        "remark": remark and remark.render(language),
    }


def _outline(column: Column, cells: Sequence[str], total: Cell, language: Language) -> dict[str, object]:
    return {
        "title": column.title.render(language),
        "align": "center" if column.kind is Kind.COUNT else "right" if column.kind.is_number else "left",
        "wraps": column.kind is Kind.TEXT,
        # Measuring every cell would take as long as setting it.
        "longest": nlargest(_MEASURED, dict.fromkeys(cells), key=len),
        "total": _in_table(total, language),
    }


def _column(kind: Kind, cells: Sequence[Cell], language: Language) -> list[str]:
    if kind is Kind.PRICE:
        # As many decimals as any of them needs, so that their marks line up.
        needed = [-int(trimmed(cell).as_tuple().exponent) for cell in cells if isinstance(cell, Decimal)]
        step = ONE.scaleb(-max([MONEY.places, *needed]))
        cells = [cell.quantize(step) if isinstance(cell, Decimal) else cell for cell in cells]
    return [_in_table(cell, language) for cell in cells]


def _in_table(cell: Cell, language: Language) -> str:
    day = "%d.%m.%Y" if language is Language.RO else "%d/%m/%Y"
    if isinstance(cell, datetime):
        return cell.astimezone(MARKET_ZONE).strftime(f"{day}\N{NO-BREAK SPACE}%H:%M")
    return cell.strftime(day) if isinstance(cell, date) else _signed(cell, language)


def _signed(cell: Cell, language: Language) -> str:
    words = worded(cell, language)
    return words.replace("-", "\N{MINUS SIGN}") if isinstance(cell, Decimal) else words
