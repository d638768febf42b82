"""The period of one row, from all that the row and its table say about it. What disagrees is refused."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from portal.core.errors import quoted
from portal.core.i18n import Text, msg
from portal.core.intervals import DAY, HOUR, MINUTE, day_of
from portal.formats.tables.cells import NOTHING, stripped
from portal.formats.tables.meaning import time_headings as columns
from portal.formats.tables.meaning.claims import disagreement
from portal.formats.tables.meaning.conventions import BadTime, Conventions, agreed
from portal.formats.tables.meaning.statements import Statement, Topic
from portal.formats.tables.meaning.zones import BUCHAREST, CENTRAL_EUROPE, UNIVERSAL, Zone
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.times import EVENING, Stamp, comes_twice, instants

_NUMBER = re.compile(r"(?:(?:id|q|qh|i|interval) ?)?([+-]?\d{1,3})(?:[.,]0*)?", re.ASCII | re.IGNORECASE)
_AS_PROGRAMS_WRITE = re.compile(r"20\d\d-\d\d-\d\dT[012]\d:\d\d(?::00)?(?:Z|\+0\d:00)", re.ASCII)
# In a spreadsheet's column of times, midnight is a whole number.
_MIDNIGHTS = {"0": "0:00", "1": "24:00"}
_SECOND = timedelta(seconds=1)


class Period(NamedTuple):
    start: datetime
    end: datetime | None
    """None unless the table says how long the row lasts."""


@dataclass(frozen=True)
class Meaning:
    choices: Sequence[Period]
    """Two in the hour that the clocks repeat."""
    zone: Zone
    words: str
    numbered: tuple[date, int] | None = None
    """The day and the interval's number, where the row gives no time."""
    named: Zone | None = None
    """The zone that the row itself names."""
    is_named_in_cell: bool = False
    lag: timedelta = timedelta()
    """How long after its start the row's time is: it may be labelled by its end."""

    @property
    def start(self) -> datetime:
        """The earlier, if there are two."""
        return self.choices[0].start


class _Said(NamedTuple):
    """A start or an end, and the cell that gives it."""

    stamp: Stamp
    column: str
    words: str


def meaning_of(cells: Mapping[str, str], conventions: Conventions) -> Meaning:
    """Raises BadTime."""
    # A month from a program has thousands of times, and nothing else to weigh them against.
    if conventions.is_start_alone and _AS_PROGRAMS_WRITE.fullmatch(cell := cells[columns.START]):
        with suppress(ValueError):
            written = datetime.fromisoformat(cell)
            return Meaning([Period(written.astimezone(UTC), None)], Zone(written.tzinfo or UTC), cell)
    return _Row({name: stripped(cell) for name, cell in cells.items()}, conventions).meaning()


def looks_like_ends(words: str) -> Text:
    return msg(
        "With “{value}”, the times look like the ends of intervals. If they are, call their column “end”.",
        value=quoted(words),
    )


