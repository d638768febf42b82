"""What a balance responsible party contracted, what its meters read, and what the difference is worth."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter
from typing import Any, NamedTuple

from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.engine.fusion import fuse
from portal.market.base.terms import Direction
from portal.market.settlement.notes import Line, LineKind, Side, as_amount

# Reading a member from its enum costs more than adding two decimals.
_UP, _DOWN, _IMBALANCE, _PAYABLE = Direction.UP, Direction.DOWN, LineKind.IMBALANCE, Side.PAYABLE
_AMOUNT, _IMBALANCE_MWH = "imbalance_amount", "party_imbalance_mwh"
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

    def facts(self) -> dict[str, Any]:
        """Once it has been measured."""
        return {
            "sold_mwh": self.sold_mwh,
            "bought_mwh": self.bought_mwh,
            "export_mwh": self.export_mwh,
            "import_mwh": self.import_mwh,
            "balancing_net_mwh": self.balancing_net_mwh,
            "congestion_net_mwh": self.congestion_net_mwh,
            "fcr_net_mwh": self.fcr_net_mwh,
            "party_production_mwh": self.party_production_mwh,
            "party_consumption_mwh": self.party_consumption_mwh,
        }

    @property
    def is_empty(self) -> bool:
        return not any(_volumes(self))


_volumes = attrgetter(*Position.__slots__)
Positions = dict[tuple[datetime, str], Position]
"""By the start of the interval and the party."""


def gather_positions(
    blocks: Iterable[tuple[datetime, str, str, Decimal]],
    borders: Iterable[tuple[datetime, str, Decimal, Decimal]],
    measured: Iterable[tuple[datetime, str, Decimal, Decimal]],
) -> Positions:
    """Asked for a position that it lacks, the result adds an empty one."""
    positions: Positions = defaultdict(Position)
    for start, party, production_mwh, consumption_mwh in measured:
        positions[start, party] = position = Position()
        position.party_production_mwh, position.party_consumption_mwh = production_mwh, consumption_mwh
    for start, seller, buyer, mwh in blocks:
        positions[start, seller].sold_mwh += mwh
        positions[start, buyer].bought_mwh += mwh
    for start, party, import_mwh, export_mwh in borders:
        position = positions[start, party]
        position.import_mwh += import_mwh
        position.export_mwh += export_mwh
    return positions


class Imbalance(NamedTuple):
    """A position, worked out. `mwh` is negative in deficit."""

    party: str
    start: datetime
    position: Position
    contractual_mwh: Decimal
    measured_mwh: Decimal
    mwh: Decimal


def imbalances_of(edition: Edition, start: datetime, positions: Mapping[str, Position]) -> list[Imbalance]:
    """`positions` are by party."""
    figures = fuse(edition, "contractual_position_mwh", "measured_position_mwh", _IMBALANCE_MWH)
    return [Imbalance(party, start, own, *figures(own.facts())) for party, own in positions.items()]


class Charges:
    """What one interval's imbalances come to at its final prices.

    Their lines are made only when they are asked for, since a month of them takes much memory.
    """

    def __init__(
        self,
        edition: Edition,
        imbalances: Iterable[Imbalance],
        deficit_price: Decimal,
        surplus_price: Decimal,
    ) -> None:
        self._edition, self._prices = edition, (deficit_price, surplus_price)
        priced, unpriced = (
            fuse(edition, "imbalance_side", _AMOUNT, *price, given=(_IMBALANCE_MWH,))
            for price in (["party_imbalance_price"], [])
        )
        self._by_party: dict[str, tuple[Side, Decimal, Decimal | None]] = {}
        self.net_payment = ZERO
        """What the parties pay, less what they receive."""
        for party, _, position, _, _, mwh in imbalances:
            facts = self._facts(position)
            facts[_IMBALANCE_MWH] = mwh
            results = priced(facts) if mwh else unpriced(facts)
            side, amount = _SIDES[results[0]], as_amount(results[1], _AMOUNT)
            self._by_party[party] = side, amount, results[2] if mwh else None
            self.net_payment += amount if side is _PAYABLE else -amount

    def line(self, imbalance: Imbalance) -> Line:
        """A surplus is upward and a deficit downward. A party in balance has neither direction nor price."""
        party, start, position, _, _, mwh = imbalance
        side, amount, price = self._by_party[party]
        line = Line(
            party, start, _IMBALANCE, side, abs(mwh), amount, self._edition, _AMOUNT, self._facts(position)
        )
        if mwh:
            line.direction, line.price = _UP if mwh > ZERO else _DOWN, price
        return line

    def _facts(self, position: Position) -> dict[str, Any]:
        facts = position.facts()
        facts["settled_deficit_price"], facts["settled_surplus_price"] = self._prices
        return facts


def net_payment(lines: Iterable[Line]) -> Decimal:
    """What the parties of these lines pay, less what they receive."""
    return sum((line.amount if line.side is _PAYABLE else -line.amount for line in lines), ZERO)
