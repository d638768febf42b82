"""A process that is stopped, and not killed, while it holds the write lock."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from benchmarks.harness import eventually
from portal.services.base.health import fitness
from portal.store.base import write_lock
from tests.support.databases import url_of
from tests.support.processes import another_process, fault_of

pytestmark = pytest.mark.faults

WRITER = """
import os, signal, sys
from portal.store.base.database import Database

def freeze():
    print("frozen", flush=True)
    os.kill(os.getpid(), signal.SIGSTOP)

with Database(sys.argv[1]).writing() as session:
    session.connection().exec_driver_sql("UPDATE users SET name = 'Frozen'")
    if sys.argv[2] == "within":
        with session.connection().connection.cursor().copy("COPY probes FROM STDIN"):
            freeze()
    else:
        freeze()
"""


@contextmanager
def frozen_writer(market, place="between"):
    """Between two statements, or within one."""
    command = [sys.executable, "-c", WRITER, url_of(market), place]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            assert process.stdout.readline() == b"frozen\n"
            yield process
        finally:
            process.kill()


def write(market):
    return market.provider.do("apiKeyCreate", name="Meanwhile")


@pytest.mark.parametrize("place", ["between", "within"])
def test_on_postgresql_it_loses_the_lock_and_commits_nothing_when_it_wakes(new_market, monkeypatch, place):
    market = new_market()
    monkeypatch.setattr(write_lock, "LAPSE_SECONDS", 1)
    with frozen_writer(market, place) as process:
        assert write(market)
        process.send_signal(signal.SIGCONT)
        assert process.wait(60) == 1
    assert market.provider.get("viewer { name }") == {"name": "provider"}


def test_on_postgresql_a_slow_turn_of_a_living_process_keeps_the_lock(new_market, monkeypatch):
    market = new_market()
    monkeypatch.setattr(write_lock, "LAPSE_SECONDS", 2)
    with another_process(market) as slow, ThreadPoolExecutor() as pool, slow.portal.arrivals.announcing():
        with slow.portal.database.writing() as session:
            waiting = pool.submit(write, market)
            time.sleep(5)
            assert not waiting.done()
            session.connection().exec_driver_sql("UPDATE users SET name = 'Slow'")
        assert waiting.result()
    assert market.provider.get("viewer { name }") == {"name": "Slow"}


def test_on_sqlite_the_others_say_so_until_it_is_killed(new_market, monkeypatch):
    market = new_market("sqlite")
    monkeypatch.setattr(fitness, "STUCK_SECONDS", 1)
    monkeypatch.setattr(write_lock, "WAIT_SECONDS", 1)
    with frozen_writer(market):
        eventually(lambda: fault_of(market) == "write_lock")
        assert market.refuses(write, market).codes == ["UNAVAILABLE"]
    assert fault_of(market) is None
    assert write(market)
    assert market.provider.get("viewer { name }") == {"name": "provider"}
