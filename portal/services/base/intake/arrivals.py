"""Lets whatever acts on a closed gate wait for the requests that came before it, on every server.

A request is stamped in memory, so nothing delays its stamp. A few times a second, each server posts its
horizon: the stamp of its oldest unfinished request or, with none, the time. Once every horizon has reached
a moment, all that was received before that moment has been stored or refused.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy.exc import SQLAlchemyError

from portal.core.clock import Clock
from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import EPOCH
from portal.store.base.presence import LAPSE_SECONDS, Notice, Presence

PATIENCE_SECONDS = 60

_POSTING_SECONDS = 0.2
_LOOKING_SECONDS = 0.05
_TICK = timedelta(microseconds=1)

_log = logging.getLogger("portal")


class MovesAside(BaseException):
    """Unwinds a request, to start it again in another process. No handler of errors must catch it."""


@dataclass(eq=False)
class Arrival:
    at: datetime
    may_write: bool
    """Nothing waits for a request that is known only to read."""
    may_move: bool = False
    """It is in a server that has processes for heavy work, and has changed nothing yet."""

    def let_go(self) -> None:
        """From now on, no gate waits for it."""
        self.may_write = False

    def move_aside(self) -> None:
        """Called before heavy work. It returns only where that work is to be done."""
        if self.may_move:
            raise MovesAside


class Arrivals:
    """One process's unfinished requests."""

    def __init__(self, presence: Presence, clock: Clock) -> None:
        self._presence, self._clock = presence, clock
        self._unfinished: set[Arrival] = set()
        self._stamping, self._posting = threading.Lock(), threading.Lock()
        self._is_announcing = False
        self._notice: Notice | None = None
        self._posted = EPOCH
        self._posted_at = 0.0
        self._unbroken_since = EPOCH
        self.trusts_clock = True
        """If not, this server posts no horizon: one that lags would hold up every other server's gates."""
        self._judge: Callable[[datetime], datetime] | None = None

    @contextmanager
    def receiving(self, *, may_write: bool = True) -> Iterator[Arrival]:
        with self._stamping:
            # Even if the clock is set back, no stamp falls behind a horizon that others have seen.
            arrival = Arrival(max(self._clock(), self._posted), may_write)
            self._unfinished.add(arrival)
        try:
            yield arrival
        finally:
            with self._stamping:
                self._unfinished.remove(arrival)

    @contextmanager
    def announcing(self) -> Iterator[None]:
        """For as long as this process takes requests."""
        stopping = threading.Event()

        def keep_posting() -> None:
            while not stopping.wait(_POSTING_SECONDS):
                self._post()

        self._is_announcing = True
        self._post()
        poster = threading.Thread(target=keep_posting, name="horizon", daemon=True)
        poster.start()
        try:
            yield
        finally:
            stopping.set()
            poster.join()
            with self._posting:
                self._is_announcing = False
                self._take_down()

    @contextmanager
    def judged_by(self, server: Callable[[datetime], datetime]) -> Iterator[None]:
        """For a process that answers one request of a server: only that knows the `moment_to_judge`."""
        self._judge = server
        try:
            yield
        finally:
            self._judge = None

    def wait_for_those_before(self, moment: datetime) -> None:
        """Call it before taking a turn to write, which those requests need."""
        give_up = time.monotonic() + PATIENCE_SECONDS
        while self.horizon(moment) < moment:
            if time.monotonic() > give_up:
                message = msg("Requests that came earlier are still being stored. Try again shortly.")
                raise refusal(Code.UNAVAILABLE, message)
            time.sleep(_LOOKING_SECONDS)

    def horizon(self, at_most: datetime) -> datetime:
        """That of all the servers together."""
        self._post()
        with self._stamping:
            own = self._oldest(at_most)
        return min([own, *(EPOCH + ticks * _TICK for ticks in self._presence.notices())])

    def moment_to_judge(self, received_at: datetime) -> datetime:
        """Asked during a turn to write.

        If this server has been out of the others' sight since then, a gate may have been acted on without
        the request. It then counts as received now, and so is never acknowledged and yet left out.
        """
        if self._judge:
            return self._judge(received_at)
        if not self._is_announcing or (self._post() and self._unbroken_since <= received_at):
            return received_at
        return max(received_at, self._clock())

    def _oldest(self, at_most: datetime) -> datetime:
        return min([at_most, *(each.at for each in self._unfinished if each.may_write)])

    def _post(self) -> bool:
        with self._posting:
            if not self._is_announcing:
                return False
            if not self.trusts_clock:
                self._take_down()
                return False
            with self._stamping:
                self._posted = horizon = max(self._posted, self._oldest(self._clock()))
            began, is_new = time.monotonic(), self._notice is None
            try:
                self._notice = self._notice or self._presence.new_notice()
                self._notice.write((horizon - EPOCH) // _TICK)
            except (SQLAlchemyError, OSError):
                if not is_new:
                    _log.exception("This server has lost touch with the others")
                self._take_down()
                return False
            if is_new or time.monotonic() - self._posted_at > LAPSE_SECONDS / 2:
                self._unbroken_since = self._clock()
            self._posted_at = began
            return True

    def _take_down(self) -> None:
        notice, self._notice = self._notice, None
        if notice:
            with suppress(SQLAlchemyError, OSError):
                notice.close()
