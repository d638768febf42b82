"""Runs queued jobs without holding up the market, and takes over those whose process has died.

A process holds a claim on the job that it runs, so nobody takes over from the living, however slow. A claim
can be lost with its connection, so each start also counts as a new attempt, and only the latest may write.
"""

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Generic, TypeVar

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import in_each_language, msg
from portal.services.base.access import THE_PORTAL
from portal.services.base.calls import Call
from portal.services.base.running import Portal
from portal.store.base.jobs import UNFINISHED, Job, JobStatus

J = TypeVar("J", bound=Job)

SILENCE = timedelta(seconds=10)
"""An interrupted job rests this long after its last step, so that a passing fault costs it one attempt."""
MOST_ATTEMPTS = 5

_log = logging.getLogger("portal")


class _OvertakenError(Exception):
    pass


@dataclass(frozen=True)
class Attempt(ABC, Generic[J]):
    portal: Portal
    table: type[J]
    job_id: int
    number: int

    @classmethod
    def take_up(cls, portal: Portal, table: type[J], silence: timedelta) -> int:
        """Runs the jobs that wait, oldest first. Returns how many it took up."""
        with portal.database.reading() as session:
            query = select(table).where(col(table.status).in_(UNFINISHED)).order_by(col(table.id))
            waiting = [
                cls(portal, table, each.id, each.attempts + 1)
                for each in session.exec(query)
                if each.alive_at is None or each.alive_at + silence <= portal.clock()
            ]
        taken = 0
        for attempt in waiting:
            claim = portal.database.presence.claim(table.PREFIX, attempt.job_id)
            with claim as is_ours, suppress(_OvertakenError):
                if is_ours:
                    attempt._start()
                    taken += 1
                    attempt._run()
        return taken

    @abstractmethod
    def begin(self, call: Call, job: J) -> None:
        """Sets the steps that are known beforehand."""

    @abstractmethod
    def work(self) -> None:
        """Ends with the job done. A refusal fails it, and any other error leaves it to a later attempt."""

    @abstractmethod
    def failed(self, call: Call, job: J) -> None: ...

    @contextmanager
    def snapshot(self) -> Iterator[tuple[Call, J]]:
        with self.portal.database.snapshot() as session:
            call = self.portal.call(session, THE_PORTAL)
            yield call, call.get(self.table, self.job_id)

    @contextmanager
    def writing(self, *, starting: bool = False) -> Iterator[tuple[Call, J]]:
        with self.portal.database.writing() as session:
            call = self.portal.call(session, THE_PORTAL)
            job = call.get(self.table, self.job_id)
            if job.status not in UNFINISHED or job.attempts != self.number - starting:
                raise _OvertakenError
            job.alive_at = call.now
            yield call, job

    def count_step(self) -> None:
        with self.writing() as (_, job):
            job.steps_done += 1

    def _start(self) -> None:
        with self.writing(starting=True) as (call, job):
            job.status, job.attempts, job.steps_done = JobStatus.RUNNING, self.number, 0
            self.begin(call, job)
        facts = {"job": self.table.public_id_of(self.job_id), "attempt": self.number}
        _log.info("Job started", extra={"facts": facts})

    def _run(self) -> None:
        if self.number > MOST_ATTEMPTS:
            message = msg("The run was interrupted too many times. The cause is in the server's log.")
            return self._fail(Refusal(Problem(Code.INTERNAL, message)))
        try:
            self.work()
        except Refusal as refused:
            self._fail(refused)
        except _OvertakenError:
            raise
        except Exception:
            _log.exception("%s was interrupted, and will start again", self.table.public_id_of(self.job_id))

    def _fail(self, refused: Refusal) -> None:
        with self.writing() as (call, job):
            job.status, job.problems = JobStatus.FAILED, written(refused.problems)
            self.failed(call, job)


def written(problems: Iterable[Problem]) -> list[dict[str, str]]:
    return [{"code": each.code, **in_each_language(each)} for each in problems]
