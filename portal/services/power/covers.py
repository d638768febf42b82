"""How far providers' units cover the capacity that they hold, interval after interval."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import directions_of
from portal.market.dispatch.offers import UNLIMITED
from portal.market.power.cover import Cover, Held, plainly_covers
from portal.market.power.storage import Store
from portal.market.power.unit_power import CONTRACTS, UnitPower

if TYPE_CHECKING:
    from portal.services.power.account import Account

_Drawn = Mapping[tuple[int, Direction], Decimal]
"""MWh, by a store's unit."""
_Covered = Mapping[tuple[Product, Direction | None], Decimal]


class Covers:
    """The part of an `Account` that takes a provider's units together."""

    def __init__(self, account: "Account") -> None:
        self._account = account
        self._latest: dict[int, tuple[datetime, Cover]] = {}
        self._drawn_until: dict[tuple[int, datetime], _Drawn] = {}
        self._first_alike: dict[int, dict[datetime, datetime]] = defaultdict(dict)
        self._covered: dict[tuple[int, datetime], _Covered] = {}
        self._bid: dict[tuple[int, datetime, Product, Direction | None], Decimal] = {}

    def at(self, provider_id: int, start: datetime) -> Cover:
        """Ask for a provider's intervals in the order of time: only the latest is remembered."""
        latest, cover = self._latest.get(provider_id, (None, None))
        if cover is None or latest != start:
            held = self._account.held.get((provider_id, start), ())
            cover = self._cover(provider_id, start, held, self._drawn_before(provider_id, start))
            self._latest[provider_id] = start, cover
        return cover

    def covered_mw(
        self, provider_id: int, product: Product, direction: Direction | None, block: Block
    ) -> Decimal:
        """Throughout the block."""
        least = UNLIMITED
        for start in self._account.starts_in(block.start, block.end):
            if (key := (provider_id, self._alike(provider_id, start))) not in self._covered:
                self._covered[key] = self._covered_at(*key)
            if (mw := self._covered[key].get((product, direction), ZERO)) < least:
                least = mw
        return least

    def bid_mw(
        self, provider_id: int, product: Product, direction: Direction | None, block: Block
    ) -> Decimal:
        """All that its units have bid throughout the block, whether or not they can give it."""
        least = UNLIMITED
        for start in self._account.starts_in(block.start, block.end):
            if (key := (provider_id, self._alike(provider_id, start), product, direction)) not in self._bid:
                self._bid[key] = self._bid_at(*key)
            if (mw := self._bid[key]) < least:
                least = mw
        return least

    def _alike(self, provider_id: int, start: datetime) -> datetime:
        """The first interval of the day in which all is as in this one. Only that one is worked out."""
        if start not in (known := self._first_alike[provider_id]):
            account, first = self._account, dict[Hashable, datetime]()
            starts = account.starts_of_day(day_of(start))
            # What a store can give depends on the intervals before.
            states = starts if account.stores_of[provider_id] else account.states(provider_id, starts)
            known.update(zip(starts, map(first.setdefault, states, starts), strict=True))
        return known[start]

    def _bid_at(
        self, provider_id: int, start: datetime, product: Product, direction: Direction | None
    ) -> Decimal:
        units, usable_mw = self._account.units_of[provider_id], self._account.usable_bid_mw
        return min(
            sum([usable_mw(unit, start, way, product) for unit in units], ZERO)
            for way in directions_of(direction)
        )

    def _covered_at(self, provider_id: int, start: datetime) -> _Covered:
        account = self._account
        held, own = account.held.get((provider_id, start), ()), account.units_of[provider_id]
        if not (account.stores_of[provider_id] or account.qualified.with_limited_members.intersection(own)):
            units = ((unit, account.of(unit, start)) for unit in own)
            before = account.qualified.next_change(start)
            if plainly_covers(held, units, partial(account.qualified_mw, day_of(start), before=before)):
                return {each[:2]: each.mw for each in held}
        cover = self.at(provider_id, start)
        return {each[:2]: cover.covered_mw(each.product, each.direction) for each in held}

    def could_cover_mw(
        self,
        provider_id: int,
        start: datetime,
        wanted: Held,
        committed: Callable[[datetime], Sequence[Held]],
        *,
        with_offers: bool,
    ) -> Decimal:
        """How much of `wanted` fits beside the rest that is `committed`, if bids and notifications follow."""
        start = self._account.interval_at(start).start
        drawn: dict[tuple[int, Direction], Decimal] = defaultdict(Decimal)
        for step in (-1, 1) if self._account.stores_of[provider_id] else ():
            run: list[Block] = []
            for interval in self._account.beside(self._account.interval_at(start), step):
                if not any(each.direction for each in committed(interval.start)):
                    break
                run.insert(0, interval)
            so_far: _Drawn = {}
            for interval in run:
                cover = self._cover(
                    provider_id, interval.start, committed(interval.start), so_far, ahead=True
                )
                so_far = self._drawn_after(provider_id, interval, cover, so_far, ahead=True)
            for key, mwh in so_far.items():
                drawn[key] += mwh
        others = [each for each in committed(start) if each[:2] != wanted[:2]]
        cover = self._cover(provider_id, start, [*others, wanted], drawn, ahead=True, with_offers=with_offers)
        return cover.covered_mw(wanted.product, wanted.direction)

    def _cover(
        self,
        provider_id: int,
        start: datetime,
        held: Sequence[Held],
        drawn: _Drawn,
        *,
        ahead: bool = False,
        with_offers: bool = False,
    ) -> Cover:
        day, interval = day_of(start), self._account.interval_at(start)
        units = {unit: self._power(unit, start, ahead) for unit in self._account.units_of[provider_id]}
        most = {
            (unit, way): store.lasts_for_mw(
                drawn.get((unit, way), ZERO) + store.drawn_mwh(units[unit], way, CONTRACTS), interval
            )
            for unit, store, way in self._stores_at(provider_id, interval)
        }
        # What the TSO decides once an interval has begun costs and earns capacity only from the next.
        before = self._account.qualified.next_change(start)
        for unit in self._account.qualified.with_limited_members.intersection(units):
            for way in Direction:
                most[unit, way] = min(
                    most.get((unit, way), UNLIMITED), self._account.allowed_mw(day, unit, way, before)
                )
        return Cover(
            held,
            units,
            lambda *of: self._account.qualified_mw(day, *of, before),
            most,
            with_offers=with_offers,
        )

    def _drawn_before(self, provider_id: int, start: datetime) -> _Drawn:
        if not self._account.stores_of[provider_id]:
            return {}
        unknown: list[Block] = []
        drawn: _Drawn = {}
        for interval in self._account.beside(self._account.interval_at(start), -1):
            if (known := self._drawn_until.get((provider_id, interval.end))) is not None:
                drawn = known
                break
            unknown.insert(0, interval)
        for interval in unknown:
            cover = self._cover(
                provider_id, interval.start, self._account.held.get((provider_id, interval.start), []), drawn
            )
            drawn = self._drawn_until[provider_id, interval.end] = self._drawn_after(
                provider_id, interval, cover, drawn
            )
        return drawn

    def _drawn_after(
        self, provider_id: int, interval: Block, cover: Cover, before: _Drawn, *, ahead: bool = False
    ) -> _Drawn:
        """A store gets no break while its provider holds capacity in that direction."""
        after = {}
        for unit, store, way in self._stores_at(provider_id, interval):
            power = self._power(unit, interval.start, ahead)
            mwh = store.drawn_mwh(power, way, CONTRACTS, cover.drawn_mw(unit, way))
            if mwh > 0 or any(each.direction is way for each in cover.held):
                after[unit, way] = max(before.get((unit, way), ZERO) + mwh, ZERO)
        return after

    def _stores_at(self, provider_id: int, interval: Block) -> Iterator[tuple[int, Store, Direction]]:
        for unit in self._account.stores_of[provider_id]:
            if store := self._account.store(unit, interval):
                yield from ((unit, store, way) for way in Direction)

    def _power(self, unit_id: int, start: datetime, ahead: bool) -> UnitPower:
        power = self._account.of(unit_id, start)
        return power.unplanned() if ahead else power
