"""A report as PDF, set by Typst with its own fonts. All text reaches it as data, never as markup."""

import json
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from importlib.resources import files
from itertools import islice

from portal.core.errors import Code, refusal
from portal.core.i18n import Language, msg, msg_count
from portal.core.intervals import MARKET_ZONE
from portal.core.quantities import MONEY, ONE, trimmed
from portal.formats.reports.model import Cell, Fact, Kind, Report, Table, heading, worded

MOST_ROWS = 1000
"""Of one table. Typst holds every page in memory."""


def write_pdf(report: Report, language: Language) -> bytes:
    try:
        import typst
    except ImportError:
        message = msg(
            "This server cannot make PDF files: it was installed without the extra “pdf”. Take CSV or Excel."
        )
        raise refusal(Code.UNSUPPORTED, message, "format") from None
    content = {
        "language": language,
        "title": heading(report.title, language),
        "subtitle": worded(report.subtitle, language),
        "facts": [_facts(group, language) for group in report.facts],
        "totals": _facts(report.totals, language),
        "tables": [_table(table, language) for table in report.tables],
        "remarks": [remark.render(language) for remark in report.remarks],
    }
    written = typst.compile(
        files(__package__).joinpath("report.typ").read_bytes(),
        sys_inputs={"report": json.dumps(content)},
        ignore_system_fonts=True,
        timestamp=int(report.dated.timestamp()),
        pdf_tags=False,
    )
    assert isinstance(written, bytes)
    return written


def _facts(facts: Sequence[Fact], language: Language) -> list[tuple[str, str]]:
    return [(fact.label.render(language), _signed(fact.value, language)) for fact in facts]


def _table(table: Table, language: Language) -> dict[str, object]:
    rows = list(islice(table.rows, MOST_ROWS + 1))
    remark = None if rows else msg("There are none.")
    if len(rows) > MOST_ROWS:
        rows.pop()
        remark = msg_count(
            "Only the first row is shown. The total covers all, and CSV and Excel list them.",
            "Only the first {count} rows are shown. The total covers all, and CSV and Excel list them.",
            MOST_ROWS,
        )
    columns = [
        _column(column.kind, [row[index] for row in rows], language)
        for index, column in enumerate(table.columns)
    ]
    return {
        "title": table.title.render(language),
        "columns": [
            {"title": column.title.render(language), "kind": column.kind.name, "right": column.kind.is_number}
            for column in table.columns
        ],
        "rows": list(zip(*columns, strict=True)),
        "total": table.total and [_in_table(cell, language) for cell in table.total],
        "remark": remark and remark.render(language),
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
