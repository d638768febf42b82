"""A case as the algorithm sees it: orders that sell or buy, and lines between their nodes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from portal.core.quantities import ZERO
from portal.market.dispatch.rr_auction.case import Bid, Case, DesiredFlow, Need, Node
from portal.market.dispatch.sharing import floor_to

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
    step_mw: Decimal | None = None

    @property
    def is_inelastic(self) -> bool:
        return self.kind is Kind.NEED and self.limit is None

    def margin_at(self, price: Decimal) -> Decimal:
        """What one MW of it gains. Negative at a loss."""
        return self.side * price - self.cost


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
    orders: list[Order] = field(default_factory=list)
    """Best first, and by id where they are as good, so that the order of a case's lists does not matter."""
    lines: list[Line] = field(default_factory=list)
    exclusive: list[Sequence[Item]] = field(default_factory=list)
    """One at most of each group is used."""
    linked: list[Sequence[Order]] = field(default_factory=list)
    """The same share of each member is taken."""
    sequences: list[tuple[Order, Order]] = field(default_factory=list)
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

    def narrowed(self, kept: Mapping[Order, Order]) -> "Book":
        """With only these orders, each replaced by the one that it maps to."""
        items: dict[Item, Item] = {line: line for line in self.lines}
        items.update(kept.items())
        exclusive = ([items[each] for each in group if each in items] for group in self.exclusive)
        linked = ([kept[each] for each in group if each in kept] for group in self.linked)
        return Book(
            orders=list(kept.values()),
            lines=self.lines,
            exclusive=[group for group in exclusive if len(group) > 1],
            linked=[group for group in linked if len(group) > 1],
            sequences=[
                (kept[one], kept[other]) for one, other in self.sequences if one in kept and other in kept
            ],
        )

    def lines_along(self, desired: DesiredFlow) -> dict[Line, int]:
        """The lines of a border, each with its sign in the net flow."""
        ends = Node(desired.from_zone, desired.quarter), Node(desired.to_zone, desired.quarter)
        signs = {ends: 1, ends[::-1]: -1}
        return {line: sign for way, sign in signs.items() if (line := self._lines_by_ends.get(way))}

    @cached_property
    def _lines_by_ends(self) -> dict[tuple[Node, ...], Line]:
        return {_nodes_of(line): line for line in self.lines}

    def parts(self) -> list["Book"]:
        """Books that no line or group joins, and that can therefore be cleared one by one."""
        joined = {node: {node} for node in self.nodes}
        for items in [*self.groups, *([line] for line in self.lines)]:
            first, *others = (node for item in items for node in _nodes_of(item))
            for node in others:
                if node not in joined[first]:
                    nodes = joined[first] | joined[node]
                    joined.update(dict.fromkeys(nodes, nodes))
        parts: dict[int, Book] = defaultdict(Book)
        part_at = {node: parts[id(nodes)] for node, nodes in joined.items()}
        for order in self.orders:
            part_at[order.node].orders.append(order)
        for line in self.lines:
            part_at[line.source].lines.append(line)
        for group in self.exclusive:
            part_at[_nodes_of(group[0])[0]].exclusive.append(group)
        for members in self.linked:
            part_at[members[0].node].linked.append(members)
        for pair in self.sequences:
            part_at[pair[0].node].sequences.append(pair)
        return list(parts.values())


def _nodes_of(item: Item) -> tuple[Node, ...]:
    return (item.node,) if isinstance(item, Order) else (item.source, item.target)


def book_of(case: Case) -> Book:
    bids = _in_merit_order((_bid_order(bid), bid) for bid in case.bids)
    needs = _in_merit_order((_order(need, Kind.NEED, -need.direction.sign), need) for need in case.needs)
    lines = [
        Line(Node(border.from_zone, quarter), Node(border.to_zone, quarter), mw, border.loss)
        for border in sorted(case.borders, key=lambda border: (border.from_zone, border.to_zone))
        for quarter in range(1, case.quarters + 1)
        if (mw := border.limit_in(quarter))
    ]
    tolerances = _tolerances(needs, Book([*bids, *needs], lines))
    parts = [pair for group in _groups(bids, "multipart") for pair in pairwise(group)]
    # No later part goes without the first, which therefore stands for its bid in an exclusive group.
    later = {second for _, second in parts}
    alternatives = {order: bid for order, bid in bids.items() if order not in later}
    return Book(
        orders=[*bids, *needs, *(tolerance for _, tolerance in tolerances)],
        lines=lines,
        exclusive=[*_groups(alternatives, "exclusive"), *_opposed_lossy_lines(lines)],
        linked=[*_groups(bids, "linked"), *_groups(needs, "linked")],
        sequences=[*parts, *tolerances],
    )


def _order(given: Bid | Need, kind: Kind, side: int) -> Order:
    node = Node(given.zone, given.quarter)
    return Order(given.id, kind, node, side, given.mw, ZERO, given.price, side * (given.price or ZERO))


def _bid_order(bid: Bid) -> Order:
    order = _order(bid, Kind.BID, bid.direction.sign)
    order.min_mw, order.step_mw = bid.min_mw, bid.step_mw
    if bid.step_mw:
        whole_steps = floor_to(bid.mw, bid.step_mw)
        order.mw = whole_steps if whole_steps >= bid.min_mw else ZERO
    return order


def _in_merit_order(pairs: Iterable[tuple[Order, Bid | Need]]) -> dict[Order, Bid | Need]:
    return dict(sorted((pair for pair in pairs if pair[0].mw), key=lambda pair: (pair[0].cost, pair[0].id)))


def _tolerances(needs: Mapping[Order, Bid | Need], ungrouped: Book) -> list[tuple[Order, Order]]:
    """Each need with its band, which costs what the best order in its reach gains: filling it never pays."""
    bands = {need: given.tolerance_mw for need, given in needs.items() if isinstance(given, Need)}
    if not any(bands.values()):
        return []
    gains: dict[tuple[Node, int], Decimal] = {}
    for part in ungrouped.parts():
        for side in (SELLS, BUYS):
            gain = max([ZERO, *(-order.cost for order in part.orders if order.side != side)])
            gains |= {(node, side): gain for node in part.nodes}
    return [
        (need, replace(need, kind=Kind.TOLERANCE, mw=mw, limit=None, cost=gains[need.node, need.side]))
        for need, mw in bands.items()
        if mw
    ]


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
