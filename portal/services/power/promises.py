"""Reads what units have promised from the tables of each market, by columns and in one statement each."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any

from sqlalchemy import Executable, func, select
from sqlalchemy.orm import Mapped
from sqlmodel import col
from sqlmodel import select as select_rows

from portal.core.intervals import DAY, day_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.power.cover import FASTEST_FIRST, Held
from portal.market.power.unit_power import Kind, Promise, StandingBid
from portal.market.tenders.selection import TenderKind, daily_windows
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.periods import ending_after, onward
from portal.store.bidding.bids import Bid, BidRestriction, RestrictionKind
from portal.store.capacity.auctions import CapacityAnnexLine, CapacityAuction
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.dispatch.orders import DispatchLine, DispatchOrder, OrderKind, OrderStatus
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer

_CONTRACTS = {
    ContractKind.ACTIVATION: Kind.CONTRACT,
    ContractKind.REDISPATCH: Kind.REDISPATCH,
    ContractKind.RESERVATION: Kind.RESERVATION,
}
_OFFERS = {TenderKind.CONGESTION: Kind.TENDER_OFFER, TenderKind.RESERVATION: Kind.RESERVATION_OFFER}
_ORDERS = {ActivationMode.OUTSIDE_MARKET: Kind.OUTSIDE_MARKET, ActivationMode.RESERVE: Kind.SIGNAL}

UnitInterval = tuple[int, datetime]
Found = Iterator[tuple[UnitInterval, Promise]]


class Promises:
    """Of some units, for the intervals that start from `first` to `last`."""

    def __init__(
        self,
        call: Call,
        unit_ids: Collection[int],
        first: datetime,
        last: datetime,
        interval_at: Callable[[datetime], Block],
    ) -> None:
        self._call, self._unit_ids, self._first, self._last = call, list(unit_ids), first, last
        self._interval_at = interval_at

    def bids(self) -> dict[UnitInterval, list[StandingBid]]:
        """A void bid is no promise, unless its interval had begun by then."""
        void = restricted(RestrictionKind.VOID, by=col(Bid.start))
        query = select(
            *_of(Bid, "unit_id start product direction mw min_mw exclusive_group"),
            restricted(RestrictionKind.UNAVAILABLE),
        ).where(*self._standing(Bid), col(Bid.mw) > ZERO, ~void)
        found = defaultdict(list)
        for unit, start, *terms in self._rows(query):
            found[unit, start].append(StandingBid._make(terms))
        return found

    def to_networks(self) -> Found:
        """Contracts, and offers that can still be selected."""
        hours = _of(Tender, "from_hour until_hour")
        contracts = (
            select(
                *_of(Contract, "kind unit_id resource_id service start end quantity"),
                *hours,
                *_of(Bid, "id mw"),
            )
            .join_from(Contract, TenderLot, col(TenderLot.id) == Contract.lot_id)
            .join(Tender, col(Tender.id) == TenderLot.tender_id)
            .outerjoin(Bid, col(Bid.id) == Contract.bid_id)
            .where(*self._reaching(Contract, Contract), col(Contract.kind).in_(_CONTRACTS))
        )
        for kind, *terms in self._rows(contracts):
            yield from self._by_interval(_CONTRACTS[kind], *terms)
        offers = (
            select(
                col(Tender.kind),
                *_of(TenderOffer, "unit_id resource_id"),
                *_of(TenderLot, "service start end"),
                col(TenderOffer.quantity),
                *hours,
            )
            .join_from(TenderOffer, TenderLot, col(TenderLot.id) == TenderOffer.lot_id)
            .join(Tender, col(Tender.id) == TenderOffer.tender_id)
            .where(*self._reaching(TenderOffer, TenderLot), col(Tender.kind).in_(_OFFERS))
            .where(*still_selectable(self._call))
        )
        for kind, *terms in self._rows(offers):
            yield from self._by_interval(_OFFERS[kind], *terms)

    def to_the_tso(self) -> Found:
        yield from self._transactions()
        yield from self._bands()
        yield from self._refusals()

    def _transactions(self) -> Found:
        query = (
            select(
                *_of(Transaction, "unit_id start block_start block_end direction mw product"),
                *_of(Activation, "mode start"),
                *_of(Bid, "id mw"),
            )
            .join_from(Transaction, Activation, col(Activation.id) == Transaction.activation_id)
            .outerjoin(Bid, col(Bid.id) == Transaction.bid_id)
            .where(*self._standing(Transaction), col(Transaction.status) == TransactionStatus.COMMITTED)
        )
        for unit, start, since, until, way, mw, product, mode, began, bid, bid_mw in self._rows(query):
            block = Block(since, until) if since and until else self._interval_at(start)
            kind, goes_on = (
                _ORDERS.get(mode, Kind.ACTIVATION),
                mode is ActivationMode.DIRECT and began < start,
            )
            yield (unit, start), Promise(kind, way, block, mw, product, None, bid, bid_mw, goes_on)

    def _bands(self) -> Found:
        query = (
            select(*_of(Bid, "unit_id start direction id mw"), col(MeritOrderEntry.taken_mw))
            .join_from(Activation, MeritOrderEntry, col(MeritOrderEntry.activation_id) == Activation.id)
            .join(Bid, col(Bid.id) == MeritOrderEntry.bid_id)
            .where(*self._within(MeritOrderEntry, Activation), col(MeritOrderEntry.taken_mw) > ZERO)
            .where(col(Activation.mode) == ActivationMode.RESERVE)
        )
        for unit, start, way, bid, bid_mw, mw in self._rows(query):
            block = self._interval_at(start)
            yield (unit, start), Promise(Kind.BAND, way, block, mw, Product.AFRR, None, bid, bid_mw)

    def _refusals(self) -> Found:
        order = DispatchOrder
        query = (
            select(*_of(order, "unit_id start end product"), *_of(DispatchLine, "direction mw"))
            .join_from(order, DispatchLine, col(DispatchLine.order_id) == order.id)
            .where(
                col(order.unit_id).in_(self._unit_ids),
                col(order.start).between(self._first - DAY, self._last + DAY),
                col(order.status) == OrderStatus.UNAVAILABLE,
                col(order.kind).in_((OrderKind.SCHEDULED, OrderKind.DIRECT, OrderKind.RESERVE)),
            )
        )
        for unit, start, end, product, way, mw in self._rows(query):
            for interval in self._intervals(Block(start, end)):
                yield (unit, interval.start), Promise(Kind.REFUSED, way, Block(start, end), mw, product)

    def _by_interval(self, kind: Kind, *row: Any) -> Found:
        unit, resource, service, start, end, mw, from_hour, until_hour, *bid = row
        period = Block(start, end)
        for window in [period] if from_hour is None else daily_windows(period, from_hour, until_hour):
            for interval in self._intervals(window):
                promise = Promise(kind, Direction(service), interval, mw, None, resource, *bid)
                yield (unit, interval.start), promise

    def _intervals(self, block: Block) -> Iterator[Block]:
        interval = self._interval_at(max(block.start, self._first))
        while interval.overlaps(block) and interval.start <= self._last:
            yield interval
            interval = self._interval_at(interval.end)

    def _within(self, of_unit: Any, of_time: Any) -> tuple[Any, ...]:
        return of_unit.unit_id.in_(self._unit_ids), of_time.start.between(self._first, self._last)

    def _standing(self, table: Any) -> tuple[Any, ...]:
        return *self._within(table, table), table.superseded_at.is_(None)

    def _reaching(self, table: Any, period: Any) -> tuple[Any, ...]:
        return (
            table.unit_id.in_(self._unit_ids),
            table.superseded_at.is_(None),
            table.quantity > ZERO,
            table.start <= self._last,
            period.end > self._first,
        )

    def _rows(self, query: Executable) -> Iterator[Any]:
        return _rows(self._call, query)


def capacity_held(
    call: Call,
    provider_ids: Collection[int],
    first: datetime,
    last: datetime,
    intervals: Callable[[Block], Iterable[Block]],
) -> dict[tuple[int, datetime], list[Held]]:
    """By provider and interval, the fastest product first.

    An auction keeps the intervals of its edition, which a swap may since have made longer or shorter.
    """
    line = CapacityAnnexLine
    key = [*_of(line, "provider_id start end product direction"), col(CapacityAuction.edition_hash)]
    query = (
        select(*key, func.sum(line.mw))
        .join_from(line, CapacityAuction)
        .where(col(line.provider_id).in_(provider_ids), col(line.start).between(first, last))
    )

    @cache
    def needs_bids(edition_hash: str, product: Product, start: datetime) -> bool:
        scope = edition(edition_hash).scope({"day": day_of(start), "product": product})
        return bool(scope["capacity_needs_energy_bids"])

    edition = cache(lambda edition_hash: kept(call, edition_hash))
    lines: dict[tuple[int, Block, Product, Direction | None], list[tuple[Block, Decimal]]] = defaultdict(list)
    bid_for = set()
    for provider, start, end, product, way, edition_hash, mw in list(_rows(call, query.group_by(*key))):
        for interval in intervals(Block(start, end)) if mw else ():
            lines[provider, interval, product, way].append((Block(start, end), mw))
            if needs_bids(edition_hash, product, start):
                bid_for.add((provider, interval, product, way))
    found: dict[tuple[int, datetime], list[Held]] = defaultdict(list)
    for slot, own in lines.items():
        provider, interval, product, way = slot
        mw = own[0][1] if len(own) == 1 else interval.peak(own)
        found[provider, interval.start].append(Held(product, way, mw, slot in bid_for))
    return {
        slot: sorted(own, key=lambda each: (FASTEST_FIRST.index(each.product), each.direction or ""))
        for slot, own in found.items()
    }


def paid_on_bids_alone(call: Call, provider_id: int) -> set[datetime]:
    """The coming intervals in which it holds capacity whose edition asks nothing of its units."""
    line = CapacityAnnexLine
    query = select(col(line.start), col(CapacityAuction.edition_hash)).join_from(line, CapacityAuction)
    query = query.where(col(line.provider_id) == provider_id, ending_after(line, call.now))
    asks = cache(
        lambda edition_hash: kept(call, edition_hash).scope({}).holds("capacity_must_be_deliverable")
    )
    return {start for start, edition_hash in list(_rows(call, query.distinct())) if not asks(edition_hash)}


def reserved_bids(call: Call, start: datetime) -> list[tuple[Bid, Decimal]]:
    """The bids that hold the secondary reserve, each with its MW."""
    query = select_rows(Bid, func.sum(MeritOrderEntry.taken_mw)).join(MeritOrderEntry).join(Activation)
    query = query.where(col(Activation.start) == start, col(Activation.mode) == ActivationMode.RESERVE)
    query = query.where(col(MeritOrderEntry.taken_mw) > ZERO).group_by(col(Bid.id)).order_by(col(Bid.id))
    return [(bid, mw) for bid, mw in call.session.exec(query)]


def restricted(kind: RestrictionKind, by: datetime | Mapped[datetime] | None = None) -> Any:
    """For a query of bids."""
    own = [col(BidRestriction.bid_id) == Bid.id, col(BidRestriction.kind) == kind]
    own += [col(BidRestriction.at) <= by] if by is not None else []
    return select(col(BidRestriction.id)).where(*own).exists()


def still_selectable(call: Call) -> tuple[Any, ...]:
    """For a query of tenders' offers, joined to their lots and tenders."""
    undue = select(col(TenderLot.id)).where(onward(TenderLot.select_by, call.now)).correlate(None)
    return (
        # So that the search begins at these few lots, and not at all that a unit ever offered.
        col(TenderOffer.lot_id).in_(undue),
        col(TenderLot.selected_at).is_(None),
        col(Tender.ending).is_(None),
        col(TenderLot.select_by) > call.now,
    )


def _of(table: type, names: str) -> list[Any]:
    return [getattr(table, name) for name in names.split()]


def _rows(call: Call, query: Executable) -> Iterator[Any]:
    call.session.flush()
    return iter(call.session.connection().execute(query))
