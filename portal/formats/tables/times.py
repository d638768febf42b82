"""Days, times and ranges as people write them. A time with no zone is Bucharest's."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from functools import cached_property

from babel.dates import get_day_names, get_month_names

from portal.core.errors import quoted
from portal.core.i18n import Language, Text, msg
from portal.core.intervals import DAY, HOUR, MARKET_ZONE, MINUTE, YEARS
from portal.formats.tables.meaning.zones import Zone, zone_named
from portal.formats.tables.numbers import BadCell


def _tidy(cell: str) -> str:
    """In small letters, without diacritics, and with single spaces."""
    if not cell.isascii():
        cell = "".join(
            each for each in unicodedata.normalize("NFKD", cell) if not unicodedata.combining(each)
        )
    return " ".join(cell.lower().split())


MONTHS = {"sep": 9, "sept": 9, "noi": 11} | {
    _tidy(name).rstrip("."): number
    for language in Language
    for width in ("wide", "abbreviated")
    for number, name in get_month_names(width, locale=language).items()
}
_WEEKDAYS = {
    _tidy(name).rstrip("."): number
    for language in Language
    for width in ("wide", "abbreviated")
    for number, name in get_day_names(width, locale=language).items()
}
_MONTHS_IN_A_YEAR = 12
_DAYS = [
    re.compile(rf"(?:(?P<weekday>[a-z]+)\.?,? )??{pattern}(?![\d])", re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})(?P<mark>[-/.]|\. )(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?) ?(?P<mark>[-/.]) ?(?P<month>\d\d?) ?(?P=mark) ?(?P<year>\d{4})",
        r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?P<name>[a-z]{3,10})\.?,?[-/ ]?(?P<year>\d{4})",
        # As Excel writes it: 14-Sep-25.
        r"(?P<day>\d\d?)-(?P<name>[a-z]{3,4})\.?-(?P<year>\d\d)",
        r"(?P<name>[a-z]{3,10})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})",
    )
]
_BEFORE_CLOCK = re.compile(r"t|\.?,? (?:- |ora |at |la )?|_")
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:[:.h]?(?P<minute>[0-5]\d)(?::?(?P<second>[0-5]\d)(?:[.,]0+)?)?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?(?: ?[(\[]?(?P<zone>[a-z+−-][a-z\d:/_ +−-]*?)[)\]]?)?",
    re.ASCII,
)
_DASH = re.compile(r" ?(?:-+>?|[‐‑‒–—―−→÷~/]|\.\.\.?) ?| (?:to|pana la|la) ")
_HYPHENATED = re.compile(r"(?P<first>\d\d?:?\d\d(?::?\d\d(?:[.,]0+)?)?) ?-(?P<second>\d\d(?::?\d\d)?)")
_HALF = re.compile(r"\d ?[ap]\.?m\b")
# What looks like an offset west of Greenwich may be the rest of a range: `08:00 - 08:15`.
_LIKE_A_RANGE = re.compile(r"(?:\d|\d ?[ap]\.?m\.?) ?[-−]")
_SERIAL = re.compile(r"(?P<days>\d{5})(?:[.,](?P<fraction>\d{1,20}))?|0[.,](?P<alone>\d{1,20})", re.ASCII)
_SERIAL_ZERO = date(1899, 12, 30)
_LONGEST = 100
_WESTERNMOST = 12 * HOUR
# A range that begins this late may run past midnight.
EVENING = 18 * HOUR


@dataclass(frozen=True)
class Stamp:
    """A day, a time of day or both, as written."""

    day: date | None = None
    clock: timedelta | None = None
    """Since midnight, up to 24:00."""
    zone: Zone | None = None

    @property
    def wall(self) -> datetime:
        assert self.day
        return datetime.combine(self.day, time.min) + (self.clock or timedelta())


Written = tuple[Stamp, Stamp | None]
"""A time, or the two ends of a range."""


class Times:
    """Reads one column. Its other cells say whether `03/04/2026` is in April or in March."""

    def __init__(self, cells: Iterable[str], zone: tzinfo = MARKET_ZONE, *, form: str = "") -> None:
        """`form` is how the table says that it writes days, such as dd/mm/yyyy."""
        self._cells = set(cells)
        self._zone = Zone(zone)
        self._form = form

    def day(self, cell: str) -> date:
        stamp, end = self._parsed(cell) or (Stamp(), None)
        if stamp.day and not stamp.clock and not end:
            return stamp.day
        raise BadCell(msg("“{value}” is not a day such as 2025-07-31 or 31.07.2025.", value=quoted(cell)))

    def instant(self, cell: str) -> datetime:
        stamp, end = self.written(cell)
        if end or not stamp.day:
            raise BadCell(not_a_time(cell))
        zone = stamp.zone or self._zone
        found = instants(stamp.wall, zone, cell)
        if len(found) > 1 and not (stamp.zone and zone.summer is False):
            raise BadCell(comes_twice(cell))
        return found[-1]

    def written(self, cell: str) -> Written:
        if found := self._parsed(cell):
            return found
        raise BadCell(not_a_time(cell))

    def _parsed(self, cell: str) -> Written | None:
        if len(text := _tidy(cell)) > _LONGEST:
            return None
        day, rest = self._split(text)
        if not (hyphenated := _HYPHENATED.fullmatch(rest)):
            stamp = self._stamp(text)
        elif self._is_offset(text, hyphenated, cell):
            stamp = _clock(day, rest)
        elif _are_unlike(hyphenated) and ":" not in rest:
            return None
        else:
            stamp = None
        return (stamp, None) if stamp else self._range(text, len(text) - len(rest))

    def _range(self, text: str, after_day: int) -> Written | None:
        for dash in _DASH.finditer(text, after_day):
            parts = text[: dash.start()], text[dash.end() :]
            first, last = (self._stamp(part, bare_hour=True) for part in parts)
            if not (first and last) or first.clock is None or last.clock is None:
                continue
            # `08:00-08:15 CET` has its zone once, but `11:45-12:00 PM` leaves its start in doubt.
            if len({bool(_HALF.search(part)) for part in parts}) > 1:
                return None
            return replace(first, zone=first.zone or last.zone), replace(last, zone=last.zone or first.zone)
        return None

    def _stamp(self, text: str, *, bare_hour: bool = False) -> Stamp | None:
        if serial := _serial(text):
            return serial
        day, rest = self._split(text)
        if day and not rest:
            return Stamp(day)
        return None if _LIKE_A_RANGE.search(rest) else _clock(day, rest, bare_hour=bare_hour)

    def _split(self, text: str) -> tuple[date | None, str]:
        """The day that a text begins with, and what follows."""
        for pattern in _DAYS:
            if (found := pattern.match(text)) and (day := self._day(found)):
                if found.end() == len(text.rstrip(".")):
                    return day, ""
                if gap := _BEFORE_CLOCK.match(text, found.end()):
                    return day, text[gap.end() :]
        return None, text

    def _day(self, found: re.Match[str]) -> date | None:
        parts = found.groupdict()
        year, day = int(parts["year"]), int(parts["day"])
        month = MONTHS.get(parts["name"], 0) if "name" in parts else int(parts["month"])
        if found.re is _DAYS[2] and day != month and self._is_month_first(found):
            day, month = month, day
        if len(parts["year"]) == len("yy"):
            year += 2000
        with suppress(ValueError):
            named = date(year, month, day)
            if year in YEARS and (not parts["weekday"] or _WEEKDAYS.get(parts["weekday"]) == named.weekday()):
                return named
        return None

    def _is_month_first(self, found: re.Match[str]) -> bool:
        if self._form.startswith(("dd", "zz", "mm", "ll")):
            return self._form.startswith(("mm", "ll"))
        if found["mark"] != "/":
            return False
        day_first, month_first = self._orders
        if day_first == month_first:
            cause = msg(
                "“{value}” is ambiguous: the day or the month may be first. Write it as 2025-07-31.",
                value=quoted(found.string),
            )
            raise BadCell(cause)
        return month_first

    @cached_property
    def _orders(self) -> tuple[bool, bool]:
        """Whether some cell must have its day first, and whether some must have its month first."""
        slashed = [
            found
            for cell in self._cells
            if "/" in cell
            for found in _DAYS[2].finditer(_tidy(cell[:_LONGEST]))
        ]
        first, second = (
            any(int(each[part]) > _MONTHS_IN_A_YEAR for each in slashed) for part in ("day", "month")
        )
        return first, second

    def _is_offset(self, text: str, found: re.Match[str], cell: str) -> bool:
        """`07:00-08:00` is an hour, but `2025-09-14T07:00:00-08:00` is a time in Alaska."""
        as_range, as_offset = _readings(text, found)
        if as_range != as_offset:
            return as_offset and (_is_iso(text, found) or self._hyphens[1] > 1)
        ranges, offsets = self._hyphens
        if not as_range or (ranges and not offsets):
            return False
        if offsets and not ranges:
            return True
        if not _is_iso(text, found) and not offsets:
            return False
        cause = msg(
            "“{value}” is ambiguous: it may be a range, or a time with an offset. Put spaces around the dash "
            "of a range, or write the time in UTC.",
            value=quoted(cell),
        )
        raise BadCell(cause)

    @cached_property
    def _hyphens(self) -> tuple[int, int]:
        """How many cells can only be ranges, and how many can only have an offset."""
        readings = []
        starts = defaultdict(set)
        for text in (_tidy(cell[:_LONGEST]) for cell in self._cells):
            with suppress(BadCell):
                if found := _HYPHENATED.fullmatch(self._split(text)[1]):
                    readings.append(_readings(text, found))
                    if readings[-1][1] and _is_iso(text, found):
                        starts[found["second"]].add(found["first"][-2:])
        # One end after 03:00 and after 03:15 is no end.
        shared = sum(len(minutes) > 1 for minutes in starts.values())
        return readings.count((True, False)), readings.count((False, True)) + shared


def instants(wall: datetime, zone: Zone, cell: str) -> list[datetime]:
    """One, or two in the hour that the clocks repeat."""
    if found := zone.instants(wall):
        return found
    if Zone(zone.clock).instants(wall):
        raise BadCell(
            msg("“{value}” is given in summer time, which does not apply then.", value=quoted(cell))
        )
    raise BadCell(msg("“{value}” does not exist: the clocks skip that hour.", value=quoted(cell)))


def not_a_time(cell: str) -> Text:
    return msg("“{value}” is not a time such as 2025-07-31T21:00Z or 01.08.2025 00:00.", value=quoted(cell))


def comes_twice(cell: str) -> Text:
    return msg(
        "“{value}” is ambiguous: the clocks go back, so that hour comes twice. Add +03:00 or +02:00.",
        value=quoted(cell),
    )


def glance(cell: str) -> Stamp | None:
    """Whether a cell has a day and whether it has a time, whichever of day and month comes first."""
    for form in ("dd", "mm"):
        with suppress(BadCell):
            return Times([], form=form).written(cell)[0]
    return None


def _is_iso(text: str, found: re.Match[str]) -> bool:
    """With a T before the time, or with more digits in the time than in what follows."""
    return text.endswith(f"t{found[0]}") or (found.string != text and _are_unlike(found))


def _are_unlike(found: re.Match[str]) -> bool:
    return len(found["first"].zfill(len("00:00") if ":" in found["first"] else 0)) != len(found["second"])


def _readings(text: str, found: re.Match[str]) -> tuple[bool, bool]:
    """Whether two times around a hyphen make sense as a range, and whether as a time and its offset."""
    first, second = (_clock(None, part, bare_hour=True) for part in found.groups())
    if not (first and second) or first.clock is None or second.clock is None:
        return False, False
    goes_on = second.clock > first.clock or first.clock >= EVENING
    is_western = second.clock <= _WESTERNMOST and not second.clock % HOUR
    return goes_on and not _are_unlike(found), is_western and found.string != text


def _clock(day: date | None, text: str, *, bare_hour: bool = False) -> Stamp | None:
    found = _CLOCK.fullmatch(text)
    if not found or not (found["minute"] or found["half"] or bare_hour):
        return None
    hour = int(found["hour"])
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    clock = timedelta(hours=hour, minutes=int(found["minute"] or 0), seconds=int(found["second"] or 0))
    zone = zone_named(found["zone"]) if found["zone"] else None
    return Stamp(day, clock, zone) if clock <= DAY and (zone or not found["zone"]) else None


def _serial(text: str) -> Stamp | None:
    """A spreadsheet counts in days, and shows the count where a cell has lost its format."""
    found = _SERIAL.fullmatch(text)
    # 0.15 is how some write a quarter past midnight.
    if not found or found["alone"] in ("15", "30", "45"):
        return None
    fraction = found["fraction"] or found["alone"]
    clock = round(Decimal(f"0.{fraction}") * (DAY // MINUTE)) * MINUTE if fraction else None
    if not found["days"]:
        return Stamp(None, clock)
    day = _SERIAL_ZERO + int(found["days"]) * DAY
    if clock == DAY:
        day, clock = day + DAY, timedelta()
    return Stamp(day, clock) if day.year in YEARS else None
