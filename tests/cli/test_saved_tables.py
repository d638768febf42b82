"""`portal prices` and `portal settle` give the same result however their tables were saved."""

import csv
import io
import re
from datetime import datetime
from functools import cache

import pytest

from portal.core.i18n import Language
from portal.core.intervals import MARKET_ZONE
from portal.formats.tables.templates import TEMPLATES
from tests.support.commands import portal
from tests.support.files import EXAMPLES, workbook

NUMBER = re.compile(r"-?\d+(\.\d+)?")
INSTANT = re.compile(r"\d{4}-.*Z")
ROMANIAN = {
    column.name: column.heading(Language.RO) for layout in TEMPLATES.values() for column in layout.columns
} | {"up": "creștere", "down": "reducere", "mFRR": "RRFm", "single": "unic"}


def saved(rows, encoding="utf-8", delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    cedillas = str.maketrans("șț", "şţ") if encoding == "cp1250" else {}
    return text.getvalue().translate(cedillas).encode(encoding)


def changed(rows, pattern, change):
    return [[change(cell) if re.fullmatch(pattern, cell) else cell for cell in row] for row in rows]


def local(cell):
    return datetime.fromisoformat(cell).astimezone(MARKET_ZONE).replace(tzinfo=None)


def with_commas(rows):
    return changed(rows, NUMBER, lambda cell: cell.replace(".", ","))


def with_dotted_dates(rows):
    return changed(rows, INSTANT, lambda cell: f"{local(cell):%d.%m.%Y %H:%M}")


def in_romanian(rows):
    return [[ROMANIAN.get(cell, cell) for cell in row] for row in rows]


def numbered(rows):
    def split(cell):
        if INSTANT.fullmatch(cell):
            return [f"{local(cell):%d.%m.%Y}", str(local(cell).hour * 4 + local(cell).minute // 15 + 1)]
        return ["day", "interval"] if cell == "start" else [cell]

    return [[part for cell in row for part in split(cell)] for row in rows]


def as_workbook(rows):
    def typed(cell):
        return float(cell) if NUMBER.fullmatch(cell) else local(cell) if INSTANT.fullmatch(cell) else cell

    return workbook([[typed(cell) for cell in row] for row in rows]).content


WAYS = {
    "semicolons and decimal commas": lambda rows: saved(with_commas(rows), delimiter=";"),
    "Windows-1250": lambda rows: saved(in_romanian(rows), "cp1250"),
    "UTF-16": lambda rows: saved(in_romanian(rows), "utf-16", "\t"),
    "byte-order mark": lambda rows: saved(rows, "utf-8-sig"),
    "title rows": lambda rows: saved([["June 2024"], ["Draft", "do not send"], *rows]),
    "empty rows": lambda rows: saved([line for row in rows for line in ([], row, [""] * len(row))]),
    "letter case": lambda rows: saved(changed(rows, "[a-zFR_]+", str.upper)),
    "Romanian headers": lambda rows: saved(in_romanian(rows)),
    "dotted dates": lambda rows: saved(with_dotted_dates(rows)),
    "interval numbers": lambda rows: saved(numbered(rows)),
    "workbook": as_workbook,
    "all at once": lambda rows: saved(
        [["Situație"], [], *in_romanian(with_commas(numbered(rows)))], "cp1250", ";"
    ),
}


def save_again(way, source, folder):
    path = folder / source.with_suffix(".xlsx" if way == "workbook" else ".csv").name
    path.write_bytes(WAYS[way](list(csv.reader(source.read_text().splitlines()))))
    return path


@cache
def printed(*arguments):
    result = portal(*arguments)
    assert (result.exit_code, result.stderr) == (0, "")
    return result.stdout


@pytest.mark.parametrize("way", WAYS)
def test_prices_are_the_same(tmp_path, way):
    source = EXAMPLES / "activations.csv"
    assert printed("prices", save_again(way, source, tmp_path), "--final") == printed(
        "prices", source, "--final"
    )


@pytest.mark.parametrize("way", WAYS)
def test_a_settlement_is_the_same(tmp_path, way):
    for source in (EXAMPLES / "settlement").iterdir():
        save_again(way, source, tmp_path)
    assert printed("settle", tmp_path, "--json") == printed("settle", EXAMPLES / "settlement", "--json")
