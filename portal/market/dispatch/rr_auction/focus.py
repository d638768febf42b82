"""Which part of a book the model states in full.

Nearly all of a large book is plainly in or plainly out of the money. The model merges those bids into blocks,
and leaves out the conditions that nothing has broken yet. It thereby allows more than the market does, and
never less, so an optimum of the model that the market allows is the market's optimum. One that it does not
allow shows where to look closer.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import remainder

from portal.market.dispatch.rr_auction.book import Book, Item, Kind, Order
from portal.market.dispatch.rr_auction.case import Node
from portal.market.dispatch.rr_auction.prices import price_conflicts
from portal.market.dispatch.rr_auction.solver import NOISE

Levels = Mapping[Item, float]
"""MW as the solver gives them. What is absent is zero."""

_FIRST_REACH = 4
_THRESHOLDS_AT_ONCE = 6


@dataclass
class Ladder:
    """The ungrouped bids of one node and side, best first. Those from `start` to `stop` are in focus."""

    bids: Sequence[Order]
    start: int
    stop: int

    @property
    def head(self) -> Sequence[Order]:
        return self.bids[: self.start]

    @property
    def middle(self) -> Sequence[Order]:
        return self.bids[self.start : self.stop]

    @property
    def tail(self) -> Sequence[Order]:
        return self.bids[self.stop :]

    def centre_on(self, levels: Levels) -> None:
        margin = sum(levels.get(bid, 0) > NOISE for bid in self.bids)
        self.start, self.stop = max(margin - _FIRST_REACH, 0), min(margin + _FIRST_REACH, len(self.bids))

    def widen_for(self, levels: Levels) -> bool:
        """A block stands for its bids only while the head is taken whole and the tail not at all."""
        reach = self.stop - self.start
        short_head = bool(self.start) and not _is_full(self.bids[self.start - 1], levels)
        used_tail = self.stop < len(self.bids) and _is_used(self.bids[self.stop], levels)
        if short_head:
            self.start = max(self.start - reach, 0)
        if used_tail:
            self.stop = min(self.stop + reach, len(self.bids))
        return short_head or used_tail


class Focus:
    """Starts as the whole book with no condition but the linear ones."""

    def __init__(self, book: Book, *, priced: bool, merging: bool) -> None:
        self._book, self._priced = book, priced
        grouped = {item for group in book.groups for item in group}
        ladders: dict[tuple[Node, int], list[Order]] = defaultdict(list)
        self.others: list[Order] = []
        for order in book.orders:
            is_plain = merging and order.kind is Kind.BID and order not in grouped
            (ladders[order.node, order.side] if is_plain else self.others).append(order)
        self.ladders = [Ladder(bids, 0, len(bids)) for bids in ladders.values()]
        self.switched: set[Item] = set()
        """What the model knows to be either on or off."""
        self.in_steps = False
        """Whether the model knows that bids have steps. Whole numbers seldom need it to."""
        self.thresholds: dict[int, set[Decimal]] = defaultdict(set)
        """By quarter, the prices of which the model knows whether each zone reaches them."""

    def narrow_to(self, levels: Levels) -> None:
        for ladder in self.ladders:
            ladder.centre_on(levels)
        self._switch_margins()

    def sharpen_for(self, levels: Levels) -> set[int]:
        """Takes in whatever the solution gets wrong, and gives its quarters: none if the market allows it."""
        if widened := [ladder.bids[0] for ladder in self.ladders if ladder.widen_for(levels)]:
            self._switch_margins()
        broken = set(self._broken(levels))
        self.switched |= broken
        off_step = [] if self.in_steps else [item for item, mw in levels.items() if _is_off_step(item, mw)]
        self.in_steps |= bool(off_step)
        conflicts = self._price_conflicts(levels) if self._priced else []
        for quarter, low, high in conflicts:
            self.thresholds[quarter].update(self._limits_between(quarter, low, high))
        nodes = (
            each.node if isinstance(each, Order) else each.source for each in (*widened, *broken, *off_step)
        )
        return {node.quarter for node in nodes} | {quarter for quarter, _, _ in conflicts}

    def _switch_margins(self) -> None:
        self.switched.update(bid for ladder in self.ladders for bid in ladder.middle if bid.min_mw)

    def _broken(self, levels: Levels) -> Iterator[Item]:
        for item, mw in levels.items():
            if isinstance(item, Order) and item.min_mw and NOISE < mw < float(item.min_mw) - NOISE:
                yield item
        for group in self._book.exclusive:
            if sum(_is_used(item, levels) for item in group) > 1:
                yield from group
        for first, second in self._book.sequences:
            if _is_used(second, levels) and not _is_full(first, levels):
                yield second

    def _price_conflicts(self, levels: Levels) -> list[tuple[int, Decimal, Decimal]]:
        used = {item for item, mw in levels.items() if mw > NOISE}
        full = {line for line in self._book.lines if _is_full(line, levels)}
        return price_conflicts(self._book, used, full)

    def _limits_between(self, quarter: int, low: Decimal, high: Decimal) -> list[Decimal]:
        """Any one of them rules the solution out. A few more spare later rounds."""
        limits = (order.limit for order in self._book.orders if order.node.quarter == quarter)
        between = sorted({limit for limit in limits if limit is not None and low < limit <= high})
        return between[:: -(-len(between) // _THRESHOLDS_AT_ONCE)]


def _is_off_step(item: Item, mw: float) -> bool:
    step = item.step_mw if isinstance(item, Order) else None
    return step is not None and abs(remainder(mw, float(step))) > NOISE


def _is_used(item: Item, levels: Levels) -> bool:
    return levels.get(item, 0) > NOISE


def _is_full(item: Item, levels: Levels) -> bool:
    return levels.get(item, 0) >= float(item.mw) - NOISE
