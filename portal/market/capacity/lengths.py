"""After a swap, a provider can hold one product in intervals of two lengths at once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal

from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO
from portal.market.base.blocks import Block
from portal.market.dispatch.sharing import floor_to


class Lengths:
    """Where they overlap, they share a figure of the provider's in proportion to their MW."""

    def __init__(self, held: Iterable[tuple[Hashable, Block, Decimal]]) -> None:
        """Each with its kind, such as its product and direction."""
        held = list(held)
        self._by_day: dict[Hashable, list[tuple[Block, Decimal]]] = defaultdict(list)
        if len({block.end - block.start for _, block, _ in held}) > 1:
            for kind, block, mw in held:
                self._by_day[kind, day_of(block.start)].append((block, mw))

    def parts(self, kind: Hashable, block: Block, figure: Callable[[Block], Decimal]) -> list[Decimal]:
        """This interval's part of the figure, in each stretch of it."""
        of_day = self._by_day[kind, day_of(block.start)] if self._by_day else ()
        beside = [(other, mw) for other, mw in of_day if other.overlaps(block)]
        if all(other == block for other, _ in beside):
            return [figure(block)]
        own = sum((mw for other, mw in beside if other == block), ZERO)
        return [
            floor_to(figure(piece) * own / piece.peak(beside), POWER.step)
            for piece in block.slices(other for other, _ in beside)
        ]
