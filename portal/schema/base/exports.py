"""Links to files, which `exports/downloads.py` answers."""

from datetime import date
from typing import Annotated, Any
from urllib.parse import urlencode

import strawberry

from portal.core.i18n import msg
from portal.formats.reports.files import ExportFormat
from portal.schema.base.context import Context, Info
from portal.schema.base.fields import argument, computed
from portal.schema.base.labels import publish
from portal.store.base.rows import Row
from portal.store.settlement.notes import Note

DOWNLOADS = "/downloads"

publish(
    "How a document is saved.",
    {
        ExportFormat.CSV: msg("CSV file"),
        ExportFormat.XLSX: msg("Excel workbook"),
        ExportFormat.PDF: msg("PDF document"),
    },
)

_Format = Annotated[ExportFormat, argument("The file's format.")]
_HOW = "A path on this server: GET it with your API key."


def download_url() -> Any:
    def resolve(root: Any, info: Info, format: _Format) -> str:
        return _url(root.source, format, info.context)

    return strawberry.field(resolver=resolve, description=f"Its file, in this request's language. {_HOW}")


def download_url_for_period() -> Any:
    def resolve(
        root: Any,
        info: Info,
        format: _Format,
        first_day: Annotated[date | None, argument("By default, the day of the first entry.")] = None,
        last_day: Annotated[date | None, argument("By default, the day of the download.")] = None,
    ) -> str:
        return _url(root.source, format, info.context, **{"from": first_day, "to": last_day})

    description = f"A statement with opening and closing balances, in this request's language. {_HOW}"
    return strawberry.field(resolver=resolve, description=description)


def settlement_files_url() -> Any:
    def url(note: Note, _: Context) -> str | None:
        return f"{DOWNLOADS}/{note.public_id}.zip" if note.has_settlement_files else None

    return computed(url, f"On an information note for energy, a zip for `portal settle`. {_HOW}")


def _url(row: Row, format: ExportFormat, context: Context, **period: date | None) -> str:
    options = {"lang": context.language} | {name: day for name, day in period.items() if day}
    return f"{DOWNLOADS}/{row.public_id}.{format}?{urlencode(options)}"
