"""What a balance responsible party contracted, what its meters read, and what the difference is worth."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.engine.fusion import fuse
from portal.market.base.terms import Direction
from portal.market.settlement.notes import Line, LineKind, Side, as_amount

# Reading a member from its enum costs more than adding two decimals.
_UP, _DOWN, _IMBALANCE = Direction.UP, Direction.DOWN, LineKind.IMBALANCE
_SIDES = {side.value: side for side in Side}


class ExchangeKind(StrEnum):
    TRADE = "trade"
    AGGREGATION = "aggregation"
    CONGESTION = "congestion"


@dataclass(frozen=True, kw_only=True, slots=True)
class BlockExchange:
    """Energy that passes from one party to another. `reference` tells apart several of one kind."""

    start: datetime
    seller_id: str
    buyer_id: str
    mwh: Decimal
    kind: ExchangeKind = ExchangeKind.TRADE
    reference: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class BorderExchange:
    start: datetime
    party_id: str
    zone: str
    import_mwh: Decimal
    export_mwh: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class MeasuredPosition:
    """Neither volume is negative."""

    start: datetime
    party_id: str
    production_mwh: Decimal
    consumption_mwh: Decimal


@dataclass(slots=True)
class Position:
    """One party in one interval. Its volumes are the inputs of `rules/positions.yaml`."""

    sold_mwh: Decimal = ZERO
    bought_mwh: Decimal = ZERO
    export_mwh: Decimal = ZERO
    import_mwh: Decimal = ZERO
    balancing_net_mwh: Decimal = ZERO
    congestion_net_mwh: Decimal = ZERO
    fcr_net_mwh: Decimal = ZERO
    party_production_mwh: Decimal | None = None
    party_consumption_mwh: Decimal | None = None

    @property
    def volumes(self) -> dict[str, Decimal]:
        return {
            name: mwh for name, mwh in zip(self.__slots__, _volumes(self), strict=True) if mwh is not None
        }

    @property
    def is_empty(self) -> bool:
        return not any(_volumes(self))


_volumes = attrgetter(*Position.__slots__)
Positions = dict[tuple[datetime, str], Position]
"""By the start of the interval and the party."""


def gather_positions(
    blocks: Iterable[BlockExchange], borders: Iterable[BorderExchange], measured: Iterable[MeasuredPosition]
) -> Positions:
    """Asked for a position that it lacks, the result adds an empty one."""
    positions: Positions = defaultdict(Position)
    for block in blocks:
        positions[block.start, block.seller_id].sold_mwh += block.mwh
        positions[block.start, block.buyer_id].bought_mwh += block.mwh
    for border in borders:
        position = positions[border.start, border.party_id]
        position.export_mwh += border.export_mwh
        position.import_mwh += border.import_mwh
    for reading in measured:
        position = positions[reading.start, reading.party_id]
        position.party_production_mwh = reading.production_mwh
        position.party_consumption_mwh = reading.consumption_mwh
    return positions


class Imbalance(NamedTuple):
    """A position, worked out. `mwh` is negative in deficit."""

    party: str
    start: datetime
    position: Position
    contractual_mwh: Decimal
    measured_mwh: Decimal
    mwh: Decimal


def imbalance_of(edition: Edition, start: datetime, party: str, position: Position) -> Imbalance:
    figures = fuse(edition, "contractual_position_mwh", "measured_position_mwh", "party_imbalance_mwh")
    return Imbalance(party, start, position, *figures(position.volumes))


def imbalance_line(
    edition: Edition, imbalance: Imbalance, deficit_price: Decimal, surplus_price: Decimal
) -> Line:
    """A surplus is upward and a deficit downward. A party in balance has neither direction nor price."""
    facts, mwh = imbalance.position.volumes, imbalance.mwh
    facts["settled_deficit_price"], facts["settled_surplus_price"] = deficit_price, surplus_price
    priced = ("party_imbalance_price",) if mwh else ()
    side, amount, *price = fuse(edition, "imbalance_side", "imbalance_amount", *priced)(facts)
    return Line(
        imbalance.party,
        imbalance.start,
        _IMBALANCE,
        _SIDES[side],
        abs(mwh),
        as_amount(amount, "imbalance_amount"),
        edition,
        "imbalance_amount",
        facts,
        direction=(_UP if mwh > 0 else _DOWN) if mwh else None,
        price=price[0] if price else None,
    )


def net_payment(lines: Iterable[Line]) -> Decimal:
    """What the parties of these lines pay, less what they receive."""
    return sum((line.amount if line.side is Side.PAYABLE else -line.amount for line in lines), ZERO)
