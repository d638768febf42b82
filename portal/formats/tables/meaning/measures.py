"""The unit that each column of numbers must be in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from portal.formats.tables.meaning.statements import Statement, Topic


@dataclass(frozen=True)
class Measure:
    unit: str
    allowed: Mapping[Topic, Sequence[str]] = field(compare=False)
    """The first topic is the one that it measures."""

    def admits(self, statement: Statement) -> bool:
        if statement.topic is Topic.LENGTH:
            # So many MWh in 15 minutes are MWh, but a price for 15 minutes is not one for an hour.
            return Topic.PER not in self.allowed
        return statement.value in self.allowed.get(statement.topic, ())

    def is_of(self, topic: Topic) -> bool:
        return topic is next(iter(self.allowed)) or (topic is Topic.PER and topic in self.allowed)


ENERGY = Measure("MWh", {Topic.ENERGY: ["mwh"]})
POWER = Measure("MW", {Topic.POWER: ["mw"]})
MONEY = Measure("lei", {Topic.CURRENCY: ["RON"]})
PRICE = Measure("lei/MWh", {Topic.CURRENCY: ["RON"], Topic.PER: ["mwh"], Topic.ENERGY: ["mwh"]})
BID_PRICE = Measure("lei/MWh, EUR/MWh", {**PRICE.allowed, Topic.CURRENCY: ["RON", "EUR"]})
CAPACITY_PRICE = Measure("lei/MW/h", {**PRICE.allowed, Topic.PER: ["mwh", "mw"], Topic.POWER: ["mw"]})
MINUTES = Measure("min", {Topic.DURATION: ["min"]})
SHARE = Measure("MW/MW", {Topic.PERCENT: [], Topic.POWER: ["mw"], Topic.PER: ["mw"]})


def measure_by_name(name: str) -> Measure:
    """For the figures of the system, each of which is named after what it measures."""
    return ENERGY if name.endswith("mwh") else PRICE if name.endswith(("price", "offer")) else MONEY
