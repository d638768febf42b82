"""What has happened, and which requests have been answered."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import JSON, BigInteger, Index, UniqueConstraint
from sqlmodel import Field

from portal.core.feedback import Report
from portal.store.base.rows import Row, column, instant, json, link


class Topic(StrEnum):
    DISPATCH_ORDERS = "dispatch_orders"
    RESULTS = "results"
    TENDERS = "tenders"
    NOTES = "notes"
    INVOICES = "invoices"
    DISPUTES = "disputes"


class Event(Row, table=True):
    __tablename__ = "events"
    __table_args__ = (Index(None, "at"),)
    PREFIX = "event"

    at: datetime = instant()
    kind: str
    subject: str = Field(index=True)
    user_id: int | None = link("users")
    organisation_id: int | None = link("organisations")
    details: dict[str, str] = json()
    sealed_until: datetime | None = instant(default=None)


class Checkpoint(Row, table=True):
    """The hash chain over one table, as it stood at one row."""

    __tablename__ = "checkpoints"
    __table_args__ = (UniqueConstraint("table_name", "last_id"),)
    PREFIX = "checkpoint"

    table_name: str
    last_id: int = column(BigInteger())
    digest: str
    at: datetime = instant()


class AnsweredRequest(Row, table=True):
    __tablename__ = "answered_requests"
    __table_args__ = (UniqueConstraint("user_id", "idempotency_key"),)
    PREFIX = "request"

    user_id: int = link("users", index=False)
    idempotency_key: str
    fingerprint: str
    result_table: str
    result_id: str
    at: datetime = instant()
    feedback: Report | None = column(JSON(none_as_null=True), default=None)
