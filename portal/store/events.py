"""What has happened, and which requests have been answered."""

from datetime import datetime

from sqlalchemy import UniqueConstraint

from portal.store.rows import Row, instant, json, link


class Event(Row, table=True):
    __tablename__ = "events"
    PREFIX = "event"

    at: datetime = instant()
    kind: str
    subject: str
    user_id: int | None = link("users")
    organisation_id: int | None = link("organisations")
    details: dict[str, str] = json()
    sealed_until: datetime | None = instant(default=None)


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
