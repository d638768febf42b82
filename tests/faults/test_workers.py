"""Two workers on one queue. One is held in the middle of its work, and then killed, frozen or stopped."""

import signal
import sqlite3
import threading
import time
from contextlib import ExitStack, closing

import pytest

from benchmarks.harness import eventually
from portal.jobs.takeover import SILENT_ROUNDS
from portal.jobs.worker import ROUND_SECONDS
from portal.services.base.settings import Settings
from portal.services.settlement.jobs import run_settlements
from portal.store.settlement.runs import Settlement
from tests.support.neighbours import LOOPBACK, receiver
from tests.support.topics.invoices import entries, post_note

pytestmark = pytest.mark.faults

on_both = pytest.mark.parametrize("kind", ["sqlite", "postgresql"])

# A real worker whose settlements, once worked out, wait for a file to appear.
HELD = """
import pathlib, runpy, time
from portal.services.settlement import jobs
work_out = jobs.work_out
def work_out_and_wait(*arguments):
    steps = work_out(*arguments)
    pathlib.Path({folder!r}, "worked out").touch()
    while not pathlib.Path({folder!r}, "go on").exists():
        time.sleep(0.05)
    return steps
jobs.work_out = work_out_and_wait
runpy.run_module("portal", run_name="__main__")
"""


def errors(*workers):
    return [line for worker in workers for line in worker.log() if line["level"] == "error"]


def freeze(market, worker):
    """SQLite cannot take its lock from a frozen process, so it is frozen while it holds none."""
    database = market.portal.database
    with database.writing(), ExitStack() as stack:
        if database.is_sqlite:
            jobs = stack.enter_context(closing(sqlite3.connect(f"{database.engine.url.database}-jobs", 60)))
            jobs.execute("BEGIN IMMEDIATE")
        worker.freeze()


@pytest.fixture
def mid_settlement(new_market, start, tmp_path):
    """A market, the worker that is in the middle of settling it, and an idle one. Then checks the ledger."""
    markets = []

    def mid_settlement(kind):
        market, undisturbed = new_market(kind), new_market(kind)
        for each in (market, undisturbed):
            each.short_delivery()
            each.tso.do("settlementStart", month="2024-06")
        run_settlements(undisturbed.portal)
        busy = start(market, "worker", program=HELD.format(folder=str(tmp_path)))
        eventually((tmp_path / "worked out").exists)
        markets.extend([market, undisturbed])
        return market, busy, start(market, "worker")

    yield mid_settlement
    market, undisturbed = markets
    assert entries(market) == entries(undisturbed) != []
    # A regularisation note and an information note for each of two providers.
    assert market.tso.nodes("notes(withSuperseded: true)", "version") == [{"version": 1}] * 4


def attempts_when_done(market):
    eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}])
    with market.portal.database.reading() as session:
        return session.get_one(Settlement, 1).attempts


@on_both
def test_a_frozen_workers_settlement_is_taken_over_and_it_writes_nothing_when_it_thaws(
    kind, mid_settlement, tmp_path
):
    market, busy, idle = mid_settlement(kind)
    freeze(market, busy)
    assert attempts_when_done(market) == 2

    (tmp_path / "go on").touch()
    busy.process.send_signal(signal.SIGCONT)
    eventually(lambda: busy.logged("Job given up"))
    idle.process.terminate()
    assert idle.process.wait(60) == 0
    # It is a worker like any other again.
    market.tso.do("settlementStart", month="2024-06")
    eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}] * 2)
    busy.process.terminate()
    assert busy.process.wait(60) == 0
    assert errors(busy, idle) == []


def test_a_worker_that_is_told_to_stop_leaves_its_settlement_to_another(mid_settlement):
    market, busy, idle = mid_settlement("sqlite")
    busy.process.terminate()
    assert busy.process.wait(60) == 0
    assert attempts_when_done(market) == 2
    assert errors(busy, idle) == idle.logged("A worker has fallen silent") == []


def test_two_workers_share_the_queue_and_neither_takes_from_the_other(mid_settlement, tmp_path):
    market, busy, idle = mid_settlement("postgresql")
    market.tso.do("settlementStart", month="2024-05")
    eventually(lambda: market.tso.nodes("settlements", "status")[1] == {"status": "DONE"})
    time.sleep(1.5 * SILENT_ROUNDS * ROUND_SECONDS)
    (tmp_path / "go on").touch()
    eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}] * 2)
    started = [[line["job"] for line in worker.logged("Job started")] for worker in (busy, idle)]
    assert started == [["settlement_1"], ["settlement_2"]]


@on_both
def test_a_webhook_whose_sender_is_killed_is_sent_again_by_another(kind, new_market, start, monkeypatch):
    monkeypatch.setenv("PORTAL_WEBHOOK_NETWORKS", LOOPBACK)
    market, arrived, killed = new_market(kind), threading.Event(), threading.Event()
    with receiver() as hook, market.served_with(settings=Settings()) as allowing:
        hook.meanwhile = lambda: arrived.set() or killed.wait(60)
        allowing.provider.do("webhookCreate", url=hook.url, topics=["NOTES"])
        for month in ("2024-01", "2024-02"):
            post_note(market.portal, "receivable 100", month=month)
        doomed = start(market, "worker")
        assert arrived.wait(60)
        doomed.kill()
        killed.set()
        start(market, "worker")
        eventually(lambda: market.provider.nodes("deliveries", "status") == [{"status": "DELIVERED"}] * 2)
    assert hook.subjects() == ["note_1", "note_1", "note_2"]
    first, again, _ = (request.headers["Webhook-Id"] for request in hook.requests)
    assert first == again
