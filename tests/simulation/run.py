"""Plays one seed from the first announcement to the last payment, and checks as it goes."""

import logging
from contextlib import contextmanager

from starlette.testclient import TestClient

from portal.app import create_app
from portal.services.settlement.jobs import run_settlements
from portal.services.sweep import sweep
from tests.simulation.checks.afresh import check_same_notes, settled_afresh
from tests.simulation.checks.books import check_amounts, check_ledger, check_nothing_is_stale, note_totals
from tests.simulation.checks.capacity import check_capacity
from tests.simulation.checks.commitments import commitments
from tests.simulation.checks.power import check_power, excesses
from tests.simulation.checks.prices import check_prices
from tests.simulation.moves import bidding, capacity, dispatch, law, tenders, units  # noqa: F401 (they fill the deck)
from tests.simulation.moves.deck import deal
from tests.simulation.moves.disputes import decide_a_dispute
from tests.simulation.moves.money import settle
from tests.simulation.stage import Phase
from tests.simulation.world import World
from tests.support.market import Market

_MAY_COMMIT = ("dispatch", "tenders", "reservations", "corrections", "law")


class Run:
    def __init__(self, new_portal, journal, length):
        self._new_portal, self._journal, self._length = new_portal, journal, length
        self._loads, self._excesses = [], {}

    def play(self):
        phases = list(Phase)
        settling = phases.index(Phase.SETTLING)
        with self._market() as market, _logged_errors_as_faults(self._journal):
            self._world = World(market, self._journal)
            self._play(phases[:settling])
            market.at(Phase.SETTLING.value[0])
            with self._copy_of(market) as unsettled:
                fork = len(self._journal.steps)
                if settle(self._world):
                    self._play(phases[settling:])
                    self._close(unsettled, fork)

    def _play(self, phases):
        world = self._world
        for phase in phases:
            for stop in phase.value:
                sweep(world.market.at(stop).portal)
                for move in deal(world.dice, phase, self._length):
                    self._make(move.play, move.topic)
                run_settlements(world.market.portal)

    def _make(self, play, topic):
        world, steps = self._world, len(self._journal.steps)
        world.topic = topic
        play(world)
        if all(step.refused for step in self._journal.steps[steps:]):
            return
        if not self._journal.steps[-1].refused:
            world.saw(play.__name__)
        if topic in _MAY_COMMIT:
            transactions, self._loads = commitments(world)
            check_prices(world, transactions)
        before, self._excesses = self._excesses, excesses(world, self._loads)
        check_power(world, topic, before, self._excesses)

    def _close(self, unsettled, fork):
        world, steps = self._world, self._journal.steps
        while world.open_disputes:
            self._make(decide_a_dispute, "corrections")
        run_settlements(world.market.portal)
        by_itself, asked = note_totals(world), len(steps)
        if not settle(world):
            return
        # A queued run that lacks a figure rightly waits for it.
        if not any(step.refused for step in steps[asked:]):
            check_same_notes(world, "followed", by_itself, note_totals(world))
        transactions, loads = commitments(world)
        check_capacity(world, transactions, loads)
        check_amounts(world, transactions)
        check_ledger(world)
        check_nothing_is_stale(world)
        if (afresh := settled_afresh(world, unsettled, steps[fork:])) is not None:
            check_same_notes(world, "afresh", note_totals(world), afresh)

    @contextmanager
    def _market(self, *template):
        with self._new_portal(*template) as portal, TestClient(create_app(portal)) as http:
            yield Market(portal, http)

    def _copy_of(self, market):
        engine = market.portal.database.engine
        # With no connection left, the database is whole on disk and can be a template.
        engine.dispose()
        return self._market(engine.url.render_as_string(hide_password=False))


@contextmanager
def _logged_errors_as_faults(journal):
    """A sweep or a job that breaks tells no caller, only the log."""

    class Watch(logging.Handler):
        def emit(self, record):
            journal.fault("internal", f"{record.getMessage()}: {record.exc_info and record.exc_info[1]!r}")

    log, watch = logging.getLogger("portal"), Watch(logging.ERROR)
    log.addHandler(watch)
    try:
        yield
    finally:
        log.removeHandler(watch)
