"""Sums up the records that a reader made of a file, for whoever sent it.

It goes by the names that all records share: `start` and `end` or a `day`, `unit`, `currency`, and quantities
whose names end in their measure. So it shows what the portal goes on to use, whatever the file's format.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any, TypeVar

from portal.core.feedback import Contents, feedback
from portal.core.files import File
from portal.core.intervals import day_of, end_of, start_of
from portal.engine.rulebook import Rulebook
from portal.formats.tables.reading import Imported
from portal.market.base.calendar import interval_length
from portal.market.base.terms import Currency

T = TypeVar("T")

_MEASURES = {"mw": "MW", "mwh": "MWh"}
_MONEY = {"price", "cost", "revenue", "amount"}


def summarised(rules: Rulebook, file: File, imported: Imported[T]) -> Imported[T]:
    """Tells the sender what was read, and hands it on."""
    rows, told = imported.rows, feedback()
    endings = {name.rpartition("_")[2] for name in _names_in(rows)}
    start, end = _period(rules, rows)
    told.files[file] = Contents(
        # One row can make several records.
        row_count=len(set(imported.row_numbers)) or len(rows),
        start=start,
        end=end,
        units=sorted({code.upper() for code in _values(rows, "unit", "unit_id")}),
        measures=[measure for ending, measure in _MEASURES.items() if ending in endings],
        # Money that names no currency is in lei.
        currencies=sorted(_values(rows, "currency") or ([Currency.RON] if endings & _MONEY else [])),
        time_zones=sorted(told.time_zones),
        warnings=imported.warnings,
    )
    told.time_zones.clear()
    return imported


def _period(rules: Rulebook, rows: Sequence[Any]) -> tuple[datetime | None, datetime | None]:
    if starts := _values(rows, "start"):
        ends = _values(rows, "end")
        # A record with no end lasts for one interval.
        open_ended = _values([row for row in rows if not row.end], "start") if ends else starts
        if open_ended:
            ends.add(_end_of_interval(rules, max(open_ended)))
        return min(starts), max(ends)
    if days := _values(rows, "day", "date"):
        return start_of(min(days)), end_of(max(days))
    return None, None


def _end_of_interval(rules: Rulebook, start: datetime) -> datetime:
    edition = rules.governing(day_of(start))
    return start + interval_length(edition, day_of(start)) if edition else start


def _values(rows: Sequence[object], *names: str) -> set[Any]:
    """The distinct ones, under whichever of these names the records have."""
    return {
        value
        for name in names
        if rows and hasattr(rows[0], name)
        for value in set(map(attrgetter(name), rows))
        if value is not None
    }


def _names_in(rows: Sequence[Any]) -> Iterator[str]:
    """Of the fields that some record fills in, also within a record that it holds."""
    for first in rows[:1]:
        for name in [each.name for each in fields(first)] if is_dataclass(first) else first._fields:
            value = next((each for each in map(attrgetter(name), rows) if each is not None), None)
            if value is not None:
                yield from _names_in([value]) if is_dataclass(value) else [name]
