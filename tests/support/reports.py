"""Reads downloaded files back, with other libraries than wrote them."""

import csv
import io

from pypdf import PdfReader
from python_calamine import CalamineWorkbook


def csv_rows(content, delimiter=","):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def fetched(client, url):
    answer = client.download(url)
    assert answer.status_code == 200, answer.text
    return answer.content


def link(client, field, format, **period):
    """To the last of a list."""
    days = "".join(f', {name}: "{day}"' for name, day in period.items())
    return client.nodes(field, f"downloadUrl(format: {format}{days})")[-1]["downloadUrl"]


def table(client, field, key, **period):
    return csv_rows(fetched(client, f"{link(client, field, 'CSV', **period)}&table={key}"))


def facts(rows):
    return {row[0]: row[1] for row in rows if len(row) == 2}
