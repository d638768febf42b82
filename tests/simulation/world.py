"""One run's market: the dice, the way to send a request, and the memory of what was sent."""

from contextlib import closing
from random import Random

from portal.store.base.tables import metadata
from tests.simulation.fleet import build
from tests.simulation.journal import Step
from tests.simulation.stage import FIRST, QUARTER, text
from tests.support.api import Refused
from tests.support.market import COMPANIES


class World:
    def __init__(self, market, journal):
        self.market, self.journal, self.dice = market, journal, Random(journal.seed)
        self.operator = self.pick("distributor", "tso")
        self.zone, self.units = build(market, self.operator)
        # Most of a run goes one way and through one unit, or its moves would seldom meet.
        self.usual_unit = self.pick(*self.units)
        self._usual_direction = self.pick("UP", "UP", "DOWN")
        self.topic, self.errors = "", []
        self.interval = QUARTER
        self.swapped = self.rr_needs = False
        self.rates, self.gone_from, self.disputed = {}, {}, {}
        self.auctions, self.tenders, self.unit_changes, self.open_disputes = [], [], [], []
        self.bands, self.refused_orders = set(), set()
        self.rr_activations, self.paid_as_bid = set(), set()

    @property
    def now(self):
        return self.market.portal.clock.now

    @property
    def today(self):
        """No stop of the clock is near midnight."""
        return f"{self.now:%F}"

    @property
    def starts(self):
        return [FIRST + n * self.interval for n in range(3 if self.interval == QUARTER else 1)]

    def start_of(self, moment):
        return moment - (moment - FIRST) % self.interval

    def pick(self, *options):
        return self.dice.choice(options) if options else None

    def chance(self, share):
        return self.dice.random() < share

    def unit(self):
        in_service = [unit for unit in self.units if any(unit.qualified.values()) or self.chance(0.2)]
        return self.pick(self.usual_unit, *in_service)

    def direction(self):
        return self._usual_direction if self.chance(0.85) else self.pick("UP", "DOWN")

    def some_starts(self):
        return [text(each) for each in (self.starts if self.chance(0.7) else [self.pick(*self.starts)])]

    def handle_of(self, party):
        return next(who for who in COMPANIES if self.market.id_of(who) == party["id"])

    def saw(self, outcome):
        self.journal.seen.add(outcome)

    def read(self, field, selection, **arguments):
        filters = "".join(f", {name}: {value}" for name, value in arguments.items())
        page = self.market.regulator.get(
            f"{field}(first: 200{filters}) {{ pageInfo {{ hasNextPage }} nodes {{ {selection} }} }}"
        )
        assert not page["pageInfo"]["hasNextPage"], f"The run is too long for one page of {field}."
        return page["nodes"]

    def do(self, who, mutation, selection="id", /, **input):
        """The result, or None if it is refused. Any request may be, but must then leave no trace."""
        before, result, self.errors = self._rows(), None, []
        try:
            result = getattr(self.market, who).do(mutation, selection, **input)
        except Refused as refused:
            self.errors = refused.errors
        why = f"{self.errors[0]['code']} {self.errors[0]['message']}" if self.errors else None
        self.journal.steps.append(Step(self.now, who, mutation, input, self.topic, why))
        self.saw("refusal" if why else mutation)
        if why and (after := self._rows()) != before:
            changed = [name for name in before if before[name] != after[name]]
            self.journal.fault("refusal", f"A refused {mutation} changed {changed}.")
        if self.refused_as("INTERNAL"):
            self.journal.fault("internal", f"{mutation} ended in INTERNAL.")
        return result

    def refused_as(self, code):
        return [error["message"] for error in self.errors if error["code"] == code]

    def _rows(self):
        """Straight from the driver, since this is asked before every request."""
        with closing(self.market.portal.database.engine.raw_connection()) as connection:
            cursor = connection.cursor()
            return {name: cursor.execute(f'SELECT * FROM "{name}"').fetchall() for name in metadata().tables}
