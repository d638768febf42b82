"""What a provider is owed and owes for its transactions."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.quantities import ONE
from portal.engine.editions import Edition
from portal.engine.values import Value
from portal.market.terms import Direction, Product, Purpose


class LineKind(StrEnum):
    ENERGY = "energy"
    PARTIAL_DELIVERY_PENALTY = "partial_delivery_penalty"
    NOTIFICATION_PENALTY = "notification_penalty"


class Side(StrEnum):
    """As the provider sees it."""

    RECEIVABLE = "receivable"
    PAYABLE = "payable"


@dataclass(frozen=True, kw_only=True)
class Transaction:
    """Committed energy. Prices are in the bid's currency, of which one unit is `exchange_rate` lei."""

    id: str
    provider: str
    unit: str
    start: datetime
    product: Product
    direction: Direction
    mwh: Decimal
    price: Decimal
    offer_price: Decimal
    purpose: Purpose = Purpose.BALANCING
    exchange_rate: Decimal = ONE


@dataclass(frozen=True, kw_only=True)
class Metering:
    provider: str
    unit: str
    start: datetime
    notified_mwh: Decimal
    metered_mwh: Decimal


@dataclass(frozen=True, kw_only=True)
class Line:
    """One amount, never negative. `rule` gives it again from `inputs`, under `edition`."""

    provider: str
    unit: str
    start: datetime
    kind: LineKind
    side: Side
    direction: Direction | None
    transaction: str | None
    mwh: Decimal
    amount: Decimal
    edition: Edition
    rule: str
    inputs: Mapping[str, Value]


@dataclass(frozen=True)
class Totals:
    receivable: Decimal
    payable: Decimal
    partial_delivery_penalty: Decimal
    notification_penalty: Decimal
