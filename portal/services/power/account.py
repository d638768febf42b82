"""The one account of units' power. Every check, selection, correction and settlement asks it."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache, cached_property

from sqlmodel import col, select

from portal.core.intervals import MINUTE, day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.calendar import interval_length
from portal.market.base.terms import AssetKind, Direction, Product, Technology
from portal.market.dispatch.leeway import Characteristics
from portal.market.dispatch.offers import UNLIMITED
from portal.market.power.cover import Held
from portal.market.power.storage import Store, until_a_break
from portal.market.power.unit_power import Kind, Promise, StandingBid, UnitPower, usable_mw
from portal.services.base.calls import Call
from portal.services.joining.composition import Composition
from portal.services.joining.qualifications import QualifiedPower
from portal.services.power.availability import Schedules
from portal.services.power.characteristics import characteristics_over_time
from portal.services.power.covers import Covers
from portal.services.power.holdings import Holding, held_by_interval, holdings_of
from portal.services.power.promises import Found, Promises, UnitInterval
from portal.store.joining.units import Unit

_UNKNOWN = Characteristics()


class Account:
    """Of some units, for the intervals that start from `first` to `last`, as the tables stand.

    Each table is read once, when it is first needed, however many units and intervals there are.
    """

    def __init__(self, call: Call, units: Iterable[Unit], first: datetime, last: datetime) -> None:
        self._call, self._asked, self._asked_span = call, list(units), (first, last)
        self._days = start_of(day_of(first)), end_of(day_of(last)) - MINUTE
        self._length: Callable[[date], timedelta] = cache(
            lambda day: interval_length(call.rules.on(day), day)
        )
        self.interval_at: Callable[[datetime], Block] = cache(self._interval_at)
        self.qualified_mw: Callable[..., Decimal] = cache(self._qualified_mw)
        self.allowed_mw: Callable[..., Decimal] = cache(self._allowed_mw)
        self._usable_share: Callable[[date], Decimal | None] = cache(self._usable_share_on)
        self.starts_in: Callable[[datetime, datetime], list[datetime]] = cache(
            lambda start, end: [each.start for each in self.intervals(Block(start, end))]
        )
        self.covers = Covers(self)

    @classmethod
    def of_provider(cls, call: Call, provider_id: int, first: datetime, last: datetime) -> "Account":
        return cls(call, call.session.exec(select(Unit).filter_by(provider_id=provider_id)), first, last)

    def close(self) -> None:
        """Frees what it has read at once. Its caches refer back to it, so otherwise that takes a search."""
        vars(self).clear()

    # One unit

    def of(self, unit_id: int, start: datetime) -> UnitPower:
        """Whatever here bears on cover, and can change within a day, must be in `states` too."""
        unit, interval, schedules = self.units[unit_id], self.interval_at(start), self.schedules
        lowest, highest = schedules.span(unit, start)
        notified = schedules.notified_mw(unit, start)
        return UnitPower(
            interval=interval,
            available_mw=schedules.available_mw(unit, start),
            lowest_mw=lowest,
            highest_mw=highest,
            # Its range may have shrunk since it notified.
            notified_mw=None if notified is None else min(max(notified, lowest), highest),
            characteristics=self._characteristics_at(unit_id, interval),
            bids=self._bids.get((unit_id, start), ()),
            promises=(
                *self._to_networks.get((unit_id, start), ()),
                *self._to_the_tso.get((unit_id, start), ()),
            ),
        )

    def count_on(self, unit_id: int, promise: Promise) -> None:
        """Adds what a plan has awarded to a network operator, and has yet to store."""
        key = unit_id, promise.block.start
        self._to_networks[key] = (*self._to_networks.get(key, ()), promise)

    def technology(self, day: date, unit_id: int) -> Technology:
        return self._composition.technology(day, self.units[unit_id])

    def intervals(self, block: Block) -> Iterator[Block]:
        interval = self.interval_at(block.start)
        while interval.start < block.end:
            yield interval
            interval = self.interval_at(interval.end)

    def serves_networks(self, unit_id: int, start: datetime) -> bool:
        """Quicker than `of`, which reads every market."""
        return (unit_id, start) in self._to_networks

    def held_mw(
        self, unit_id: int, direction: Direction, start: datetime, *, unbid: bool = False
    ) -> dict[Product, Decimal]:
        """By product, the part of its provider's capacity that rests on it."""
        provider_id = self.units[unit_id].provider_id
        if (provider_id, start) not in self.held:
            return {}
        return self.covers.at(provider_id, start).held_on(unit_id, direction, unbid=unbid)

    def kept_mw(self, unit_id: int, direction: Direction, start: datetime, product: Product) -> Decimal:
        """What an order in this product must leave alone: reservations, and other products' capacity."""
        power = self.of(unit_id, start)
        return power.still_reserved_mw(direction) + sum(
            max(mw - power.promised_mw(direction, Kind.ACTIVATION, Kind.BAND, product=other), ZERO)
            for other, mw in self.held_mw(unit_id, direction, start).items()
            if other is not product
        )

    def still_qualified_mw(
        self, unit_id: int, product: Product, direction: Direction, block: Block
    ) -> Decimal:
        """What its qualification leaves of its bids, in every interval. It may have been cut since."""
        day = day_of(block.start)
        if "bids_exceed_qualification" not in self._call.rules.on(day).rules:
            return UNLIMITED
        during = [self.of(unit_id, each.start) for each in self.intervals(block)]
        taken = max(each.taken_of_bids_mw(direction, product) for each in during)
        left = self.qualified_mw(day, unit_id, product, direction) - taken
        return UNLIMITED if during[0].bid_mw(direction, product) <= left else max(left, ZERO)

    def in_balancing_mw(self, unit_id: int, direction: Direction, start: datetime) -> Decimal:
        """Its bids and orders, and the capacity on it for which it has no bid."""
        power, held = self.of(unit_id, start), self.held_mw(unit_id, direction, start, unbid=True)
        unbid = sum(max(mw - power.bid_mw(direction, product), ZERO) for product, mw in held.items())
        return power.in_balancing_mw(direction) + unbid

    def unsold_mw(
        self, unit_id: int, direction: Direction, start: datetime, serving: Collection[int] = ()
    ) -> Decimal:
        """What a network operator can still buy of its offers. `serving` are that operator's resources."""
        power = self.of(unit_id, start)
        left = power.unsold_mw(direction, serving) - self.held_mw(unit_id, direction, start).get(
            Product.FCR, ZERO
        )
        return min(max(left, ZERO), self.lasts_for_mw(unit_id, direction, power.interval))

    def reservable_mw(self, unit_id: int, direction: Direction, start: datetime) -> Decimal:
        power = self.of(unit_id, start).unplanned()
        promised = self.in_balancing_mw(unit_id, direction, start)
        promised += power.for_networks_mw(direction, offers=False)
        # One notification must leave room for the reservations of both directions.
        span = power.highest_mw - power.lowest_mw - power.still_reserved_mw(direction.opposite)
        return max(min(power.room_mw(direction), span) - promised, ZERO)

    def free_mw(
        self, unit_id: int, direction: Direction, start: datetime, serving: Collection[int] = ()
    ) -> Decimal:
        """What it has promised and offered to no one."""
        power = self.of(unit_id, start)
        promised = self.in_balancing_mw(unit_id, direction, start)
        promised += power.for_networks_mw(direction, serving=serving)
        left = max(power.room_mw(direction) - promised, ZERO)
        return min(left, self.lasts_for_mw(unit_id, direction, power.interval))

    # Stores of energy

    def store(self, unit_id: int, interval: Block) -> Store | None:
        """None unless its energy is known, and the rules count it."""
        day, unit, composition = day_of(interval.start), self.units[unit_id], self._composition
        mwh = self._characteristics_at(unit_id, interval).storage_mwh or composition.storage_mwh(day, unit)
        if not mwh or (share := self._usable_share(day)) is None:
            return None
        mix = composition.technologies(day, unit).items()
        stores = any(each.asset_kind is AssetKind.STORAGE for each, _ in mix)
        other = (mw for each, mw in mix if stores and each.asset_kind is not AssetKind.STORAGE)
        return Store(mwh * share, sum(other, ZERO))

    def lasts_for_mw(self, unit_id: int, direction: Direction, block: Block) -> Decimal:
        """The further power that its energy keeps up for this block, beside the intervals around it."""
        during = list(self.intervals(block))
        if not (store := self.store(unit_id, during[0])):
            return UNLIMITED

        def drawn(intervals: Iterable[Block]) -> Iterator[Decimal]:
            return (store.drawn_mwh(self.of(unit_id, each.start), direction) for each in intervals)

        around = self.beside(during[0], -1), self.beside(during[-1], 1)
        return store.lasts_for_mw(
            sum(drawn(during), sum(map(until_a_break, map(drawn, around)), ZERO)), block
        )

    # A provider's capacity

    @cached_property
    def holdings(self) -> list[Holding]:
        """For whole days."""
        first, last = self._days
        return holdings_of(self._call, {unit.provider_id for unit in self._asked}, first, last + MINUTE)

    @cached_property
    def held(self) -> dict[tuple[int, datetime], Sequence[Held]]:
        """By provider and interval."""
        return held_by_interval(self._call, self.holdings, self.intervals)

    def usable_bid_mw(self, unit_id: int, start: datetime, direction: Direction, product: Product) -> Decimal:
        """Whether or not it can give it. Quicker than `of`, which reads every market."""
        return usable_mw(self._bids.get((unit_id, start), ()), direction, product)

    def states(self, provider_id: int, starts: Sequence[datetime]) -> Iterator[Hashable]:
        """For each of these intervals of one day, all on which its cover depends, but for stores' energy."""
        columns: list[Iterable[object]] = [
            map(self.held.get, zip(itertools.repeat(provider_id), starts)),
            map(self.qualified.next_change, starts),
        ]
        tables = [*self.schedules.stated, self._bids, self._to_networks, self._to_the_tso]
        for unit, table in itertools.product(self.units_of[provider_id], filter(None, tables)):
            columns.append(map(table.get, zip(itertools.repeat(unit), starts)))
        return zip(*columns, strict=True)

    # Time

    def starts_of_day(self, day: date) -> list[datetime]:
        return self.starts_in(start_of(day), end_of(day))

    def _interval_at(self, moment: datetime) -> Block:
        length = self._length(day_of(moment))
        start = moment - (moment - start_of(day_of(moment))) % length
        return Block(start, start + length)

    def beside(self, interval: Block, step: int) -> Iterator[Block]:
        """The later or the earlier intervals of its day, the nearest first."""
        day = day_of(interval.start)
        while True:
            interval = self.interval_at(interval.end if step > 0 else interval.start - MINUTE)
            if day_of(interval.start) != day:
                return
            yield interval

    # What is read

    @cached_property
    def units(self) -> dict[int, Unit]:
        """Those asked for, and every unit of a provider that holds capacity, since they cover it together."""
        asked = {unit.id: unit for unit in self._asked}
        if holders := {each.provider_id for each in self.holdings}:
            query = select(Unit).where(col(Unit.provider_id).in_(holders))
            asked |= {unit.id: unit for unit in self._call.session.exec(query)}
        return asked

    @cached_property
    def schedules(self) -> Schedules:
        return Schedules(self._call, list(self.units.values()), *self._span, self._composition)

    @cached_property
    def _composition(self) -> Composition:
        return Composition(self._call, self.units)

    @cached_property
    def units_of(self) -> dict[int, list[int]]:
        """By provider. Stores come last, so that their energy is spared."""
        found = defaultdict(list)
        for unit in sorted(self.units, key=lambda unit: (unit in self._stores, unit)):
            found[self.units[unit].provider_id].append(unit)
        return found

    @cached_property
    def _stores(self) -> set[int]:
        history = self._characteristics
        return {
            number
            for number, unit in self.units.items()
            if self._composition.ever_stores(unit)
            or any(each.storage_mwh for _, each in history.get(number, ()))
        }

    @cached_property
    def stores_of(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for unit in sorted(self._stores):
            found[self.units[unit].provider_id].append(unit)
        return found

    @cached_property
    def _span(self) -> tuple[datetime, datetime]:
        """A store's energy depends on the rest of its day."""
        return self._days if self._stores else self._asked_span

    @cached_property
    def _promises(self) -> Promises:
        return Promises(self._call, self.units, *self._span, self.interval_at)

    @cached_property
    def _bids(self) -> dict[UnitInterval, Sequence[StandingBid]]:
        return self._promises.bids()

    @cached_property
    def _to_networks(self) -> dict[UnitInterval, tuple[Promise, ...]]:
        return _grouped(self._promises.to_networks())

    @cached_property
    def _to_the_tso(self) -> dict[UnitInterval, tuple[Promise, ...]]:
        return _grouped(self._promises.to_the_tso())

    @cached_property
    def qualified(self) -> QualifiedPower:
        return QualifiedPower(self._call, self.units)

    @cached_property
    def _characteristics(self) -> dict[int, list[tuple[datetime, Characteristics]]]:
        return characteristics_over_time(self._call, self.units)

    def _characteristics_at(self, unit_id: int, interval: Block) -> Characteristics:
        """What the TSO enters after an interval does not change it."""
        for set_at, characteristics in self._characteristics.get(unit_id, ()):
            if set_at < interval.end:
                return characteristics
        return _UNKNOWN

    def _qualified_mw(
        self, day: date, unit_id: int, product: Product, direction: Direction, before: datetime | None = None
    ) -> Decimal:
        return self.qualified.on(day, unit_id, product, direction, before)

    def _allowed_mw(
        self, day: date, unit_id: int, direction: Direction, before: datetime | None = None
    ) -> Decimal:
        """In all products together, by the TSO's limits on its members."""
        is_limited = unit_id in self.qualified.with_limited_members
        mw = self.qualified.allowed_mw(day, unit_id, direction, before) if is_limited else None
        return UNLIMITED if mw is None else mw

    def _usable_share_on(self, day: date) -> Decimal | None:
        scope = self._call.rules.on(day).scope({"day": day})
        return scope.number("storage_usable_share") if "storage_usable_share" in scope.edition.rules else None


class CapacityAccount(Account):
    """Reads only what bears on how far capacity is bid and covered. Ask it for nothing else."""

    @cached_property
    def _bids(self) -> dict[UnitInterval, Sequence[StandingBid]]:
        products = {each.product for each in self.holdings}
        return self._promises.summed_bids(products) if products else {}

    @cached_property
    def _to_the_tso(self) -> dict[UnitInterval, tuple[Promise, ...]]:
        """The TSO's orders count only beside one that was refused."""
        return _grouped(self._promises.to_the_tso()) if list(self._promises.refusals()) else {}


def _grouped(found: Found) -> dict[UnitInterval, tuple[Promise, ...]]:
    grouped = defaultdict(list)
    for key, promise in found:
        grouped[key].append(promise)
    return {key: tuple(own) for key, own in grouped.items()}
