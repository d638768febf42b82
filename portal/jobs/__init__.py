"""The work that goes on beside a server: what is queued, and what is scheduled. DBOS runs both."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from portal.delivery import courier
from portal.jobs.work import Queue, Schedule
from portal.services.base.running import Portal
from portal.services.events import chain
from portal.services.review.replays.jobs import Replaying
from portal.services.settlement.jobs import Settling
from portal.services.sweep import sweep
from portal.store.events.deliveries import Channel

# Gates close on the minute.
EVERY_MINUTE = "1 * * * * *"
STOPPING_SECONDS = 45

_EVERY_TEN_SECONDS = "*/10 * * * * *"
# Few for e-mail: making documents is slow work, and a month's notes all come at once.
_DESTINATIONS_AT_ONCE = {Channel.WEBHOOK: 32, Channel.EMAIL: 2}
_RETRY_SECONDS = 5

_log = logging.getLogger("portal")


@contextmanager
def running_jobs(portal: Portal, schedule: str = EVERY_MINUTE) -> Iterator[None]:
    """Starts in the background, so that the server does not wait for DBOS. One at a time in a process."""
    stopping = threading.Event()
    thread = threading.Thread(target=_work, args=(portal, schedule, stopping), name="jobs", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(STOPPING_SECONDS)


def _work(portal: Portal, schedule: str, stopping: threading.Event) -> None:
    # Here, as DBOS takes most of a second to import.
    from portal.jobs.worker import Worker

    schedules = [
        Schedule("sweep", schedule, partial(sweep, portal)),
        Schedule("chain", _EVERY_TEN_SECONDS, partial(chain.extend, portal)),
    ]
    worker = Worker(portal.database.engine.url, list(_queues(portal, stopping)), schedules, stopping)
    while not stopping.is_set():
        try:
            worker.run()
        except Exception:
            _log.exception("The jobs could not start. Trying again in %s seconds", _RETRY_SECONDS)
            stopping.wait(_RETRY_SECONDS)


def _queues(portal: Portal, stopping: threading.Event) -> Iterator[Queue]:
    """One for each kind, so that no settlement waits for a replay, and no webhook for a letter."""
    yield Queue("settlements", partial(Settling.waiting, portal), partial(Settling.take_up, portal))
    yield Queue("replays", partial(Replaying.waiting, portal), partial(Replaying.take_up, portal))
    for channel in courier.channels(portal):
        yield Queue(
            channel.value,
            partial(courier.waiting, portal, channel),
            partial(courier.serve, portal, stopping=stopping),
            at_once=_DESTINATIONS_AT_ONCE[channel],
            is_seen_through=True,
        )
