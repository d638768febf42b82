"""The processes behind `portal serve`, `portal demo` and `portal worker`."""

import logging
import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import uvicorn
from uvicorn.supervisors import Multiprocess

from portal.core.memory import collect_seldom
from portal.jobs import STOPPING_SECONDS, running_jobs
from portal.operations.logs import log_as_json
from portal.services.base.health.watch import Watch
from portal.services.base.running import Portal
from portal.web.reception import LONGEST_SOCKET_MESSAGE

if TYPE_CHECKING:
    from starlette.applications import Starlette

GRACE_SECONDS = 30
# A worker that is loading its rules on a busy machine is slow to answer, but not hung.
_HUNG_SECONDS = 60
_LOOKING_SECONDS, _RESTART_SECONDS = 1, 5

_log = logging.getLogger("portal")
_until_exit = ExitStack()


@contextmanager
def watched(portal: Portal, log_level: str, metrics: socket.socket | None = None) -> Iterator[None]:
    """Logs and metrics. It must come before the application is imported, which creates the counters."""
    with ExitStack() as stack:
        if metrics:
            folder = stack.enter_context(TemporaryDirectory(prefix="portal-metrics-"))
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        _start_logging(log_level)
        if metrics:
            from portal.operations.metrics import serving_metrics

            stack.enter_context(serving_metrics(portal, metrics))
            host, port, *_ = metrics.getsockname()
            _log.info("Metrics are on", extra={"facts": {"host": host, "port": port}})
        yield


def serve_alone(app: "Starlette", listener: socket.socket) -> None:
    # Once it has finished its requests, uvicorn raises the signal again, which must not kill the process.
    stopping = _on_stop_signals()
    server = uvicorn.Server(_config(app))
    if not stopping.is_set():
        server.run([listener])


def serve_with_workers(
    open_portal: Callable[[], Portal], log_level: str, listener: socket.socket, workers: int
) -> None:
    """This process only replaces the workers that die, and so has time for the jobs."""
    Multiprocess(_config(_Worker(reopening(open_portal, log_level)), workers), [listener]).run()


def reopening(open_portal: Callable[[], Portal], log_level: str) -> Callable[[], Portal]:
    """Is sent to a new process, and sets that up as this one is."""
    return partial(_reopen, open_portal, log_level)


def _reopen(open_portal: Callable[[], Portal], log_level: str) -> Portal:
    collect_seldom()
    _start_logging(log_level)
    return open_portal()


def work(portal: Portal) -> None:
    stopping = _on_stop_signals()
    with running_jobs(portal):
        _log.info("Working")
        stopping.wait()


@contextmanager
def working_apart(reopen: Callable[[], Portal]) -> Iterator[None]:
    """Runs the jobs in another process, and replaces that if it dies. A thread would slow every request."""
    stopping, spawn = threading.Event(), multiprocessing.get_context("spawn")

    def watch_one() -> None:
        process = spawn.Process(target=_work_for_parent, args=(reopen,), name="jobs")
        process.start()
        while process.is_alive() and not stopping.wait(_LOOKING_SECONDS):
            pass
        process.terminate()
        process.join(STOPPING_SECONDS)
        process.kill()

    def keep_working() -> None:
        while not stopping.is_set():
            try:
                watch_one()
            except OSError:
                # The lack of memory that killed one may also keep the next from starting.
                _log.exception("The process of the jobs could not be started")
            if not stopping.is_set():
                _log.error("The process of the jobs has died, and is started again")
                stopping.wait(_RESTART_SECONDS)

    thread = threading.Thread(target=keep_working, name="jobs", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()


def _work_for_parent(reopen: Callable[[], Portal]) -> None:
    threading.Thread(target=_stop_with_parent, name="parent", daemon=True).start()
    stopping = _on_stop_signals()
    try:
        portal = reopen()
        with Watch(portal).kept(), running_jobs(portal):
            _log.info("Working")
            stopping.wait()
    except Exception:
        _log.exception("The process of the jobs failed")


@dataclass(frozen=True)
class _Worker:
    """Is sent to a new process, and makes the application there."""

    reopen: Callable[[], Portal]

    def __call__(self) -> "Starlette":
        threading.Thread(target=_stop_with_parent, name="parent", daemon=True).start()
        portal = self.reopen()
        from portal.app import create_app

        _until_exit.enter_context(Watch(portal).kept())
        return create_app(portal, announcing=True, reopen=self.reopen)


def _stop_with_parent() -> None:
    """Or the workers of a killed server would keep its port, with nobody running the jobs."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)


def _config(app: "Starlette | _Worker", workers: int = 1) -> uvicorn.Config:
    return uvicorn.Config(
        app,
        factory=isinstance(app, _Worker),
        workers=workers,
        lifespan="on",
        log_config=None,
        access_log=False,
        ws="websockets-sansio",
        ws_max_size=LONGEST_SOCKET_MESSAGE,
        ws_per_message_deflate=False,
        server_header=False,
        timeout_graceful_shutdown=GRACE_SECONDS,
        timeout_worker_healthcheck=_HUNG_SECONDS,
    )


def _start_logging(level: str) -> None:
    from portal.operations.metrics import ErrorCounter

    log_as_json(level)
    logging.getLogger().addHandler(ErrorCounter())


def _on_stop_signals() -> threading.Event:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    return stopping
