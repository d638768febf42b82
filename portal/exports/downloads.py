"""Answers a download link with its file. The links are made in `schema/base/exports.py`."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any
from urllib.parse import quote

from portal.core.errors import Code, Refusal, quoted, refusal
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.core.intervals import parse_day
from portal.exports.e_invoices import e_invoice_file
from portal.exports.invoices import invoice_report
from portal.exports.notes import note_report
from portal.exports.replays import replay_report
from portal.exports.settlement_files import settlement_files
from portal.exports.sheets import sheet_report
from portal.formats.reports.files import ExportFormat, report_file
from portal.formats.reports.model import Report
from portal.formats.reports.text import table_file
from portal.services.base.calls import Call, not_found
from portal.services.base.visibility import authorise_listing
from portal.store.base.rows import Row
from portal.store.billing.invoices import Invoice
from portal.store.billing.ledger import Sheet
from portal.store.review.replays import Replay
from portal.store.settlement.notes import Note

Options = Mapping[str, str]

REPORTS: Mapping[type[Row], Callable[[Call, Any, Options], Report]] = {
    Note: lambda call, note, _: note_report(call, note),
    Sheet: lambda call, sheet, options: sheet_report(call, sheet, _day(options, "from"), _day(options, "to")),
    Replay: lambda call, replay, _: replay_report(call, replay),
    Invoice: lambda call, invoice, _: invoice_report(call, invoice),
}

# Files of a fixed form, by their suffix.
_FIXED: Mapping[tuple[type[Row], str], Callable[[Call, Any], File]] = {
    (Note, "zip"): settlement_files,
    (Invoice, "xml"): e_invoice_file,
}

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
    "zip": "application/zip",
    "xml": "application/xml",
}
_LONGEST_NAME = 100


def download(call: Call, name: str, options: Options, language: Language) -> File:
    """`name` is an id and a suffix, such as `note_12.pdf`."""
    public_id, _, suffix = name.partition(".")
    table = next((table for table in REPORTS if table.number_in(public_id)), None)
    if table is None or not (suffix in list(ExportFormat) or (table, suffix) in _FIXED):
        raise Refusal(replace(not_found(name, "id"), field=None))
    _check(
        options,
        ["lang", *(["from", "to"] if table is Sheet else []), *(["table"] if suffix == "csv" else [])],
    )
    authorise_listing(call.caller, table)
    row = call.find(table, public_id, "id")
    if write := _FIXED.get((table, suffix)):
        return write(call, row)
    report = REPORTS[table](call, row, options)
    if "table" in options:
        return table_file(report, options["table"], language)
    return report_file(report, ExportFormat(suffix), language)


def safe_name(file: File) -> str:
    """A file's name holds a party's, so only letters, digits and a few marks of it are kept."""
    stem, _, suffix = file.name.rpartition(".")
    words = " ".join(re.findall(r"[\w-]+", stem))
    return f"{words[:_LONGEST_NAME]}.{suffix}"


def headers_of(file: File) -> dict[str, str]:
    name = safe_name(file)
    plain = unicodedata.normalize("NFD", name).encode("ascii", errors="ignore").decode()
    return {
        "Content-Type": MEDIA_TYPES[name.rpartition(".")[2]],
        "Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}",
        "X-Content-Type-Options": "nosniff",
    }


def _check(options: Options, known: list[str]) -> None:
    """A misspelt period must not pass for the whole sheet."""
    asked = [(name, name, known) for name in options]
    asked.append(("lang", options.get("lang", Language.EN), list(map(str, Language))))
    for field, value, choices in asked:
        if value not in choices:
            message = msg("“{value}” is not one of {choices}.", value=quoted(value), choices=choices)
            raise refusal(Code.INVALID, message, quoted(field))


def _day(options: Options, name: str) -> date | None:
    try:
        return parse_day(options[name]) if name in options else None
    except ValueError:
        message = msg("“{value}” is not a day such as 2025-07-31.", value=quoted(options[name]))
        raise refusal(Code.INVALID, message, name) from None
