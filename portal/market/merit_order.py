"""Selection by price, in one product, direction and interval."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from portal.core.quantities import ZERO
from portal.market.terms import Direction


@dataclass(frozen=True)
class Offer:
    """`rank` breaks a tie in price: the lower one goes first."""

    rank: int
    price: Decimal
    mw: Decimal
    min_mw: Decimal = ZERO


@dataclass(frozen=True)
class Selection:
    accepted: tuple[tuple[Offer, Decimal], ...]
    shortfall_mw: Decimal


def merit_order(offers: Iterable[Offer], direction: Direction) -> list[Offer]:
    """Upward the cheapest is best; downward, the one that pays most."""
    return sorted(offers, key=lambda offer: (direction.sign * offer.price, offer.rank))


def select(offers: Iterable[Offer], direction: Direction, need_mw: Decimal) -> Selection:
    """Takes offers in merit order, up to the need. One whose minimum does not fit is passed over."""
    accepted = []
    left = need_mw
    for offer in merit_order(offers, direction):
        taken = min(offer.mw, left)
        if taken > 0 and taken >= offer.min_mw:
            accepted.append((offer, taken))
            left -= taken
    return Selection(tuple(accepted), left)


def marginal_price(prices: Iterable[Decimal], direction: Direction) -> Decimal:
    """The price of the last offer taken."""
    return max(prices) if direction is Direction.UP else min(prices)
