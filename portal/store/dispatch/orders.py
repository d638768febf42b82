"""Dispatch orders, and the providers' answers."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import POWER
from portal.market.base.terms import Direction, Product, Purpose
from portal.store.base.rows import Row, choice, instant, link, scaled


class OrderKind(StrEnum):
    SCHEDULED = "scheduled"
    DIRECT = "direct"
    RESERVE = "reserve"
    OUTSIDE_MARKET = "outside_market"
    CANCELLATION = "cancellation"
    RETURN_TO_NOTIFICATION = "return_to_notification"
    REDISTRIBUTION = "redistribution"


class OrderStatus(StrEnum):
    ISSUED = "issued"
    ACKNOWLEDGED = "acknowledged"
    UNAVAILABLE = "unavailable"


class DispatchOrder(Row, table=True):
    __tablename__ = "dispatch_orders"
    __table_args__ = (
        Index(None, "provider_id", "start"),
        Index(None, "status"),
    )
    PREFIX = "order"

    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    activation_id: int | None = link("activations")
    cancels_id: int | None = link("dispatch_orders", index=False, default=None)
    kind: OrderKind = choice(OrderKind)
    product: Product | None = choice(Product)
    purpose: Purpose = choice(Purpose)
    start: datetime = instant(index=True)
    end: datetime = instant()
    reason: str | None
    starts_unit: bool = False
    issued_at: datetime = instant()
    late: bool
    status: OrderStatus = choice(OrderStatus, default=OrderStatus.ISSUED)
    answered_at: datetime | None = instant(default=None)
    answer_reason: str | None = None


class DispatchLine(Row, table=True):
    """`reference` names the line in an Activation document."""

    __tablename__ = "dispatch_lines"
    __table_args__ = (CheckConstraint("mw > 0", "size"),)
    PREFIX = "instruction"

    order_id: int = link("dispatch_orders")
    provider_id: int = link("organisations", index=False)
    bid_id: int | None = link("bids")
    member_id: int | None = link("members", index=False)
    reference: str
    direction: Direction = choice(Direction)
    mw: Decimal = scaled(POWER)
