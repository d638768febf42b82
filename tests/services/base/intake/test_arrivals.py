"""Two servers on one database, and what each knows of the other's unfinished requests."""

from contextlib import closing

import pytest

from portal.core.intervals import MINUTE
from portal.services.base.intake import arrivals
from portal.services.base.running import Portal
from portal.store.base.database import Database
from tests.support.files import complaint


@pytest.fixture
def other(portal):
    with closing(Database(portal.database.engine.url)) as database:
        server = Portal(database, portal.rules, portal.clock).arrivals
        with server.announcing():
            yield server


def a_minute_later(portal, other):
    portal.clock.now += MINUTE
    # As it does five times a second.
    other.horizon(portal.clock())
    return portal.clock()


def test_a_gate_waits_for_a_write_that_another_server_received_before_it(portal, other, monkeypatch):
    monkeypatch.setattr(arrivals, "PATIENCE_SECONDS", 0)
    with other.receiving() as arrival:
        gate = a_minute_later(portal, other)
        assert portal.arrivals.horizon(gate) == arrival.at == gate - MINUTE
        assert "still being stored" in complaint(portal.arrivals.wait_for_those_before, gate)
    a_minute_later(portal, other)
    assert portal.arrivals.horizon(gate) == gate


def test_no_gate_waits_for_a_read(portal, other):
    with other.receiving(may_write=False):
        gate = a_minute_later(portal, other)
        assert portal.arrivals.horizon(gate) == gate


def test_a_clock_that_is_set_back_stamps_nothing_before_a_gate_that_has_been_acted_on(portal, other):
    gate = a_minute_later(portal, other)
    portal.clock.now -= MINUTE
    with other.receiving() as arrival:
        assert arrival.at == gate


@pytest.mark.parametrize(("lapse", "delay"), [(arrivals.LAPSE_SECONDS, 0), (0, 1)])
def test_a_request_keeps_its_stamp_unless_its_server_has_been_out_of_sight(
    portal, other, monkeypatch, lapse, delay
):
    monkeypatch.setattr(arrivals, "LAPSE_SECONDS", lapse)
    with other.receiving() as arrival:
        portal.clock.now += MINUTE
        assert other.moment_to_judge(arrival.at) == arrival.at + delay * MINUTE
