"""By when the TSO had to issue providers' notes for a month, and when it did."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import col, func, select

from portal.core.intervals import Month
from portal.engine.editions import Edition, MissingInput
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import NoteSubject
from portal.services.base.calls import Call
from portal.services.base.periods import during, first_start, last_received
from portal.services.base.visibility import authorise_listing
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.capacity.auctions import CapacityAnnexLine
from portal.store.dispatch.activations import Activation, Transaction, TransactionStatus
from portal.store.figures.metering import MeterReading
from portal.store.settlement.notes import Note

_COMMITTED = col(Transaction.status) == TransactionStatus.COMMITTED, col(Transaction.superseded_at).is_(None)


@dataclass(frozen=True)
class NoteDeadline:
    month: Month
    subject: NoteSubject
    kind: NoteKind
    edition: Edition
    rule: str
    due_by: datetime
    met_at: datetime | None
    """When the first such note was made available."""


def listed(call: Call, month: Month) -> list[NoteDeadline]:
    authorise_listing(call.caller, Activation)
    return list(note_deadlines(call, month))


def note_deadlines(call: Call, month: Month) -> Iterator[NoteDeadline]:
    """Leaves out notes that have nothing to settle, and those whose term has not begun to run."""
    last_day = month.days[-1]
    edition = call.rules.on(last_day)
    regularised_at = _first_issued_at(call, month, NoteSubject.ENERGY, NoteKind.REGULARISATION)
    scope = edition.scope(
        {
            "day": last_day,
            "last_delivery_day": last_day,
            "metering_received_at": _metering_received_at(call, month, regularised_at or call.now),
            "regularised_at": regularised_at,
        }
    )
    owed = []
    if first_start(call, Transaction, *during(Transaction, month), *_COMMITTED):
        owed += [
            (NoteSubject.ENERGY, NoteKind.REGULARISATION, "regularisation_note_due_by"),
            (NoteSubject.ENERGY, NoteKind.INFORMATION, "information_note_due_by"),
        ]
    if first_start(call, CapacityAnnexLine, *during(CapacityAnnexLine, month)):
        owed.append((NoteSubject.CAPACITY, NoteKind.REGULARISATION, "capacity_note_due_by"))
    for subject, kind, rule in owed:
        try:
            due_by = scope.instant(rule)
        except MissingInput:
            continue
        yield NoteDeadline(
            month, subject, kind, edition, rule, due_by, _first_issued_at(call, month, subject, kind)
        )


def _first_issued_at(call: Call, month: Month, subject: NoteSubject, kind: NoteKind) -> datetime | None:
    query = select(func.min(Note.made_available_at)).filter_by(month=month, subject=subject, kind=kind)
    return call.session.exec(query).one()


def _metering_received_at(call: Call, month: Month, until: datetime) -> datetime | None:
    """The last of it: a term cannot run while readings still arrive, nor before the month has ended."""
    by_then = col(Receipt.received_at) <= until
    last = last_received(call, ReceiptKind.METERING, MeterReading, *during(MeterReading, month), by_then)
    return last and max(last, month.end)
