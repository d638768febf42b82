"""Power over stretches of time that need not fill an interval."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from portal.core.intervals import MINUTE, day_of, end_of, start_of
from portal.core.quantities import ENERGY, ZERO, round_to
from portal.engine.editions import Edition


@dataclass(frozen=True, order=True)
class Block:
    start: datetime
    end: datetime

    @property
    def minutes(self) -> Decimal:
        return minutes_between(self.start, self.end)

    def overlaps(self, other: "Block") -> bool:
        return self.start < other.end and other.start < self.end

    def slices(self, cuts: Iterable["Block"]) -> list["Block"]:
        """This block, cut wherever one of the others starts or ends."""
        edges = {edge for each in cuts for edge in (each.start, each.end) if self.start < edge < self.end}
        return [Block(*ends) for ends in pairwise(sorted({self.start, self.end, *edges}))]

    def peak(self, powers: Iterable[tuple["Block", Decimal]]) -> Decimal:
        """The highest sum of these powers at any moment of this block."""
        powers = list(powers)
        return max(
            sum((mw for block, mw in powers if block.overlaps(piece)), ZERO)
            for piece in self.slices(block for block, _ in powers)
        )

    def energy(self, edition: Edition, mw: Decimal) -> Decimal:
        facts = {"day": day_of(self.start), "activated_mw": mw, "block_minutes": self.minutes}
        return round_to(edition.scope(facts).number("block_mwh"), ENERGY.step)  # type: ignore[arg-type]


def whole_days(start: datetime, end: datetime) -> Block:
    return Block(start_of(day_of(start)), end_of(day_of(end - MINUTE)))


def minutes_between(earlier: datetime, later: datetime) -> Decimal:
    whole, rest = divmod(later - earlier, MINUTE)
    return whole + Decimal(rest // rest.resolution) / (MINUTE // rest.resolution)
