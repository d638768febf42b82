"""An inelastic need is met if its own zone's bids can meet it (art. 13(2)), whatever the price rules say.

Where those rules would leave a zone short of that, it is served at home first, outside them. The auction then
clears what is left of the book.
"""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.market.dispatch.rr_auction.book import Book, Item, Order
from portal.market.dispatch.rr_auction.budget import Budget
from portal.market.dispatch.rr_auction.focus import Levels
from portal.market.dispatch.rr_auction.model import Aims
from portal.market.dispatch.rr_auction.prices import orders_left
from portal.market.dispatch.rr_auction.search import best_levels
from portal.market.dispatch.rr_auction.solver import NOISE, NoResult


class Served(NamedTuple):
    levels: Levels
    exempt: list[Order]
    """Those taken only at home, which the prices need not cover."""
    gap: float


def keeping_promise(book: Book, aims: Aims, budget: Budget) -> Served:
    levels, gap = best_levels(book, aims, budget)
    if not _falls_short(levels, _in_full(book)):
        return Served(levels, [], gap)
    promises = [
        (
            zone,
            _promised(zone, best_levels(zone, aims, budget).levels if book.lines else levels, aims, budget),
        )
        for zone in book.isolated().parts()
        if _in_full(zone)
    ]
    promised = {need: mw for _, own in promises for need, mw in own.items()}
    if not _falls_short(levels, promised):
        return Served(levels, [], gap)
    at_home: dict[Item, float] = {}
    gap_at_home = 0.0
    while True:
        served = _after(book, at_home, replace(aims, assured=promised), budget)
        if not _falls_short(served.levels, promised):
            return served._replace(gap=served.gap + gap_at_home)
        place = next(
            (place for place, (_, own) in enumerate(promises) if _falls_short(served.levels, own)), None
        )
        if place is None:
            raise NoResult
        zone, own = promises.pop(place)
        found = best_levels(zone, replace(aims, assured=own, priced=False, sparing=True), budget)
        at_home |= found.levels
        gap_at_home += found.gap


def _promised(zone: Book, priced: Levels, aims: Aims, budget: Budget) -> Levels:
    """The most that its needs can get with no border. Of two ways to as much, the one that a price fits."""
    needs, best = _in_full(zone), priced
    if _falls_short(priced, needs):
        unpriced = best_levels(zone, replace(aims, priced=False), budget).levels
        if _total(unpriced, needs) > _total(priced, needs) + NOISE:
            best = unpriced
    return {need: best.get(need, 0) for need in needs}


def _after(book: Book, at_home: Levels, aims: Aims, budget: Budget) -> Served:
    """Clears what is left once these volumes are taken, and adds the two together."""
    taken: dict[Item, Decimal] = dict.fromkeys(book.lines, ZERO)
    taken |= {order: _without_noise(order, at_home.get(order, 0)) for order in book.orders}
    left = {
        order: replace(order, mw=order.mw - taken[order], min_mw=ZERO) if taken[order] else order
        for order in orders_left(book, taken)
    }
    assured: Levels = {
        rest: mw
        for order, rest in left.items()
        if (mw := aims.assured.get(order, 0) - float(taken[order])) > NOISE
    }
    found, gap = best_levels(book.narrowed(left), replace(aims, assured=assured), budget)
    more: dict[Item, float] = {line: found[line] for line in book.lines}
    more |= {order: found.get(rest, 0) for order, rest in left.items()}
    return Served(
        {item: float(mw) + more.get(item, 0) for item, mw in taken.items()},
        [order for order in book.orders if taken[order] and more.get(order, 0) <= NOISE],
        gap,
    )


def _without_noise(order: Order, mw: float) -> Decimal:
    return next((end for end in (ZERO, order.mw) if abs(mw - float(end)) <= NOISE), Decimal(mw))


def _in_full(book: Book) -> Levels:
    return {order: float(order.mw) for order in book.orders if order.is_inelastic}


def _total(levels: Levels, needs: Iterable[Item]) -> float:
    return sum(levels.get(need, 0) for need in needs)


def _falls_short(levels: Levels, wanted: Levels) -> bool:
    return any(levels.get(need, 0) < mw - NOISE for need, mw in wanted.items())
