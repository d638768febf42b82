"""Works out from the notes, invoices and payments what the ledger must hold, and compares.

It shares only the table of postings with the code that posts, so that it can find that code's mistakes too.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from decimal import Decimal

from sqlmodel import Session, col, func, select

from portal.core.i18n import Text, msg
from portal.core.quantities import ZERO
from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.notes import Side, Totals, total_of
from portal.services.accounts.tax_details import unlike_their_events
from portal.services.billing.ledger import POSTINGS
from portal.store.billing.invoices import Invoice, InvoiceLine, Payment, PaymentMethod
from portal.store.billing.ledger import LedgerEntry, Sheet
from portal.store.settlement.notes import Note, NoteLine

# The document's id, the sheet's holder, its counterparty and category, and the side.
Place = tuple[str, int, int, SheetCategory, Side]
Posting = tuple[Place, Decimal]


def discrepancies(session: Session) -> Iterator[Text]:
    notes = {note.id: note for note in session.exec(select(Note))}
    invoices = {invoice.id: invoice for invoice in session.exec(select(Invoice))}
    payments = session.exec(select(Payment)).all()
    if total := session.exec(select(func.sum(LedgerEntry.amount))).one():
        yield msg("The ledger sums to {amount} lei, not to zero.", amount=total)

    differences: dict[Place, Decimal] = defaultdict(Decimal)
    for place, amount in _due(notes, invoices, payments):
        differences[place] += amount
    for entry, sheet in session.exec(select(LedgerEntry, Sheet).join(Sheet)):
        differences[_source(entry), sheet.holder_id, sheet.counterparty_id, sheet.category, entry.side] -= (
            entry.amount
        )
    for document in dict.fromkeys(place[0] for place, amount in differences.items() if amount):
        yield msg("The ledger does not agree with {id}.", id=document)

    for document in (
        *_notes_unlike_their_lines(session, notes),
        *_invoices_unlike_their_lines(session, invoices),
    ):
        yield msg("The totals of {id} are not those of its lines.", id=document)
    for details in unlike_their_events(session):
        yield msg("The audit trail does not agree with {id}.", id=details)
    paid = select(Payment.invoice_id, func.sum(Payment.amount)).group_by(col(Payment.invoice_id))
    for number, amount in session.exec(paid):
        if number not in invoices or not 0 <= amount <= abs(invoices[number].total):
            yield msg("The payments of {id} do not fit its total.", id=Invoice.public_id_of(number))


def _due(
    notes: Mapping[int, Note], invoices: Mapping[int, Invoice], payments: Iterable[Payment]
) -> Iterator[Posting]:
    for note in (each for each in notes.values() if each.is_posted):
        before = notes.get(note.supersedes_id or 0)
        for total, category in POSTINGS[note.subject].items():
            side = Side.RECEIVABLE if total == "receivable" else Side.PAYABLE
            yield from _both_sheets(
                note.public_id, note, category, side, getattr(note, total) - getattr(before, total, ZERO)
            )
    for invoice in invoices.values():
        added = invoice.total if invoice.interest_on_id else invoice.vat
        yield from _both_sheets(invoice.public_id, invoice, invoice.category, invoice.side, added)
    for payment in payments:
        if payment.method is not PaymentMethod.CREDIT and (paid := invoices.get(payment.invoice_id)):
            change = payment.amount if paid.total < 0 else -payment.amount
            yield from _both_sheets(payment.public_id, paid, paid.category, paid.side, change)


def _both_sheets(
    document: str, between: Note | Invoice, category: SheetCategory, side: Side, increase: Decimal
) -> Iterator[Posting]:
    amount = increase if side is Side.RECEIVABLE else -increase
    yield (document, between.party_id, between.counterparty_id, category, side), amount
    yield (document, between.counterparty_id, between.party_id, category, side.opposite), -amount


def _source(entry: LedgerEntry) -> str:
    if entry.payment_id:
        return Payment.public_id_of(entry.payment_id)
    return (
        Invoice.public_id_of(entry.invoice_id) if entry.invoice_id else Note.public_id_of(entry.note_id or 0)
    )


def _notes_unlike_their_lines(session: Session, notes: Mapping[int, Note]) -> list[str]:
    headings = (col(NoteLine.note_id), col(NoteLine.kind), col(NoteLine.side))
    sums: dict[int, dict[str, Decimal]] = defaultdict(lambda: asdict(Totals()))
    for number, kind, side, amount in session.exec(
        select(*headings, func.sum(NoteLine.amount)).group_by(*headings)
    ):
        sums[number][total_of(kind, side)] += amount
    return [note.public_id for note in notes.values() if note.totals != Totals(**sums[note.id])]


def _invoices_unlike_their_lines(session: Session, invoices: Mapping[int, Invoice]) -> list[str]:
    query = select(InvoiceLine.invoice_id, func.sum(InvoiceLine.amount)).group_by(col(InvoiceLine.invoice_id))
    nets = dict(session.exec(query).all())
    return [
        each.public_id
        for each in invoices.values()
        if (each.net, each.total) != (nets.get(each.id, ZERO), each.net + each.vat)
    ]
