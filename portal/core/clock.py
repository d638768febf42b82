"""The time is read at the edge and passed in."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


@dataclass
class ManualClock:
    """Stands still until it is set, so that past months can go through the real services."""

    now: datetime

    def __call__(self) -> datetime:
        return self.now
