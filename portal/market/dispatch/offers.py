"""What a merit order is made of: offers, the units' leeway, and the result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction
from portal.market.dispatch.outcomes import Outcome

UNLIMITED = Decimal("Infinity")


@dataclass(frozen=True)
class Offer:
    """What is left of a bid. `rank` names it and tells its order of arrival. Groups are within a unit.

    At one price the lowest `kind_place` goes first, then the unit's rung, then the lowest `time_place`.
    """

    rank: int
    price: Decimal
    mw: Decimal
    min_mw: Decimal = ZERO
    unit: int = 0
    exclusive_group: str | None = None
    multipart_group: str | None = None
    inclusive_group: str | None = None
    barred: Outcome | None = None
    kind_place: Decimal = ZERO
    time_place: Decimal = ZERO


@dataclass(frozen=True)
class Rung:
    """A stretch of a unit's movement, and its place among offers at one price: the lowest goes first."""

    until_mw: Decimal = UNLIMITED
    place: tuple[Decimal, ...] = ()
    weight: Decimal | None = None


@dataclass(frozen=True)
class Leeway:
    """How far a unit can move in one direction, and what stops it there.

    It cannot come to rest strictly inside `gap`: that is between standstill and its technical minimum.
    """

    mw: Decimal = UNLIMITED
    limit: Outcome = Outcome.POWER_LIMITED
    gap: tuple[Decimal, Decimal] = (ZERO, ZERO)
    rungs: tuple[Rung, ...] = (Rung(),)
    ramp: Decimal = ZERO


@dataclass(frozen=True)
class Selection:
    """`outcomes` says, for every offer by its rank, why no more of it was taken."""

    accepted: tuple[tuple[Offer, Decimal], ...]
    shortfall_mw: Decimal
    outcomes: Mapping[int, Outcome] = field(default_factory=dict)

    @property
    def taken(self) -> dict[int, Decimal]:
        return {offer.rank: mw for offer, mw in self.accepted}


def merit_order(offers: Iterable[Offer], direction: Direction) -> list[Offer]:
    """Upward the cheapest is best; downward, the one that pays most."""
    return sorted(offers, key=lambda offer: (direction.sign * offer.price, offer.rank))


def marginal_price(prices: Iterable[Decimal], direction: Direction) -> Decimal:
    """The price of the last offer taken."""
    return max(prices) if direction is Direction.UP else min(prices)
