"""Writes invoices and payments, each with its ledger entries, and says what is outstanding."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, or_
from sqlmodel import col, func, select

from portal.core.intervals import day_of, last_moment_before
from portal.core.quantities import MONEY, ZERO, round_to
from portal.engine.editions import Edition
from portal.market.billing.invoices import InvoiceKind, Item, SheetCategory
from portal.market.settlement.notes import NO_MONEY, Side
from portal.services.accounts.tax_details import current_tax_details
from portal.services.base.calls import Call
from portal.services.billing import ledger
from portal.store.accounts.parties import Organisation
from portal.store.billing.invoices import Invoice, InvoiceLine, Payment, PaymentMethod
from portal.store.settlement.notes import Note


@dataclass(frozen=True, kw_only=True)
class NewInvoice:
    note: Note
    lines: Sequence[Item]
    """All of one category and side."""
    earlier: Sequence[Invoice]
    """The invoices that this one corrects, oldest first."""
    kind: InvoiceKind
    """Unless its lines add up to less than nothing."""
    due_on: date
    first_due_on: date
    after_dispute: bool = False
    interest_on_id: int | None = None


def due_date(edition: Edition, category: SheetCategory, invoiced_at: datetime) -> date:
    deadline = edition.scope({"sheet_category": category, "invoiced_at": invoiced_at}).instant(
        "payment_due_by"
    )
    return day_of(last_moment_before(deadline))


def write_invoice(call: Call, new: NewInvoice) -> Invoice:
    note, category, side = new.note, new.lines[0].category, new.lines[0].side
    parties = [call.get(Organisation, note.party_id), call.get(Organisation, note.counterparty_id)]
    issuer, recipient = parties if side is Side.RECEIVABLE else reversed(parties)
    net = sum((line.amount for line in new.lines), NO_MONEY)
    # Writes take turns and a refusal rolls back, so no number is skipped or given twice.
    last = call.session.exec(select(func.max(Invoice.sequence)).filter_by(issuer_id=issuer.id)).one()
    invoice = call.add(
        Invoice(
            kind=InvoiceKind.CREDIT_NOTE if net < 0 else new.kind,
            sequence=(last or 0) + 1,
            note_id=note.id,
            party_id=note.party_id,
            counterparty_id=note.counterparty_id,
            month=note.month,
            category=category,
            side=side,
            original_id=new.earlier[0].id if new.earlier else None,
            interest_on_id=new.interest_on_id,
            after_dispute=new.after_dispute,
            first_due_on=new.first_due_on,
            issued_at=call.now,
            issued_on=call.today,
            due_on=new.due_on,
            edition_hash=note.edition_hash,
            **_as_named_today(call, "issuer", issuer),
            **_as_named_today(call, "recipient", recipient),
            **_taxed(call, net, category, recipient, new.earlier),
        )
    )
    call.session.add_all(
        InvoiceLine(
            **_between(invoice),
            direction=line.direction,
            free_delivery=line.free_delivery,
            mwh=line.mwh,
            amount=line.amount,
        )
        for line in new.lines
    )
    ledger.post_invoice(call, invoice)
    record_for_both(call, "invoice.issued", invoice, number=invoice.number)
    apply_credits(call, [*new.earlier, invoice])
    return invoice


def write_payment(
    call: Call, invoice: Invoice, method: PaymentMethod, amount: Decimal, paid_on: date, **details: Any
) -> Payment:
    payment = call.add(
        Payment(
            **_between(invoice),
            method=method,
            amount=amount,
            paid_on=paid_on,
            recorded_at=call.now,
            **details,
        )
    )
    ledger.post_payment(call, invoice, payment)
    record_for_both(call, "payment.reversed" if payment.reverses_id else "payment.recorded", payment)
    return payment


def write_offset(call: Call, one: Invoice, other: Invoice, method: PaymentMethod, amount: Decimal) -> Payment:
    """Two debts in opposite directions pay each other."""
    first = write_payment(call, one, method, amount, call.today, reference=other.number)
    write_payment(call, other, method, amount, call.today, reference=one.number, twin_id=first.id)
    return first


def apply_credits(call: Call, chain: Sequence[Invoice]) -> None:
    """A credit note first cancels what is unpaid of the invoices that it corrects, from the latest."""
    for credit in (each for each in chain if each.total < 0):
        for invoice in (each for each in reversed(chain) if each.total > 0):
            if amount := min(outstanding(call, credit), outstanding(call, invoice)):
                write_offset(call, invoice, credit, PaymentMethod.CREDIT, amount)


def chain_of(call: Call, invoice: Invoice) -> Sequence[Invoice]:
    """An original invoice and all its corrections, oldest first."""
    first = invoice.original_id or invoice.id
    query = select(Invoice).where(or_(col(Invoice.id) == first, col(Invoice.original_id) == first))
    return call.session.exec(query.order_by(col(Invoice.id))).all()


def outstanding(call: Call, invoice: Invoice) -> Decimal:
    paid = call.session.exec(select(func.sum(Payment.amount)).filter_by(invoice_id=invoice.id)).one()
    return abs(invoice.total) - (paid or ZERO)


def is_unpaid() -> ColumnElement[bool]:
    paid = select(func.coalesce(func.sum(Payment.amount), 0)).where(Payment.invoice_id == Invoice.id)
    return func.abs(Invoice.total) > paid.scalar_subquery()


def standing_payments(payments: Iterable[Payment]) -> list[Payment]:
    """Without the reversals and what they reverse."""
    payments = list(payments)
    undone = {each.reverses_id for each in payments}
    return [each for each in payments if each.reverses_id is None and each.id not in undone]


def record_for_both(call: Call, kind: str, subject: Invoice | Payment, **details: object) -> None:
    for organisation_id in (subject.party_id, subject.counterparty_id):
        call.record(kind, subject, organisation_id, **details)


def _between(invoice: Invoice) -> dict[str, Any]:
    return {
        "invoice_id": invoice.id,
        "party_id": invoice.party_id,
        "counterparty_id": invoice.counterparty_id,
    }


def _as_named_today(call: Call, role: str, party: Organisation) -> dict[str, Any]:
    named = {f"{role}_{name}": getattr(party, name) for name in ("id", "name", "cui", "eic", "iban")}
    details = current_tax_details(call, party.id)
    return named | {f"{role}_details_id": details.id if details else None}


def _taxed(
    call: Call, net: Decimal, category: SheetCategory, recipient: Organisation, earlier: Sequence[Invoice]
) -> dict[str, Any]:
    """Tax follows the invoice's day, not the delivery's. It is rounded over the whole chain."""
    scope = call.rules.on(call.today).scope(
        {
            "day": call.today,
            "sheet_category": category,
            "reverse_charged": recipient.reverse_charged,
            "vat_rate": earlier[0].vat_rate if earlier else None,
            "invoiced_net": net + sum(each.net for each in earlier),
        }
    )
    vat = round_to(scope.number("vat_amount"), MONEY.step) - sum(each.vat for each in earlier)
    reverse_charged = (
        earlier[0].reverse_charged if earlier else recipient.reverse_charged and scope["subject_to_vat"]
    )
    return {
        "net": net,
        "vat_rate": scope["vat_rate"],
        "reverse_charged": reverse_charged,
        "vat": vat,
        "total": net + vat,
    }
