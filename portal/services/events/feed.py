"""Events by topic, from a cursor. Subscriptions, polling, webhooks and e-mail all read through here.

A cursor is an event's id. Writes take turns, so events commit in the order of their ids, and none can
appear behind a cursor.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import false, or_
from sqlmodel import col, select

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import msg
from portal.services.base.access import Caller
from portal.services.base.calls import Call
from portal.services.base.pulse import family_of, latest_id
from portal.services.base.visibility import may_list
from portal.store.base.events import Event, Topic
from portal.store.base.rows import Row
from portal.store.billing.invoices import Invoice, Payment
from portal.store.capacity.auctions import CapacityAnnex, CapacityAuction
from portal.store.capacity.confirmations import CapacityConfirmation
from portal.store.dispatch.activations import Transaction
from portal.store.dispatch.confirmations import Confirmation
from portal.store.dispatch.orders import DispatchOrder
from portal.store.dispatch.rr_auction import RrAuction
from portal.store.disputes.disputes import Dispute
from portal.store.settlement.notes import Note
from portal.store.tenders.contracts import Contract
from portal.store.tenders.tenders import Tender

START = "start"
LONGEST_SCAN = 1000


@dataclass(frozen=True)
class Source:
    """Whoever may see a row hears of what happens to it."""

    topic: Topic
    table: type[Row]
    told_to: str | None = None
    """Where each side gets an event of its own, the column of the one side whose event is passed on."""


# By family: the part of an event's kind before the dot.
SOURCES: Mapping[str, Source] = {
    "dispatch_order": Source(Topic.DISPATCH_ORDERS, DispatchOrder),
    "transaction": Source(Topic.RESULTS, Transaction),
    "confirmation": Source(Topic.RESULTS, Confirmation),
    "rr": Source(Topic.RESULTS, RrAuction),
    "capacity_auction": Source(Topic.RESULTS, CapacityAuction),
    "capacity_annex": Source(Topic.RESULTS, CapacityAnnex),
    "capacity_confirmation": Source(Topic.RESULTS, CapacityConfirmation),
    "contract": Source(Topic.RESULTS, Contract),
    "tender": Source(Topic.TENDERS, Tender, "operator_id"),
    "note": Source(Topic.NOTES, Note),
    "invoice": Source(Topic.INVOICES, Invoice, "party_id"),
    "payment": Source(Topic.INVOICES, Payment, "party_id"),
    "dispute": Source(Topic.DISPUTES, Dispute, "party_id"),
}


@dataclass(frozen=True)
class Page:
    events: Sequence[Event]
    last_id: int
    """Of the last event that was looked at, whether or not the caller hears of it."""
    has_more: bool

    @property
    def cursor(self) -> str:
        return Event.public_id_of(self.last_id) if self.last_id else START


def families_of(topics: Collection[Topic]) -> set[str]:
    return {family for family, source in SOURCES.items() if source.topic in topics}


def authorise_topics(caller: Caller, topics: Collection[Topic]) -> None:
    if not topics:
        raise refusal(Code.INVALID, msg("This cannot be empty."), "topics")
    for topic in topics:
        if not any(may_list(caller, SOURCES[family].table) for family in families_of([topic])):
            raise refusal(Code.FORBIDDEN, msg("Your role does not allow this."), "topics")


def starting_point(call: Call, topics: Collection[Topic], after: str | None) -> int:
    """With no cursor, the present."""
    authorise_topics(call.caller, topics)
    latest = latest_id(call.session)
    if after is None:
        return latest
    number = 0 if after == START else Event.number_in(after)
    # One from beyond the end would silently skip all until there. A restore moves the end past them all.
    if number is None or number > latest:
        message = msg("“{value}” is not a cursor of this list.", value=quoted(after))
        raise refusal(Code.INVALID, message, "after")
    return number


def read(call: Call, topics: Collection[Topic], after_id: int, most: int = LONGEST_SCAN) -> Page:
    latest, families = latest_id(call.session), families_of(topics)
    wanted = or_(false(), *(col(Event.kind).startswith(f"{each}.", autoescape=True) for each in families))
    query = select(Event).where(Event.id > after_id, Event.id <= latest, wanted).order_by(col(Event.id))
    scanned = call.session.exec(query.limit(LONGEST_SCAN)).all()
    heard = [event for family in families for event in _heard(call, family, scanned)]
    heard.sort(key=lambda event: event.id)
    if len(heard) > most:
        return Page(heard[:most], heard[most - 1].id if most else after_id, has_more=True)
    if len(scanned) == LONGEST_SCAN:
        return Page(heard, scanned[-1].id, has_more=True)
    return Page(heard, latest, has_more=False)


def _heard(call: Call, family: str, events: Sequence[Event]) -> list[Event]:
    source, own = SOURCES[family], [event for event in events if family_of(event.kind) == family]
    subjects = call.find_all(source.table, [event.subject for event in own]) if own else {}
    return [
        event
        for event in own
        if (row := subjects.get(event.subject))
        and (source.told_to is None or getattr(row, source.told_to) == event.organisation_id)
    ]