class _Row:
    def __init__(self, cells: Mapping[str, str], conventions: Conventions) -> None:
        self._cells, self._table = cells, conventions
        self._remarks = conventions.remarks(cells)
        self._length = self._stated(conventions.main, Topic.LENGTH)
        self._day: date | None = None
        self._number: int | None = None
        self._hour: int | None = None
        """From a column of whole hours, as it is written there."""
        self._starts: list[_Said] = []
        self._ends: list[_Said] = []
        for name in (columns.DAY, columns.INTERVAL, columns.START, columns.END, columns.OTHER_START):
            if cells.get(name, "") not in ("", *NOTHING):
                self._take(name, cells[name])

    def meaning(self) -> Meaning:
        if self._hour is not None:
            return self._from_hour(self._hour)
        if not (said := [*self._starts, *self._ends]):
            if self._number is None:
                raise BadTime(self._table.main, msg("This cannot be empty."))
            return self._numbered(self._number, columns.INTERVAL, self._stated_length)
        if (
            not self._starts
            and self._number is None
            and not self._table.says_ends
            and self._table.main != columns.END
        ):
            raise BadTime(self._table.main, msg("This cannot be empty."))
        choices = self._from_start() if self._starts else self._from_end()
        if self._number is not None:
            choices = [self._with_number(self._number, choices, said[0])]
        first = said[0]
        remarked = [each.value for each in self._remarks if isinstance(each.value, Zone)]
        return Meaning(
            choices,
            self._zone(first.column) or first.stamp.zone or BUCHAREST,
            first.words,
            named=first.stamp.zone or next(iter(remarked), None),
            is_named_in_cell=bool(first.stamp.zone),
            lag=timedelta() if self._starts else self._length_at(choices[0].start),
        )

    def _take(self, name: str, cell: str) -> None:
        table = self._table
        if name == columns.INTERVAL and (number := _NUMBER.fullmatch(cell)):
            self._number = int(number[1])
        elif name not in table.first_hours:
            self._take_time(
                name, cell, *table.written(name, _MIDNIGHTS.get(cell, cell) if self._day else cell)
            )
        elif {columns.START, columns.END} <= table.first_hours.keys():
            self._take_time(name, cell, *table.written(name, f"{cell}:00"))
        else:
            self._hour = int(cell)

    def _take_time(self, name: str, cell: str, first: Stamp, last: Stamp | None) -> None:
        is_end = not last and (name == columns.END or self._table.says_ends)
        if name == columns.DAY:
            self._day = first.day
        if first.clock is None:
            if name == columns.DAY:
                return
            if self._day not in (None, first.day) and name != columns.END:
                raise BadTime(name, disagreement(str(self._day), cell))
            # A day alone stands for its midnight, unless a number goes with it.
            if name == columns.START and self._number is not None:
                self._day = first.day
                return
            # To one writer it is the last day, and to another the first that is left out.
            if is_end and not self._table.has_clocks(name):
                cause = msg(
                    "“{value}” is a day with no time. Give the time at which it ends.", value=quoted(cell)
                )
                raise BadTime(name, cause)
        if name == columns.END and (words := self._cells.get(columns.END_DAY)):
            day = self._table.written(columns.END_DAY, words)[0].day
            if first.day not in (None, day):
                raise BadTime(name, disagreement(words, cell))
            first = replace(first, day=day)
        (self._ends if is_end else self._starts).append(_Said(first, name, cell))
        if last:
            self._ends.append(_Said(last, name, cell))

    def _stated(self, column: str, topic: Topic) -> Statement | None:
        return agreed(
            column,
            [each for each in self._remarks if each.topic is topic] + self._table.stated(column, topic),
        )

    def _zone(self, column: str) -> Zone | None:
        stated = self._stated(column, Topic.ZONE)
        return stated.value if stated and isinstance(stated.value, Zone) else None

    @property
    def _stated_length(self) -> timedelta | None:
        return self._length.value if self._length and isinstance(self._length.value, timedelta) else None

    def _length_at(self, instant: datetime) -> timedelta:
        return self._stated_length or self._table.interval(day_of(instant))

    def _day_for(self, column: str) -> date:
        """For a time or a number that has none of its own."""
        if not self._day:
            if columns.DAY in self._cells:
                raise BadTime(columns.DAY, msg("This cannot be empty."))
            cause = msg("“{value}” has no day. Add a column “day”.", value=quoted(self._cells[column]))
            raise BadTime(column, cause)
        if column != columns.OTHER_START:
            agreed(
                column,
                [each for name in (columns.DAY, column) for each in self._table.stated(name, Topic.ZONE)],
            )
        return self._day

    def _instants(self, said: _Said, day: date | None = None, *, is_end: bool = False) -> list[datetime]:
        """When the clocks show that time, in the zone that the cell and the table agree on."""
        stamp = replace(said.stamp, day=said.stamp.day or day or self._day_for(said.column))
        wall = _rounded_up(stamp.wall) if is_end else stamp.wall

        def in_zone(zone: Zone) -> list[datetime]:
            # An interval may end at the very time that the clocks skip.
            if is_end and not zone.instants(wall) and (just_before := zone.instants(wall - _SECOND)):
                return [just_before[0] + _SECOND]
            try:
                return instants(wall, zone, said.words)
            except BadCell as bad:
                raise BadTime(said.column, bad.cause) from None

        zone = self._zone(said.column)
        found = in_zone(stamp.zone or zone or BUCHAREST)
        if stamp.zone and zone and not (found := [each for each in found if each in in_zone(zone)]):
            stated = self._stated(said.column, Topic.ZONE)
            raise BadTime(said.column, disagreement(said.words, stated.words if stated else ""))
        return found

    def _from_start(self) -> list[Period]:
        first, *others = self._starts
        if first.stamp.clock == DAY:
            raise BadTime(first.column, looks_like_ends(first.words))
        starts, day = self._instants(first), first.stamp.day or self._day_for(first.column)
        for other in others:
            same = self._instants(other, day + _days_between(first.stamp, other.stamp) * DAY)
            if not (starts := [each for each in starts if each in same]):
                raise BadTime(other.column, disagreement(first.words, other.words))
        self._check_day(first, starts[0])
        choices = self._lasting(starts, first)
        for end in self._ends:
            if not (ranged := list(self._ending(starts, day, first, end))):
                raise BadTime(end.column, msg("The end must come after the start."))
            if not (choices := [each for each in ranged if {each, Period(each.start, None)} & set(choices)]):
                raise BadTime(end.column, disagreement((self._length or self._ends[0]).words, end.words))
        return choices

    def _lasting(self, starts: Sequence[datetime], said: _Said) -> list[Period]:
        if not (length := self._stated_length):
            return [Period(start, None) for start in starts]
        # A table of hours has no row at a quarter past.
        for stated in self._table.stated(said.column, Topic.LENGTH):
            if starts[0].minute * MINUTE % length:
                raise BadTime(said.column, disagreement(stated.words, said.words))
        return [Period(start, start + length) for start in starts]

    def _check_day(self, said: _Said, start: datetime) -> None:
        """A day beside a whole time is the one that is written in it, or the day of delivery."""
        delivery = (zone.wall(start).date() for zone in (BUCHAREST, CENTRAL_EUROPE))
        if self._day and said.stamp.day and self._day not in (said.stamp.day, *delivery):
            raise BadTime(said.column, disagreement(str(self._day), said.words))

    def _ending(self, starts: Sequence[datetime], day: date, first: _Said, last: _Said) -> Iterator[Period]:
        opens, closes = first.stamp.clock or timedelta(), last.stamp.clock or timedelta()
        is_overnight = not closes or (opens >= EVENING and closes < DAY / 2)
        end = replace(
            last.stamp,
            day=last.stamp.day or day + is_overnight * DAY,
            zone=last.stamp.zone or first.stamp.zone,
        )
        by_the_clock = _rounded_up(end.wall) - replace(first.stamp, day=day).wall
        # In the repeated hour, people write 03:45-04:00 both times.
        is_one_clock = self._zone(first.column) == self._zone(last.column) and end.zone is first.stamp.zone
        if is_one_clock and timedelta() < by_the_clock <= HOUR:
            yield from (Period(start, start + by_the_clock) for start in starts)
            return
        ends = self._instants(last._replace(stamp=end), is_end=True)
        if len(ends) > 1 and by_the_clock > HOUR:
            raise BadTime(last.column, comes_twice(last.words))
        for start in starts:
            if later := [each for each in ends if each > start]:
                yield Period(start, later[0])

    def _from_end(self) -> list[Period]:
        last, *others = self._ends
        ends = self._instants(last, is_end=True)
        if not last.stamp.day and not last.stamp.clock:
            if self._number is not None:
                ends = self._instants(last, self._day_for(last.column) + DAY)
            elif not self._table.midnight_opens_the_day:
                cause = msg(
                    "“{value}” may end that day or the one before. Write 24:00.", value=quoted(last.words)
                )
                raise BadTime(last.column, cause)
        if other := next((each for each in others if self._instants(each, is_end=True) != ends), None):
            raise BadTime(other.column, disagreement(last.words, other.words))
        length = self._length_at(ends[0] - _SECOND)
        self._check_day(last, ends[0] - length)
        return self._lasting([end - length for end in ends], last)

    def _from_hour(self, hour: int) -> Meaning:
        """Hours that run to 24 are counted as intervals are; those from 0 are the clock's."""
        ((column, first),) = self._table.first_hours.items()
        said = _Said(Stamp(None, hour * HOUR), column, self._cells[column])
        if first is None or (not first and (column == columns.END or self._table.says_ends)):
            cause = msg(
                "“{value}” may be the hour that starts then, or the one that ends then. Write it as "
                "07:00-08:00.",
                value=quoted(said.words),
            )
            raise BadTime(column, cause)
        if first:
            whole = self._numbered(hour, column, HOUR)
        else:
            choices = [Period(start, start + HOUR) for start in self._instants(said)]
            whole = Meaning(choices, self._zone(column) or BUCHAREST, said.words)
        if self._number is None and not (self._starts or self._ends):
            if self._length and self._stated_length != HOUR:
                raise BadTime(column, disagreement(self._length.words, said.words))
            return whole
        # The row has a finer time too, which must lie in that hour.
        self._hour = None
        finer = self.meaning()
        if all(not each.start <= finer.start < each.start + HOUR for each in whole.choices):
            raise BadTime(column, disagreement(said.words, finer.words))
        return finer

    def _numbered(self, number: int, column: str, length: timedelta | None) -> Meaning:
        day, zone = self._day_for(column), self._zone(column) or BUCHAREST
        step = length or self._table.interval(day)
        first, last = (_midnight(each, zone) for each in (day, day + DAY))
        count = (last - first) // step
        if not 1 <= number <= count:
            cause = msg(
                "The intervals of {day} run from 1 to {last}; there is no {number}.",
                day=day,
                last=count,
                number=number,
            )
            raise BadTime(column, cause)
        start = first + (number - 1) * step
        return Meaning(
            [Period(start, start + length if length else None)], zone, self._cells[column], (day, number)
        )

    def _with_number(self, number: int, choices: Sequence[Period], said: _Said) -> Period:
        """The number picks among the choices. Beside a time in UTC, it counts from a market's midnight."""
        zones = [self._zone(columns.INTERVAL) or BUCHAREST]
        if (said.stamp.zone or self._zone(said.column)) == UNIVERSAL:
            zones += [BUCHAREST, CENTRAL_EUROPE]
        elif said.stamp.zone:
            zones.append(said.stamp.zone)
        for zone in zones:
            for start, end in choices:
                lengths = {self._table.interval(day_of(start)), *([end - start] if end else [])}
                since_midnight = start - _midnight(zone.wall(start).date(), zone)
                if any(since_midnight == (number - 1) * length for length in lengths):
                    return Period(start, end)
        cause = msg(
            "Interval {number} and the time “{value}” disagree. If the times are ends, call their "
            "column “end”.",
            number=number,
            value=quoted(said.words),
        )
        raise BadTime(said.column, cause)


def _midnight(day: date, zone: Zone) -> datetime:
    return datetime.combine(day, time.min, zone.clock).astimezone(UTC)


def _days_between(first: Stamp, other: Stamp) -> int:
    """The same time in another zone may fall on the day before or after."""
    return round(((first.clock or timedelta()) - (other.clock or timedelta())) / DAY)


def _rounded_up(wall: datetime) -> datetime:
    """Some end a period with its last minute or second: 08:14, or 08:14:59."""
    closed = wall.replace(second=0) + MINUTE
    return closed if wall.second in (0, 59) and closed.minute % 5 == 0 else wall
