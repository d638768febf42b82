"""The time is read at the edge and passed in."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

Clock = Callable[[], datetime]

TOLERANCE = timedelta(seconds=5)
"""A clock that is kept in step is never off by more."""


def system_clock() -> datetime:
    return datetime.now(UTC)


def seconds_since_boot() -> float:
    """Nobody can set it. On Linux it also counts the time asleep, which `monotonic` there does not."""
    return time.clock_gettime(time.CLOCK_BOOTTIME) if hasattr(time, "CLOCK_BOOTTIME") else time.monotonic()


class SteadyClock:
    """Follows the host's clock through small corrections. Through a jump it goes on counting by itself."""

    def __init__(self, host: Clock = system_clock, seconds: Callable[[], float] = seconds_since_boot) -> None:
        self._host, self._seconds = host, seconds
        self._boot = host() - timedelta(seconds=seconds())

    def __call__(self) -> datetime:
        return self._read()[0]

    @property
    def jump(self) -> timedelta:
        """How far the host's clock is ahead of this one."""
        return self._read()[1]

    def _read(self) -> tuple[datetime, timedelta]:
        # A process that is paused between the readings must not take that for a jump.
        while True:
            before, shown, after = self._seconds(), self._host(), self._seconds()
            if after - before < 1:
                break
        elapsed = timedelta(seconds=after)
        counted = self._boot + elapsed
        if abs(shown - counted) > TOLERANCE:
            return counted, shown - counted
        self._boot = shown - elapsed
        return shown, timedelta(0)


@dataclass
class ManualClock:
    """Stands still until it is set, so that past months can go through the real services."""

    now: datetime

    def __call__(self) -> datetime:
        return self.now
