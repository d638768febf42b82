"""A table's rows in time: the checks that need all of them, and how they fit the market's intervals."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, TypeVar, cast

from portal.core.errors import Code
from portal.core.feedback import note_time_zone
from portal.core.i18n import Text, msg
from portal.core.intervals import MINUTE, day_of, start_of
from portal.engine.rulebook import Rulebook
from portal.formats.tables.faults import with_other_rows
from portal.formats.tables.meaning import time_headings as columns
from portal.formats.tables.meaning.claims import heed_asides
from portal.formats.tables.meaning.conventions import BadTime, Conventions, columns_about_time
from portal.formats.tables.meaning.habits import unstated_habits
from portal.formats.tables.meaning.periods import Meaning, Period, meaning_of
from portal.formats.tables.meaning.repeated_hour import passes, tells_seasons_apart
from portal.formats.tables.meaning.statements import Topic
from portal.formats.tables.meaning.zones import BUCHAREST
from portal.formats.tables.times import comes_twice
from portal.market.base.calendar import alignment_problems

if TYPE_CHECKING:
    from portal.formats.tables.reading import Table

T = TypeVar("T")

MOST_ADDED_INTERVALS = 100_000


@dataclass(frozen=True)
class Spread:
    """Rows as intervals: one that lasts longer stands for each of its own."""

    starts: list[datetime]
    indexes: Sequence[int] | None = None

    def __call__(self, column: list[T]) -> list[T]:
        return column if self.indexes is None else [column[index] for index in self.indexes]


class Timeline:
    """Works on each different time once. A row at fault gets a complaint, and stands as None."""

    def __init__(self, table: "Table", rules: Rulebook) -> None:
        self._table, self._rules = table, rules
        self._names = names = columns_about_time(table)
        self._meanings: dict[Any, Meaning] = {}
        self._settled: dict[int, Period] = {}
        """By a row's index, in the repeated hour."""
        rows = {
            key: dict(zip(names, key if len(names) > 1 else [key], strict=True))
            for key in dict.fromkeys(self._keys())
        }
        self._conventions = conventions = Conventions(table, rules, list(rows.values()))
        self._column = conventions.main
        if general := list(conventions.faults()):
            for fault in general:
                table.complain(*fault)
            return
        faults = {}
        for key, cells in rows.items():
            try:
                meaning = meaning_of(cells, conventions)
                self._interval(meaning.start)
                self._meanings[key] = meaning
                note_time_zone((meaning.named or meaning.zone).clock)
            except BadTime as bad:
                faults[key] = bad
        self._complain(faults)
        if not faults:
            for habit in unstated_habits(table, conventions, self._meanings):
                row = table.header.row if habit.key is None else self._first_row(habit.key)
                (table.complain if habit.is_fault else table.warn)(row, self._column, habit.cause)
        if any(each.zone is BUCHAREST for each in self._meanings.values()):
            heed_asides(table, Topic.ZONE, BUCHAREST, str(BUCHAREST.clock))
        self._settle_repeated_hour()
        self._check_alignment()

    def starts(self) -> list[datetime]:
        """For values that belong to one interval, such as energy."""
        self._refuse_where(lambda period: self._count(period) != 1, self._not_one_interval)
        return self._by_row(lambda period: period.start)

    def periods(self) -> tuple[list[datetime], list[datetime | None]]:
        """Starts, and the ends of the rows that last longer than one interval."""
        self._refuse_where(lambda period: not self._count(period), self._not_one_interval)
        ends = self._by_row(lambda period: period.end if self._count(period) > 1 else None)
        return self._by_row(lambda period: period.start), ends

    def spread(self) -> Spread:
        """For values that hold as long as their row lasts, such as power."""
        starts, ends = self.periods()
        longer = {index: end for index, end in enumerate(ends) if end}
        if not longer:
            return Spread(starts)
        table = self._table
        spread: list[datetime] = []
        indexes: list[int] = []
        for index, start in enumerate(starts):
            own = [start]
            while index in longer and (later := own[-1] + self._interval(own[-1])) < longer[index]:
                own.append(later)
                if len(spread) + len(own) > len(starts) + MOST_ADDED_INTERVALS:
                    cause = msg("The rows stand for more than {limit} intervals.", limit=MOST_ADDED_INTERVALS)
                    table.complain(table.row_numbers[index], self._column, cause, Code.TOO_LARGE)
                    return Spread(starts)
            spread += own
            indexes += [index] * len(own)
        first, *others = (table.row_numbers[index] for index in longer)
        table.warn(
            first,
            None,
            with_other_rows(msg("The row stands for each interval from its start to its end."), others),
        )
        return Spread(spread, indexes)

    def _keys(self) -> Iterable[Any]:
        own = [self._table.written(name) for name in self._names]
        return own[0] if len(own) == 1 else zip(*own, strict=True)

    def _by_row(self, part: Callable[[Period], T]) -> list[T]:
        parts = {key: part(meaning.choices[0]) for key, meaning in self._meanings.items()}
        values = list(map(parts.get, self._keys()))
        for index, period in self._settled.items():
            values[index] = part(period)
        return cast(list[T], values)

    def _complain(self, faults: Mapping[Any, BadTime]) -> None:
        for row, key in zip(self._table.row_numbers, self._keys(), strict=True) if faults else ():
            if bad := faults.get(key):
                self._table.complain(row, bad.column, bad.cause, bad.code)

    def _refuse_where(self, is_wrong: Callable[[Period], bool], cause: Callable[[Period], Text]) -> None:
        column = columns.END if columns.END in self._table else self._column
        periods = {key: meaning.choices[0] for key, meaning in self._meanings.items()}
        self._complain({key: BadTime(column, cause(each)) for key, each in periods.items() if is_wrong(each)})

    def _first_row(self, key: Any) -> int:
        return next(row for row, own in zip(self._table.row_numbers, self._keys(), strict=True) if own == key)

    def _interval(self, start: datetime) -> timedelta:
        return self._conventions.interval(day_of(start))

    def _count(self, period: Period) -> int:
        """Of the intervals that it covers; 0 unless they are whole."""
        if period.end is None:
            return 1
        count, rest = divmod(period.end - period.start, self._interval(period.start))
        return 0 if rest else count

    def _not_one_interval(self, period: Period) -> Text:
        assert period.end
        return msg(
            "The row lasts {length} min, but an interval has {minutes}. Give a row for each interval, "
            "with its own values.",
            length=(period.end - period.start) // MINUTE,
            minutes=self._interval(period.start) // MINUTE,
        )

    def _settle_repeated_hour(self) -> None:
        table, meanings = self._table, self._meanings
        if not (days := {day_of(each.start) for each in meanings.values() if len(each.choices) > 1}):
            return
        near = {key: each for key, each in meanings.items() if day_of(each.start) in days}
        rows = [(index, near[key]) for index, key in enumerate(self._keys()) if key in near]
        names = [
            table.cells(each.name)
            for each in table.layout.columns
            if each.name in table and each.names_a_series
        ]
        picks = dict(
            passes(
                [[period.start + meaning.lag for period in meaning.choices] for _, meaning in rows],
                [tuple(cells[index] for cells in names) for index, _ in rows],
                repeats=table.layout.repeats,
            )
        )
        is_strict = tells_seasons_apart(list(meanings.values()))
        for place, (index, meaning) in enumerate(rows):
            if place in picks or (is_strict and meaning.named and meaning.named.summer is False):
                self._settled[index] = meaning.choices[picks.get(place, -1)]
            elif len(meaning.choices) > 1:
                table.complain(table.row_numbers[index], self._column, comes_twice(meaning.words))

    def _check_alignment(self) -> None:
        """Quarter-hours can be tried under an hourly edition, with a warning; other times fit no edition."""
        faults, warned = {}, False
        for key, meaning in self._meanings.items():
            start = meaning.start
            if not (start - start_of(day_of(start))) % self._interval(start):
                continue
            for problem in alignment_problems(self._rules.on(day_of(start)), start):
                if all(any(alignment_problems(other, start)) for other in self._rules.editions.values()):
                    faults[key] = BadTime(self._column, problem.message)
                elif not warned:
                    warned = True
                    cause = msg(
                        "{problem} Each row is taken as an interval of its own.", problem=problem.message
                    )
                    self._table.warn(self._first_row(key), self._column, cause)
        self._complain(faults)
