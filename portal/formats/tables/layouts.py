"""The columns that a table should have, and how to find them among what people call them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from portal.core.i18n import Language
from portal.formats.tables.grids import Grid

# Only units that the portal uses: a column headed "(kWh)" must not pass for one in MWh.
_UNIT = re.compile(r"\s*[(\[](mwh?|(lei|ron)(/mwh)?|utc)[)\]]\s*$", re.IGNORECASE)


def simplified(text: str) -> str:
    """Without case, diacritics, spaces or punctuation."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text.casefold()) if letter.isalnum())


def stated_unit(heading: str) -> str | None:
    """The one in brackets at its end, in small letters."""
    found = _UNIT.search(heading)
    return found[1].lower() if found else None


@dataclass(frozen=True)
class Column:
    name: str
    other_names: tuple[str, ...] = ()
    """The Romanian name first: templates use it."""
    required: bool = True
    numeric: bool = False

    def heading(self, language: Language) -> str:
        return self.other_names[0] if language is Language.RO and self.other_names else self.name


def number_column(name: str, *other_names: str, required: bool = True) -> Column:
    return Column(name, other_names, required, numeric=True)


# A table gives `start`, or else a `day` with an `interval` number or a time of day.
TIME_COLUMNS = (
    Column("start", ("început", "început interval", "ora", "time", "timestamp"), required=False),
    Column("day", ("zi", "ziua", "data", "date", "zi de livrare", "delivery day"), required=False),
    Column("interval", ("nr interval", "număr interval", "interval number"), required=False),
)


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int
    cells: Sequence[str]
    names: Sequence[str | None]
    """The column that each cell names, if any."""

    @property
    def known(self) -> set[str]:
        return set(filter(None, self.names))


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]

    @cached_property
    def _names(self) -> Mapping[str, str]:
        return {
            simplified(name): column.name
            for column in self.columns
            for name in (column.name, *column.other_names)
        }

    def name_of(self, cell: str) -> str | None:
        return self._names.get(simplified(_UNIT.sub("", cell)))

    def headers(self, grids: Sequence[Grid]) -> list[Header]:
        """Each grid's likeliest header, the best first."""
        found = [
            max(
                (
                    Header(grid, row, cells, [self.name_of(cell) for cell in cells])
                    for row, cells in grid.head
                ),
                key=lambda header: len(header.known),
            )
            for grid in grids
            if grid.head
        ]
        return sorted(found, key=lambda header: -len(header.known))

    def missing(self, known: set[str]) -> list[str]:
        absent = [column.name for column in self.columns if column.required and column.name not in known]
        needs_time = TIME_COLUMNS[0] in self.columns
        has_time = "start" in known or {"day", "interval"} <= known
        return ["start", *absent] if needs_time and not has_time else absent
