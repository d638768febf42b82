import os
import re
import resource
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from benchmarks.harness import eventually
from portal.core.clock import system_clock
from portal.services.events.chain import walk
from portal.store.base.events import Event
from tests.support.api import Client, refusal
from tests.support.bursts import Burst
from tests.support.commands import portal
from tests.support.databases import url_of
from tests.support.servers import http_client

pytestmark = pytest.mark.faults

SECOND_START_FAILS = """
import itertools, runpy
from multiprocessing.context import SpawnProcess
from portal.cli import processes

def start(self, real=SpawnProcess.start, tries=itertools.count(1)):
    if self.name == "jobs" and next(tries) == 2:
        raise OSError("Cannot allocate memory")
    real(self)

SpawnProcess.start, processes._RESTART_SECONDS = start, 0.1
runpy.run_module("portal", run_name="__main__")
"""


def unchained_events(market):
    with market.portal.database.snapshot() as session:
        return walk(session, Event, 0).unchained


def has_ended(pid):
    """An orphan stays a zombie where nothing reaps it."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


def is_listening(http):
    with socket.socket() as probe:
        return probe.connect_ex((http.base_url.host, http.base_url.port)) == 0


def has_unfinished_write(market):
    """Servers post their horizon five times a second, so one that stands still is held by a request."""
    now = system_clock()
    return (now - market.portal.arrivals.horizon(now)).total_seconds() > 1.5


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_server_killed_during_a_burst_loses_no_acknowledged_bid_and_retries_double_none(
    kind, new_market, start
):
    market = new_market(kind)
    server, burst = start(market, "serve"), Burst(market)

    burst.through(server.kill, *[server.client()] * 8)

    assert burst.unanswered
    assert burst.refusals == []
    burst.assert_nothing_is_lost_or_doubled(start(market, "serve").client())
    # What the dead server had announced holds nothing up.
    market.portal.arrivals.wait_for_those_before(system_clock())


def test_a_server_that_is_told_to_stop_first_answers_what_it_has_received(new_market, start):
    market = new_market("sqlite")
    server, burst = start(market, "serve"), Burst(market)
    http = server.client()

    with ThreadPoolExecutor() as pool, market.portal.database.writing():
        receipt = pool.submit(burst.send, http, 0)
        eventually(lambda: has_unfinished_write(market))
        server.process.terminate()
        eventually(lambda: not is_listening(http))
        assert server.process.poll() is None

    assert receipt.result().startswith("receipt_")
    assert server.process.wait(60) == 0
    assert burst.stored() == {0: 3}


def test_workers_are_counted_together_replaced_when_killed_and_end_with_their_server(new_market, start):
    server = start(new_market("sqlite"), "serve", "--workers", "2", "--metrics-port", "0")
    http, asked = server.client(), []

    def ask_until_answered_by(count):
        def ask():
            asked.append(
                Client(http, "tso").post(json={"query": "{ viewer { id } }"}, headers={"Connection": "close"})
            )
            return len(answerers()) == count

        eventually(ask)

    def answerers():
        return {line["process"] for line in server.logged("Answered")}

    ask_until_answered_by(2)
    victim = min(answerers())
    eventually(lambda: len(server.logged("Answered")) == len(asked))
    os.kill(victim, signal.SIGKILL)
    ask_until_answered_by(3)
    eventually(lambda: len(server.logged("Answered")) == len(asked))

    (listening,) = server.logged("Metrics")
    assert listening["host"] == "127.0.0.1"
    metrics = httpx.get(f"http://127.0.0.1:{listening['port']}/metrics", trust_env=False).text
    assert f'portal_requests_total{{route="/graphql",status="200"}} {len(asked)}.0' in metrics
    assert re.search(r"^portal_database_up 1", metrics, re.MULTILINE)
    assert "portal_requests" not in http.get("/metrics").text

    server.process.kill()
    eventually(lambda: not is_listening(http))


def test_the_process_of_the_jobs_is_replaced_even_if_that_fails_once_and_ends_with_its_server(
    new_market, start
):
    market = new_market("sqlite")
    server = start(market, "serve", program=SECOND_START_FAILS)
    http, (first,) = server.client(), eventually(lambda: server.logged("Working"))
    os.kill(first["process"], signal.SIGKILL)
    eventually(lambda: server.logged("The process of the jobs could not be started"))
    Client(http, "provider").do("apiKeyCreate", name="Meanwhile")

    eventually(lambda: not unchained_events(market))

    _, second = server.logged("Working")
    server.process.kill()
    eventually(lambda: has_ended(second["process"]))


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_rolling_change_of_rule_files_never_has_two_sets_taking_bids(kind, new_market, start):
    market, edition = new_market(kind), ["--edition", "anre-231-2020"]
    old = start(market, "serve", "--no-jobs").client()
    server = start(market, "serve", "--no-jobs", "--workers", "2", *edition)
    (line,) = eventually(lambda: server.logged("Serving"))
    new = http_client(re.search(r"http://[\d.:]+", line["message"])[0])

    def write(http):
        return Client(http, "provider").do("apiKeyCreate", name="New")

    assert new.get("/readyz").json() == {"status": "unavailable", "fault": "rules"}
    assert write(old)
    assert refusal(write, new).codes == ["UNAVAILABLE"]

    assert portal("accept", "rules", "--database", url_of(market), *edition).exit_code == 0

    assert [old.get("/readyz").status_code, new.get("/readyz").status_code] == [503, 200]
    assert write(new)
    assert refusal(write, old).codes == ["UNAVAILABLE"]


def test_a_server_that_runs_out_of_disk_says_so_loses_nothing_and_recovers(new_market, start):
    market = new_market("sqlite")
    server, burst = start(market, "serve", "--no-jobs"), Burst(market)
    http, unlimited = server.client(), resource.RLIM_INFINITY
    # No file of that one process can now be written beyond its first kilobytes.
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (20_000, unlimited))

    assert refusal(burst.send, http, 0).codes == ["UNAVAILABLE"]
    assert http.get("/readyz").json() == {"status": "unavailable", "fault": "disk"}
    assert burst.stored() == {}

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
    eventually(lambda: http.get("/readyz").is_success)
    assert burst.send(http, 0)
    assert burst.stored() == {0: 3}
