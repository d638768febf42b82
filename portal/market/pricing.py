"""Imbalance prices of one interval."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.errors import Problem
from portal.market.terms import Direction, Product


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
