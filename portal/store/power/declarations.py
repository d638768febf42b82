"""What a unit can give, and what it plans to. `balance_party_id` answers for that day, and may read it."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import POWER
from portal.store.base.rows import Versioned, instant, link, one_current, scaled


class Scheduled(Versioned):
    receipt_id: int = link("receipts")
    provider_id: int = link("organisations")
    balance_party_id: int | None = link("organisations", index=False)
    unit_id: int = link("units", index=False)
    start: datetime = instant()
    is_change: bool
    """Whether it came after the day's deadline."""


class Declaration(Scheduled, table=True):
    __tablename__ = "declarations"
    __table_args__ = (
        one_current("declarations", "start", "unit_id"),
        CheckConstraint("available_mw >= 0", "mw"),
        Index(None, "start"),
        Index(None, "unit_id", "start"),
    )
    PREFIX = "declaration"

    available_mw: Decimal = scaled(POWER)
    reason: str | None
    dispatcher_request: str | None


class Notification(Scheduled, table=True):
    __tablename__ = "notifications"
    __table_args__ = (
        one_current("notifications", "start", "unit_id"),
        Index(None, "start"),
        Index(None, "unit_id", "start"),
    )
    PREFIX = "notification"

    mw: Decimal = scaled(POWER)
    """Production is positive and consumption negative."""
