"""What the TSO announces about bidding. Each covers the intervals from `since` to `until`."""

from datetime import datetime
from decimal import Decimal

from portal.core.quantities import POWER
from portal.market.base.terms import Direction, Product
from portal.store.base.rows import Row, choice, instant, scaled


class GateExtension(Row, table=True):
    __tablename__ = "gate_extensions"
    PREFIX = "extension"

    product: Product = choice(Product)
    since: datetime = instant()
    until: datetime = instant(index=True)
    minutes: int
    reason: str
    announced_at: datetime = instant()


class BidCall(Row, table=True):
    __tablename__ = "bid_calls"
    PREFIX = "call"

    product: Product | None = choice(Product)
    direction: Direction | None = choice(Direction)
    since: datetime = instant()
    until: datetime = instant()
    mw: Decimal | None = scaled(POWER)
    mandatory: bool
    reason: str
    announced_at: datetime = instant()
