"""Beside a server: queued jobs, deliveries, the hash chain, and the sweep on a DBOS schedule."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import partial

from sqlalchemy import URL

from portal.delivery.courier import Courier
from portal.services.base.running import Portal
from portal.services.events import chain
from portal.services.review.replays.jobs import run_replays
from portal.services.settlement.jobs import run_settlements
from portal.services.sweep import sweep

# Gates close on the minute.
EVERY_MINUTE = "1 * * * * *"

_HOURLY = "35 0 * * * *"
_HISTORY = timedelta(days=1)
_RETRY_SECONDS = 5
_POLL_SECONDS = 1
_CHAIN_SECONDS = 10
_SAFEGUARD_SECONDS = 90

_log = logging.getLogger("portal")


@contextmanager
def running_jobs(portal: Portal, schedule: str = EVERY_MINUTE) -> Iterator[None]:
    """Starts in the background, so that the server does not wait for DBOS. One at a time in a process."""
    stopping = threading.Event()

    def start(name: str, work: Callable[..., None], *arguments: object) -> threading.Thread:
        thread = threading.Thread(target=work, args=(*arguments, stopping), name=name, daemon=True)
        thread.start()
        return thread

    # A thread each, so that no settlement waits for a replay. Not joined: either may be cut off.
    start("settlements", _repeat, partial(run_settlements, portal), _POLL_SECONDS)
    start("replays", _repeat, partial(run_replays, portal), _POLL_SECONDS)
    joined = [
        start("jobs", _work, portal, schedule),
        start("deliveries", _deliver, portal),
        start("chain", _repeat, partial(chain.extend, portal), _CHAIN_SECONDS),
    ]
    try:
        yield
    finally:
        stopping.set()
        for thread in joined:
            thread.join()


def _repeat(run: Callable[[], object], seconds: int, stopping: threading.Event) -> None:
    pause = 0
    while not stopping.wait(pause):
        try:
            run()
            pause = seconds
        except Exception:
            name = threading.current_thread().name
            _log.exception("The %s could not run. Trying again in %s seconds", name, _RETRY_SECONDS)
            pause = _RETRY_SECONDS


def _deliver(portal: Portal, stopping: threading.Event) -> None:
    courier = Courier(portal, stopping)
    _repeat(courier.set_out, _POLL_SECONDS, stopping)
    # What is on its way is seen through, or another process would send it again.
    courier.wait()


def _work(portal: Portal, schedule: str, stopping: threading.Event) -> None:
    from dbos import DBOS

    while not stopping.is_set():
        try:
            # What fell due while no server ran.
            sweep(portal)
            _launch(portal, schedule)
            # DBOS fires no moment twice, so it is silent for as long as the clock has once been ahead.
            while not stopping.wait(_SAFEGUARD_SECONDS):
                sweep(portal)
        except Exception:
            _log.exception("The schedule could not start. Trying again in %s seconds", _RETRY_SECONDS)
            stopping.wait(_RETRY_SECONDS)
        finally:
            DBOS.destroy(destroy_registry=True)


def _launch(portal: Portal, schedule: str) -> None:
    from dbos import DBOS

    DBOS(
        config={
            "name": "portal",
            "system_database_url": _jobs_url(portal.database.engine.url),
            # Any release can finish another's sweep, so all share one version.
            "application_version": "1",
            "sys_db_pool_size": 4,
            "enable_otlp": False,
            "log_level": "WARNING",
        }
    )

    @DBOS.workflow(name="sweep")
    def run_sweep(scheduled_at: datetime, context: object) -> None:
        sweep(portal)

    @DBOS.workflow(name="forget_old_sweeps")
    def forget_old_sweeps(scheduled_at: datetime, context: object) -> None:
        old = DBOS.list_workflows(
            name=["sweep", "forget_old_sweeps"],
            end_time=(scheduled_at - _HISTORY).isoformat(),
            load_input=False,
            load_output=False,
        )
        DBOS.delete_workflows([each.workflow_id for each in old])

    DBOS.launch()
    DBOS.apply_schedules(
        [
            {"schedule_name": "sweep", "workflow_fn": run_sweep, "schedule": schedule, "context": None},
            {
                "schedule_name": "forget",
                "workflow_fn": forget_old_sweeps,
                "schedule": _HOURLY,
                "context": None,
            },
        ]
    )


def _jobs_url(market: URL) -> str:
    """DBOS keeps to its own schema in PostgreSQL. SQLite has no schemas, so it gets its own file."""
    if market.get_backend_name() == "sqlite":
        return f"sqlite:///{market.database}-jobs"
    return market.render_as_string(hide_password=False)
