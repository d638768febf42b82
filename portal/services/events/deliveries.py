"""What is owed to webhooks and mailings. An attempt is begun in one write and settled in another.

It is sent between the two, so no receiver can hold the write lock. If its sender dies there, it counts as a
failure, and the delivery is sent again under the same id.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlmodel import col, func, select

from portal.core.i18n import Text, in_each_language
from portal.services.base.access import THE_PORTAL, Caller
from portal.services.base.calls import Call
from portal.services.base.running import Portal
from portal.services.events import destinations, feed
from portal.store.accounts.parties import User
from portal.store.base.events import Event
from portal.store.billing.invoices import Invoice
from portal.store.events.deliveries import Channel, Delivery, DeliveryAttempt, DeliveryStatus, Destination
from portal.store.settlement.notes import Note

PAUSES = tuple(timedelta(seconds=each) for each in (5, 30, 120, 600, 3600, 4 * 3600, 12 * 3600, 24 * 3600))


@dataclass(frozen=True)
class Parcel:
    attempt_id: int
    delivery: Delivery
    destination: Destination
    event: Event
    recipient: Caller


@dataclass(frozen=True)
class Outcome:
    reply_code: int | None = None
    failure: Text | None = None


def enqueue(portal: Portal) -> None:
    """Turns new events into deliveries. It writes nothing while the followed topics are quiet."""
    portal.pulse.take()
    running = select(Destination, User).join(User).where(col(Destination.stopped_at).is_(None))
    with portal.database.reading() as session:
        news = [
            (destination, _unqueued(portal.call(session, Caller.of(user)), destination))
            for destination, user in session.exec(running).all()
            if portal.pulse.has_news(feed.families_of(destination.topics), destination.last_event_id)
        ]
    if news:
        with portal.database.writing() as session:
            call = portal.call(session, THE_PORTAL)
            for destination, page in news:
                _queue(call, destination, page)


def waiting(portal: Portal, channel: Channel) -> dict[int, int]:
    """The destinations for which something is due, each with how often that has failed."""
    query = select(Delivery.destination_id, func.sum(Delivery.tries)).join(Destination)
    query = query.where(Destination.channel == channel, col(Delivery.next_attempt_at) <= portal.clock())
    query = query.group_by(col(Delivery.destination_id)).order_by(col(Delivery.destination_id))
    with portal.database.reading() as session:
        return dict(session.exec(query).all())


def begin(portal: Portal, destination_id: int) -> Parcel | None:
    """An attempt at the destination's oldest due delivery."""
    with portal.database.writing() as session:
        call = portal.call(session, THE_PORTAL)
        due = (
            select(Delivery)
            .filter_by(destination_id=destination_id)
            .where(col(Delivery.next_attempt_at) <= call.now)
        )
        delivery = session.exec(due.order_by(col(Delivery.id)).limit(1)).first()
        destination = call.get(Destination, destination_id)
        if delivery is None or _ends_with_its_user(call, destination):
            return None
        if delivery.tries > len(PAUSES):
            # Its last sender died, and perhaps of this very delivery.
            _plan_retry(delivery, call.now)
            return None
        delivery.tries += 1
        delivery.next_attempt_at = call.now + PAUSES[min(delivery.tries, len(PAUSES)) - 1]
        attempt = call.add(DeliveryAttempt(delivery_id=delivery.id, started_at=call.now))
        recipient = Caller.of(call.get(User, destination.user_id))
        return Parcel(attempt.id, delivery, destination, call.get(Event, delivery.event_id), recipient)


def settle(portal: Portal, parcel: Parcel, outcome: Outcome) -> None:
    with portal.database.writing() as session:
        now = portal.clock()
        attempt = session.get_one(DeliveryAttempt, parcel.attempt_id)
        attempt.ended_at, attempt.reply_code = now, outcome.reply_code
        attempt.failure = in_each_language(outcome.failure) if outcome.failure else None
        delivery = session.get_one(Delivery, parcel.delivery.id)
        if outcome.failure is None:
            delivery.status, delivery.next_attempt_at = DeliveryStatus.DELIVERED, None
        # Unless it has been cancelled meanwhile, or a later attempt has begun.
        elif (delivery.status, delivery.tries) == (DeliveryStatus.PENDING, parcel.delivery.tries):
            _plan_retry(delivery, now)


def _plan_retry(delivery: Delivery, now: datetime) -> None:
    if delivery.tries > len(PAUSES):
        delivery.status, delivery.next_attempt_at = DeliveryStatus.FAILED, None
    else:
        delivery.next_attempt_at = now + PAUSES[delivery.tries - 1]


def _unqueued(call: Call, destination: Destination) -> feed.Page:
    page = feed.read(call, destination.topics, destination.last_event_id)
    is_mail = destination.channel is Channel.EMAIL
    return replace(page, events=_own_documents(call, page.events)) if is_mail else page


def _queue(call: Call, as_read: Destination, page: feed.Page) -> None:
    destination = call.get(Destination, as_read.id)
    # Another process may have queued the same events since they were read.
    if destination.last_event_id != as_read.last_event_id:
        return
    if destination.stopped_at or _ends_with_its_user(call, destination):
        return
    destination.last_event_id = page.last_id
    call.session.add_all(
        Delivery(
            destination_id=destination.id,
            event_id=event.id,
            kind=event.kind,
            subject=event.subject,
            next_attempt_at=call.now,
        )
        for event in page.events
    )


def _ends_with_its_user(call: Call, destination: Destination) -> bool:
    if has_left := call.get(User, destination.user_id).deactivated_at is not None:
        destinations.stop(call, destination)
    return has_left


def _own_documents(call: Call, events: Sequence[Event]) -> list[Event]:
    """An operator sees everyone's, but is sent only its own."""
    subjects, own = [event.subject for event in events], call.caller.organisation_id
    documents = {
        *call.find_all(Note, subjects, party_id=own),
        *call.find_all(Invoice, subjects, party_id=own),
        *call.find_all(Invoice, subjects, counterparty_id=own),
    }
    return [event for event in events if event.subject in documents]
