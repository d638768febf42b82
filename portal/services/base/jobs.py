"""One attempt at a queued job, behind a fence.

A worker that is taken for dead may only be frozen or cut off, and go on later. So each start counts as a new
attempt, and only the latest may write.
"""

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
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
    job_id: int
    number: int

    @staticmethod
    @abstractmethod
    def table() -> type[J]: ...

    @classmethod
    def waiting(cls, portal: Portal, silence: timedelta = SILENCE) -> dict[int, int]:
        """The jobs that need an attempt unless one is under way. Their ranks put the oldest first."""
        table = cls.table()
        query = select(table).where(col(table.status).in_(UNFINISHED)).order_by(col(table.id))
        with portal.database.reading() as session:
            return {
                job.id: job.id for job in session.exec(query) if _may_start(job, portal.clock() - silence)
            }

    @classmethod
    def take_up(cls, portal: Portal, job_id: int, silence: timedelta = SILENCE) -> bool:
        """Makes the next attempt, which shuts out the earlier ones. Returns whether the job needed one."""
        with portal.database.writing() as session:
            job, now = session.get(cls.table(), job_id), portal.clock()
            if job is None or not _may_start(job, now - silence):
                return False
            job.status, job.attempts, job.steps_done = JobStatus.RUNNING, job.attempts + 1, 0
            job.alive_at = now
        _log.info("Job started", extra={"facts": {"job": job.public_id, "attempt": job.attempts}})
        try:
            cls(portal, job_id, job.attempts)._run()
        except _OvertakenError:
            _log.info("Job given up to a later run", extra={"facts": {"job": job.public_id}})
        except Exception:
            _log.exception("%s was interrupted, and will start again", job.public_id)
        return True

    @classmethod
    def take_up_all(cls, portal: Portal, silence: timedelta = SILENCE) -> int:
        """Here and now, where no worker runs. Returns how many it took up."""
        return sum(cls.take_up(portal, number, silence) for number in cls.waiting(portal, silence))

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
            yield call, call.get(self.table(), self.job_id)

    @contextmanager
    def writing(self) -> Iterator[tuple[Call, J]]:
        with self.portal.database.writing(giving_way=True) as session:
            call = self.portal.call(session, THE_PORTAL)
            job = call.get(self.table(), self.job_id)
            if job.status not in UNFINISHED or job.attempts != self.number:
                raise _OvertakenError
            job.alive_at = call.now
            yield call, job

    def count_step(self) -> None:
        with self.writing() as (_, job):
            job.steps_done += 1

    def _run(self) -> None:
        if self.number > MOST_ATTEMPTS:
            message = msg("The run was interrupted too many times. The cause is in the server's log.")
            return self._fail(Refusal(Problem(Code.INTERNAL, message)))
        try:
            with self.writing() as (call, job):
                self.begin(call, job)
            self.work()
        except Refusal as refused:
            self._fail(refused)

    def _fail(self, refused: Refusal) -> None:
        with self.writing() as (call, job):
            job.status, job.problems = JobStatus.FAILED, written(refused.problems)
            self.failed(call, job)


def _may_start(job: Job, quiet_since: datetime) -> bool:
    return job.status in UNFINISHED and (job.alive_at is None or job.alive_at <= quiet_since)


def written(problems: Iterable[Problem]) -> list[dict[str, str]]:
    return [{"code": each.code, **in_each_language(each)} for each in problems]
