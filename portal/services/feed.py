"""Events by topic, from a cursor. Subscriptions, polling, webhooks and e-mail all read through here.

Writes take turns, so events commit in the order of their ids, and none can appear behind a cursor.
"""

import re
import threading
import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from sqlalchemy import and_, or_, true
from sqlmodel import Session, col, func, select

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import msg
from portal.services.access import ANYONE, Caller, signed_in
from portal.services.calls import Call
from portal.services.visibility import may_list, visible
from portal.store.activations import Transaction
from portal.store.capacity import CapacityAnnex, CapacityAuction
from portal.store.capacity_confirmations import CapacityConfirmation
from portal.store.confirmations import Confirmation
from portal.store.contracts import Contract
from portal.store.database import Database
from portal.store.dispatch_orders import DispatchOrder
from portal.store.disputes import Dispute
from portal.store.events import Event, Topic
from portal.store.invoices import Invoice, Payment
from portal.store.notes import Note
from portal.store.rows import Row
from portal.store.rr_auction import RrAuction
from portal.store.tenders import Tender

START = "start"
LONGEST_SCAN = 1000

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)
_CURSOR = re.compile(r"([0-9]{1,18})\.([0-9]{1,17})\.([0-9]{1,18})")


@dataclass(frozen=True)
class Source:
    """Whoever may see a row hears of what happens to it."""

    topic: Topic
    table: type[Row]
    told_to: str | None = None
    """Where each side gets an event of its own, the column of the one side whose event is passed on."""


# By the part of an event's kind before the dot.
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
class Cursor:
    """Past all events up to `event_id`, except those whose seals end after the other two."""

    event_id: int = 0
    unsealed_at: datetime = _EPOCH
    unsealed_id: int = 0
    """Among the seals that end at that very moment, the last one passed. Zero stands for all."""

    def __str__(self) -> str:
        return f"{self.event_id}.{(self.unsealed_at - _EPOCH) // _TICK}.{self.unsealed_id}"

    @classmethod
    def parse(cls, text: str) -> "Cursor | None":
        if text == START:
            return cls()
        found = _CURSOR.fullmatch(text)
        return cls(int(found[1]), _EPOCH + int(found[2]) * _TICK, int(found[3])) if found else None


@dataclass(frozen=True)
class Item:
    event: Event
    cursor: Cursor


@dataclass(frozen=True)
class Page:
    items: Sequence[Item]
    cursor: Cursor
    has_more: bool


def family_of(kind: str) -> str:
    return kind.partition(".")[0]


def families_of(topics: Collection[Topic]) -> set[str]:
    return {family for family, source in SOURCES.items() if source.topic in topics}


def authorise_topics(caller: Caller, topics: Collection[Topic]) -> None:
    if not topics:
        raise refusal(Code.INVALID, msg("This cannot be empty."), "topics")
    for topic in topics:
        tables = [SOURCES[family].table for family in families_of([topic])] or [Event]
        if not any(may_list(caller, table) for table in tables):
            signed_in(None if caller == ANYONE else caller)
            raise refusal(Code.FORBIDDEN, msg("Your role does not allow this."), "topics")


def latest_event_id(session: Session) -> int:
    return session.exec(select(func.max(Event.id))).one() or 0


def cursor_at(call: Call, after: str | None) -> Cursor:
    """With no text, the present."""
    latest = latest_event_id(call.session)
    cursor = Cursor(latest, call.now) if after is None else Cursor.parse(after)
    # One from beyond the end, as after a restore, would silently skip all until there.
    if cursor is None or cursor.event_id > latest:
        raise refusal(
            Code.INVALID, msg("“{value}” is not a cursor of this list.", value=quoted(after)), "after"
        )
    return cursor


def read(call: Call, topics: Collection[Topic], cursor: Cursor, most: int = LONGEST_SCAN) -> Page:
    if Topic.AUDIT in topics and (unsealed := _newly_unsealed(call, cursor, most)):
        return Page(unsealed, unsealed[-1].cursor, has_more=True)
    latest = max(latest_event_id(call.session), cursor.event_id)
    in_trail = visible(call.caller, Event, call.now)
    wanted = [col(Event.kind).startswith(f"{family}.", autoescape=True) for family in families_of(topics)]
    query = (
        select(Event, in_trail if Topic.AUDIT in topics else true())
        .where(Event.id > cursor.event_id, Event.id <= latest)
        .where(or_(*wanted, *([in_trail] if Topic.AUDIT in topics else [])))
    )
    scanned = call.session.exec(query.order_by(col(Event.id)).limit(LONGEST_SCAN)).all()
    heard = _heard(call, topics, [event for event, _ in scanned])
    if Topic.AUDIT in topics:
        heard |= {event.id for event, is_in_trail in scanned if is_in_trail}
    # Always this server's own time: if another's ran ahead, an event may come twice, but none is lost.
    items = [Item(event, Cursor(event.id, call.now)) for event, _ in scanned if event.id in heard]
    if len(items) > most:
        return Page(items[:most], items[most - 1].cursor, has_more=True)
    has_more = len(scanned) == LONGEST_SCAN
    return Page(items, Cursor(scanned[-1][0].id if has_more else latest, call.now), has_more)


def _heard(call: Call, topics: Collection[Topic], events: Sequence[Event]) -> set[int]:
    heard = set()
    for family in families_of(topics):
        source, own = SOURCES[family], [each for each in events if family_of(each.kind) == family]
        subjects = call.find_all(source.table, [each.subject for each in own]) if own else {}
        heard |= {
            event.id
            for event in own
            if (row := subjects.get(event.subject))
            and (source.told_to is None or getattr(row, source.told_to) == event.organisation_id)
        }
    return heard


def _newly_unsealed(call: Call, cursor: Cursor, most: int) -> list[Item]:
    """The events that the cursor passed while they were hidden from this caller."""
    ends, number = col(Event.sealed_until), col(Event.id)
    is_later = ends > cursor.unsealed_at
    if cursor.unsealed_id:
        is_later |= and_(ends == cursor.unsealed_at, number > cursor.unsealed_id)
    was_hidden = visible(call.caller, Event).is_not(True)
    query = select(Event).where(is_later, ends <= call.now, number <= cursor.event_id)
    query = query.where(was_hidden, visible(call.caller, Event, call.now)).order_by(ends, number)
    return [
        Item(event, replace(cursor, unsealed_at=event.sealed_until or _EPOCH, unsealed_id=event.id))
        for event in call.session.exec(query.limit(most))
    ]


class Pulse:
    """Looks for new events on behalf of all a process's subscribers, so that idle ones cost no queries."""

    SECONDS = 0.1

    def __init__(self, database: Database) -> None:
        self._database = database
        self._latest: Mapping[str, int] = {}
        self._taken_at = 0.0
        self._taking = threading.Lock()

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._taken_at >= self.SECONDS and not self._taking.locked()

    def take(self) -> None:
        with self._taking:
            if time.monotonic() - self._taken_at < self.SECONDS:
                return
            with self._database.reading() as session:
                if not self._latest:
                    self._latest = {"": latest_event_id(session)}
                query = select(Event.kind, func.max(Event.id)).where(Event.id > self.latest())
                self._latest = {**self._latest, **dict(session.exec(query.group_by(Event.kind)).all())}
            self._taken_at = time.monotonic()

    def latest(self, families: Collection[str] | None = None) -> int:
        """Grows with each event of these families."""
        found = self._latest.items()
        return max(
            (number for kind, number in found if families is None or family_of(kind) in {"", *families}),
            default=0,
        )
