"""A user's webhooks and mailing. Each starts at the present, and gets what that user may see."""

import base64
import secrets
from collections.abc import Sequence
from typing import Any

from pydantic import SecretStr
from sqlalchemy import update
from sqlmodel import select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import Language, msg
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.pulse import latest_id
from portal.services.base.webhook_targets import Networks, url_problems
from portal.services.events import feed
from portal.services.events.keyring import SECRET_PREFIX
from portal.store.accounts.parties import User
from portal.store.base.events import Topic
from portal.store.events.deliveries import Channel, Delivery, DeliveryStatus, Destination

MOST_WEBHOOKS = 10


def new_secret() -> SecretStr:
    return SecretStr(SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode())


@use_case(Action.FOLLOW)
def create_webhook(
    call: Call, *, url: str, topics: Sequence[Topic], secret: SecretStr, allowed: Networks
) -> Destination:
    """The secret comes as it is to be stored, from `Keyring.locked`."""
    feed.authorise_topics(call.caller, topics)
    problems = list(url_problems(url, allowed))
    if len(_running(call, Channel.WEBHOOK)) >= MOST_WEBHOOKS:
        message = msg("You have as many webhooks as you may: {limit}. Stop one first.", limit=MOST_WEBHOOKS)
        problems.append(Problem(Code.TOO_LARGE, message))
    refuse_if_any(problems)
    return _start(call, Channel.WEBHOOK, url, topics, language=Language.EN, secret=secret.get_secret_value())


@use_case(Action.GET_MAIL)
def start_mailing(call: Call, *, language: Language, is_configured: bool) -> Destination:
    """Only to the user's own address, which an administrator entered."""
    if not is_configured:
        raise refusal(Code.UNSUPPORTED, msg("This server is not set up to send e-mail."))
    if running := _running(call, Channel.EMAIL):
        raise refusal(Code.DUPLICATE, msg("You get e-mail already, through {id}.", id=running[0].public_id))
    address = call.get(User, call.user_id).email
    return _start(call, Channel.EMAIL, address, (Topic.NOTES, Topic.INVOICES), language=language)


@use_case(Action.FOLLOW)
def stop_destination(call: Call, *, destination_id: str) -> Destination:
    destination = call.find(Destination, destination_id, "destination_id")
    if destination.stopped_at is None:
        stop(call, destination)
    return destination


@use_case(Action.FOLLOW)
def retry_delivery(call: Call, *, delivery_id: str) -> Delivery:
    delivery = call.find(Delivery, delivery_id, "delivery_id")
    destination = call.get(Destination, delivery.destination_id)
    if delivery.status is not DeliveryStatus.FAILED or destination.stopped_at:
        message = msg("Only a failed delivery can be retried, and only until its destination is stopped.")
        raise refusal(Code.CONFLICT, message, "delivery_id")
    delivery.status, delivery.tries, delivery.next_attempt_at = DeliveryStatus.PENDING, 0, call.now
    _record(call, "destination.retried", destination, delivery=delivery.public_id)
    return delivery


def stop(call: Call, destination: Destination) -> None:
    destination.stopped_at, destination.secret = call.now, None
    waiting = update(Delivery).filter_by(destination_id=destination.id, status=DeliveryStatus.PENDING)
    call.session.exec(waiting.values(status=DeliveryStatus.CANCELLED, next_attempt_at=None))
    _record(call, "destination.stopped", destination)


def _running(call: Call, channel: Channel) -> Sequence[Destination]:
    query = select(Destination).filter_by(user_id=call.user_id, channel=channel, stopped_at=None)
    return call.session.exec(query).all()


def _start(
    call: Call, channel: Channel, address: str, topics: Sequence[Topic], **details: Any
) -> Destination:
    destination = Destination(
        user_id=call.user_id,
        channel=channel,
        address=address,
        topics=tuple(each for each in Topic if each in topics),
        last_event_id=latest_id(call.session),
        created_at=call.now,
        **details,
    )
    _record(call, "destination.started", call.add(destination), channel=channel)
    return destination


def _record(call: Call, kind: str, destination: Destination, **details: object) -> None:
    call.record(kind, destination, call.get(User, destination.user_id).organisation_id, **details)
