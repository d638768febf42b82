"""Deadlines, written as an order writes them: `2 working days after issued_at`."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from portal.core.errors import quoted
from portal.core.i18n import msg
from portal.core.intervals import CET, HOUR, MARKET_ZONE, MINUTE, add_months, day_of, end_of, start_of
from portal.core.working_days import add_working_days
from portal.engine.expressions import RuleMistake

_ZONES = {None: MARKET_ZONE, "CET": CET}
_CLOCK_UNITS = {"minute": MINUTE, "hour": HOUR}
_SENTENCE = re.compile(
    r"(?P<count>\d{1,3}) (?P<unit>minute|hour|day|working day|week|month)s?"
    r" (?P<side>before|after) (?P<event>\w+)(?: at (?P<time>(?:[01]\d|2[0-3]):[0-5]\d)(?: (?P<zone>CET))?)?",
    re.ASCII,
)


def working_days_in(text: str) -> int:
    """0 if the text is no deadline, or counts something else."""
    parts = _SENTENCE.fullmatch(" ".join(text.split()))
    return int(parts["count"]) if parts and parts["unit"] == "working day" else 0


@dataclass(frozen=True)
class Deadline:
    count: int
    unit: str
    after: bool
    event: str
    at: time | None

    @classmethod
    def parse(cls, text: str) -> "Deadline":
        parts = _SENTENCE.fullmatch(" ".join(text.split()))
        if not parts or (parts["time"] and parts["unit"] in _CLOCK_UNITS):
            cause = msg(
                "“{text}” is not a deadline such as “2 working days after issued_at”.", text=quoted(text)
            )
            raise RuleMistake(cause)
        at = (
            time.fromisoformat(parts["time"]).replace(tzinfo=_ZONES[parts["zone"]]) if parts["time"] else None
        )
        return cls(int(parts["count"]), parts["unit"], parts["side"] == "after", parts["event"], at)

    def instant(self, event: date | datetime) -> datetime:
        """Days run to 24:00 when counted forward, and from 00:00 when counted back."""
        count = self.count if self.after else -self.count
        edge = end_of if self.after else start_of
        if self.unit in _CLOCK_UNITS:
            return (event if isinstance(event, datetime) else edge(event)) + count * _CLOCK_UNITS[self.unit]
        day = self._shift(day_of(event) if isinstance(event, datetime) else event, count)
        return datetime.combine(day, self.at).astimezone(UTC) if self.at else edge(day)

    def _shift(self, day: date, count: int) -> date:
        match self.unit:
            case "working day":
                return add_working_days(day, count)
            case "week":
                return day + timedelta(weeks=count)
            case "month":
                return add_months(day, count)
        return day + timedelta(days=count)
