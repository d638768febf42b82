"""Webhooks and mailings, what is to be sent to them, and how each attempt went."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import JSON, BigInteger, UniqueConstraint

from portal.core.i18n import Language
from portal.store.base.events import Topic
from portal.store.base.rows import Row, choice, choices, column, instant, link


class Channel(StrEnum):
    WEBHOOK = "webhook"
    EMAIL = "email"


class DeliveryStatus(StrEnum):
    PENDING = "pending"
    DELIVERED = "delivered"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Destination(Row, table=True):
    """Follows the feed as its user would."""

    __tablename__ = "destinations"
    PREFIX = "destination"

    user_id: int = link("users")
    channel: Channel = choice(Channel)
    address: str
    topics: tuple[Topic, ...] = choices(Topic)
    language: Language = choice(Language)
    secret: str | None = None
    """A webhook's, encrypted where a key is set."""
    last_event_id: int = column(BigInteger())
    """Up to where the feed has been turned into deliveries."""
    created_at: datetime = instant()
    stopped_at: datetime | None = instant(default=None)


class Delivery(Row, table=True):
    __tablename__ = "deliveries"
    __table_args__ = (UniqueConstraint("destination_id", "event_id"),)
    PREFIX = "delivery"

    destination_id: int = link("destinations", index=False)
    event_id: int = link("events", index=False)
    kind: str
    subject: str
    """The event's, as is `kind`: the event itself may be in another party's audit trail."""
    status: DeliveryStatus = choice(DeliveryStatus, default=DeliveryStatus.PENDING)
    tries: int = 0
    """Since it was queued, or last retried by hand."""
    next_attempt_at: datetime | None = instant(index=True)


class DeliveryAttempt(Row, table=True):
    __tablename__ = "delivery_attempts"
    PREFIX = "delivery_attempt"

    delivery_id: int = link("deliveries")
    started_at: datetime = instant()
    ended_at: datetime | None = instant(default=None)
    reply_code: int | None = None
    failure: dict[str, str] | None = column(JSON(none_as_null=True), default=None)
    """By language."""
