"""Posts onto settlement sheets. Every amount goes onto a sheet and, reversed, onto its mirror."""

from datetime import date
from decimal import Decimal
from typing import Any

from sqlmodel import col, func, select

from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.notes import NoteSubject, Side, Totals
from portal.services.base.calls import Call
from portal.store.billing.invoices import Invoice, Payment, PaymentMethod
from portal.store.billing.ledger import EntryKind, LedgerEntry, Sheet
from portal.store.settlement.notes import Note

# Where each of a note's totals goes.
POSTINGS = {
    NoteSubject.ENERGY: {
        "receivable": SheetCategory.BALANCING,
        "payable": SheetCategory.BALANCING,
        "partial_delivery_penalty": SheetCategory.PARTIAL_DELIVERY_PENALTIES,
        "notification_penalty": SheetCategory.NOTIFICATION_IMBALANCES,
    },
    NoteSubject.CAPACITY: {"receivable": SheetCategory.CAPACITY, "payable": SheetCategory.CAPACITY_PENALTIES},
    NoteSubject.IMBALANCE: dict.fromkeys(("receivable", "payable"), SheetCategory.IMBALANCES),
    NoteSubject.REDISTRIBUTION: dict.fromkeys(("receivable", "payable"), SheetCategory.REDISTRIBUTION),
    NoteSubject.CONGESTION: dict.fromkeys(("receivable", "payable"), SheetCategory.CONGESTION),
    NoteSubject.RESERVATION: {"receivable": SheetCategory.RESERVATION},
    NoteSubject.REACTIVE: {"receivable": SheetCategory.REACTIVE},
}


def open_sheets(call: Call, provider_id: int, tso_id: int) -> None:
    for category in POSTINGS[NoteSubject.ENERGY].values():
        _sheet(call, provider_id, tso_id, category)


def unclear_sheets(
    call: Call, holder_id: int, counterparty_id: int, sides: tuple[Side, ...] = tuple(Side)
) -> set[int]:
    """Those on which anything is owed. A receivable does not clear a payable of the same amount."""
    query = (
        select(col(LedgerEntry.sheet_id))
        .join(Sheet)
        .where(Sheet.holder_id == holder_id, Sheet.counterparty_id == counterparty_id)
    )
    query = query.where(col(LedgerEntry.side).in_(sides))
    by_side = query.group_by(col(LedgerEntry.sheet_id), col(LedgerEntry.side))
    return set(call.session.exec(by_side.having(func.sum(LedgerEntry.amount) != 0)))


def post_note(call: Call, note: Note, superseded: Note | None) -> None:
    """A corrected note posts only its difference from the one before."""
    before = superseded.totals if superseded else Totals()
    for total, category in POSTINGS[note.subject].items():
        side = Side.RECEIVABLE if total == "receivable" else Side.PAYABLE
        difference = getattr(note, total) - getattr(before, total)
        _post(call, note, category, side, difference, call.today, kind=EntryKind.NOTE, note_id=note.id)


def post_invoice(call: Call, invoice: Invoice) -> None:
    """Only what its note has not posted already."""
    kind, added = (
        (EntryKind.INTEREST, invoice.total) if invoice.interest_on_id else (EntryKind.VAT, invoice.vat)
    )
    _post(call, invoice, invoice.category, invoice.side, added, call.today, kind=kind, invoice_id=invoice.id)


def post_payment(call: Call, invoice: Invoice, payment: Payment) -> None:
    if payment.method is PaymentMethod.CREDIT:
        # No money moves, and the corrected note has already lowered the sheet.
        return
    _post(
        call,
        invoice,
        invoice.category,
        invoice.side,
        payment.amount if invoice.total < 0 else -payment.amount,
        payment.paid_on,
        kind=EntryKind.REVERSAL if payment.reverses_id else EntryKind.PAYMENT,
        invoice_id=invoice.id,
        payment_id=payment.id,
    )


def _post(
    call: Call,
    between: Note | Invoice,
    category: SheetCategory,
    partys_side: Side,
    increase: Decimal,
    value_date: date,
    **source: Any,
) -> None:
    if not increase:
        return
    for holder_id, other_id, side in (
        (between.party_id, between.counterparty_id, partys_side),
        (between.counterparty_id, between.party_id, partys_side.opposite),
    ):
        entry = LedgerEntry(
            sheet_id=_sheet(call, holder_id, other_id, category).id,
            holder_id=holder_id,
            side=side,
            amount=increase if side is Side.RECEIVABLE else -increase,
            posted_at=call.now,
            value_date=value_date,
            **source,
        )
        call.session.add(entry)


def _sheet(call: Call, holder_id: int, counterparty_id: int, category: SheetCategory) -> Sheet:
    key: dict[str, Any] = {"holder_id": holder_id, "counterparty_id": counterparty_id, "category": category}
    return call.session.exec(select(Sheet).filter_by(**key)).first() or call.add(Sheet(**key))
