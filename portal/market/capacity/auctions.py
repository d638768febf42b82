"""Clears one interval of a capacity auction."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Protocol

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction


class Pricing(StrEnum):
    MARGINAL = "marginal"
    PAY_AS_BID = "pay_as_bid"


class LastOffer(StrEnum):
    IN_PART = "in_part"
    IN_PART_IF_DIVISIBLE = "in_part_if_divisible"
    WHOLE = "whole"

    def takes_whole(self, *, indivisible: bool) -> bool:
        return self is LastOffer.WHOLE or (indivisible and self is LastOffer.IN_PART_IF_DIVISIBLE)


@dataclass(frozen=True, kw_only=True)
class NewOffer:
    """An offer with the reference, start and direction of an earlier one replaces it; 0 MW withdraws it."""

    start: datetime
    mw: Decimal
    price: Decimal
    direction: Direction | None = None
    indivisible: bool = False
    reference: str | None = None
    rest_minutes: int | None = None
    end: datetime | None = None
    """With one, it stands for the same offer in each interval until then."""


class Offer(Protocol):
    id: int
    mw: Decimal
    price: Decimal
    indivisible: bool
    received_at: datetime


@dataclass(frozen=True)
class Award:
    offer_id: int
    mw: Decimal
    price: Decimal


@dataclass(frozen=True)
class Outcome:
    awards: list[Award]
    marginal_price: Decimal | None

    @property
    def mw(self) -> Decimal:
        return sum((award.mw for award in self.awards), ZERO)


def clear(need_mw: Decimal, offers: Iterable[Offer], pricing: Pricing, last_offer: LastOffer) -> Outcome:
    """Cheapest first, then earliest. Only a last offer taken whole can carry the total past the need."""
    taken: list[tuple[Offer, Decimal]] = []
    left = need_mw
    for offer in sorted(offers, key=lambda offer: (offer.price, offer.received_at, offer.id)):
        if left <= 0:
            break
        mw = offer.mw if last_offer.takes_whole(indivisible=offer.indivisible) else min(offer.mw, left)
        if mw and (mw == offer.mw or not offer.indivisible):
            taken.append((offer, mw))
            left -= mw
    if not taken:
        return Outcome([], None)
    marginal = taken[-1][0].price
    awards = [
        Award(offer.id, mw, marginal if pricing is Pricing.MARGINAL else offer.price) for offer, mw in taken
    ]
    return Outcome(awards, marginal)


def directions_of(direction: Direction | None) -> tuple[Direction, ...]:
    """A symmetric band has no direction of its own, and counts in both."""
    return (direction,) if direction else tuple(Direction)
