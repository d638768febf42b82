"""How a table writes its times: what its titles, its headings and its cells as a whole say of them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from portal.core.errors import Code, Refusal, quoted
from portal.core.i18n import Text, msg
from portal.engine.rulebook import Rulebook
from portal.formats.tables.cells import stripped
from portal.formats.tables.meaning.claims import disagreement, not_understood
from portal.formats.tables.meaning.statements import ABOUT_TIME, Statement, Topic
from portal.formats.tables.meaning.time_headings import (
    DAY,
    END,
    END_DAY,
    INTERVAL,
    OTHER_START,
    START,
    TIME_NAMES,
    says_start,
    words_of,
)
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.times import Stamp, Times, Written, glance
from portal.market.base.calendar import interval_length

if TYPE_CHECKING:
    from portal.formats.tables.reading import Table

_LAST_HOUR = 24
_BARE_RANGE = re.compile(r"([0-9]{1,3}) ?[^\w\s.,:]{1,2} ?[0-9]{1,3}")


class BadTime(BadCell):
    def __init__(self, column: str, cause: Text, code: str = Code.BAD_FILE) -> None:
        super().__init__(cause)
        self.column, self.code = column, code


def columns_about_time(table: "Table") -> list[str]:
    """Those of the layout, and any other whose cells give a zone or a length."""
    return [name for name in TIME_NAMES if name in table] + [
        name
        for name, remarks in table.remarks.items()
        if any(each.topic in ABOUT_TIME for stated in remarks.values() for each in stated)
    ]


class Conventions:
    def __init__(self, table: "Table", rules: Rulebook, rows: Sequence[Mapping[str, str]]) -> None:
        """`rows` are the different sets of cells that the table has in its `columns_about_time`."""
        self._table, self._rules, self._rows = table, rules, rows
        self.main = next(name for name in (START, INTERVAL, END) if name in table)
        self._lengths: dict[date, timedelta] = {}
        self._has_clocks: dict[str, bool] = {}
        self._claims = [each for each in table.claims if each.statement.topic in ABOUT_TIME]
        self._stated = {name: self._stated_for(name) for name in TIME_NAMES if name in table}
        self._cells = {name: {stripped(row[name]) for row in rows} - {""} for name in self._stated}
        self._times = {
            name: Times(cells, form=next((str(each.value) for each in self.stated(name, Topic.FORM)), ""))
            for name, cells in self._cells.items()
        }
        self.is_start_alone = columns_about_time(table) == [START] and not self._claims
        self.says_ends = END not in table and bool(self.stated(self.main, Topic.ENDS))
        """Whether the times in a column with a neutral heading are ends."""

    def faults(self) -> Iterable[tuple[int, str | None, Text]]:
        """Of what the table says about all its rows: each with its row and column."""
        table = self._table
        for claim in self._claims:
            if claim.statement.value is None:
                yield claim.row, claim.column, unclear(claim.statement)
        for name in self._stated:
            for topic in (Topic.ZONE, Topic.LENGTH):
                try:
                    agreed(name, self.stated(name, topic))
                except BadTime as bad:
                    yield table.header.row, None, bad.cause
                    return
        if self.says_ends and says_start(heading := table.heading(self.main)):
            yield table.header.row, None, disagreement(self.stated(self.main, Topic.ENDS)[0].words, heading)

    def stated(self, column: str, topic: Topic) -> list[Statement]:
        return [each for each in self._stated.get(column, ()) if each.topic is topic]

    def remarks(self, cells: Mapping[str, str]) -> list[Statement]:
        """What one row's other cells say."""
        found = [
            (name, each)
            for name, own in self._table.remarks.items()
            for each in own.get(cells.get(name, ""), ())
        ]
        for name, each in found:
            if each.value is None:
                raise BadTime(name, unclear(each))
        return [each for _, each in found]

    def interval(self, day: date) -> timedelta:
        if day not in self._lengths:
            try:
                self._lengths[day] = interval_length(self._rules.on(day), day)
            except Refusal as refused:
                column = DAY if self.main == INTERVAL and DAY in self._table else self.main
                raise BadTime(column, refused.problems[0].message, refused.problems[0].code) from None
        return self._lengths[day]

    def written(self, column: str, cell: str) -> Written:
        times = self._times[column]
        if column == INTERVAL and _BARE_RANGE.fullmatch(cell) and not self._intervals_are_hours:
            cause = msg(
                "“{value}” may be hours, or the numbers of intervals. Write it as 07:00-08:00, or give a row "
                "for each interval.",
                value=quoted(cell),
            )
            raise BadTime(column, cause)
        try:
            if column in (DAY, END_DAY):
                with suppress(BadCell):
                    if (found := times.written(cell))[0].day and (found[0].clock or found[1]):
                        return found
                return Stamp(times.day(cell)), None
            return times.written(cell)
        except BadCell as bad:
            raise BadTime(column, bad.cause) from None

    def has_clocks(self, column: str) -> bool:
        """Then a day alone in it is a midnight, as spreadsheets write those."""
        if column not in self._has_clocks:
            self._has_clocks[column] = any(
                stamp and stamp.clock for stamp in map(glance, self._cells[column])
            )
        return self._has_clocks[column]

    @cached_property
    def first_hours(self) -> dict[str, int | None]:
        """For each column of whole hours, whether it counts from 0 or from 1, if its cells show that."""
        found: dict[str, int | None] = {}
        for name in (START, END) if DAY in self._table else ():
            if (cells := self._cells.get(name)) and all(re.fullmatch("[0-9]{1,2}", cell) for cell in cells):
                hours = set(map(int, cells))
                from_zero, from_one = 0 in hours, _LAST_HOUR in hours
                found[name] = None if from_zero == from_one else int(from_one)
        return found

    @cached_property
    def midnight_opens_the_day(self) -> bool:
        """For ends: whether `15.09`, `00:00` closes the 14th, as the table's first and last days show."""
        own = END if END in self._table else self.main
        clocks = defaultdict(set)
        for row in self._rows:
            with suppress(BadCell):
                if day := self.written(DAY, stripped(row[DAY]))[0].day:
                    clocks[day].add(self.written(own, stripped(row[own]))[0].clock)
        return timedelta() not in clocks[min(clocks)] and clocks[max(clocks)] == {timedelta()}

    @cached_property
    def _intervals_are_hours(self) -> bool:
        """Whether `8-9` is an hour, as a heading `Interval orar` or another row's `07-08` shows."""
        ranges = filter(None, map(_BARE_RANGE.fullmatch, self._cells[INTERVAL]))
        return "orar" in words_of(self._table.heading(INTERVAL)) or any(each[1][0] == "0" for each in ranges)

    def _stated_for(self, column: str) -> list[Statement]:
        """A heading's zone is its own column's, and passes to those that name none."""
        zoned = {each.column for each in self._claims if each.statement.topic is Topic.ZONE}
        return [
            each.statement
            for each in self._claims
            if each.statement.value is not None
            and (
                each.column in (None, column)
                or each.statement.topic is not Topic.ZONE
                or not (column in zoned or OTHER_START in (column, each.column))
            )
        ]


def agreed(column: str, stated: Sequence[Statement]) -> Statement | None:
    """The first of statements on one topic, if the rest say the same."""
    if other := next((each for each in stated if each.value != stated[0].value), None):
        raise BadTime(column, disagreement(stated[0].words, other.words))
    return stated[0] if stated else None


def unclear(statement: Statement) -> Text:
    if statement.words.upper() != "CET":
        return not_understood(statement.words)
    return msg(
        "“CET” may be a time zone or a power plant. For the zone, write “CET/CEST”; or else take it out."
    )
