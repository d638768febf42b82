"""How far a provider's units cover the capacity that it holds in one interval."""

from collections.abc import Callable, Iterable, Mapping, Sequence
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
_UP, _DOWN = Direction.UP, Direction.DOWN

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

    def _limit(self, held: Held, unit: int) -> Decimal:
        return _limit(held, self._units[unit], _most(held, unit, self._rooms[unit], self._qualified))

    def _unbid(self, held: Held, unit: int) -> Decimal:
        return _most(held, unit, self._rooms[unit], self._qualified) - self._limit(held, unit)


def plainly_covers(
    held: Sequence[Held], units: Iterable[tuple[int, UnitPower]], qualified: Qualified
) -> bool:
    """Whether all of it fits when the units are simply filled in turn, as most often it does.

    This looks at no more units than it needs. If it fails, a `Cover` may still find a way. It knows no
    ceilings.
    """
    wanted = [(each, way, each.mw) for each in held for way in directions_of(each.direction)]
    for unit, power in units:
        room, unplaced = _room(unit, power, {}, False), []
        left, range_left = {_UP: room.up_mw, _DOWN: room.down_mw}, room.range_mw
        for each, way, mw in wanted:
            taken = min(mw, left[way], range_left, _limit(each, power, _most(each, unit, room, qualified)))
            left[way] -= taken
            range_left -= taken
            if taken < mw:
                unplaced.append((each, way, mw - taken))
        if not (wanted := unplaced):
            return True
    return False


def _most(held: Held, unit: int, room: Room, qualified: Qualified) -> Decimal:
    most = room.mw(held.direction)
    for way in directions_of(held.direction):
        most = min(most, qualified(unit, held.product, way))
    return most


def _limit(held: Held, power: UnitPower, most: Decimal) -> Decimal:
    if not (most and held.needs_bids):
        return most
    if held.direction:
        return _bid(power, held, held.direction, most)
    return min(_bid(power, held, _UP, most), _bid(power, held, _DOWN, most))


def _bid(power: UnitPower, held: Held, direction: Direction, most: Decimal) -> Decimal:
    bid = power.usable_bid_mw(direction, held.product, most)
    if refused := power.promises and power.promised_mw(direction, Kind.REFUSED, product=held.product):
        # Bidding more than is held does not make up for a refusal. Following other orders does.
        ordered = power.promised_mw(direction, Kind.ACTIVATION, Kind.BAND, product=held.product)
        return max(min(bid, max(held.mw, ordered)) - refused, ZERO)
    return bid


def _room(unit: int, power: UnitPower, ceilings: Ceilings, with_offers: bool) -> Room:
    """The TSO's own orders take nothing off: they are what capacity is for."""
    up, down = (
        power.for_networks_mw(_UP, offers=with_offers),
        power.for_networks_mw(_DOWN, offers=with_offers),
    )
    return Room(
        min(max(power.room_mw(_UP) - up, ZERO), ceilings.get((unit, _UP), UNLIMITED)),
        min(max(power.room_mw(_DOWN) - down, ZERO), ceilings.get((unit, _DOWN), UNLIMITED)),
        max(power.highest_mw - power.lowest_mw - up - down, ZERO),
    )
