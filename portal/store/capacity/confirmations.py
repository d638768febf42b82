"""The daily confirmations of how much of its capacity a provider made available."""

from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import POWER
from portal.market.base.terms import Direction, Product
from portal.store.base.rows import (
    Row,
    Versioned,
    choice,
    edition_link,
    index_of_some,
    instant,
    link,
    one_current,
    scaled,
)


class CapacityConfirmation(Versioned, table=True):
    __tablename__ = "capacity_confirmations"
    __table_args__ = (
        one_current("capacity_confirmations", "day", "provider_id"),
        Index(None, "day"),
        index_of_some("capacity_confirmations", "day", "late", "made_available_at >= due_by"),
    )
    PREFIX = "capacity_confirmation"

    run_id: int | None = link("confirmation_runs")
    provider_id: int = link("organisations")
    day: date
    made_available_at: datetime = instant()
    due_by: datetime = instant()
    contest_by: datetime = instant()
    edition_hash: str = edition_link()


class CapacityConfirmationLine(Row, table=True):
    __tablename__ = "capacity_confirmation_lines"
    __table_args__ = (
        Index(None, "provider_id", "start"),
        CheckConstraint("realised_mw BETWEEN 0 AND contracted_mw", "realised"),
    )
    PREFIX = "capacity_confirmed"

    confirmation_id: int = link("capacity_confirmations")
    provider_id: int = link("organisations", index=False)
    product: Product = choice(Product)
    direction: Direction | None = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    contracted_mw: Decimal = scaled(POWER)
    realised_mw: Decimal = scaled(POWER)


class CapacityUnavailability(Versioned, table=True):
    """Capacity that the TSO found missing, whatever the provider had bid. 0 MW takes that back."""

    __tablename__ = "capacity_unavailabilities"
    __table_args__ = (Index(None, "start", "provider_id"), CheckConstraint("mw >= 0", "mw"))
    PREFIX = "capacity_unavailability"

    receipt_id: int = link("receipts", index=False)
    provider_id: int = link("organisations", index=False)
    product: Product = choice(Product)
    direction: Direction | None = choice(Direction)
    start: datetime = instant()
    mw: Decimal = scaled(POWER)
    reason: str
