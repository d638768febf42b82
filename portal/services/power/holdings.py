"""The capacity that providers hold, read from the annexes of their contracts."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from itertools import compress
from typing import NamedTuple

from sqlalchemy import func, select
from sqlmodel import col

from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.power.cover import FASTEST_FIRST, Held
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.store.base.bulk import select_columns
from portal.store.capacity.auctions import CapacityAnnexLine, CapacityAuction


class _Reach(NamedTuple):
    """Of a holding into an interval. Times count from its start, so that like intervals are equal."""

    product: Product
    needs_bids: bool
    since: timedelta
    until: timedelta


_Part = tuple[_Reach, Direction | None, Decimal]


class Holding(NamedTuple):
    """MW held after transfers, at the price of their auction. A symmetric band appears once, undirected."""

    provider_id: int
    auction_id: int
    product: Product
    direction: Direction | None
    start: datetime
    end: datetime
    price: Decimal
    edition_hash: str
    """Of the edition that governs its auction."""
    mw: Decimal


def holdings_of(call: Call, provider_ids: Collection[int], since: datetime, until: datetime) -> list[Holding]:
    """Provider by provider, for the intervals that start from `since` and before `until`, in their order."""
    line = CapacityAnnexLine
    key = [
        getattr(line, name) for name in ("provider_id", "start", "auction_id", "direction", "end", "price")
    ]
    query = select(*key, func.sum(line.mw)).group_by(*key).order_by(*key)
    query = query.where(
        col(line.provider_id).in_(provider_ids), col(line.start) >= since, col(line.start) < until
    )

    auction = cache(lambda number: call.get(CapacityAuction, number))
    product, edition = cache(lambda of: auction(of).product), cache(lambda of: auction(of).edition_hash)
    found: list[Holding] = []
    for providers, starts, auctions, ways, ends, prices, mws in list(select_columns(call.session, query)):
        columns = (
            providers,
            auctions,
            map(product, auctions),
            ways,
            starts,
            ends,
            prices,
            map(edition, auctions),
        )
        found += compress(map(Holding, *columns, mws), mws)
    return found


def held_by_interval(
    call: Call, holdings: Iterable[Holding], intervals: Callable[[Block], Iterable[Block]]
) -> dict[tuple[int, datetime], Sequence[Held]]:
    """By provider and start, the fastest product first.

    An auction keeps the intervals of its edition, which a swap may since have made longer or shorter.
    """

    @cache
    def needs_bids(edition_hash: str, product: Product, day: date) -> bool:
        scope = kept(call, edition_hash).scope({"day": day, "product": product})
        return bool(scope["capacity_needs_energy_bids"])

    @cache
    def reaches(
        start: datetime, end: datetime, edition_hash: str, product: Product
    ) -> list[tuple[datetime, _Reach]]:
        bid_for = needs_bids(edition_hash, product, day_of(start))
        return [
            (each.start, _Reach(product, bid_for, start - each.start, end - each.start))
            for each in intervals(Block(start, end))
        ]

    parts: dict[tuple[int, datetime], list[_Part]] = defaultdict(list)
    for provider_id, _, product, direction, start, end, _, edition_hash, mw in holdings:
        for at, reach in reaches(start, end, edition_hash, product):
            parts[provider_id, at].append((reach, direction, mw))
    together = cache(_together)
    return {key: together(*own) for key, own in parts.items()}


def _together(*parts: _Part) -> tuple[Held, ...]:
    kinds = defaultdict(list)
    for reach, direction, mw in parts:
        kinds[reach.product, direction].append((reach, mw))
    held = [
        Held(
            *kind,
            max(sum((mw for each, mw in own if each.since <= at.since < each.until), ZERO) for at, _ in own),
            any(each.needs_bids for each, _ in own),
        )
        for kind, own in kinds.items()
    ]
    return tuple(sorted(held, key=lambda each: (FASTEST_FIRST.index(each.product), each.direction or "")))
