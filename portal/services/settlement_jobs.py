"""Runs queued settlements without holding up the market, and takes over those whose process has died.

A run reads one snapshot, then stores each step in a transaction of its own. Steps store only what
differs, so a run that starts again posts nothing twice. Each start counts as a new attempt, and only the
latest attempt may write.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import Language, msg
from portal.services.access import THE_PORTAL
from portal.services.calls import Call
from portal.services.parties import tso_id
from portal.services.running import Portal
from portal.services.settlement import UNFINISHED, finish, work_out
from portal.store.settlements import Settlement, SettlementStatus

SILENCE = timedelta(minutes=5)
"""After this long without progress, a run's process counts as dead."""
MOST_ATTEMPTS = 5

_log = logging.getLogger("portal")


class _OvertakenError(Exception):
    pass


def run_settlements(portal: Portal, silence: timedelta = SILENCE) -> int:
    """Returns how many it took up."""
    with portal.database.reading() as session:
        query = select(Settlement).where(col(Settlement.status).in_(UNFINISHED)).order_by(col(Settlement.id))
        waiting = [
            _Attempt(portal, each.id, each.attempts + 1)
            for each in session.exec(query)
            if each.alive_at is None or each.alive_at + silence <= portal.clock()
        ]
    taken = 0
    for attempt in waiting:
        with suppress(_OvertakenError):
            attempt.claim()
            taken += 1
            attempt.run()
    return taken


@dataclass(frozen=True)
class _Attempt:
    portal: Portal
    settlement_id: int
    number: int

    def claim(self) -> None:
        with self._writing(expected=self.number - 1) as (_, settlement):
            settlement.status, settlement.attempts = SettlementStatus.RUNNING, self.number
            settlement.steps, settlement.steps_done = len(settlement.parts), 0

    def run(self) -> None:
        if self.number > MOST_ATTEMPTS:
            message = msg("The run was interrupted too many times. The cause is in the server's log.")
            return self._fail(Refusal(Problem(Code.INTERNAL, message)))
        try:
            self._settle()
        except Refusal as refused:
            self._fail(refused)
        except _OvertakenError:
            raise
        except Exception:
            _log.exception("Settlement %s was interrupted, and will start again", self.settlement_id)

    def _settle(self) -> None:
        with self.portal.database.snapshot() as session:
            call = Call(session, THE_PORTAL, self.portal.rules, self.portal.clock())
            steps = work_out(call, call.get(Settlement, self.settlement_id), self._count_part)
        for step in steps:
            with self._writing(self.number) as (call, settlement):
                step(call)
                settlement.steps = len(settlement.parts) + len(steps)
                settlement.steps_done += 1
        with self._writing(self.number) as (call, settlement):
            finish(call, settlement)

    def _count_part(self) -> None:
        with self._writing(self.number) as (_, settlement):
            settlement.steps_done += 1

    def _fail(self, refused: Refusal) -> None:
        with self._writing(self.number) as (call, settlement):
            settlement.status = SettlementStatus.FAILED
            settlement.problems = [
                {"code": each.code, **{language.value: each.render(language) for language in Language}}
                for each in refused.problems
            ]
            operator_id = settlement.operator_id or tso_id(call)
            call.record("settlement.failed", settlement, operator_id, month=settlement.month)

    @contextmanager
    def _writing(self, expected: int) -> Iterator[tuple[Call, Settlement]]:
        with self.portal.database.writing() as session:
            call = Call(session, THE_PORTAL, self.portal.rules, self.portal.clock())
            settlement = call.get(Settlement, self.settlement_id)
            if settlement.status not in UNFINISHED or settlement.attempts != expected:
                raise _OvertakenError
            settlement.alive_at = call.now
            yield call, settlement
