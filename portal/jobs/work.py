"""The two shapes of background work. Either may be started twice, and must guard its own writes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Queue:
    name: str
    waiting: Callable[[], Mapping[int, int]]
    """The ids of the market's rows that have work to be done, each with a rank. The lowest goes first."""
    perform: Callable[[int], object]
    at_once: int = 1
    """In each process."""
    is_seen_through: bool = False
    """Whether a process that is told to stop waits for it. If not, another process starts it again."""


@dataclass(frozen=True)
class Schedule:
    name: str
    cron: str
    """With seconds first. It also runs at start-up, for what fell due while no process ran."""
    perform: Callable[[], object]
