import os
import time
from datetime import timedelta

from dbos import DBOS

from portal import jobs
from tests.support.capacity import GATE, Auctions, block
from tests.support.replays import queue
from tests.support.servers import running

EVERY_SECOND = "* * * * * *"


def eventually(look):
    for _ in range(600):
        if found := look():
            return found
        time.sleep(0.1)
    return None


def wait_until_cleared(market, count):
    return eventually(lambda: len(market.tso.nodes("capacityAuctions(status: CLEARED)", "id")) == count)


def test_the_jobs_catch_up_then_sweep_on_their_schedule_and_forget_old_runs(market, monkeypatch):
    monkeypatch.setattr(jobs, "_HOURLY", EVERY_SECOND)
    monkeypatch.setattr(jobs, "_HISTORY", timedelta(seconds=3))
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    auctions.announce(block(5), gate="2025-07-09T08:00Z")
    market.at(GATE)
    with jobs.running_jobs(market.portal, schedule=EVERY_SECOND):
        assert wait_until_cleared(market, 1)
        market.at(GATE, hours=1)
        assert wait_until_cleared(market, 2)
        run = DBOS.list_workflows(name="sweep")[-1]
        assert eventually(lambda: DBOS.get_workflow_status(run.workflow_id) is None)


def test_the_sweep_goes_on_while_its_schedule_is_silent_as_after_a_clock_was_ahead(market, monkeypatch):
    monkeypatch.setattr(jobs, "_SAFEGUARD_SECONDS", 0.1)
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    auctions.announce(block(5), gate="2025-07-09T08:00Z")
    with jobs.running_jobs(market.at(GATE).portal, schedule="0 0 0 29 2 *"):
        assert wait_until_cleared(market, 1)
        assert wait_until_cleared(market.at(GATE, hours=1), 2)


def test_a_server_clears_what_fell_due_while_it_was_down(market):
    Auctions(market, providers=()).announce(block(5))
    url = market.portal.database.engine.url.render_as_string(hide_password=False)
    with running("serve", until="Serving", env=os.environ | {"PORTAL_DATABASE_URL": url}):
        assert wait_until_cleared(market, 1)


def test_a_server_finishes_a_settlement_that_was_queued_before_it_started(market):
    market.short_delivery()
    market.tso.do("settlementStart", month="2024-06")
    with jobs.running_jobs(market.portal):
        assert eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}])
    assert market.provider.nodes("notes", "kind")[-1] == {"kind": "INFORMATION"}


def test_a_server_finishes_a_queued_replay(settled):
    queued = queue(settled.regulator)
    with jobs.running_jobs(settled.portal):
        assert eventually(lambda: queued.get("status") == "DONE")
