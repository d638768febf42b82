"""Rounds are counted by hand here. `tests/faults/test_workers.py` kills and freezes real processes."""

import threading
from contextlib import contextmanager

import pytest
from dbos import DBOS

from benchmarks.harness import eventually
from portal.jobs.takeover import SILENT_ROUNDS, Watch
from portal.jobs.worker import configure
from portal.store.base.database import Database


class Killed(BaseException):
    pass


@pytest.fixture
def launched(empty_database_url):
    """A new worker each time, on the same tables. Yields how to queue its one workflow."""

    @contextmanager
    def launched(body):
        configure(Database(empty_database_url).engine.url)
        workflow = DBOS.workflow(name="work")(lambda: body())
        try:
            DBOS.launch()
            DBOS.register_queue("work", polling_interval_sec=0.05)
            yield lambda: DBOS.enqueue_workflow("work", workflow)
        finally:
            DBOS.destroy(destroy_registry=True)

    return launched


def look(watch, rounds):
    for _ in range(rounds):
        watch.look()


def test_dbos_leaves_a_dead_workers_work_undone_until_the_watch_has_counted_its_silence(launched):
    began, watch = threading.Event(), Watch()

    def die():
        began.set()
        raise Killed

    with launched(die) as enqueue:
        dead, abandoned = DBOS.executor_id, enqueue().workflow_id
        assert began.wait(60)

    with launched(lambda: "done") as enqueue:
        assert enqueue().get_result(polling_interval_sec=0.05) == "done"
        look(watch, SILENT_ROUNDS)
        status = DBOS.get_workflow_status(abandoned)
        assert (status.status, status.executor_id) == ("PENDING", dead)
        watch.look()
        assert eventually(lambda: DBOS.get_workflow_status(abandoned).output) == "done"


def test_a_slow_worker_keeps_its_work_and_work_that_it_has_lost_is_run_again(launched):
    own, others, runs, losing = Watch(), Watch(), [], threading.Event()

    def run_long_then_be_lost():
        with own.vouching():
            runs.append(threading.current_thread())
            if len(runs) == 1 and losing.wait(60):
                raise Killed
            return "done"

    with launched(run_long_then_be_lost) as enqueue:
        handle = enqueue()
        eventually(lambda: runs)
        for _ in range(2 * SILENT_ROUNDS):
            own.look()
            others.look()
        status = handle.get_status()
        assert (status.status, status.recovery_attempts) == ("PENDING", 1)

        losing.set()
        assert eventually(lambda: own.look() or handle.get_status().output) == "done"
    assert len(runs) == 2
