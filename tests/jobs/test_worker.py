import os
import threading
from datetime import timedelta

from dbos import DBOS
from sqlalchemy import update

from benchmarks.harness import eventually
from portal import jobs
from portal.jobs import worker
from portal.services.base.jobs import SILENCE
from portal.services.base.settings import Settings
from portal.services.settlement import jobs as settlement_jobs
from portal.store.settlement.runs import Settlement
from tests.support import neighbours
from tests.support.servers import running
from tests.support.topics.capacity import GATE, Auctions, block
from tests.support.topics.invoices import post_note
from tests.support.topics.replays import queue

EVERY_SECOND = "* * * * * *"


def wait_until_cleared(market, count):
    return eventually(lambda: len(market.tso.nodes("capacityAuctions(status: CLEARED)", "id")) == count)


def test_the_jobs_catch_up_then_sweep_on_their_schedule_and_forget_old_runs(market, monkeypatch):
    monkeypatch.setattr(worker, "_HOURLY", EVERY_SECOND)
    monkeypatch.setattr(worker, "_HISTORY", timedelta(seconds=3))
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
    monkeypatch.setattr(worker, "_SAFEGUARD_SECONDS", 1)
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    auctions.announce(block(5), gate="2025-07-09T08:00Z")
    with jobs.running_jobs(market.at(GATE).portal, schedule="0 0 0 29 2 *"):
        assert wait_until_cleared(market, 1)
        assert wait_until_cleared(market.at(GATE, hours=1), 2)


def test_a_job_with_a_very_large_id_is_queued_like_any_other(market):
    market.at("2024-07-02T07:00Z").tso.do("settlementStart", month="2024-06")
    with market.portal.database.writing() as session:
        session.exec(update(Settlement).values(id=2**40))
    with jobs.running_jobs(market.portal):
        assert eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}])


def test_a_server_clears_what_fell_due_while_it_was_down(market):
    Auctions(market, providers=()).announce(block(5))
    url = market.portal.database.engine.url.render_as_string(hide_password=False)
    with running("serve", until="Serving", env=os.environ | {"PORTAL_DATABASE_URL": url}):
        assert wait_until_cleared(market, 1)


def test_a_failing_settlement_is_tried_again_and_dbos_keeps_no_word_of_its_error(market, monkeypatch, caplog):
    def fail(*arguments):
        raise ValueError("A party's price")

    work_out = settlement_jobs.work_out
    market.short_delivery()
    market.tso.do("settlementStart", month="2024-06")
    monkeypatch.setattr(settlement_jobs, "work_out", fail)
    with jobs.running_jobs(market.portal):
        eventually(lambda: "settlement_1 was interrupted" in caplog.text)
        monkeypatch.setattr(settlement_jobs, "work_out", work_out)
        market.portal.clock.now += SILENCE
        eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}])
        assert [each.error for each in DBOS.list_workflows(name="settlements")] == [None, None]
    assert market.provider.nodes("notes", "kind")[-1] == {"kind": "INFORMATION"}


def test_a_long_settlement_and_a_silent_receiver_hold_up_no_other_work(settled, monkeypatch):
    going_on, work_out = threading.Event(), settlement_jobs.work_out
    monkeypatch.setattr(settlement_jobs, "work_out", lambda *given: going_on.wait(60) and work_out(*given))
    with (
        settled.served_with(settings=Settings(webhook_networks=neighbours.LOOPBACK)) as market,
        neighbours.receiver() as silent,
        neighbours.receiver() as prompt,
        jobs.running_jobs(market.portal),
    ):

        def statuses(of):
            return [each["status"] for each in market.tso.nodes(of, "status")]

        silent.meanwhile = lambda: going_on.wait(60)
        replay = queue(market.regulator)
        market.tso.do("settlementStart", month="2024-05")
        for receiver in (silent, prompt):
            market.tso.do("webhookCreate", url=receiver.url, topics=["NOTES"])
        post_note(market.portal, "receivable 100", month="2024-04")

        eventually(lambda: sorted(statuses("deliveries")) == ["DELIVERED", "PENDING"])
        eventually(lambda: replay.get("status") == "DONE" and "RUNNING" in statuses("settlements"))
        going_on.set()
        eventually(lambda: {*statuses("deliveries"), *statuses("settlements")} == {"DELIVERED", "DONE"})
    assert len(prompt.requests) == 1
