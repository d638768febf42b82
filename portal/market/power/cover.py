"""How far a provider's units cover the capacity that it holds in one interval."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import directions_of
from portal.market.dispatch.offers import UNLIMITED
from portal.market.power.sharing import Room, Sharing
from portal.market.power.unit_power import Kind, UnitPower

FASTEST_FIRST = (Product.FCR, Product.AFRR, Product.MFRR, Product.RR, Product.SPECIFIC)

Qualified = Callable[[int, Product, Direction], Decimal]
Ceilings = Mapping[tuple[int, Direction], Decimal]
"""By unit, the MW that a store's energy or the limits on a group's members allow."""


class Held(NamedTuple):
    """A symmetric band has no direction."""

    product: Product
    direction: Direction | None
    mw: Decimal
    needs_bids: bool = False


class Cover:
    """Where power is short, it goes to what is named first in `held`."""

    def __init__(
        self,
        held: Sequence[Held],
        units: Mapping[int, UnitPower],
        qualified: Qualified,
        ceilings: Ceilings,
        *,
        with_offers: bool = False,
    ) -> None:
        """`with_offers` also sets aside what is only offered to network operators."""
        self.held, self._units, self._qualified = held, units, qualified
        self._rooms = {unit: _room(unit, power, ceilings, with_offers) for unit, power in units.items()}
        self._sharing = Sharing(self._rooms)
        self._covered = {
            (each.product, each.direction): self._place(each, each, each.mw, self._limit) for each in held
        }

    def covered_mw(self, product: Product, direction: Direction | None) -> Decimal:
        return self._covered.get((product, direction), ZERO)

    def lacking_mw(self, held: Held) -> Decimal:
        """What no further bid could cover."""
        return held.mw - self.covered_mw(held.product, held.direction) - self._awaiting_bids[held]

    def held_on(self, unit: int, direction: Direction, *, unbid: bool = False) -> dict[Product, Decimal]:
        """By product, what rests on this unit. With `unbid`, also what it has still to bid."""
        shares = dict.fromkeys(FASTEST_FIRST, ZERO)
        for each in self._awaiting_bids:
            for claim in (each, (each, "unbid")) if unbid else (each,):
                shares[each.product] += self._sharing.share(claim, direction, unit)
        return shares

    def drawn_mw(self, unit: int, direction: Direction) -> Decimal:
        """What could be called of this unit for the whole interval. A symmetric band evens out."""
        return sum((self._sharing.share(each, direction, unit) for each in self.held if each.direction), ZERO)

    @cached_property
    def _awaiting_bids(self) -> dict[Held, Decimal]:
        """Places what is not bid yet, then moves all of it clear of the units' other offers if it can."""
        awaiting = {
            each: self._place(
                (each, "unbid"), each, each.mw - self.covered_mw(each.product, each.direction), self._unbid
            )
            for each in self.held
        }
        for unit, power in self._units.items():
            for way in Direction:
                bid_for_it = sum(
                    self._sharing.share(each, way, unit) for each in self.held if each.needs_bids
                )
                offered = power.for_networks_mw(way) - power.for_networks_mw(way, offers=False)
                if (other := power.in_balancing_mw(way) - bid_for_it + offered) > 0:
                    self._sharing.place(("offers", unit), way, other, {unit: other})
        return awaiting

    def _place(
        self, claim: object, held: Held, mw: Decimal, limit: Callable[[Held, int], Decimal]
    ) -> Decimal:
        if not mw:
            return ZERO
        limits = {unit: limit(held, unit) for unit in self._units}
        return min(self._sharing.place(claim, way, mw, limits) for way in directions_of(held.direction))

    def _most(self, held: Held, unit: int) -> Decimal:
        qualified = (self._qualified(unit, held.product, way) for way in directions_of(held.direction))
        return min(self._rooms[unit].mw(held.direction), *qualified)

    def _limit(self, held: Held, unit: int) -> Decimal:
        most = self._most(held, unit)
        if not (most and held.needs_bids):
            return most
        return min(_bid(self._units[unit], held, way, most) for way in directions_of(held.direction))

    def _unbid(self, held: Held, unit: int) -> Decimal:
        return self._most(held, unit) - self._limit(held, unit)


def _bid(power: UnitPower, held: Held, direction: Direction, most: Decimal) -> Decimal:
    bid = power.usable_bid_mw(direction, held.product, most)
    if refused := power.promises and power.promised_mw(direction, Kind.REFUSED, product=held.product):
        # Bidding more than is held does not make up for a refusal. Following other orders does.
        ordered = power.promised_mw(direction, Kind.ACTIVATION, Kind.BAND, product=held.product)
        return max(min(bid, max(held.mw, ordered)) - refused, ZERO)
    return bid


def _room(unit: int, power: UnitPower, ceilings: Ceilings, with_offers: bool) -> Room:
    """The TSO's own orders take nothing off: they are what capacity is for."""
    promised = {way: power.for_networks_mw(way, offers=with_offers) for way in Direction}
    up, down = (
        min(max(power.room_mw(way) - mw, ZERO), ceilings.get((unit, way), UNLIMITED))
        for way, mw in promised.items()
    )
    return Room(up, down, max(power.highest_mw - power.lowest_mw - sum(promised.values()), ZERO))
