import io
from pathlib import Path

import xlsxwriter

from portal.core.errors import Refusal
from portal.core.files import File

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


def text_file(text, name="table.csv", encoding="utf-8"):
    return File(name, text.encode(encoding))


def workbook(*sheets, name="table.xlsx"):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return File(name, content.getvalue())


def complaint(action, /, *args, **kwargs):
    """The refusal of an action, in English."""
    try:
        result = action(*args, **kwargs)
    except Refusal as refused:
        return str(refused)
    raise AssertionError(f"Expected a refusal, but got {result}")
