"""Writes a report in the format that its reader asks for."""

from enum import StrEnum

from portal.core.files import File
from portal.core.i18n import Language
from portal.formats.reports.model import Report
from portal.formats.reports.pdf import write_pdf
from portal.formats.reports.text import write_csv
from portal.formats.reports.workbook import write_workbook


class ExportFormat(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"
    PDF = "pdf"


_WRITERS = {ExportFormat.CSV: write_csv, ExportFormat.XLSX: write_workbook, ExportFormat.PDF: write_pdf}


def report_file(report: Report, format: ExportFormat, language: Language) -> File:
    return File(f"{report.name}.{format}", _WRITERS[format](report, language))
