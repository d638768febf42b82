"""Heavy requests against one real server. Each is answered or refused by itself, and holds up no one else."""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

import pytest
from sqlmodel import select

from benchmarks import harness, loads
from benchmarks.bid_wait import post
from benchmarks.harness import eventually
from portal.core.clock import system_clock
from portal.core.intervals import DAY, MINUTE, day_of, format_instant, parse_instant, start_of
from portal.services.base.intake.staging import SILENCE
from portal.store.base.staging import Staging
from tests.support.api import Client
from tests.support.databases import SqliteFiles
from tests.support.market import bid, shifted
from tests.support.servers import shared_market

pytestmark = [pytest.mark.faults, pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")]

# It starts at about 200.
MOST_SERVER_MEGABYTES = 600


def megabytes(pid, measure):
    return int(Path(f"/proc/{pid}/status").read_text().partition(f"{measure}:")[2].split()[0]) / 1024


class Served:
    def __init__(self, market, node, http):
        self.market, self.http, self._pid = market, http, node.process.pid
        self._units = {who: market.ready_unit(who) for who in ("provider", "rival")}
        self._quarters = count()

    def bid(self, who="provider", **further):
        """In a quarter-hour of its own."""
        start = start_of(day_of(system_clock()) + 2 * DAY) + next(self._quarters) * 15 * MINUTE
        return bid(self._units[who], format_instant(start), "1", product="RR", **further)

    def takes_a_bid(self):
        return Client(self.http, "provider").do("bidsSubmit", "count", bids=[self.bid()]) == {"count": 1}

    def codes(self, key, body):
        return post(self.http, key, body)[1]

    def workers(self):
        """The processes for heavy requests are the server's grandchildren."""
        parents = {}
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with suppress(OSError):
                parents[int(stat.parent.name)] = int(stat.read_text().rpartition(")")[2].split()[1])
        return [pid for pid, parent in parents.items() if parents.get(parent) == self._pid]

    def signal_workers(self, number):
        for pid in self.workers():
            os.kill(pid, number)

    def peak_megabytes(self):
        return megabytes(self._pid, "VmHWM")

    @contextmanager
    def frozen(self):
        """The next heavy request goes to a process that does not run."""
        assert self.codes(None, loads.slow_check(1)) == []
        self.signal_workers(signal.SIGSTOP)
        try:
            yield
        finally:
            self.signal_workers(signal.SIGCONT)

    def is_waited_for(self):
        now = system_clock()
        return (now - self.market.portal.arrivals.horizon(now)).total_seconds() > 1.5


@pytest.fixture(scope="module")
def _served(rules, tmp_path_factory):
    url = SqliteFiles(tmp_path_factory.mktemp("load")).create()
    with (
        shared_market(url, rules) as market,
        harness.node(url, "serve", "--port", "0", "--no-jobs") as node,
        closing(node.client()) as http,
    ):
        yield Served(market, node, http)


@pytest.fixture
def served(_served):
    yield _served
    assert _served.takes_a_bid()
    assert _served.peak_megabytes() < MOST_SERVER_MEGABYTES


def test_a_draft_whose_numbers_explode_is_refused(served):
    (code,) = served.codes(None, loads.squaring(16))
    assert code not in ("INTERNAL", "INVALID")


def test_a_visitors_drafts_of_many_checks_leave_no_memory_behind(served):
    def ask(number):
        """Five checks of 64 alternatives are the most that a draft may have. The unit fails some of any five."""
        assert post(served.http, None, loads.many_checks(5, 5 * number)) == ({"eligible": False}, [])
        return {pid: megabytes(pid, "VmRSS") for pid in served.workers()}

    first, *_, last = map(ask, range(8))
    # At 4 MB for each check it would be 140.
    assert sum(last.values()) - sum(first.values()) < 40
    assert first.keys() == last.keys()
    assert served.codes(None, loads.many_checks(900)) == ["BAD_RULES"]


def test_a_bid_is_stored_while_six_draft_checks_of_a_visitor_stand_still(served):
    with ThreadPoolExecutor(6) as pool, served.frozen():
        checks = [pool.submit(served.codes, None, loads.slow_check(100)) for _ in range(6)]
        assert all(served.takes_a_bid() for _ in range(5))
        assert not any(each.done() for each in checks)
    assert [each.result() for each in checks] == [[]] * 6


def test_a_long_list_keeps_its_stamp_and_its_place_and_a_rivals_bid_passes_it(served):
    body = loads.submission("bidsSubmit", bids=[served.bid("rival") for _ in range(150)])
    with ThreadPoolExecutor() as pool, served.frozen():
        sending = pool.submit(post, served.http, "rival", body)
        eventually(served.is_waited_for)
        held_at = served.market.portal.arrivals.horizon(system_clock())
        assert served.takes_a_bid()
    receipt = sending.result()[0]["receipt"]
    assert (receipt["count"], parse_instant(receipt["receivedAt"])) == (150, held_at)


def test_two_bids_that_lie_days_apart_are_left_to_another_process(served):
    near = served.bid("rival")
    body = loads.submission("bidsSubmit", bids=[near, near | {"start": shifted(near["start"], days=-400)}])
    with ThreadPoolExecutor() as pool, served.frozen():
        sending = pool.submit(served.codes, "rival", body)
        eventually(lambda: sending.done() or served.is_waited_for())
        assert served.takes_a_bid()
        assert not sending.done()
    assert "GATE_CLOSED" in sending.result()


def test_a_list_whose_process_is_killed_between_its_turns_leaves_nothing_and_can_be_sent_again(served):
    database, rival = served.market.portal.database, Client(served.http, "rival")
    quarters = [served.bid("rival") for _ in range(101)]
    bids = [
        each | {"price": str(400 + pair), "reference": f"L{pair}"} for each in quarters for pair in range(10)
    ]
    body = loads.submission("bidsSubmit", bids=bids, idempotencyKey="long")
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(served.codes, "rival", body)
        while not sending.done():
            # It gives way to each of these turns, so one of them falls between two of its own.
            with database.writing() as session:
                if staging := session.exec(select(Staging)).first():
                    served.signal_workers(signal.SIGKILL)
                    staging.alive_at -= SILENCE
                    break
            time.sleep(0.002)
        assert sending.result() == ["UNAVAILABLE"]
    assert rival.nodes('bids(reference: "L0")', "id") == []
    assert post(served.http, "rival", body)[0]["receipt"]["count"] == 1010
    assert len(rival.nodes('bids(reference: "L0", withSuperseded: true, first: 1000)', "id")) == 101


def test_too_long_a_list_is_refused(served):
    assert served.codes("rival", loads.submission("bidsSubmit", bids=[served.bid("rival")] * 400_000)) == [
        "TOO_LARGE"
    ]


def test_no_gate_waits_for_a_draft_that_is_being_saved(served):
    with ThreadPoolExecutor() as pool, served.market.portal.database.writing():
        assert served.codes(None, loads.slow_check(1)) == []
        saving = pool.submit(served.codes, "rival", loads.slow_save(1000))
        # A moment well after it arrived.
        served.market.portal.arrivals.wait_for_those_before(system_clock() + MINUTE / 30)
        assert not saving.done()
    assert saving.result() == []


@pytest.mark.parametrize("make", [loads.far_cell, lambda bid: loads.long_workbook(bid, 100_001)])
def test_too_large_a_workbook_is_refused_without_a_turn_to_write(served, make):
    with served.market.portal.database.writing():
        assert served.codes("rival", make(served.bid("rival"))) == ["TOO_LARGE"]


def test_a_process_that_dies_costs_one_refusal_and_a_retry_stores_once(served):
    bids = [served.bid("rival") for _ in range(150)]
    body = loads.submission("bidsSubmit", bids=bids, idempotencyKey="once")
    with ThreadPoolExecutor() as pool, served.frozen():
        sending = pool.submit(served.codes, "rival", body)
        eventually(served.is_waited_for)
        served.signal_workers(signal.SIGKILL)
        assert sending.result() == ["TOO_LARGE"]
        eventually(lambda: not served.workers())
    first, again = (post(served.http, "rival", body)[0]["receipt"] for _ in range(2))
    assert (first["count"], again) == (150, first)


def test_a_later_cancellation_wins_over_a_list_that_is_still_on_its_way(served):
    rival, last = Client(served.http, "rival"), served.bid("rival", reference="last")
    body = loads.submission("bidsSubmit", bids=[*(served.bid("rival") for _ in range(150)), last])
    with ThreadPoolExecutor() as pool, served.frozen():
        placing = pool.submit(served.codes, "rival", body)
        eventually(served.is_waited_for)
        cancelling = pool.submit(rival.do, "bidsSubmit", "count", bids=[last | {"mw": "0"}])
        assert served.takes_a_bid()
    assert (placing.result(), cancelling.result()) == ([], {"count": 1})
    assert [float(each["mw"]) for each in rival.nodes('bids(reference: "last")', "mw")] == [0]
