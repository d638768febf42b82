"""Posts notes onto settlement sheets. Every amount goes onto a sheet and, reversed, onto its mirror."""

from decimal import Decimal
from typing import Any

from sqlmodel import col, func, select

from portal.market.notes import NoteSubject, Side, Totals
from portal.services.calls import Call
from portal.store.ledger import LedgerEntry, Sheet, SheetCategory
from portal.store.notes import Note

# Where each of a note's totals goes.
_POSTINGS = {
    NoteSubject.ENERGY: {
        "receivable": SheetCategory.BALANCING,
        "payable": SheetCategory.BALANCING,
        "partial_delivery_penalty": SheetCategory.PARTIAL_DELIVERY_PENALTIES,
        "notification_penalty": SheetCategory.NOTIFICATION_IMBALANCES,
    },
    NoteSubject.CAPACITY: {"receivable": SheetCategory.CAPACITY, "payable": SheetCategory.CAPACITY_PENALTIES},
    NoteSubject.IMBALANCE: dict.fromkeys(("receivable", "payable"), SheetCategory.IMBALANCES),
    NoteSubject.REDISTRIBUTION: dict.fromkeys(("receivable", "payable"), SheetCategory.REDISTRIBUTION),
}


def open_sheets(call: Call, provider_id: int, tso_id: int) -> None:
    for category in _POSTINGS[NoteSubject.ENERGY].values():
        _sheet(call, provider_id, tso_id, category)


def balances(call: Call, holder_id: int) -> dict[int, Decimal]:
    """By sheet."""
    query = select(col(LedgerEntry.sheet_id), func.sum(LedgerEntry.amount)).filter_by(holder_id=holder_id)
    return dict(call.session.exec(query.group_by(col(LedgerEntry.sheet_id))).all())


def post_note(call: Call, note: Note, superseded: Note | None) -> None:
    """A corrected note posts only its difference from the one before."""
    before = superseded.totals if superseded else Totals()
    for total, category in _POSTINGS[note.subject].items():
        side = Side.RECEIVABLE if total == "receivable" else Side.PAYABLE
        if difference := getattr(note, total) - getattr(before, total):
            _post(call, note, _sheet(call, note.party_id, note.counterparty_id, category), side, difference)
            _post(
                call,
                note,
                _sheet(call, note.counterparty_id, note.party_id, category),
                side.opposite,
                difference,
            )


def _post(call: Call, note: Note, sheet: Sheet, side: Side, increase: Decimal) -> None:
    call.session.add(
        LedgerEntry(
            sheet_id=sheet.id,
            holder_id=sheet.holder_id,
            note_id=note.id,
            side=side,
            amount=increase if side is Side.RECEIVABLE else -increase,
            posted_at=call.now,
        )
    )


def _sheet(call: Call, holder_id: int, counterparty_id: int, category: SheetCategory) -> Sheet:
    key: dict[str, Any] = {"holder_id": holder_id, "counterparty_id": counterparty_id, "category": category}
    return call.session.exec(select(Sheet).filter_by(**key)).first() or call.add(Sheet(**key))
