"""A case as the algorithm sees it: orders that sell or buy, and lines between their nodes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from itertools import pairwise

from portal.core.quantities import ZERO
from portal.market.rr_auction.case import Bid, Case, DesiredFlow, Need, Node

SELLS, BUYS = 1, -1


class Kind(Enum):
    BID = auto()
    NEED = auto()
    TOLERANCE = auto()


@dataclass(eq=False, slots=True)
class Order:
    """Upward bids and downward needs sell; downward bids and upward needs buy (art. 9(6))."""

    id: str
    kind: Kind
    node: Node
    side: int
    mw: Decimal
    min_mw: Decimal
    limit: Decimal | None
    """The worst price that it accepts, if it minds."""
    cost: Decimal
    """The welfare that one MW of it takes away."""


@dataclass(eq=False, slots=True)
class Line:
    """A border in one quarter."""

    source: Node
    target: Node
    mw: Decimal
    loss: Decimal


Item = Order | Line
Volumes = Mapping[Item, Decimal]


@dataclass(frozen=True)
class Book:
    orders: Sequence[Order]
    """Best first, and by id where they are as good, so that the order of a case's lists does not matter."""
    lines: Sequence[Line]
    exclusive: Sequence[Sequence[Item]]
    """One at most of each group is used."""
    linked: Sequence[Sequence[Order]]
    """The same share of each member is taken."""
    sequences: Sequence[tuple[Order, Order]]
    """The second is taken only once the first is full."""

    @property
    def nodes(self) -> list[Node]:
        return sorted({order.node for order in self.orders}.union(*map(_nodes_of, self.lines)))

    @property
    def groups(self) -> list[Sequence[Item]]:
        return [*self.exclusive, *self.linked, *self.sequences]

    def isolated(self) -> "Book":
        """With every border at zero."""
        return replace(
            self, lines=[], exclusive=[each for each in self.exclusive if isinstance(each[0], Order)]
        )

    def lines_along(self, desired: DesiredFlow) -> dict[Line, int]:
        """The lines of a border, each with its sign in the net flow."""
        ends = Node(desired.from_zone, desired.quarter), Node(desired.to_zone, desired.quarter)
        signs = {ends: 1, ends[::-1]: -1}
        return {line: sign for line in self.lines if (sign := signs.get((line.source, line.target)))}

    def parts(self) -> Iterator["Book"]:
        """Books that no line or group joins, and that can therefore be cleared one by one."""
        joined = {node: {node} for node in self.nodes}
        for items in [*self.groups, *([line] for line in self.lines)]:
            nodes = set[Node]().union(*(joined[node] for item in items for node in _nodes_of(item)))
            joined.update(dict.fromkeys(nodes, nodes))
        for node, nodes in joined.items():
            if node == min(nodes):
                yield Book(
                    [order for order in self.orders if order.node in nodes],
                    [line for line in self.lines if line.source in nodes],
                    [group for group in self.exclusive if _nodes_of(group[0])[0] in nodes],
                    [group for group in self.linked if group[0].node in nodes],
                    [pair for pair in self.sequences if pair[0].node in nodes],
                )


def _nodes_of(item: Item) -> tuple[Node, ...]:
    return (item.node,) if isinstance(item, Order) else (item.source, item.target)


def book_of(case: Case) -> Book:
    bids = _in_merit_order((_order(bid, Kind.BID, bid.direction.sign, bid.min_mw), bid) for bid in case.bids)
    needs = _in_merit_order(
        (_order(need, Kind.NEED, -need.direction.sign, ZERO), need) for need in case.needs
    )
    tolerances = [
        (order, _tolerance(order, need.tolerance_mw, [*bids, *needs]))
        for order, need in needs.items()
        if isinstance(need, Need) and need.tolerance_mw
    ]
    lines = [
        Line(Node(border.from_zone, quarter), Node(border.to_zone, quarter), mw, border.loss)
        for border in sorted(case.borders, key=lambda border: (border.from_zone, border.to_zone))
        for quarter in range(1, case.quarters + 1)
        if (mw := border.limit_in(quarter))
    ]
    return Book(
        orders=[*bids, *needs, *(tolerance for _, tolerance in tolerances)],
        lines=lines,
        exclusive=[*_groups(bids, "exclusive"), *_opposed_lossy_lines(lines)],
        linked=[*_groups(bids, "linked"), *_groups(needs, "linked")],
        sequences=[*(pair for parts in _groups(bids, "multipart") for pair in pairwise(parts)), *tolerances],
    )


def _order(given: Bid | Need, kind: Kind, side: int, min_mw: Decimal) -> Order:
    node = Node(given.zone, given.quarter)
    return Order(given.id, kind, node, side, given.mw, min_mw, given.price, side * (given.price or ZERO))


def _in_merit_order(pairs: Iterable[tuple[Order, Bid | Need]]) -> dict[Order, Bid | Need]:
    return dict(sorted((pair for pair in pairs if pair[0].mw), key=lambda pair: (pair[0].cost, pair[0].id)))


def _tolerance(need: Order, mw: Decimal, orders: Iterable[Order]) -> Order:
    """Costs as much as the best order opposite it could gain, so that it is never filled for its own sake."""
    gains = (
        -each.cost for each in orders if each.side != need.side and each.node.quarter == need.node.quarter
    )
    return Order(need.id, Kind.TOLERANCE, need.node, need.side, mw, ZERO, None, max([ZERO, *gains]))


def _groups(orders: Mapping[Order, Bid | Need], kind: str) -> list[list[Order]]:
    groups = defaultdict(list)
    for order, given in orders.items():
        if name := getattr(given, kind):
            groups[name].append(order)
    return [group for group in groups.values() if len(group) > 1]


def _opposed_lossy_lines(lines: Iterable[Line]) -> list[list[Line]]:
    """A cable runs one way at a time. Run both ways, it would burn energy whenever prices are negative."""
    pairs = defaultdict(list)
    for line in lines:
        pairs[frozenset(_nodes_of(line))].append(line)
    return [pair for pair in pairs.values() if len(pair) > 1 and any(line.loss for line in pair)]
