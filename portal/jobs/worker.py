"""Runs queues and schedules on DBOS.

The market's rows say what is to be done, and DBOS decides who does it and when. A row is handed over only
after its commit, and again for as long as it waits with no workflow. So DBOS's tables hold nothing that
cannot be made again, and a database that was restored or upgraded needs no step of its own.
"""

import logging
import sqlite3
import threading
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from uuid import uuid4

from dbos import DBOS, EnqueueOptions, ScheduleInput
from sqlalchemy import URL

from portal.core.clock import system_clock
from portal.jobs.takeover import SILENT_ROUNDS, Watch
from portal.jobs.work import Queue, Schedule
from portal.store.base.database import client_patience

ROUND_SECONDS = 1.0

_HOURLY = "35 0 * * * *"
_HISTORY = timedelta(hours=1)
_BATCH = 1000
_LAST_PRIORITY = 2**31 - 1
_RETRY_SECONDS = 5
_SAFEGUARD_SECONDS = 90
_GRACE_SECONDS = 30
_LOOKING_SECONDS = 0.2
# Seldom, as each round wakes the queues that have work.
_POLLING_SECONDS = 10

_log = logging.getLogger("portal")


@dataclass(frozen=True)
class Worker:
    market: URL
    queues: Sequence[Queue]
    schedules: Sequence[Schedule]
    stopping: threading.Event
    _watch: Watch = field(default_factory=Watch, init=False)

    def run(self) -> None:
        """Until it is told to stop."""
        try:
            self._launch()
            hand_overs = [partial(_hand_over, queue) for queue in self.queues]
            # DBOS fires no moment twice, so a schedule is silent for as long as the clock was once ahead.
            triggers = [partial(DBOS.trigger_schedule, each.name) for each in self.schedules]
            # Apart, so that this process shows that it lives while a hand-over waits for a turn to write.
            threads = [
                self._repeating(ROUND_SECONDS, [self._watch.look]),
                self._repeating(ROUND_SECONDS, hand_overs),
                self._repeating(_SAFEGUARD_SECONDS, triggers),
            ]
            for thread in threads:
                thread.join()
        finally:
            DBOS.destroy(destroy_registry=True, workflow_completion_timeout_sec=_GRACE_SECONDS)

    def _launch(self) -> None:
        configure(self.market)
        for queue in self.queues:
            self._define_queued(queue)
        schedules = [*self.schedules, Schedule("forget", _HOURLY, _forget)]
        timetable = [self._define_scheduled(schedule) for schedule in schedules]
        # Not a queue that only others can serve, such as e-mail where no mail server is set.
        DBOS.listen_queues([each.name for each in self.queues] + [each.name for each in schedules])
        DBOS.launch()
        for queue in self.queues:
            DBOS.register_queue(
                queue.name, worker_concurrency=queue.at_once, polling_interval_sec=_POLLING_SECONDS
            )
        for schedule in schedules:
            # So that a long run is not joined by the next ones.
            DBOS.register_queue(schedule.name, worker_concurrency=1)
        DBOS.apply_schedules(timetable)

    def _define_queued(self, queue: Queue) -> None:
        @DBOS.workflow(name=queue.name)
        def workflow(number: int) -> None:
            self._perform(partial(queue.perform, number), queue.is_seen_through)

    def _define_scheduled(self, schedule: Schedule) -> ScheduleInput:
        @DBOS.workflow(name=schedule.name)
        def workflow(scheduled_at: datetime, context: object) -> None:
            self._perform(schedule.perform, is_seen_through=True)

        return {
            "schedule_name": schedule.name,
            "workflow_fn": workflow,
            "schedule": schedule.cron,
            "queue_name": schedule.name,
        }

    def _perform(self, work: Callable[[], object], is_seen_through: bool) -> None:
        """In a thread of its own: a process cannot end before DBOS's have, and a job may take minutes."""
        if self.stopping.is_set():
            return
        thread = threading.Thread(target=_logging_errors, args=(work,), name="job", daemon=True)
        with self._watch.vouching():
            thread.start()
            while thread.is_alive() and (is_seen_through or not self.stopping.is_set()):
                thread.join(_LOOKING_SECONDS)

    def _repeating(self, seconds: float, tasks: Sequence[Callable[[], object]]) -> threading.Thread:
        def repeat() -> None:
            while not self.stopping.is_set():
                went_well = [_logging_errors(task) for task in tasks]
                self.stopping.wait(seconds if all(went_well) else _RETRY_SECONDS)

        thread = threading.Thread(target=repeat, name="worker", daemon=True)
        thread.start()
        return thread


def configure(market: URL) -> None:
    DBOS(
        config={
            "name": "portal",
            "system_database_url": _own_tables(market).render_as_string(hide_password=False),
            # With a shared id, each process that starts would take the others' work away.
            "executor_id": uuid4().hex,
            # No workflow has steps to replay, so any release can finish another's.
            "application_version": "1",
            "sys_db_pool_size": 6,
            # A frozen process must have lost its locks by the time that its work is taken over.
            "sys_db_idle_transaction_timeout_sec": SILENT_ROUNDS / 2,
            "enable_otlp": False,
            "log_level": "WARNING",
        }
    )


def _own_tables(market: URL) -> URL:
    """A schema in PostgreSQL. Beside SQLite they get a file, so that they take no turns from the market."""
    if market.get_backend_name() != "sqlite":
        return market.update_query_dict({name: str(value) for name, value in client_patience(market).items()})
    file = f"{Path(market.database or '').resolve()}-jobs"
    with closing(sqlite3.connect(file)) as connection:
        # Or a process that froze while reading would hold up all the others.
        connection.execute("PRAGMA journal_mode = WAL")
    return URL.create("sqlite", database=file)


def _hand_over(queue: Queue) -> None:
    if not (waiting := queue.waiting()):
        return
    queued = DBOS.list_queued_workflows(queue_name=queue.name, load_input=False)
    known = {each.deduplication_id for each in queued}
    for number, rank in waiting.items():
        if str(number) not in known:
            options: EnqueueOptions = {
                "queue_name": queue.name,
                "workflow_name": queue.name,
                "priority": min(1 + rank, _LAST_PRIORITY),
                # One workflow at a time for a row, however many processes hand it over.
                "deduplication_id": str(number),
                "duplication_policy": "return-existing",
            }
            DBOS.enqueue_workflow_with_options(options, number)
    DBOS.wake_queue(queue.name)


def _forget() -> None:
    ended = (system_clock() - _HISTORY).isoformat()
    while old := DBOS.list_workflows(
        completed_before=ended, limit=_BATCH, load_input=False, load_output=False
    ):
        DBOS.delete_workflows([each.workflow_id for each in old])


def _logging_errors(work: Callable[[], object]) -> bool:
    """An error's text may quote a party's data, and DBOS would store it."""
    try:
        work()
    except Exception:
        _log.exception("Background work failed, and will be tried again")
        return False
    return True
