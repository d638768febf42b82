"""Instants are UTC and periods half-open; days and months are those of Bucharest."""

import calendar
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

MARKET_ZONE = ZoneInfo("Europe/Bucharest")
# The clock of the coupled European markets, whose day starts at 01:00 in Bucharest.
CET = ZoneInfo("Europe/Brussels")
DAY = timedelta(days=1)
HOUR = timedelta(hours=1)
MINUTE = timedelta(minutes=1)
# Keeps date arithmetic far from the ends of the calendar, and catches two-digit years.
YEARS = range(1990, 2200)
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
NEVER = datetime(YEARS[-1], 1, 1, tzinfo=UTC)


# A month's million rows have only a few thousand instants.
@lru_cache(maxsize=8192)
def day_of(instant: datetime) -> date:
    return instant.astimezone(MARKET_ZONE).date()


def local_time(day: date, hour: int, minute: int = 0) -> datetime:
    """The instant at which Bucharest's clocks first show this."""
    return datetime.combine(day, time(hour, minute), MARKET_ZONE).astimezone(UTC)


def start_of(day: date) -> datetime:
    return local_time(day, 0)


def end_of(day: date) -> datetime:
    return start_of(day + DAY)


def last_moment_before(end: datetime) -> datetime:
    """A term that ends at 24:00 ends on the day before that instant's own."""
    return end - timedelta.resolution


def starts_an_interval(instant: datetime, length: timedelta) -> bool:
    return not (instant - start_of(day_of(instant))) % length


def add_months(day: date, months: int) -> date:
    """A day that the target month lacks becomes its last one."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def format_instant(instant: datetime) -> str:
    """`2025-07-31T21:00Z`, with seconds only where there are some."""
    precision = "auto" if instant.second or instant.microsecond else "minutes"
    return instant.astimezone(UTC).replace(tzinfo=None).isoformat(timespec=precision) + "Z"


def parse_instant(text: str) -> datetime:
    instant = datetime.fromisoformat(text)
    if instant.tzinfo is None or instant.year not in YEARS:
        raise ValueError(text)
    return instant.astimezone(UTC)


def parse_day(text: str) -> date:
    day = date.fromisoformat(text)
    if day.year not in YEARS:
        raise ValueError(text)
    return day


@dataclass(frozen=True, order=True)
class Month:
    """A delivery month."""

    year: int
    number: int

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    @classmethod
    def parse(cls, text: str) -> "Month":
        if not re.fullmatch(r"\d{4}-\d{2}", text):
            raise ValueError(text)
        return cls.of(parse_day(f"{text}-01"))

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"

    @property
    def first_day(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def days(self) -> list[date]:
        length = calendar.monthrange(self.year, self.number)[1]
        return [self.first_day + offset * DAY for offset in range(length)]

    @property
    def start(self) -> datetime:
        return start_of(self.first_day)

    @property
    def end(self) -> datetime:
        return start_of(add_months(self.first_day, 1))
