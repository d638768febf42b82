"""How long a store of energy lasts."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from portal.core.quantities import POWER, ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction
from portal.market.dispatch.sharing import floor_to
from portal.market.power.unit_power import MOVES, Kind, UnitPower

_MINUTES_IN_AN_HOUR = 60


@dataclass(frozen=True)
class Store:
    """`mwh` is what it can give, or take, without a break. `other_mw` is the rest of its group."""

    mwh: Decimal
    other_mw: Decimal = ZERO

    def drawn_mwh(
        self,
        power: UnitPower,
        direction: Direction,
        kinds: Collection[Kind] = (*MOVES, Kind.BAND),
        further_mw: Decimal = ZERO,
    ) -> Decimal:
        """By its notification and promises. Negative if they run the other way."""
        mwh = (direction.sign * (power.notified_mw or ZERO) + further_mw) * hours_in(power.interval)
        for each in power.promises:
            # A band may be called in full, or not at all.
            if each.kind in kinds and (each.direction is direction or each.kind is not Kind.BAND):
                mwh += direction.sign * each.direction.sign * each.mw * hours_in(each.block)
        return mwh - self.other_mw * hours_in(power.interval)

    def lasts_for_mw(self, drawn_mwh: Decimal, block: Block) -> Decimal:
        """The power that the rest of its energy keeps up for this block."""
        return floor_to(max(self.mwh - drawn_mwh, ZERO) / hours_in(block), POWER.step)


def until_a_break(drawn_mwh: Iterable[Decimal]) -> Decimal:
    return sum(takewhile(lambda mwh: mwh > 0, drawn_mwh), ZERO)


def hours_in(block: Block) -> Decimal:
    return block.minutes / _MINUTES_IN_AN_HOUR
