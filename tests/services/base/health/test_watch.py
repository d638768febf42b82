"""Servers with a wrong clock or other rule files."""

from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

import pytest

from portal.core.clock import ManualClock, SteadyClock, system_clock
from portal.core.intervals import DAY, MINUTE, parse_instant
from portal.services.base.health import watch
from portal.services.base.health.watch import Watch, guarded
from portal.services.sweep import sweep
from portal.store.base.database import Database
from tests.support.commands import portal as command
from tests.support.databases import url_of
from tests.support.files import complaint
from tests.support.processes import another_process, fault_of
from tests.support.topics.capacity import GATE, OPENS, Auctions, block, offer

OTHER_EDITION = "anre-231-2020"


@dataclass
class Host:
    """Its clock can be wrong, while the time since its boot cannot."""

    time: ManualClock
    error: timedelta = timedelta(0)

    def clock(self) -> datetime:
        return self.time() + self.error

    def seconds(self):
        return self.time().timestamp()


@pytest.fixture
def start(market, monkeypatch):
    """Starts a server, whose watch looks only when the test says so."""
    monkeypatch.setattr(watch, "LOOKING_SECONDS", 3600)
    monkeypatch.setattr(Database, "time", lambda *_: None)
    # The parties were entered by the real clock.
    market.at(OPENS).admin.do("apiKeyCreate", name="Last change")

    @contextmanager
    def start(host=None, **changes):
        host = host or Host(market.portal.clock)
        with another_process(market, clock=SteadyClock(host.clock, host.seconds), **changes) as server:
            server.watch = Watch(guarded(server.portal))
            with server.watch.kept(), server.portal.arrivals.announcing():
                yield server

    return start


@pytest.fixture
def auctions(market, start):
    """One that is open for another day, with a sealed offer."""
    auctions = Auctions(market, providers=("provider",))
    auctions.announce(block(5))
    auctions.offer(offer(3, 70))
    return auctions


def send_offer(server, auctions):
    sent = server.provider.do(
        "capacityOffersSubmit", "receivedAt", auctionId=auctions.id, offers=[offer(2, 60)]
    )
    return parse_instant(sent["receivedAt"])


def writes(server):
    return server.provider.do("apiKeyCreate", name="New")


def other_rules(market):
    return market.portal.rules.pinned_to(market.portal.rules.edition(OTHER_EDITION))


def adoptions(market):
    found = market.admin.nodes('events(kind: "rule_files")', "details { value }")
    return [each["details"][0]["value"] for each in found]


@pytest.mark.parametrize("error", [2 * DAY, -2 * DAY])
def test_a_clock_that_jumps_and_returns_closes_no_gate_unseals_nothing_and_dates_no_receipt(
    market, auctions, start, caplog, error
):
    host = Host(market.portal.clock)
    with start(host) as server:
        host.error = error
        assert fault_of(server) == "clock"
        assert server.tso.nodes("capacityOffers", "price") == []
        assert sweep(server.portal) == 0
        refused = server.refuses(send_offer, server, auctions)
        assert (refused.codes, "clock has jumped" in refused.message) == (["UNAVAILABLE"], True)
        server.watch.look()
        assert f"clock has jumped by {error.total_seconds():.0f} s" in caplog.text

        host.error = timedelta(0)
        market.at(OPENS, minutes=5)
        server.watch.look()
        assert (fault_of(server), "can write again" in caplog.text) == (None, True)
        assert send_offer(server, auctions) == parse_instant(OPENS) + 5 * MINUTE
        assert server.tso.nodes("capacityOffers", "price") == []
    assert (auctions.clear(GATE), auctions.results()) == (1, [("5.000", "70.00")])


def test_a_small_correction_of_the_clock_is_followed(market, auctions, start):
    host = Host(market.portal.clock)
    with start(host) as server:
        host.error = timedelta(seconds=2)
        assert send_offer(server, auctions) == parse_instant(OPENS) + host.error


def test_a_jump_to_the_right_time_takes_a_restart_and_holds_up_no_other_servers_gate(market, auctions, start):
    host = Host(market.portal.clock)
    with start(host) as server:
        host.error, gate = DAY, parse_instant(GATE)
        assert market.portal.arrivals.horizon(gate) < gate
        server.watch.look()
        server.portal.arrivals.horizon(gate)
        assert market.portal.arrivals.horizon(gate) == gate
    with start(host) as server:
        assert (fault_of(server), sweep(server.portal)) == (None, 1)


def test_a_market_that_has_run_in_the_future_goes_on_only_when_the_administrator_says_so(
    market, start, caplog
):
    market.portal.clock.now = system_clock()
    assert "does not lie ahead" in command("accept", "clock", "--database", url_of(market)).stderr
    writes(market)
    with start(Host(market.portal.clock, 2 * DAY)) as server:
        assert "Check the clock" in caplog.text
        writes(server)
    assert "portal accept clock" in complaint(start().__enter__)
    assert (
        "portal accept clock"
        in command("create-admin", "a@test.example", "--database", url_of(market)).stderr
    )

    accepted = command("accept", "clock", "--database", url_of(market))

    assert accepted.stdout.split()[-4:] == ["key.created", "1", "rule_files.adopted", "1"]
    market.portal.clock.now = system_clock()
    with start() as server:
        assert writes(server)
        assert len(server.admin.nodes('events(kind: "clock.set_back")', "id")) == 1
    assert command("verify", "--database", url_of(market)).exit_code == 0


def test_no_server_starts_by_a_clock_that_postgresqls_contradicts(market):
    if market.portal.database.is_sqlite:
        pytest.skip("SQLite has no clock of its own.")
    with another_process(market, clock=lambda: system_clock() + 2 * DAY) as server:
        assert "differ by 172" in complaint(Watch(server.portal).kept().__enter__).replace(",", "")
    assert adoptions(market) == []


def test_a_server_with_other_rule_files_reads_but_does_not_write_even_once_it_is_alone(market, start):
    first = start()
    server = first.__enter__()
    with start(rules=other_rules(market)) as stray:
        assert [fault_of(server), fault_of(stray)] == [None, "rules"]
        assert writes(server)
        first.__exit__(None, None, None)
        stray.watch.look()
        assert "portal accept rules" in stray.refuses(writes, stray).message
        assert adoptions(stray) == [market.portal.rules.fingerprint]


def test_one_command_changes_all_servers_over_to_new_rule_files_and_back(market, start):
    accept = ["accept", "rules", "--database", url_of(market)]
    market.portal.clock.now = system_clock()
    with start() as old, start(rules=other_rules(market)) as new:
        assert command(*accept, "--edition", OTHER_EDITION).exit_code == 0
        market.portal.clock.now = system_clock()
        assert [fault_of(old), fault_of(new)] == ["rules", None]
        assert writes(new)
        assert old.refuses(writes, old).codes == ["UNAVAILABLE"]

        assert command(*accept).exit_code == 0
        market.portal.clock.now = system_clock()
        assert [fault_of(old), fault_of(new)] == [None, "rules"]


def test_a_stop_and_a_start_change_the_rule_files_with_no_command(market, start):
    files = [market.portal.rules, market.portal.rules, other_rules(market)]
    for rules in files:
        with start(rules=rules) as server:
            assert writes(server)
    assert adoptions(market) == [each.fingerprint for each in files[1:]]


def test_a_mistyped_database_is_not_accepted(tmp_path):
    result = command("accept", "rules", "--database", f"sqlite:///{tmp_path}/typo.sqlite3")
    assert ("holds no market" in result.stderr, list(tmp_path.iterdir())) == (True, [])
