"""The intervals of a delivery day, whose length the edition gives."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of, end_of, format_instant, start_of, starts_an_interval
from portal.engine.editions import Edition

_MINUTES_IN_AN_HOUR = 60


def interval_length(edition: Edition, day: date) -> timedelta:
    minutes = edition.scope({"day": day}).number("interval_minutes")
    # Or a day on which the clocks change would not be a whole number of intervals.
    if not 1 <= minutes <= _MINUTES_IN_AN_HOUR or minutes % 1 or _MINUTES_IN_AN_HOUR % minutes:
        message = msg(
            "An interval of {minutes} min does not divide the hour into whole minutes.", minutes=minutes
        )
        raise Refusal(Problem(Code.BAD_RULES, message, rule="interval_minutes"))
    return int(minutes) * MINUTE


def interval_starts(edition: Edition, day: date) -> list[datetime]:
    """Fewer when the clocks go forward, and more when they go back."""
    first, length = start_of(day), interval_length(edition, day)
    return [first + number * length for number in range((end_of(day) - first) // length)]


def alignment_problems(edition: Edition, start: datetime, field: str = "start") -> Iterator[Problem]:
    length = interval_length(edition, day_of(start))
    if not starts_an_interval(start, length):
        message = msg(
            "{start} does not start an interval of {minutes} min.",
            start=format_instant(start),
            minutes=length // MINUTE,
        )
        rule = edition.rule("interval_minutes")
        yield Problem(Code.INVALID, message, field, rule.id, rule.stated.citation)
