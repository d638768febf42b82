"""What goes into one run. Quarters count from 1, power is in MW and prices are in EUR for one MWh."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction


class Node(NamedTuple):
    """What has one balance and one price."""

    zone: str
    quarter: int


@dataclass(frozen=True, kw_only=True, slots=True)
class Bid:
    """Of an `exclusive` group one bid at most is taken, of a `multipart` one the better prices first and
    in full, and of a `linked` one the same share of each. A multipart bid can be one of the
    alternatives of an exclusive group. With `step_mw`, it is taken only in multiples of that."""

    id: str
    zone: str
    quarter: int
    direction: Direction
    mw: Decimal
    price: Decimal
    min_mw: Decimal = ZERO
    step_mw: Decimal | None = None
    exclusive: str | None = None
    multipart: str | None = None
    linked: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Need:
    """With no price it is inelastic. Its TSO puts up with `tolerance_mw` more, to let a large bid fit."""

    id: str
    zone: str
    quarter: int
    direction: Direction
    mw: Decimal
    price: Decimal | None = None
    tolerance_mw: Decimal = ZERO
    linked: str | None = None


@dataclass(frozen=True, kw_only=True)
class Border:
    """One direction. `mw` limits what is sent, with one figure for all quarters or one for each."""

    from_zone: str
    to_zone: str
    mw: Sequence[Decimal]
    loss: Decimal = ZERO

    def limit_in(self, quarter: int) -> Decimal:
        return self.mw[quarter - 1 if len(self.mw) > 1 else 0]


@dataclass(frozen=True, kw_only=True)
class DesiredFlow:
    """A range for the net flow over a border, at the cost of the zone that asks for it."""

    from_zone: str
    to_zone: str
    quarter: int
    requested_by: str
    min_mw: Decimal | None = None
    max_mw: Decimal | None = None

    def missed_by(self, net_mw: Decimal) -> Decimal:
        below = ZERO if self.min_mw is None else self.min_mw - net_mw
        above = ZERO if self.max_mw is None else net_mw - self.max_mw
        return max(below, above, ZERO)


@dataclass(frozen=True, kw_only=True)
class ZoneLimit:
    """The most that a zone may export or import on balance. Of several, the strictest holds."""

    zone: str
    quarter: int
    export_mw: Decimal | None = None
    import_mw: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Case:
    zones: Sequence[str]
    quarters: int
    borders: Sequence[Border] = ()
    needs: Sequence[Need] = ()
    bids: Sequence[Bid] = ()
    desired_flows: Sequence[DesiredFlow] = ()
    zone_limits: Sequence[ZoneLimit] = ()

    @property
    def nodes(self) -> list[Node]:
        return [Node(zone, quarter) for quarter in range(1, self.quarters + 1) for zone in self.zones]
