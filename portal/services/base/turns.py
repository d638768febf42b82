"""Keeps turns at the write lock short: long work is planned on a snapshot, and stored if that stands."""

import logging
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Generic, TypeVar

from sqlmodel import Session

from portal.core.clock import Clock
from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.memory import collector_paused
from portal.services.base.calls import Call, OutdatedError, Plan
from portal.services.base.intake.staging import ClaimedError, wait_for
from portal.store.base.database import Database
from portal.store.base.footprints import Reading, watching_reads

T = TypeVar("T")

MOST_TRIES = 3
SHORT_SECONDS = 1.0
"""Steps that are worked out within this time hold nobody up for long, even under the lock."""

_log = logging.getLogger("portal")


class Turns(Generic[T]):
    """One piece of work. `answered` gives its result if someone else has done it, and else None."""

    def __init__(
        self,
        database: Database,
        clock: Clock,
        call_in: Callable[[Session], Call],
        answered: Callable[[Call], T | None],
    ) -> None:
        worked_out: dict[Hashable, object] = {}
        self._call_in: Callable[[Session], Call] = lambda session: replace(
            call_in(session), worked_out=worked_out
        )
        self._database, self._clock, self._answered = database, clock, answered
        self._is_long = False

    def at_once(self, perform: Callable[[Call], T]) -> T:
        """Reads and writes in one turn."""

        def turn() -> T:
            with self._database.writing() as session:
                call = self._call_in(session)
                return perform(call) if (answer := self._answered(call)) is None else answer

        return self._after_claims(turn)

    def planned(self, make_plan: Callable[[Call], Plan[T]]) -> T:
        """Starts again whenever what was read has changed.

        If it keeps changing, the work is done under the lock. But long work of many steps is refused, so
        that nobody can stop the market by changing a figure over and over.
        """
        for _ in range(MOST_TRIES):
            with suppress(OutdatedError):
                return self._after_claims(lambda: self._try(make_plan))
            _log.info("What was read has changed, so the work starts again")
        if self._is_long:
            message = msg("The figures kept changing while they were being worked out. Try again shortly.")
            raise refusal(Code.UNAVAILABLE, message)
        return self.at_once(lambda call: make_plan(call).carry_out(call))

    def _after_claims(self, attempt: Callable[[], T]) -> T:
        while True:
            try:
                return attempt()
            except ClaimedError as claimed:
                token = claimed.token
            wait_for(self._database, self._clock, token)

    def _try(self, make_plan: Callable[[Call], Plan[T]]) -> T:
        began = time.thread_time()
        with self._database.snapshot() as session:
            planning = self._call_in(session)
            if (answer := self._answered(planning)) is not None:
                return answer
            with watching_reads(session) as reading:
                plan = make_plan(planning)
        self._is_long = bool(plan.steps) and time.thread_time() - began > SHORT_SECONDS
        try:
            return self._store(plan, planning, reading)
        finally:
            if plan.undo:
                self._tidy(plan.undo)

    def _store(self, plan: Plan[T], planning: Call, reading: Reading) -> T:
        @contextmanager
        def turn() -> Iterator[Call]:
            with self._database.writing(giving_way=bool(plan.steps)) as session:
                call, period = self._call_in(session), plan.period
                is_alike = call.rules is planning.rules and call.now == planning.now
                if not (is_alike and reading.stands(session, period.start, period.end, plan.provider_id)):
                    raise OutdatedError
                # Each step is dated when it is stored, as those of a queued job are.
                yield replace(call, now=max(call.now, self._clock())) if plan.steps else call
            reading.follow(session)

        # A search for cycles through all that the plan holds would fall within a turn.
        with collector_paused():
            for step in plan.steps:
                with turn() as call:
                    if (answer := self._answered(call)) is not None:
                        return answer
                    step(call)
            with turn() as call:
                return plan.finish(call) if (answer := self._answered(call)) is None else answer

    def _tidy(self, undo: Callable[[Database], None]) -> None:
        """It finds nothing to do after a plan that was finished, whose answer must not be lost to it."""
        try:
            undo(self._database)
        except Exception:
            _log.exception("Unfinished steps could not be taken back, and are left to the sweep")
