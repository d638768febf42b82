"""Reads what units have promised from the tables of each market, by columns and in one statement each."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache
from itertools import compress
from typing import Any

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Mapped
from sqlmodel import col
from sqlmodel import select as select_objects

from portal.core.intervals import DAY, NEVER
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.power.unit_power import Kind, Promise, StandingBid
from portal.market.tenders.selection import TenderKind, daily_windows
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.periods import ending_after, onward
from portal.store.base.bulk import select_columns, select_rows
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

    def bids(self, *among: Any) -> dict[UnitInterval, Sequence[StandingBid]]:
        """A void bid is no promise, unless its interval had begun by then."""
        void = restricted(RestrictionKind.VOID, by=col(Bid.start))
        query = select(
            *_of(Bid, "unit_id start product direction mw min_mw exclusive_group"),
            restricted(RestrictionKind.UNAVAILABLE),
        ).where(*self._standing(Bid), col(Bid.mw) > ZERO, ~void, *among)
        found = defaultdict(list)
        for unit, start, *terms in self._rows(query):
            found[unit, start].append(StandingBid._make(terms))
        return {key: tuple(own) for key, own in found.items()}

    def summed_bids(self, products: Collection[Product]) -> dict[UnitInterval, Sequence[StandingBid]]:
        """The same for some products, but where a unit's bids have no terms, the database adds them up."""
        ways = [(product, way) for product in products for way in Direction]
        sums = (
            func.sum(Bid.mw).filter(col(Bid.direction) == way, col(Bid.product) == product)
            for product, way in ways
        )
        has_terms = or_(
            col(Bid.min_mw) > ZERO,
            col(Bid.exclusive_group).is_not(None),
            col(Bid.id).in_(select(col(BidRestriction.bid_id))),
        )
        key, wanted = _of(Bid, "start unit_id"), col(Bid.product).in_(products)
        query = select(*key, func.count().filter(has_terms), *sums).where(wanted, *self._standing(Bid))

        @cache
        def as_bids(*mws: Decimal | None) -> tuple[StandingBid, ...]:
            bids = zip(ways, mws, strict=True)
            return tuple(StandingBid(*way, mw, ZERO, None, False) for way, mw in bids if mw)

        found: dict[UnitInterval, Sequence[StandingBid]] = {}
        with_terms: set[UnitInterval] = set()
        for starts, units, counts, *mws in select_columns(self._call.session, query.group_by(*key)):
            keys = list(zip(units, starts, strict=True))
            found.update(zip(keys, map(as_bids, *mws), strict=True))
            with_terms.update(compress(keys, counts))
        if with_terms:
            each_one = self.bids(wanted, col(Bid.unit_id).in_({unit for unit, _ in with_terms}))
            found |= {own: each_one.get(own, ()) for own in with_terms}
        return found

    def to_networks(self) -> Found:
        """Contracts, and offers that can still be selected."""
        hours = _of(Tender, "from_hour until_hour")
        contracts = (
            select(
                func.coalesce(col(Contract.first_id), col(Contract.id)),
                col(Contract.applies_from),
                *_of(Contract, "kind unit_id resource_id service start end quantity"),
                *hours,
                *_of(Bid, "id mw"),
            )
            .join_from(Contract, TenderLot, col(TenderLot.id) == Contract.lot_id)
            .join(Tender, col(Tender.id) == TenderLot.tender_id)
            .outerjoin(Bid, col(Bid.id) == Contract.bid_id)
            .where(*self._reaching(Contract, Contract), col(Contract.kind).in_(_CONTRACTS))
            .order_by(col(Contract.id).desc())
        )
        # A version stands from its own moment until that of a newer one.
        replaced_from: dict[int, datetime] = {}
        for number, applies_from, kind, *terms in self._rows(contracts):
            since, until = applies_from or self._first - DAY, replaced_from.get(number, NEVER)
            replaced_from[number] = min(since, until)
            for (unit, start), promise in self._by_interval(_CONTRACTS[kind], *terms):
                if promise.mw and since <= start < until:
                    yield (unit, start), promise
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
            .where(*still_selectable(self._call), col(TenderOffer.quantity) > ZERO)
            .where(col(TenderOffer.superseded_at).is_(None))
        )
        for kind, *terms in self._rows(offers):
            yield from self._by_interval(_OFFERS[kind], *terms)

    def to_the_tso(self) -> Found:
        yield from self._transactions()
        yield from self._bands()
        yield from self.refusals()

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

    def refusals(self) -> Found:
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
        return table.unit_id.in_(self._unit_ids), table.start <= self._last, period.end > self._first

    def _rows(self, query: Any) -> Iterator[Any]:
        return _rows(self._call, query)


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
    taken = select(col(MeritOrderEntry.bid_id), func.sum(MeritOrderEntry.taken_mw).label("mw")).join(
        Activation
    )
    taken = taken.where(col(Activation.start) == start, col(Activation.mode) == ActivationMode.RESERVE)
    sums = taken.where(col(MeritOrderEntry.taken_mw) > ZERO).group_by(col(MeritOrderEntry.bid_id)).subquery()
    query = select_objects(Bid, sums.c.mw).join(sums, sums.c.bid_id == Bid.id).order_by(col(Bid.id))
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


def _rows(call: Call, query: Any) -> Iterator[Any]:
    return select_rows(call.session, query)
