"""Tables that the portal hands out."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from portal.core.files import File
from portal.core.intervals import format_instant
from portal.core.quantities import format_decimal

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def csv_file(name: str, columns: Sequence[str], rows: Iterable[Iterable[object]]) -> File:
    """UTF-8 with a byte-order mark, without which Excel misreads ș and ț."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    # Times and words repeat. Equal decimals may be written differently.
    once = lru_cache(maxsize=4096, typed=True)(_cell)
    writer.writerows(
        [_cell(each) if isinstance(each, Decimal) else once(each) for each in row] for row in rows
    )
    return File(name, text.getvalue().encode("utf-8-sig"))


def as_text(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would take it for a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(_STARTS_A_FORMULA) else text


def _cell(value: object) -> object:
    match value:
        case Decimal():
            return format_decimal(value)
        case datetime():
            return format_instant(value)
        case str():
            return as_text(value)
    return value
