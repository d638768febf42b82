"""Imbalance prices of one interval."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.errors import Code, Problem, Refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import PRICE, ZERO
from portal.engine.editions import Edition, Scope
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product

# The figures of an interval that the pricing rules may ask for, beside its activations.
FIGURES = (
    "system_imbalance_mwh",
    "congestion_cost",
    "best_up_offer",
    "best_down_offer",
    "day_ahead_price",
    "consumption_mwh",
    "frequency_exchange_mwh",
    "unintended_exchange_mwh",
    "trial_mwh",
    "brp_surplus_mwh",
    "brp_deficit_mwh",
    "balancing_cost",
    "penalties",
    "dual_penalties",
)

_UP = Direction.UP


class Stage(StrEnum):
    ESTIMATED = "estimated"
    INITIAL = "initial"
    FINAL = "final"


class PriceMethod(StrEnum):
    SINGLE = "single"
    DUAL = "dual"
    UNPRICED = "unpriced"


@dataclass(frozen=True)
class ActivatedEnergy:
    product: Product
    direction: Direction
    mwh: Decimal
    price: Decimal | None


@dataclass(frozen=True, kw_only=True)
class SystemInterval:
    """What happened in the system. `figures` holds the table's other columns, by their names."""

    start: datetime
    activations: tuple[ActivatedEnergy, ...] = ()
    figures: dict[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class ImbalancePrice:
    """An unpriced interval has no prices, and `problem` names what it lacks."""

    start: datetime
    method: PriceMethod
    deficit_price: Decimal | None
    surplus_price: Decimal | None
    problem: Problem | None = None
    residue: Decimal | None = None
    """What final prices leave of the balancing cost, in lei, where it is more than their rounding."""

    @classmethod
    def of(
        cls, start: datetime, deficit_price: Decimal | None, surplus_price: Decimal | None
    ) -> "ImbalancePrice":
        """For prices that come without their method."""
        method = PriceMethod.SINGLE if deficit_price == surplus_price else PriceMethod.DUAL
        return cls(start, method, deficit_price, surplus_price)


def price_interval(
    edition: Edition, interval: SystemInterval, stage: Stage = Stage.ESTIMATED
) -> ImbalancePrice:
    """The interval's prices. A missing input leaves it unpriced; it is never taken as zero."""
    stage = Stage(stage)
    try:
        scope = edition.scope(pricing_facts(interval))
        method = PriceMethod(scope.choice(method_rule(stage)))
        deficit, surplus = scope.number(f"{stage}_deficit_price"), scope.number(f"{stage}_surplus_price")
    except Refusal as refused:
        return ImbalancePrice(interval.start, PriceMethod.UNPRICED, None, None, refused.problems[0])
    residue = _residue(scope) if stage is Stage.FINAL else None
    return ImbalancePrice(interval.start, method, deficit, surplus, residue=residue)


def method_rule(stage: Stage) -> str:
    return "estimated_method" if stage is Stage.ESTIMATED else "final_method"


def _residue(scope: Scope) -> Decimal | None:
    try:
        residue = scope.number("final_residue")
    except Refusal:
        return None
    rounding = (scope.number("brp_surplus_mwh") + scope.number("brp_deficit_mwh")) * PRICE.step
    return residue if abs(residue) > rounding else None


def price_intervals(
    rules: Rulebook, intervals: Iterable[SystemInterval], stage: Stage = Stage.ESTIMATED
) -> list[ImbalancePrice]:
    """Prices each interval under the edition that governs its day."""
    return [price_interval(rules.on(day_of(interval.start)), interval, stage) for interval in intervals]


def pricing_facts(interval: SystemInterval) -> dict[str, Value]:
    """The inputs of `rules/pricing.yaml`."""
    activated = [energy for energy in interval.activations if energy.mwh]
    refuse_if_any(_no_price(energy) for energy in activated if energy.price is None)
    priced = [(Direction(energy.direction), energy.mwh, energy.price or ZERO) for energy in activated]
    return facts_of_energy(interval.start, interval.figures, priced)


def facts_of_energy(
    start: datetime, figures: Mapping[str, Decimal], priced: Sequence[tuple[Direction, Decimal, Decimal]]
) -> dict[str, Value]:
    """The same, from the direction, MWh and price of each activation that is not empty."""
    facts: dict[str, Value] = {"day": day_of(start), "congestion_cost": ZERO, **figures}
    for direction in Direction:
        own = [(mwh, price) for way, mwh, price in priced if way is direction]
        facts[f"{direction}_mwh"] = sum((mwh for mwh, _ in own), ZERO)
        facts[f"{direction}_value"] = sum((mwh * price for mwh, price in own), ZERO)
    if priced:
        facts["highest_activated_price"] = max(
            price if way is _UP else abs(price) for way, _, price in priced
        )
    if not facts.get("trial_cost"):
        # With nothing paid to plants on trial, there is no sign of any.
        facts.setdefault("trial_mwh", ZERO)
    if "penalties" in facts:
        facts.setdefault("dual_penalties", facts["penalties"])
    return facts


def activation_column(product: Product, direction: Direction, measure: str) -> str:
    return f"{product.lower()}_{direction}_{measure}"


def _no_price(energy: ActivatedEnergy) -> Problem:
    name = activation_column(energy.product, energy.direction, "price")
    message = msg("{mwh} MWh were activated, but {name} is missing.", mwh=energy.mwh, name=name)
    return Problem(Code.MISSING_INPUT, message, name)
