"""Checks a result in exact arithmetic, trusting nothing that the solver said."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from decimal import Decimal

from portal.core.quantities import POWER, PRICE
from portal.market.dispatch.rr_auction.book import Book, Order
from portal.market.dispatch.rr_auction.budget import Budget
from portal.market.dispatch.rr_auction.case import Node
from portal.market.dispatch.rr_auction.focus import Levels
from portal.market.dispatch.rr_auction.rounding import Allocation, exact
from portal.market.dispatch.rr_auction.solver import NoResult


def checked(book: Book, levels: Levels, budget: Budget) -> Allocation:
    allocation = exact(book, levels, budget)
    if not all(_volume_conditions(book, allocation)):
        raise NoResult
    return allocation


def prices_hold(
    book: Book, allocation: Allocation, prices: Mapping[Node, Decimal], exempt: Container[Order]
) -> bool:
    return all(_price_conditions(book, allocation, prices, exempt))


def _volume_conditions(book: Book, allocation: Allocation) -> Iterator[bool]:
    volumes = allocation.volumes
    balances: dict[Node, Decimal] = defaultdict(Decimal)
    for order in book.orders:
        if mw := volumes[order]:
            yield order.min_mw <= mw <= order.mw
            yield not (order.step_mw and mw % order.step_mw)
            balances[order.node] += order.side * mw
    for line in book.lines:
        sent, received = volumes[line], allocation.received[line]
        yield 0 <= sent <= line.mw
        yield abs(sent * (1 - line.loss) - received) < 2 * POWER.step
        balances[line.source] -= sent
        balances[line.target] += received
    yield not any(balances.values())
    for group in book.exclusive:
        yield sum(bool(volumes[item]) for item in group) <= 1
    for first, second in book.sequences:
        yield not volumes[second] or volumes[first] == first.mw
    for members in book.linked:
        # Some one share is within a rounding step of every member's volume.
        least = max((volumes[order] - POWER.step) / order.mw for order in members)
        yield least <= min((volumes[order] + POWER.step) / order.mw for order in members)


def _price_conditions(
    book: Book, allocation: Allocation, prices: Mapping[Node, Decimal], exempt: Container[Order]
) -> Iterator[bool]:
    for order in book.orders:
        if allocation.volumes[order] and order.limit is not None and order not in exempt:
            yield order.margin_at(prices[order.node]) >= 0
    for line in book.lines:
        if line.source in prices and line.target in prices:
            sent, source, target = allocation.volumes[line], prices[line.source], prices[line.target]
            yield not sent or source <= target or source <= target * (1 - line.loss) + PRICE.step
            yield bool(line.loss) or sent == line.mw or target <= source
