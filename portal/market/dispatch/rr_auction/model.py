"""A book, as far as it is in focus, written as a mixed-integer program (art. 13(2) and (3))."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from math import inf

from portal.market.dispatch.rr_auction.book import BUYS, SELLS, Book, Item, Kind, Order, Volumes
from portal.market.dispatch.rr_auction.budget import Budget
from portal.market.dispatch.rr_auction.case import DesiredFlow, Node
from portal.market.dispatch.rr_auction.focus import Focus, Levels
from portal.market.dispatch.rr_auction.solver import Program, Terms, Values

# To state it, and to check what a solution does with it.
_WORK_OF_AN_ORDER = 100


@dataclass(frozen=True)
class Steering:
    """Desired flows, and the result without them. Needs keep what they got in it, and its prices stay."""

    desired_flows: Sequence[DesiredFlow]
    levels: Levels
    volumes: Volumes
    """The levels, rounded."""
    prices: Mapping[Node, Decimal]

    def margin_of(self, item: Item) -> Decimal:
        if isinstance(item, Order):
            return item.margin_at(self.prices[item.node])
        return self.prices[item.target] * (1 - item.loss) - self.prices[item.source]


@dataclass(frozen=True, kw_only=True)
class Aims:
    """What a search is asked for, beyond the book."""

    least_counter_activation: bool
    assured: Levels = field(default_factory=dict)
    """What inelastic needs get before any other is served."""
    priced: bool = True
    """Whether the price rules bind."""
    sparing: bool = False
    """Whether to trade no more than the inelastic needs call for."""
    steering: Steering | None = None

    @property
    def untouched(self) -> Levels:
        """A solution that takes no search: nothing is traded, or nothing changed."""
        return self.steering.levels if self.steering else {}


@dataclass(slots=True)
class _Block:
    """Orders that share a column. `edge`, the one nearest the margin, speaks for all, which flatters them."""

    orders: Sequence[Order]
    edge: Order
    mw: float
    column: int


class Model:
    def __init__(self, book: Book, focus: Focus, aims: Aims, budget: Budget) -> None:
        budget.spend(_WORK_OF_AN_ORDER * len(book.orders))
        self.program = Program(budget)
        self._book, self._aims = book, aims
        self._blocks = list(self._add_blocks(focus))
        self._columns: dict[Item, int] = {block.edge: block.column for block in self._blocks}
        self._columns |= {line: self.program.column(0, float(line.mw)) for line in book.lines}
        self._add_balances()
        self._add_groups(self._add_switches(focus))
        if focus.in_steps:
            self._add_steps()
        for quarter, thresholds in sorted(focus.thresholds.items()):
            self._add_price_rules(quarter, sorted(thresholds))

        bids = [block for block in self._blocks if block.edge.kind is Kind.BID]
        tolerances = [block for block in self._blocks if block.edge.kind is Kind.TOLERANCE]
        inelastic = [order for order in focus.others if order.is_inelastic]
        self.duties: list[Terms] = [
            self._assured_volume(),
            {self._columns[need]: -1 for need in inelastic},
            self._missed_flows(),
            self._other_trade(focus) if aims.sparing else {},
            self._counter_activation() if aims.least_counter_activation else {},
        ]
        """What comes before welfare. Like all objectives here, they are minimised, each in its turn."""
        self.cost: Terms = {block.column: float(block.edge.cost) for block in self._blocks}
        self.overstated_cost = float(
            sum((each.head[-1].cost - bid.cost) * bid.mw for each in focus.ladders for bid in each.head)
        )
        """What `cost` adds to the true cost, by taking each ladder's head at its edge."""
        self.tie_breaks: list[Terms] = [
            {self._columns[line]: 1 for line in book.lines},
            {block.column: 1 for block in tolerances},
            {block.column: -1 for block in bids},
        ]
        if aims.steering:
            losses, changes = self._departures(aims.steering)
            self.cost, self.tie_breaks = losses, [changes, self.cost, *self.tie_breaks]
        self.precedence: Terms = {block.column: place for place, block in enumerate(self._blocks, 1)}

    def levels(self, values: Values) -> Levels:
        levels: dict[Item, float] = {line: values[self._columns[line]] for line in self._book.lines}
        for block in self._blocks:
            left = values[block.column]
            for order in block.orders:
                if left <= 0:
                    break
                levels[order] = min(left, float(order.mw))
                left -= levels[order]
        return levels

    def values_of(self, levels: Levels) -> Terms:
        """The columns of the orders and lines."""
        values = {self._columns[line]: levels.get(line, 0) for line in self._book.lines}
        return values | {each.column: sum(levels.get(bid, 0) for bid in each.orders) for each in self._blocks}

    def hold(self, levels: Levels, *, outside: Set[Node]) -> None:
        """Fixes the orders of all other nodes, and the lines between them."""
        free = {block.column for block in self._blocks if block.edge.node in outside}
        free |= {self._columns[line] for line in self._book.lines if {line.source, line.target} & outside}
        values = self.values_of(levels)
        for column in values.keys() - free:
            self.program.bounds[column] = values[column], values[column]
        self.program.free_share = len(free) / len(values)

    def _add_blocks(self, focus: Focus) -> Iterator[_Block]:
        for ladder in focus.ladders:
            if head := ladder.head:
                yield self._block(head, head[-1])
            yield from (self._block([bid], bid) for bid in ladder.middle)
            if tail := ladder.tail:
                yield self._block(tail, tail[0])
        yield from (self._block([order], order) for order in focus.others)

    def _block(self, orders: Sequence[Order], edge: Order) -> _Block:
        mw = float(sum(order.mw for order in orders))
        if (steering := self._aims.steering) and edge.kind is not Kind.BID:
            held = steering.levels.get(edge, 0)
            return _Block(orders, edge, mw, self.program.column(held, held))
        return _Block(orders, edge, mw, self.program.column(0, mw))

    def _add_balances(self) -> None:
        balances: dict[Node, dict[int, float]] = defaultdict(dict)
        for block in self._blocks:
            balances[block.edge.node][block.column] = block.edge.side
        for line in self._book.lines:
            balances[line.source][self._columns[line]] = -1
            balances[line.target][self._columns[line]] = float(1 - line.loss)
        for terms in balances.values():
            self.program.row(terms, low=0, high=0)

    def _add_switches(self, focus: Focus) -> dict[Item, int]:
        switches: dict[Item, int] = {}
        for item in [*(block.edge for block in self._blocks if len(block.orders) == 1), *self._book.lines]:
            if item in focus.switched:
                column, switch = self._columns[item], switches.setdefault(item, self.program.switch())
                self.program.row({column: 1, switch: -float(item.mw)}, high=0)
                if isinstance(item, Order) and item.min_mw:
                    self.program.row({column: 1, switch: -float(item.min_mw)}, low=0)
        return switches

    def _add_steps(self) -> None:
        for block in self._blocks:
            if len(block.orders) == 1 and (step := block.edge.step_mw):
                steps = self.program.column(0, round(block.edge.mw / step), integer=True)
                self.program.row({block.column: 1, steps: -float(step)}, low=0, high=0)

    def _add_groups(self, switches: Mapping[Item, int]) -> None:
        def use(item: Item, times: float) -> dict[int, float]:
            """Whether the item is used or, where it has no switch yet, what share of it is."""
            return (
                {switches[item]: times} if item in switches else {self._columns[item]: times / float(item.mw)}
            )

        for group in self._book.exclusive:
            self.program.row(
                {column: each for item in group for column, each in use(item, 1).items()}, high=1
            )
        for first, second in self._book.sequences:
            self.program.row({self._columns[first]: 1, **use(second, -float(first.mw))}, low=0)
        for members in self._book.linked:
            largest, *others = sorted(members, key=lambda order: -order.mw)
            for order in others:
                terms = {self._columns[order]: 1, self._columns[largest]: -float(order.mw / largest.mw)}
                self.program.row(terms, low=0, high=0)

    def _add_price_rules(self, quarter: int, thresholds: Sequence[Decimal]) -> None:
        """Prices have no columns: a switch says whether a node's price reaches a threshold."""
        blocks = defaultdict(list)
        for block in self._blocks:
            if block.edge.node.quarter == quarter and block.edge.limit is not None:
                blocks[block.edge.node].append(block)
        lines = [line for line in self._book.lines if line.source.quarter == quarter]
        nodes = sorted({*blocks, *(line.source for line in lines), *(line.target for line in lines)})
        steps = [{node: self.program.switch() for node in nodes} for _ in thresholds]
        for lower, higher in pairwise(steps):
            for node in nodes:
                self.program.row({lower[node]: 1, higher[node]: -1}, low=0)
        for threshold, reaches in zip(thresholds, steps, strict=True):
            for node, own in blocks.items():
                self._bar_losses(own, SELLS, threshold, reaches[node])
                self._bar_losses(own, BUYS, threshold, reaches[node])
            for line in lines:
                mw = float(line.mw)
                terms = {self._columns[line]: 1, reaches[line.source]: mw, reaches[line.target]: -mw}
                # Nothing flows to a cheaper node, and a lossless line to a dearer one is full.
                self.program.row(terms, low=-inf if line.loss else 0, high=mw)

    def _bar_losses(self, blocks: Sequence[_Block], side: int, threshold: Decimal, reaches: int) -> None:
        """Sellers from the threshold up need the price to reach it. Buyers below it need it not to."""

        def is_barred(order: Order) -> bool:
            return order.cost >= threshold if side == SELLS else -order.cost < threshold

        def bar(columns: Sequence[int], barred_mw: float, free_mw: float) -> None:
            terms = {**dict.fromkeys(columns, 1), reaches: -side * barred_mw}
            self.program.row(terms, high=free_mw if side == SELLS else free_mw + barred_mw)

        touched = [block for block in blocks if block.edge.side == side and is_barred(block.orders[-1])]
        if whole := [block for block in touched if is_barred(block.orders[0])]:
            bar([block.column for block in whole], sum(block.mw for block in whole), 0)
        for block in touched:
            if not is_barred(block.orders[0]):
                barred_mw = float(sum(order.mw for order in block.orders if is_barred(order)))
                bar([block.column], barred_mw, block.mw - barred_mw)

    def _assured_volume(self) -> Terms:
        terms = {}
        for need, mw in self._aims.assured.items():
            served = self.program.column(0, mw)
            self.program.row({served: 1, self._columns[need]: -1}, high=0)
            terms[served] = -1
        return terms

    def _missed_flows(self) -> Terms:
        terms: dict[int, float] = {}
        for desired in self._aims.steering.desired_flows if self._aims.steering else ():
            net = {self._columns[line]: sign for line, sign in self._book.lines_along(desired).items()}
            below, above = self.program.column(0, inf), self.program.column(0, inf)
            self.program.row(
                {**net, below: 1, above: -1},
                low=-inf if desired.min_mw is None else float(desired.min_mw),
                high=inf if desired.max_mw is None else float(desired.max_mw),
            )
            terms |= {below: 1, above: 1}
        return terms

    def _departures(self, steering: Steering) -> tuple[Terms, Terms]:
        """What leaving the first result loses at its prices, and by how many MW of bids it is left.

        No gain is set against the losses, so nothing moves but for the flows' sake.
        """
        losses: dict[int, float] = {}
        changes: dict[int, float] = {}
        for item, column in self._columns.items():
            before, margin = steering.levels.get(item, 0), float(steering.margin_of(item))
            more, less = self.program.column(0, inf), self.program.column(0, inf)
            self.program.row({column: 1, more: -1, less: 1}, low=before, high=before)
            losses |= {more: max(-margin, 0), less: max(margin, 0)}
            if isinstance(item, Order):
                changes |= {more: 1, less: 1}
        return losses, changes

    def _other_trade(self, focus: Focus) -> Terms:
        elastic = (order for order in focus.others if order.kind is Kind.NEED and not order.is_inelastic)
        return {**self._counter_activation(), **{self._columns[need]: 1 for need in elastic}}

    def _counter_activation(self) -> Terms:
        """Downward bids beyond their quarter's downward needs only make room for upward ones."""
        excesses: dict[int, dict[int, float]] = defaultdict(dict)
        unsteered: dict[int, float] = defaultdict(float)
        for block in self._blocks:
            if ((edge := block.edge).kind is Kind.BID) == (edge.side == BUYS):
                excesses[edge.node.quarter][block.column] = -edge.side
                if steering := self._aims.steering:
                    unsteered[edge.node.quarter] -= edge.side * steering.levels.get(edge, 0)
        terms = {}
        for quarter, excess in excesses.items():
            column = self.program.column(max(unsteered[quarter], 0), inf)
            self.program.row({**excess, column: -1}, high=0)
            terms[column] = 1
        return terms
