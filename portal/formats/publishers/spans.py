"""Spans of time as publishers write them: `7. 4. 2026 0:00 - 7. 4. 2026 0:15`, with the day first."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from portal.core.errors import quoted
from portal.core.i18n import msg
from portal.core.intervals import CET, HOUR, MARKET_ZONE, YEARS
from portal.formats.tables.numbers import BadCell

_WET = ZoneInfo("Europe/Lisbon")
# In a heading, a name stands for the zone all year. Beside a time, it tells summer from winter.
_ZONES: dict[str, tuple[tzinfo, int]] = {
    "UTC": (UTC, 0),
    "GMT": (UTC, 0),
    "WET": (_WET, 0),
    "WEST": (_WET, 1),
    "CET": (CET, 1),
    "CEST": (CET, 2),
    "EET": (MARKET_ZONE, 2),
    "EEST": (MARKET_ZONE, 3),
}
_NAMES = "|".join(_ZONES)
_ZONE_NAME = re.compile(rf"\b(?:{_NAMES})\b(?: ?[+-] ?\d+(?![\d./]))?")
_MOMENT = (
    r"(?:(\d\d?)[./] ?(\d\d?)[./] ?(\d{4})|(\d{4})-(\d\d)-(\d\d)),? (\d\d?):(\d\d)(?::00)?"
    rf"(?: ?\(?({_NAMES})\)?)?"
)
_SPAN = re.compile(f"{_MOMENT} ?[-\N{EN DASH}\N{EM DASH}] ?{_MOMENT}", re.ASCII)


class Span(NamedTuple):
    start: datetime
    end: datetime


class _Moment(NamedTuple):
    clock: datetime
    """What the clock showed, as if in UTC."""
    instants: Sequence[datetime]
    """None if the clocks skip it, and two if they show it twice."""


def zones_named(text: str) -> set[tzinfo | None]:
    """None stands for one with an offset, such as UTC+2."""
    return {_ZONES[name][0] if name in _ZONES else None for name in _ZONE_NAME.findall(text.upper())}


class Spans:
    """Reads one column. Where the clocks go back, the order of its cells tells the two hours apart."""

    def __init__(self, cells: Sequence[str], zone: tzinfo) -> None:
        self._cells = cells
        self._moments = [_moments(cell, zone) for cell in cells]
        self._settled = self._by_order()

    def at(self, position: int) -> Span:
        cell = quoted(self._cells[position])
        if not (moments := self._moments[position]):
            raise BadCell(
                msg("“{value}” is not a span such as 31.07.2025 08:00 - 31.07.2025 08:15.", value=cell)
            )
        first, last = moments
        if not first.instants:
            raise BadCell(msg("“{value}” does not exist: the clocks skip that hour.", value=cell))
        if not (start := self._settled.get(position) if len(first.instants) > 1 else first.instants[0]):
            cause = msg(
                "“{value}” is ambiguous: the clocks go back. Give that hour twice, in order.", value=cell
            )
            raise BadCell(cause)
        # At a change of the clocks, publishers write an end by the old time or by the new.
        ends = [end for end in (*last.instants, start + (last.clock - first.clock)) if end > start]
        if not ends:
            raise BadCell(msg("The end must be after the start."))
        return Span(start, min(ends))

    def _by_order(self) -> dict[int, datetime]:
        """Empty unless each repeated time comes twice, and the cells then run forward."""
        starts = {at: each[0] for at, each in enumerate(self._moments) if each and each[0].instants}
        seen: Counter[datetime] = Counter()
        settled = {}
        for position, (clock, instants) in starts.items():
            settled[position] = instants[min(seen[clock], len(instants) - 1)]
            seen[clock] += 1
        twice = all(seen[clock] == len(instants) for clock, instants in starts.values() if len(instants) > 1)
        return settled if twice and all(a < b for a, b in pairwise(settled.values())) else {}


def _moments(cell: str, zone: tzinfo) -> tuple[_Moment, _Moment] | None:
    with suppress(ValueError):
        if found := _SPAN.fullmatch(" ".join(cell.upper().split())):
            parts = found.groups("")
            return _moment(parts[: len(parts) // 2], zone), _moment(parts[len(parts) // 2 :], zone)
    return None


def _moment(parts: Sequence[str], zone: tzinfo) -> _Moment:
    *day, hour, minute, name = parts
    year, month, date = map(int, day[2::-1] if day[0] else day[3:])
    since_midnight = timedelta(hours=int(hour), minutes=int(minute))
    if year not in YEARS or int(minute) >= 60 or since_midnight > timedelta(days=1):
        raise ValueError(parts)
    clock = datetime(year, month, date, tzinfo=UTC) + since_midnight
    early, late = (clock.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if name:
        named_zone, hours = _ZONES[name]
        instant = clock - hours * HOUR
        if named_zone != zone or instant not in (early, late):
            raise ValueError(name)
        return _Moment(clock, [instant])
    return _Moment(clock, sorted({early, late}) if early <= late else [])
