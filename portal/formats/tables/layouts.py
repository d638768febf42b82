"""The columns that a table should have, and how to find them among what people call them."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from portal.core.i18n import Language
from portal.formats.tables.grids import Grid
from portal.formats.tables.meaning.measures import Measure
from portal.formats.tables.meaning.statements import ABOUT_TIME, Statement, Topic, statements_in, without
from portal.formats.tables.meaning.time_headings import END, START, TIME_NAMES, time_column

_LONGEST_HEADING = 200
_SIGNS = frozenset("€$£%")
_ENDINGS = {
    Topic.ENERGY: ("mwh", "mw"),
    Topic.POWER: ("mw", "mwh"),
    Topic.DURATION: ("minutes",),
    Topic.CURRENCY: ("price", "pret"),
}
# What a column with no measure may say of itself, without its reader looking.
USUAL_UNITS = ("mw", "mwh", "RON")


def simplified(text: str) -> str:
    """Without case, diacritics, spaces or punctuation."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text.casefold()) if letter.isalnum())


@dataclass(frozen=True)
class Column:
    name: str
    other_names: tuple[str, ...] = ()
    """The Romanian name first: templates use it."""
    required: bool = True
    numeric: bool = False
    measure: Measure | None = None

    @property
    def names_a_series(self) -> bool:
        """Such as a unit or a direction: rows that agree in all of these follow one thing through time."""
        return not self.numeric and (self.required or self.name in ("direction", "kind"))

    def heading(self, language: Language) -> str:
        return self.other_names[0] if language is Language.RO and self.other_names else self.name


def number_column(
    name: str, *other_names: str, required: bool = True, measure: Measure | None = None
) -> Column:
    return Column(name, other_names, required, numeric=True, measure=measure)


# The usual headings. `time_column` knows the rest, and those of ends.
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
    units_row: tuple[int, Sequence[str]] | None = None
    """A row under it that gives the columns' units, which `cells` then include."""
    other_sheets: Sequence[Grid] = ()

    @property
    def first_row(self) -> int:
        """The first that can hold data."""
        return (self.units_row[0] if self.units_row else self.row) + 1

    @property
    def known(self) -> set[str]:
        return set(filter(None, self.names))


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]
    repeats: bool = False
    """Whether rows may differ in their numbers alone, as the bids of a unit for one interval do."""
    is_sparse: bool = False
    """Whether it has rows only for the intervals in which something happened."""

    @cached_property
    def by_name(self) -> Mapping[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def is_timed(self) -> bool:
        return TIME_COLUMNS[0] in self.columns

    @cached_property
    def _names(self) -> Mapping[str, str]:
        return {
            simplified(name): column.name
            for column in self.columns
            for name in (column.name, *column.other_names)
        }

    def name_of(self, cell: str) -> str | None:
        return self.understand(cell)[0]

    def understand(self, heading: str) -> tuple[str | None, tuple[Statement, ...]]:
        """The column that a heading names, and what else it states."""
        for reading in _readings(heading) if len(heading) <= _LONGEST_HEADING else ():
            names = [*map(self._names.get, reading.names), reading.time_column if self.is_timed else None]
            for name in names:
                if name and self._can_state(name, reading.stated):
                    return name, reading.stated
        return None, ()

    def _can_state(self, name: str, stated: Sequence[Statement]) -> bool:
        column = self.by_name.get(name)
        if column and column.measure:
            return True
        if self.is_timed and name in TIME_NAMES:
            return all(each.topic in ABOUT_TIME or each.topic is Topic.DURATION for each in stated)
        return all(each.value in USUAL_UNITS for each in stated)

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
        has_time = known & {"start", "end"} or {"day", "interval"} <= known
        return ["start", *absent] if self.is_timed and not has_time else absent


class _Reading(NamedTuple):
    """One way to part a heading into a name and statements."""

    names: Sequence[str]
    time_column: str | None
    stated: tuple[Statement, ...] = ()


# Each cell near the top of a file is tried as a heading of every layout.
@lru_cache(maxsize=1024)
def _readings(heading: str) -> list[_Reading]:
    """The likeliest first."""
    if not heading.strip():
        return []
    # Signs are no part of a simplified name, but `Preț (€)` says something.
    readings = [_Reading([simplified(heading)], None)] if _SIGNS.isdisjoint(heading) else []
    found = statements_in(heading)
    # A name may itself look like a statement, as `min_mw` does, so they are taken off from the end.
    for span in sorted({each.span for each in found}, reverse=True):
        stated = tuple(each for each in found if each.span >= span)
        readings += (_reading(without(heading, stated, leads=leads), stated) for leads in (True, False))
    return [*readings, _Reading([], time_column(heading))]


def _reading(rest: str, stated: tuple[Statement, ...]) -> _Reading:
    """What is left of `aFRR up [kWh]` is a name without its unit, and of `Ora locală` nothing."""
    topics = [each.topic for each in stated]
    stem = simplified(rest).removesuffix("valori").removesuffix("values")
    names = [stem, *(stem + ending for topic in topics for ending in _ENDINGS.get(topic, ()))]
    if not stem and Topic.ENDS in topics:
        return _Reading(names, END, stated)
    if not stem and Topic.ZONE in topics and " " in stated[0].words:
        return _Reading(names, START, stated)
    return _Reading(names, time_column(rest), stated)
