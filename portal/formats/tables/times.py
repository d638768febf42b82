"""Days and times as people write them. A time with no offset is Bucharest's."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, tzinfo

from portal.core.errors import quoted
from portal.core.feedback import note_time_zone
from portal.core.i18n import msg
from portal.core.intervals import MARKET_ZONE, YEARS
from portal.formats.tables.numbers import BadCell

_MONTHS_IN_A_YEAR = 12
_DAY = (
    r"(?:(?P<year>\d{4})(?P<mark>[-/.]?)(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)"
    r"|(?P<first>\d\d?)(?P<separator>[-/.])(?P<second>\d\d?)(?P=separator)(?P<last>\d{4}))"
)
_CLOCK = (
    r"(?P<hour>\d\d?):?(?P<minute>\d\d)(?::?(?P<seconds>\d\d)(?:[.,]0+)?)? ?(?P<half>[AP]M)? ?"
    r"(?P<offset>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?"
)
_MOMENT = re.compile(f"{_DAY}(?:(?:T|,? ){_CLOCK})?", re.ASCII | re.IGNORECASE)


class Times:
    """Reads one column. Its other cells say whether `03/04/2026` is in April or in March."""

    def __init__(self, cells: Iterable[str], zone: tzinfo = MARKET_ZONE) -> None:
        self._zone = zone
        slashed = [found for cell in set(cells) if "/" in cell and (found := _match(cell)) and found["last"]]
        self._day_first = any(int(found["first"]) > _MONTHS_IN_A_YEAR for found in slashed)
        self._month_first = any(int(found["second"]) > _MONTHS_IN_A_YEAR for found in slashed)

    def day(self, cell: str) -> date:
        found = _match(cell)
        with suppress(ValueError):
            if found and _clock(found) == time.min:
                return self._day(found)
        raise BadCell(msg("“{value}” is not a day such as 2025-07-31 or 31.07.2025.", value=quoted(cell)))

    def instant(self, cell: str) -> datetime:
        with suppress(ValueError):
            if found := _match(cell):
                moment = datetime.combine(self._day(found), _clock(found))
                if offset := found["offset"]:
                    suffix = "Z" if offset[0].isalpha() else offset
                    stated = datetime.fromisoformat(moment.isoformat() + suffix)
                    note_time_zone(stated.tzinfo)
                    return stated.astimezone(UTC)
                note_time_zone(self._zone)
                return self._local(moment, cell)
        raise BadCell(
            msg("“{value}” is not a time such as 2025-07-31T21:00Z or 01.08.2025 00:00.", value=quoted(cell))
        )

    def _day(self, found: re.Match[str]) -> date:
        if found["year"]:
            year, month, day = int(found["year"]), int(found["month"]), int(found["day"])
        else:
            year, month, day = int(found["last"]), int(found["second"]), int(found["first"])
            if found["separator"] == "/" and day != month:
                if self._day_first == self._month_first:
                    cause = msg(
                        "“{value}” is ambiguous: the day or the month may be first. Write it as 2025-07-31.",
                        value=quoted(found[0]),
                    )
                    raise BadCell(cause)
                if self._month_first:
                    day, month = month, day
        if year not in YEARS:
            raise ValueError(year)
        return date(year, month, day)

    def _local(self, moment: datetime, cell: str) -> datetime:
        early, late = (moment.replace(tzinfo=self._zone, fold=fold).astimezone(UTC) for fold in (0, 1))
        if early < late:
            cause = msg(
                "“{value}” is ambiguous: the clocks go back, so that hour comes twice. Add +03:00 or +02:00.",
                value=quoted(cell),
            )
            raise BadCell(cause)
        if early > late:
            raise BadCell(msg("“{value}” does not exist: the clocks skip that hour.", value=quoted(cell)))
        return early


def is_bare_day(cell: str) -> bool:
    found = _match(cell)
    return bool(found and not found["hour"])


def _match(cell: str) -> re.Match[str] | None:
    return _MOMENT.fullmatch(" ".join(cell.split()))


def _clock(found: re.Match[str]) -> time:
    hour = int(found["hour"] or 0)
    if half := found["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if half.upper() == "PM" else 0)
    return time(hour, int(found["minute"] or 0), int(found["seconds"] or 0))
