"""Prometheus metrics, on a port of their own and only where asked for.

Each process counts in a file of the folder PROMETHEUS_MULTIPROC_DIR, which must be set before this module
is imported, and a scrape adds the files up. The rest is read from the database, so every host agrees.
"""

import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from wsgiref.simple_server import WSGIRequestHandler

from prometheus_client import CollectorRegistry, Counter, Histogram, make_wsgi_app
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.exposition import ThreadingWSGIServer
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError
from sqlmodel import col, func, select

from portal.services.base.access import THE_PORTAL
from portal.services.base.running import Portal
from portal.services.sweep import TASKS
from portal.store.base.faults import Fault
from portal.store.base.jobs import UNFINISHED
from portal.store.review.replays import Replay
from portal.store.settlement.runs import Settlement

REQUESTS = Counter("portal_requests", "HTTP requests answered.", ["route", "status"])
SECONDS = Histogram("portal_request_seconds", "Time to answer an HTTP request.", ["route"])
ERRORS = Counter("portal_errors", "Errors written to the log.")


class ErrorCounter(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.ERROR)

    def emit(self, record: logging.LogRecord) -> None:
        ERRORS.inc()


class Backlog(Collector):
    def __init__(self, portal: Portal) -> None:
        self._portal = portal

    def collect(self) -> list[Metric]:
        try:
            found = list(self._gauges())
        except SQLAlchemyError:
            found = []
        up = GaugeMetricFamily("portal_database_up", "Whether the database answers.", bool(found))
        return [up, self._faults(), *found]

    def _faults(self) -> Metric:
        faults = GaugeMetricFamily("portal_fault", "What keeps this process from writing.", labels=["fault"])
        found = self._portal.fitness.find_fault()
        for fault in Fault:
            faults.add_metric([fault], found is not None and found.fault is fault)
        return faults

    def _gauges(self) -> Iterator[Metric]:
        jobs = GaugeMetricFamily("portal_jobs_unfinished", "Jobs queued or running.", labels=["kind"])
        due = GaugeMetricFamily("portal_sweep_due", "Rows whose time has come.", labels=["task"])
        with self._portal.database.reading() as session:
            for table in (Settlement, Replay):
                count = session.exec(select(func.count()).where(col(table.status).in_(UNFINISHED))).one()
                jobs.add_metric([table.PREFIX], count)
            call = self._portal.call(session, THE_PORTAL)
            for task in TASKS:
                due.add_metric([task.perform.__name__], len(task.due(call)))
        lag = (call.now - self._portal.arrivals.horizon(call.now)).total_seconds()
        yield from (jobs, due)
        yield GaugeMetricFamily("portal_oldest_write_seconds", "Age of the oldest unfinished write.", lag)


class _Quiet(WSGIRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def serving_metrics(portal: Portal, listener: socket.socket) -> Iterator[None]:
    registry = CollectorRegistry()
    MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    registry.register(Backlog(portal))
    host, port, *_ = listener.getsockname()
    with ThreadingWSGIServer((host, port), _Quiet, bind_and_activate=False) as server:
        server.socket.close()
        server.socket, server.server_name, server.server_port = listener, host, port
        server.setup_environ()
        server.set_app(make_wsgi_app(registry))
        threading.Thread(target=server.serve_forever, name="metrics", daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()
