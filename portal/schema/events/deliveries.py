"""Webhooks, mailings and their delivery log."""

from __future__ import annotations

from datetime import datetime

import strawberry

import portal.schema.events.feed  # noqa: F401
from portal.core.i18n import msg
from portal.schema.accounts.parties import User
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, link
from portal.store.accounts import parties
from portal.store.base.events import Topic
from portal.store.events import deliveries as stored
from portal.store.events.deliveries import Channel, DeliveryStatus

publish(
    "How the feed is sent.",
    {Channel.WEBHOOK: msg("Webhook"), Channel.EMAIL: msg("E-mail")},
    "DeliveryChannel",
)
publish(
    "How far a delivery has got.",
    {
        DeliveryStatus.PENDING: msg("Waiting to be sent"),
        DeliveryStatus.DELIVERED: msg("Taken by the receiver"),
        DeliveryStatus.FAILED: msg("Given up"),
        DeliveryStatus.CANCELLED: msg("Stopped with its destination"),
    },
)


@output
class Destination(Record[stored.Destination]):
    """A webhook or a mailing. It gets what its user may see."""

    channel: Channel = field("Which of the two it is.")
    address: str = field("The URL or e-mail address.")
    topics: list[Topic] = field("What it is sent.")
    created_at: datetime = field("From when.")
    stopped_at: datetime | None = field("Until when.")
    user: User = link(parties.User, "user_id", "Whose it is.")
    deliveries: Connection[Delivery] = children(stored.Delivery, "destination_id", "Its log.")


@output
class Delivery(Record[stored.Delivery]):
    """One event for one destination. Its id is the header Webhook-Id."""

    kind: str = field("What happened.")
    subject: str = field("The id of what it happened to.")
    status: DeliveryStatus = field("How far it has got.")
    next_attempt_at: datetime | None = field("Null unless it is pending.")
    destination: Destination = link(stored.Destination, "destination_id", "Where it goes.")
    attempts: Connection[DeliveryAttempt] = children(stored.DeliveryAttempt, "delivery_id", "Each try.")


@output
class DeliveryAttempt(Record[stored.DeliveryAttempt]):
    """One try to send a delivery."""

    started_at: datetime = field("When it began.")
    ended_at: datetime | None = field("Null while it lasts, and for good if its server died.")
    reply_code: int | None = field("The HTTP status, or the SMTP code of a refusal.")
    failure: str | None = computed(
        lambda own, context: own.failure and own.failure[context.language], "What went wrong."
    )


@input_type
class WebhookCreateInput(Creation):
    """A new webhook."""

    url: str = field("A public https address, unless the administrator allows others.")
    topics: list[Topic] = field("What to send to it.")


@input_type
class MailingStartInput(Creation):
    """E-mail to your own address, in this request's language."""


@input_type
class DestinationStopInput:
    """A webhook or mailing that must stop."""

    destination_id: strawberry.ID = field("The destination.")


@input_type
class DeliveryRetryInput:
    """A delivery that was given up."""

    delivery_id: strawberry.ID = field("The delivery.")


@output
class DestinationPayload(Payload):
    """The destination, or why it was refused."""

    destination: Destination | None = field("Null if refused.")


@output
class WebhookPayload(Payload):
    """The webhook, or why it was refused."""

    destination: Destination | None = field("Null if refused.")
    secret: str | None = field(
        "Signs its requests. Shown this once: a repeated request does not get it.", default=None
    )


@output
class DeliveryPayload(Payload):
    """The delivery, or why it was refused."""

    delivery: Delivery | None = field("Null if refused.")
