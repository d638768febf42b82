"""Reads what units have promised from the tables of each market, by columns and in one statement each."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache
from itertools import compress
from typing import Any

from sqlalchemy import Select, func, select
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
from portal.services.base.periods import ending_after
from portal.services.power import promise_queries as queries
from portal.store.base.bulk import select_columns, select_rows
from portal.store.bidding.bids import Bid
from portal.store.capacity.auctions import CapacityAnnexLine, CapacityAuction
from portal.store.dispatch.activations import Activation, ActivationMode
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.tenders.contracts import ContractKind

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
        self._call, self._first, self._last, self._interval_at = call, first, last, interval_at
        self._among: dict[str, object] = {"unit_ids": list(unit_ids), "first": first, "last": last}

    def bids(self, *among: Any) -> dict[UnitInterval, Sequence[StandingBid]]:
        query = queries.bids().where(*among) if among else queries.bids()
        found = defaultdict(list)
        for unit, start, *terms in self._rows(query):
            found[unit, start].append(StandingBid._make(terms))
        return {key: tuple(own) for key, own in found.items()}

    def summed_bids(self, products: Collection[Product]) -> dict[UnitInterval, Sequence[StandingBid]]:
        """The same for some products, but where a unit's bids have no terms, the database adds them up."""
        ways = [(product, way) for product in products for way in Direction]

        @cache
        def as_bids(*mws: Decimal | None) -> tuple[StandingBid, ...]:
            bids = zip(ways, mws, strict=True)
            return tuple(StandingBid(*way, mw, ZERO, None, False) for way, mw in bids if mw)

        found: dict[UnitInterval, Sequence[StandingBid]] = {}
        with_terms: set[UnitInterval] = set()
        session, among = self._call.session, self._among
        for starts, units, counts, *mws in select_columns(session, queries.summed_bids(ways), **among):
            keys = list(zip(units, starts, strict=True))
            found.update(zip(keys, map(as_bids, *mws), strict=True))
            with_terms.update(compress(keys, counts))
        if with_terms:
            own_units = col(Bid.unit_id).in_({unit for unit, _ in with_terms})
            each_one = self.bids(col(Bid.product).in_(products), own_units)
            found |= {own: each_one.get(own, ()) for own in with_terms}
        return found

    def to_networks(self) -> Found:
        """Contracts, and offers that can still be selected."""
        # A version stands from its own moment until that of a newer one.
        replaced_from: dict[int, datetime] = {}
        for number, applies_from, kind, *terms in self._rows(queries.contracts()):
            since, until = applies_from or self._first - DAY, replaced_from.get(number, NEVER)
            replaced_from[number] = min(since, until)
            for (unit, start), promise in self._by_interval(_CONTRACTS[kind], *terms):
                if promise.mw and since <= start < until:
                    yield (unit, start), promise
        for kind, *terms in self._rows(queries.tender_offers(), now=self._call.now):
            yield from self._by_interval(_OFFERS[kind], *terms)

    def to_the_tso(self) -> Found:
        yield from self._transactions()
        yield from self._bands()
        yield from self.refusals()

    def _transactions(self) -> Found:
        rows = self._rows(queries.transactions())
        for unit, start, since, until, way, mw, product, mode, began, bid, bid_mw in rows:
            block = Block(since, until) if since and until else self._interval_at(start)
            kind, goes_on = (
                _ORDERS.get(mode, Kind.ACTIVATION),
                mode is ActivationMode.DIRECT and began < start,
            )
            yield (unit, start), Promise(kind, way, block, mw, product, None, bid, bid_mw, goes_on)

    def _bands(self) -> Found:
        for unit, start, way, bid, bid_mw, mw in self._rows(queries.bands()):
            block = self._interval_at(start)
            yield (unit, start), Promise(Kind.BAND, way, block, mw, Product.AFRR, None, bid, bid_mw)

    def refusals(self) -> Found:
        rows = self._rows(queries.refused_orders(), first=self._first - DAY, last=self._last + DAY)
        for unit, start, end, product, way, mw in rows:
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

    def _rows(self, query: Select[Any], **parameters: object) -> Iterator[Any]:
        return select_rows(self._call.session, query, **self._among | parameters)


def paid_on_bids_alone(call: Call, provider_id: int) -> set[datetime]:
    """The coming intervals in which it holds capacity whose edition asks nothing of its units."""
    line = CapacityAnnexLine
    query: Any = select(col(line.start), col(CapacityAuction.edition_hash)).join_from(line, CapacityAuction)
    query = query.where(col(line.provider_id) == provider_id, ending_after(line, call.now))
    asks = cache(
        lambda edition_hash: kept(call, edition_hash).scope({}).holds("capacity_must_be_deliverable")
    )
    return {
        start
        for start, edition_hash in list(select_rows(call.session, query.distinct()))
        if not asks(edition_hash)
    }


def reserved_bids(call: Call, start: datetime) -> list[tuple[Bid, Decimal]]:
    """The bids that hold the secondary reserve, each with its MW."""
    taken = select(col(MeritOrderEntry.bid_id), func.sum(MeritOrderEntry.taken_mw).label("mw")).join(
        Activation
    )
    taken = taken.where(col(Activation.start) == start, col(Activation.mode) == ActivationMode.RESERVE)
    sums = taken.where(col(MeritOrderEntry.taken_mw) > ZERO).group_by(col(MeritOrderEntry.bid_id)).subquery()
    query = select_objects(Bid, sums.c.mw).join(sums, sums.c.bid_id == Bid.id).order_by(col(Bid.id))
    return [(bid, mw) for bid, mw in call.session.exec(query)]
