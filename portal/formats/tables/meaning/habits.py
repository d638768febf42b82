"""A table may be hourly, or labelled by ends, without saying so. Then only its rows as a whole show it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from datetime import date, time
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from portal.core.i18n import Text, msg
from portal.core.intervals import DAY, HOUR, MINUTE, day_of, end_of, start_of
from portal.formats.tables.meaning.conventions import Conventions
from portal.formats.tables.meaning.periods import Meaning, looks_like_ends
from portal.formats.tables.meaning.time_headings import END, says_start, words_of

if TYPE_CHECKING:
    from portal.formats.tables.reading import Table

_HOURS_THAT_MAKE_A_PATTERN = 6
_SHORTEST_DAY = DAY - HOUR


class Habit(NamedTuple):
    key: Hashable | None
    """Of the time that shows it; None for the heading."""
    cause: Text
    is_fault: bool = True


def unstated_habits(
    table: "Table", conventions: Conventions, meanings: Mapping[Hashable, Meaning]
) -> Iterator[Habit]:
    heading = table.heading(conventions.main)
    unstated = {key: each for key, each in meanings.items() if each.choices[0].end is None}
    if any(each.numbered for each in unstated.values()):
        yield from _of_numbers(conventions, unstated, heading)
    elif unstated:
        yield from _of_whole_hours(conventions, unstated, is_sparse=table.layout.is_sparse)
        if not (conventions.says_ends or END in table or says_start(heading)):
            yield from _of_labels(conventions, unstated)


def _of_numbers(
    conventions: Conventions, meanings: Mapping[Hashable, Meaning], heading: str
) -> Iterator[Habit]:
    keys: dict[date, dict[int, Hashable]] = defaultdict(dict)
    for key, meaning in meanings.items():
        if meaning.numbered:
            keys[meaning.numbered[0]].setdefault(meaning.numbered[1], key)
    hours = {day: {(end_of(day) - start_of(day)) // HOUR, DAY // HOUR} for day in keys}
    could_be_hours = all(max(numbers) <= max(hours[day]) for day, numbers in keys.items())
    is_headed_so = "orar" in words_of(heading)
    for day, numbers in keys.items():
        length, last = conventions.interval(day), max(numbers)
        count = (end_of(day) - start_of(day)) // length
        if (
            length < HOUR
            and could_be_hours
            and (is_headed_so or (last in hours[day] and len(numbers) > last / 2))
        ):
            cause = msg(
                "{day} has {count} intervals, but numbers that run to {last} look hourly. If they are "
                "intervals of {minutes} min, add “({minutes} min)” to the heading; if hours, add “(60 min)”.",
                day=day,
                count=count,
                last=last,
                minutes=length // MINUTE,
            )
            yield Habit(numbers[last], cause)
            return
        if last == DAY // length < count:
            cause = msg(
                "The clocks go back on {day}, so it has {count} intervals, but the table stops at {last}.",
                day=day,
                count=count,
                last=last,
            )
            yield Habit(numbers[last], cause, is_fault=False)


def _of_whole_hours(
    conventions: Conventions, meanings: Mapping[Hashable, Meaning], *, is_sparse: bool
) -> Iterator[Habit]:
    """A few bids may well start on whole hours. A day of them is a table of hours."""
    starts = sorted({period.start for each in meanings.values() for period in each.choices})
    length = conventions.interval(day_of(starts[0]))
    if length == HOUR or len({start.minute for start in starts}) > 1:
        return
    longest = run = 1
    for earlier, later in pairwise(starts):
        run = run + 1 if later - earlier == HOUR else 1
        longest = max(longest, run)
    cause = msg(
        "The rows are an hour apart, but an interval has {minutes} min. Say how long each lasts: add "
        "“({minutes} min)” or “(60 min)” to the heading.",
        minutes=length // MINUTE,
    )
    if longest * HOUR >= _SHORTEST_DAY and not is_sparse:
        yield Habit(None, cause)
    elif longest >= _HOURS_THAT_MAKE_A_PATTERN:
        taken = msg("{problem} Each row is taken as an interval of its own.", problem=cause)
        yield Habit(None, taken, is_fault=False)


def _of_labels(conventions: Conventions, meanings: Mapping[Hashable, Meaning]) -> Iterator[Habit]:
    """Days that run from 00:15 to 00:00 are labelled by their ends."""
    keys = list(meanings)
    by_time = sorted(keys, key=lambda key: meanings[key].start)
    for first, last in ((keys[0], keys[-1]), (by_time[0], by_time[-1])):
        opens, closes = (meanings[key].zone.wall(meanings[key].start) for key in (first, last))
        length = conventions.interval(day_of(meanings[first].start))
        if (opens - length).time() == closes.time() == time.min and len(keys) * length >= _SHORTEST_DAY:
            yield Habit(last, looks_like_ends(meanings[last].words))
            return
