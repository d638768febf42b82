"""One price for each node, worked out exactly from the volumes.

Binding: no order is taken at a loss, nothing flows to a cheaper node, and a lossless line to a dearer node is
full. Within that, prices keep what is left of the orders out of the money as far as they can.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from portal.core.quantities import PRICE, round_to
from portal.market.dispatch.rr_auction.book import BUYS, SELLS, Book, Item, Line, Order, Volumes
from portal.market.dispatch.rr_auction.case import Node

Bounds = Mapping[Node, Fraction]
"""A node that is absent has no bound."""


class _Range(NamedTuple):
    low: Bounds
    high: Bounds


class _AtMost(NamedTuple):
    """The price at `lower` is at most `factor` times that at `upper`."""

    lower: Node
    upper: Node
    factor: Fraction = Fraction(1)


class _NoFit(Exception):
    """The relations leave no price."""


def price_conflicts(
    book: Book, used: Container[Item], full: Container[Line]
) -> list[tuple[int, Decimal, Decimal]]:
    """Where no price fits: the quarter, the most that a buyer pays, and the more that a seller asks."""
    relations = [relation for line in book.lines for relation in _binding(line, used, full)]
    low, high = _spread(_limits((order for order in book.orders if order in used), SELLS), relations)
    crossed = {(node.quarter, high[node], low[node]) for node in low if low[node] > high.get(node, low[node])}
    return [(quarter, _in_cents(most), _in_cents(least)) for quarter, most, least in sorted(crossed)]


def prices_of(book: Book, volumes: Volumes, exempt: Collection[Order]) -> dict[Node, Decimal]:
    """A node whose price no order bounds is left out. The `exempt` are covered only if the others allow."""
    used = {item for item, mw in volumes.items() if mw}
    full = {line for line in book.lines if volumes[line] == line.mw}
    left = list(orders_left(book, volumes))
    binding = _limits((order for order in book.orders if order in used and order not in exempt), SELLS)
    wishes = [_limits(exempt, SELLS)] if exempt else []
    wishes += [_limits((order for order in left if order in used), BUYS), _limits(left, BUYS)]
    relations = {line: _binding(line, used, full) for line in book.lines}
    prices = _middles(binding, wishes, [each for own in relations.values() for each in own])
    # Across a lossy line prices differ by the loss, where the binding rules leave room for that.
    for line in sorted((line for line in book.lines if line.loss), key=lambda line: line not in used):
        trial = relations | {line: _after_loss(line, used, full)}
        try:
            prices = _middles(binding, wishes, [each for own in trial.values() for each in own])
        except _NoFit:
            continue
        relations = trial
    return {node: _in_cents(price) for node, price in prices.items()}


def orders_left(book: Book, volumes: Volumes) -> Iterator[Order]:
    """Those with volume to spare, unless another of their exclusive group was taken."""
    excluded = {
        item
        for group in book.exclusive
        if any(map(volumes.get, group))
        for item in group
        if not volumes[item]
    }
    for first, second in book.sequences:
        if first in excluded:
            excluded.add(second)
    return (order for order in book.orders if volumes[order] < order.mw and order not in excluded)


def _in_cents(price: Fraction) -> Decimal:
    return round_to(Decimal(price.numerator) / price.denominator, PRICE.step)


def _binding(line: Line, used: Container[Item], full: Container[Line]) -> list[_AtMost]:
    flowing = [_AtMost(line.source, line.target)] if line in used else []
    return flowing if line.loss or line in full else [*flowing, _AtMost(line.target, line.source)]


def _after_loss(line: Line, used: Container[Item], full: Container[Line]) -> list[_AtMost]:
    kept = 1 - Fraction(line.loss)
    flowing = [_AtMost(line.source, line.target, kept)] if line in used else []
    return flowing if line in full else [*flowing, _AtMost(line.target, line.source, 1 / kept)]


def _limits(orders: Iterable[Order], raising_side: int) -> _Range:
    """The orders of one side hold prices up, and those of the other hold them down."""
    floors: dict[Node, list[Decimal]] = defaultdict(list)
    caps: dict[Node, list[Decimal]] = defaultdict(list)
    for order in orders:
        if order.limit is not None:
            (floors if order.side == raising_side else caps)[order.node].append(order.limit)
    return _Range(
        {node: Fraction(max(limits)) for node, limits in floors.items()},
        {node: Fraction(min(limits)) for node, limits in caps.items()},
    )


def _spread(given: _Range, relations: Sequence[_AtMost]) -> _Range:
    """Carries each bound along the relations."""
    low, high = dict(given.low), dict(given.high)
    for _ in range(len(relations) + 1):
        before = dict(low), dict(high)
        for lower, upper, factor in relations:
            if lower in low:
                low[upper] = max(low[lower] / factor, low.get(upper, low[lower] / factor))
            if upper in high:
                high[lower] = min(high[upper] * factor, high.get(lower, high[upper] * factor))
        if before == (low, high):
            return _Range(low, high)
    raise _NoFit


def _merged(one: Bounds, other: Bounds, pick: Callable[[Fraction, Fraction], Fraction]) -> Bounds:
    return {**one, **{node: pick(bound, one.get(node, bound)) for node, bound in other.items()}}


def _narrowed(allowed: _Range, wish: _Range, relations: Sequence[_AtMost]) -> _Range:
    """As near to the wish as is allowed. Where its two ends cross, what lies between them."""
    floors = {node: min(bound, allowed.high.get(node, bound)) for node, bound in wish.low.items()}
    caps = {node: max(bound, allowed.low.get(node, bound)) for node, bound in wish.high.items()}
    low, high = _spread(
        _Range(_merged(allowed.low, floors, max), _merged(allowed.high, caps, min)), relations
    )
    crossed = [node for node in low if node in high and low[node] > high[node]]
    middles = {node: (low[node] + high[node]) / 2 for node in crossed}
    return _Range({**low, **middles}, {**high, **middles})


def _middles(binding: _Range, wishes: Sequence[_Range], relations: Sequence[_AtMost]) -> Bounds:
    allowed = _spread(binding, relations)
    for wish in wishes:
        allowed = _narrowed(allowed, wish, relations)
    prices: dict[Node, Fraction] = {}
    while chosen := _next_prices(allowed, prices):
        prices |= chosen
        allowed = _spread(_Range({**allowed.low, **prices}, {**allowed.high, **prices}), relations)
    low, high = _spread(
        _Range(_merged(binding.low, prices, max), _merged(binding.high, prices, min)), relations
    )
    if any(low[node] != high[node] for node in prices):
        raise _NoFit
    return prices


def _next_prices(allowed: _Range, known: Bounds) -> Bounds:
    """The middles of closed ranges first. A range that is open on one side gives its only end."""
    low = {node: bound for node, bound in allowed.low.items() if node not in known}
    high = {node: bound for node, bound in allowed.high.items() if node not in known}
    return {node: (low[node] + high[node]) / 2 for node in low if node in high} or low or high
