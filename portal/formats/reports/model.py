"""A document before it has a format or a language."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto

from portal.core.i18n import Language, Text, localise
from portal.core.intervals import Month

Cell = str | Text | list[Text] | Decimal | int | date | datetime | Month | None
"""A `str` may be a user's, and every writer keeps it as text."""
Row = Sequence[Cell]


class Kind(Enum):
    TEXT = auto()
    DAY = auto()
    INSTANT = auto()
    COUNT = auto()
    ENERGY = auto()
    PRICE = auto()
    MONEY = auto()

    @property
    def is_number(self) -> bool:
        return self not in (Kind.TEXT, Kind.DAY, Kind.INSTANT)


@dataclass(frozen=True)
class Column:
    title: Text
    kind: Kind = Kind.TEXT


@dataclass(frozen=True, kw_only=True)
class Table:
    key: str
    """What a download link calls it, in any language."""
    title: Text
    columns: Sequence[Column]
    rows: Iterable[Row]
    """Read once, and perhaps not to the end, so it can come straight from a database."""
    total: Row | None = None


@dataclass(frozen=True)
class Fact:
    label: Text
    value: Cell
    is_part: bool = False
    """Of the amount before it."""


@dataclass(frozen=True, kw_only=True)
class Report:
    name: str
    """The name of its file, less the suffix."""
    title: Text
    subtitle: Text | str
    dated: datetime
    facts: Sequence[Sequence[Fact]]
    """In groups, which a page sets side by side."""
    totals: Sequence[Fact]
    """Amounts of money. The last is the bottom line."""
    tables: Sequence[Table]
    remarks: Sequence[Text] = ()
    warning: Text | None = None
    """What the reader must know before relying on it."""


def worded(cell: Cell, language: Language) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    # `localise` would do, but its test for a protocol is too slow for a long table.
    return cell.render(language) if hasattr(cell, "render") else localise(cell, language)


def heading(text: Cell, language: Language) -> str:
    """Begins with a capital, as the names of enums do not."""
    words = worded(text, language)
    return words[:1].upper() + words[1:]
