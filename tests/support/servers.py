"""Real servers on loopback."""

import re
import socket
import subprocess
import sys
import threading
from contextlib import closing, contextmanager

import httpx
import uvicorn
from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.clock import ManualClock, system_clock
from portal.core.intervals import DAY
from portal.engine.loading import load_rules
from portal.services.base.running import Portal
from portal.store.base.database import Database
from tests.support.market import Market, enter_parties


def http_client(address):
    return httpx.Client(base_url=address, timeout=60, trust_env=False)


@contextmanager
def serving(portal, **options):
    """In a thread, so that the test keeps hold of the clock."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = uvicorn.Server(
            uvicorn.Config(create_app(portal, **options), log_level="warning", ws="websockets-sansio")
        )
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with http_client(f"http://127.0.0.1:{listener.getsockname()[1]}") as http:
                yield http
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def running(*arguments, until, **options):
    """The `portal` command as a process. Yields what it printed up to a line with `until`, and a client."""
    command = [sys.executable, "-m", "portal", *arguments, "--port", "0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    ) as process:
        try:
            printed = ""
            while until not in printed:
                line = process.stdout.readline()
                assert line, f"The command ended early:\n{printed}"
                printed += line
            with http_client(re.search(r"http://[\d.:]+", printed)[0]) as http:
                yield printed, http
        finally:
            process.terminate()


@contextmanager
def shared_market(url, rules):
    """For real processes to work on too. Its own clock is set by hand, to two days ago."""
    with closing(Database(url)) as database:
        database.migrate()
        enter_parties(Portal(database, rules))
        portal = Portal(database, rules, ManualClock(system_clock() - 2 * DAY))
        with TestClient(create_app(portal)) as http:
            yield Market(portal, http)


def reopened(url, now):
    """A test's portal, in another process. The clock stands still there."""
    return Portal(Database(url), load_rules(), ManualClock(now))
