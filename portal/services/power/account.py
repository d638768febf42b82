"""The one account of units' power. Every check, selection, correction and settlement asks it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache, cached_property, partial

from sqlmodel import col, select

from portal.core.intervals import MINUTE, day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.calendar import interval_length
from portal.market.base.terms import AssetKind, Direction, Product, Technology
from portal.market.dispatch.leeway import Characteristics
from portal.market.dispatch.offers import UNLIMITED
from portal.market.power.cover import Cover, Held, plainly_covers
from portal.market.power.storage import Store, until_a_break
from portal.market.power.unit_power import CONTRACTS, Kind, Promise, StandingBid, UnitPower, usable_mw
from portal.services.base.calls import Call
from portal.services.joining.composition import Composition
from portal.services.joining.qualifications import QualifiedPower
from portal.services.power.availability import Schedules
from portal.services.power.characteristics import characteristics_over_time
from portal.services.power.promises import Found, Promises, UnitInterval, capacity_held
from portal.store.joining.units import Unit

_UNKNOWN = Characteristics()
_Drawn = Mapping[tuple[int, Direction], Decimal]
"""MWh, by a store's unit."""
_Covered = Mapping[tuple[Product, Direction | None], Decimal]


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
        self._starts_in: Callable[[datetime, datetime], list[datetime]] = cache(
            lambda start, end: [each.start for each in self.intervals(Block(start, end))]
        )
        self._covers: dict[int, tuple[datetime, Cover]] = {}
        self._plain: dict[tuple[int, datetime], _Covered | None] = {}
        self._drawn_until: dict[tuple[int, datetime], _Drawn] = {}

    @classmethod
    def of_provider(cls, call: Call, provider_id: int, first: datetime, last: datetime) -> "Account":
        return cls(call, call.session.exec(select(Unit).filter_by(provider_id=provider_id)), first, last)

    # One unit

    def of(self, unit_id: int, start: datetime) -> UnitPower:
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
        self._to_networks.setdefault((unit_id, promise.block.start), []).append(promise)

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
        return self.cover(provider_id, start).held_on(unit_id, direction, unbid=unbid)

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

        around = self._beside(during[0], -1), self._beside(during[-1], 1)
        return store.lasts_for_mw(
            sum(drawn(during), sum(map(until_a_break, map(drawn, around)), ZERO)), block
        )

    # A provider's capacity

    @cached_property
    def held(self) -> dict[tuple[int, datetime], list[Held]]:
        """By provider and interval, for whole days."""
        providers = {unit.provider_id for unit in self._asked}
        return capacity_held(self._call, providers, *self._days, self.intervals)

    def cover(self, provider_id: int, start: datetime) -> Cover:
        """Ask for a provider's intervals in the order of time: only the latest is remembered."""
        latest, cover = self._covers.get(provider_id, (None, None))
        if cover is None or latest != start:
            drawn = self._drawn_before(provider_id, start)
            cover = self._cover(provider_id, start, self.held.get((provider_id, start), []), drawn)
            self._covers[provider_id] = start, cover
        return cover

    def covered_mw(
        self, provider_id: int, product: Product, direction: Direction | None, block: Block
    ) -> Decimal:
        """Throughout the block."""
        least = UNLIMITED
        for start in self._starts_in(block.start, block.end):
            if (plain := self._plainly_covered(provider_id, start)) is None:
                least = min(least, self.cover(provider_id, start).covered_mw(product, direction))
            else:
                least = min(least, plain.get((product, direction), ZERO))
        return least

    def bid_mw(self, provider_id: int, product: Product, direction: Direction, block: Block) -> Decimal:
        """All that its units have bid throughout the block, whether or not they can give it."""
        least, bids = UNLIMITED, self._bids
        for start in self._starts_in(block.start, block.end):
            total = ZERO
            for unit in self._units_of[provider_id]:
                total += usable_mw(bids.get((unit, start), ()), direction, product)
            least = min(least, total)
        return least

    def _plainly_covered(self, provider_id: int, start: datetime) -> _Covered | None:
        """All that it holds, unless it takes a `Cover` to tell."""
        if (key := (provider_id, start)) not in self._plain:
            held, own = self.held.get(key, []), self._units_of[provider_id]
            qualified = partial(self.qualified_mw, day_of(start), before=self._qualified.next_change(start))
            has_ceilings = self._stores_of[provider_id] or self._qualified.with_limited_members.intersection(
                own
            )
            units = ((unit, self.of(unit, start)) for unit in own)
            is_plain = not has_ceilings and plainly_covers(held, units, qualified)
            self._plain[key] = {each[:2]: each.mw for each in held} if is_plain else None
        return self._plain[key]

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
        start = self.interval_at(start).start
        drawn: dict[tuple[int, Direction], Decimal] = defaultdict(Decimal)
        for step in (-1, 1) if self._stores_of[provider_id] else ():
            run: list[Block] = []
            for interval in self._beside(self.interval_at(start), step):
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
        day, interval = day_of(start), self.interval_at(start)
        units = {unit: self._power(unit, start, ahead) for unit in self._units_of[provider_id]}
        most = {
            (unit, way): store.lasts_for_mw(
                drawn.get((unit, way), ZERO) + store.drawn_mwh(units[unit], way, CONTRACTS), interval
            )
            for unit, store, way in self._stores_at(provider_id, interval)
        }
        # What the TSO decides once an interval has begun costs and earns capacity only from the next.
        before = self._qualified.next_change(start)
        for unit in self._qualified.with_limited_members.intersection(units):
            for way in Direction:
                most[unit, way] = min(
                    most.get((unit, way), UNLIMITED), self.allowed_mw(day, unit, way, before)
                )
        return Cover(
            held, units, lambda *of: self.qualified_mw(day, *of, before), most, with_offers=with_offers
        )

    def _drawn_before(self, provider_id: int, start: datetime) -> _Drawn:
        if not self._stores_of[provider_id]:
            return {}
        unknown: list[Block] = []
        drawn: _Drawn = {}
        for interval in self._beside(self.interval_at(start), -1):
            if (known := self._drawn_until.get((provider_id, interval.end))) is not None:
                drawn = known
                break
            unknown.insert(0, interval)
        for interval in unknown:
            cover = self._cover(
                provider_id, interval.start, self.held.get((provider_id, interval.start), []), drawn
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
        for unit in self._stores_of[provider_id]:
            if store := self.store(unit, interval):
                yield from ((unit, store, way) for way in Direction)

    def _power(self, unit_id: int, start: datetime, ahead: bool) -> UnitPower:
        return self.of(unit_id, start).unplanned() if ahead else self.of(unit_id, start)

    # Time

    def _interval_at(self, moment: datetime) -> Block:
        length = self._length(day_of(moment))
        start = moment - (moment - start_of(day_of(moment))) % length
        return Block(start, start + length)

    def _beside(self, interval: Block, step: int) -> Iterator[Block]:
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
        if holders := {provider_id for provider_id, _ in self.held}:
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
    def _units_of(self) -> dict[int, list[int]]:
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
    def _stores_of(self) -> dict[int, list[int]]:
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
    def _to_networks(self) -> dict[UnitInterval, list[Promise]]:
        return _grouped(self._promises.to_networks())

    @cached_property
    def _to_the_tso(self) -> dict[UnitInterval, list[Promise]]:
        return _grouped(self._promises.to_the_tso())

    @cached_property
    def _qualified(self) -> QualifiedPower:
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
        return self._qualified.on(day, unit_id, product, direction, before)

    def _allowed_mw(
        self, day: date, unit_id: int, direction: Direction, before: datetime | None = None
    ) -> Decimal:
        """In all products together, by the TSO's limits on its members."""
        is_limited = unit_id in self._qualified.with_limited_members
        mw = self._qualified.allowed_mw(day, unit_id, direction, before) if is_limited else None
        return UNLIMITED if mw is None else mw

    def _usable_share_on(self, day: date) -> Decimal | None:
        scope = self._call.rules.on(day).scope({"day": day})
        return scope.number("storage_usable_share") if "storage_usable_share" in scope.edition.rules else None


class CapacityAccount(Account):
    """Reads only what bears on how far capacity is bid and covered. Ask it for nothing else."""

    @cached_property
    def _bids(self) -> dict[UnitInterval, Sequence[StandingBid]]:
        products = {each.product for own in self.held.values() for each in own}
        return self._promises.summed_bids(products) if products else {}

    @cached_property
    def _to_the_tso(self) -> dict[UnitInterval, list[Promise]]:
        """The TSO's orders count only beside one that was refused."""
        return _grouped(self._promises.to_the_tso()) if list(self._promises.refusals()) else {}


def _grouped(found: Found) -> dict[UnitInterval, list[Promise]]:
    grouped = defaultdict(list)
    for key, promise in found:
        grouped[key].append(promise)
    return grouped
