"""Several processes on one PostgreSQL."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import text

from benchmarks.harness import eventually
from portal.core.clock import system_clock
from portal.core.intervals import DAY, day_of, format_instant, start_of
from portal.services.settlement.jobs import run_settlements
from portal.services.sweep import sweep
from portal.store.settlement.runs import Settlement
from tests.support.api import Client, refusal
from tests.support.bursts import Burst
from tests.support.topics.capacity import Auctions, block, offer
from tests.support.topics.invoices import entries

pytestmark = pytest.mark.faults


def waiting_for_locks(market):
    with market.portal.database.engine.connect() as connection:
        return connection.scalar(text("SELECT count(*) FROM pg_locks WHERE NOT granted"))


def auction_closing_in(auctions, seconds):
    gate = (system_clock() + timedelta(seconds=seconds)).replace(microsecond=0)
    delivery = format_instant(start_of(day_of(gate) + 2 * DAY) + DAY / 2)
    auctions.market.portal.clock.now = gate - DAY / 24
    auctions.announce(block(5, delivery), gate=gate.isoformat())
    return gate, delivery


def test_a_worker_killed_mid_settlement_leaves_the_ledger_of_an_undisturbed_run(new_market, start):
    market, undisturbed = new_market(), new_market()
    workers = [start(market, "worker") for _ in range(2)]
    for each in (market, undisturbed):
        each.short_delivery()
    undisturbed.tso.do("settlementStart", month="2024-06", parts=["ENERGY"])
    run_settlements(undisturbed.portal)
    eventually(lambda: all(worker.logged("Working") for worker in workers))

    with market.portal.database.engine.begin() as obstacle:
        # The second note refers to this row, so the run stops inside the transaction that writes it.
        obstacle.execute(text("SELECT 1 FROM organisations WHERE id = 2 FOR UPDATE"))
        market.tso.do("settlementStart", month="2024-06", parts=["ENERGY"])
        eventually(lambda: entries(market) and waiting_for_locks(market))
        (busy,) = [worker for worker in workers if worker.logged("Job started")]
        busy.kill()
        assert len(entries(market)) < len(entries(undisturbed))

    eventually(lambda: market.tso.nodes("settlements", "status") == [{"status": "DONE"}])
    assert entries(market) == entries(undisturbed)
    assert market.tso.nodes("notes(withSuperseded: true)", "version") == [{"version": 1}] * 2
    with market.portal.database.reading() as session:
        assert session.get_one(Settlement, 1).attempts == 2


def test_two_servers_recover_when_postgresql_crashes_during_a_burst(new_market, start, postgresql):
    market = new_market()
    servers, burst = [start(market, "serve") for _ in range(2)], Burst(market)
    clients = [server.client() for server in servers]

    def crash():
        postgresql.crash()
        try:
            eventually(lambda: len(burst.unanswered) == 8)
            for http in clients:
                assert [http.get(path).status_code for path in ("/livez", "/readyz", "/healthz")] == [
                    200,
                    503,
                    503,
                ]
        finally:
            postgresql.start()

    burst.through(crash, *clients * 4)

    assert set(burst.refusals) == {"UNAVAILABLE"}
    auction_closing_in(Auctions(market, at=format_instant(system_clock()), providers=()), 0)
    for http in clients:
        eventually(lambda http=http: http.get("/readyz").is_success)
        burst.assert_nothing_is_lost_or_doubled(http)
    eventually(lambda: len(market.portal.database.presence.notices()) == 2)
    # The schedule has survived too, and of the two servers only one clears.
    eventually(lambda: market.tso.nodes("capacityAuctions(status: CLEARED)", "id"))
    kinds = [each["kind"] for each in market.regulator.nodes("events(first: 1000)", "kind")]
    assert kinds.count("capacity_auction.cleared") == 1


def test_an_offer_received_before_the_gate_wins_though_another_process_reaches_the_lock_first(
    new_market, start
):
    market = new_market()
    server = start(market, "serve", "--no-jobs")
    auctions = Auctions(market, at=format_instant(system_clock() - DAY), providers=("provider",))
    provider = Client(server.client(), "provider")
    gate, delivery = auction_closing_in(auctions, 8)

    def send_offer():
        return provider.do("capacityOffersSubmit", auctionId=auctions.id, offers=[offer(5, 70, delivery)])

    with ThreadPoolExecutor() as pool:
        with market.portal.database.engine.begin() as long_write:
            long_write.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": int.from_bytes(b"portal")})
            # The offer queues behind this inside its server, and so behind the sweep in the database.
            pool.submit(provider.do, "apiKeyCreate", name="Ahead")
            eventually(lambda: waiting_for_locks(market))
            offering = pool.submit(send_offer)
            eventually(lambda: system_clock() > gate)
            market.portal.clock.now = system_clock()
            sweeping = pool.submit(sweep, market.portal)
            time.sleep(1)
        assert offering.result()
        assert sweeping.result() == 1

    assert auctions.results() == [("5.000", "70.00")]
    assert refusal(send_offer).codes
