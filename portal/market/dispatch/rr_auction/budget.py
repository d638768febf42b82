"""How much a run may search. It counts work and not time, so a busy machine gives the same result."""

from decimal import Decimal
from time import monotonic

WORK_PER_SECOND = 10_000_000
"""About what one core gets through. Changing it changes the results of hard books."""

# Once a search has any solution, it leaves this much to those that still have none.
_RESERVED_SHARE = 0.25
# HiGHS can count only whole nodes, and one of them might never end.
_PATIENCE = 20
_LEAST_PATIENCE_SECONDS = 60


class OutOfWork(Exception):
    """The budget is spent."""


class Stalled(Exception):
    """The work takes far too long. A result now would depend on the machine, so there is none."""


class Budget:
    def __init__(self, seconds: Decimal) -> None:
        self._left = int(seconds * WORK_PER_SECOND)
        self._reserved = self._reserve = int(self._left * _RESERVED_SHARE)
        self._gives_up_at = monotonic() + max(_PATIENCE * float(seconds), _LEAST_PATIENCE_SECONDS)
        self.fell_short = False
        """Whether a search has ended before it had proven its result the best."""

    def share_among(self, parts: int) -> None:
        """The next of that many parts may use nearly twice an even share, as most parts need little."""
        shared = max(self._left - self._reserve, 0)
        self._reserved = self._reserve + shared * (parts - 1) // (parts + 1)

    @property
    def spare(self) -> int:
        return max(self._left - self._reserved, 0)

    def left(self, *, optional: bool = False) -> int:
        """Work is `optional` if it only improves on a solution."""
        if (left := self.spare if optional else self._left) <= 0:
            raise OutOfWork
        return left

    def spend(self, work: int) -> None:
        self._left -= work

    def patience_seconds(self) -> float:
        return max(self._gives_up_at - monotonic(), 0)
