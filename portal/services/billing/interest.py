"""Works out late interest from the payments, and invoices it once its principal is paid."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import or_
from sqlmodel import col, select

from portal.core.quantities import ZERO
from portal.market.billing.interest import Accrual, Debt, Paid, accruals
from portal.market.billing.invoices import InvoiceKind, Item, SheetCategory
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.billing.disputed import answers_to, answers_to_disputes
from portal.services.billing.invoice_book import (
    NewInvoice,
    chain_of,
    due_date,
    standing_payments,
    write_invoice,
)
from portal.store.billing.invoices import Invoice, Payment, PaymentMethod
from portal.store.disputes.disputes import Dispute
from portal.store.settlement.notes import Note


def accrued(call: Call, invoice_ids: Sequence[int]) -> list[list[Accrual]]:
    """For each invoice. Interest itself bears none."""
    asked = call.session.exec(select(Invoice).where(col(Invoice.id).in_(invoice_ids)))
    firsts = {each.original_id or each.id for each in asked if not each.interest_on_id}
    related = or_(col(Invoice.id).in_(firsts), col(Invoice.original_id).in_(firsts))
    chains: dict[int, list[Invoice]] = defaultdict(list)
    for invoice in call.session.exec(select(Invoice).where(related).order_by(col(Invoice.id))):
        chains[invoice.original_id or invoice.id].append(invoice)
    payments: dict[int, list[Payment]] = defaultdict(list)
    made = select(Payment).join(Invoice).where(related).order_by(col(Payment.paid_on), col(Payment.id))
    for payment in standing_payments(call.session.exec(made)):
        payments[payment.invoice_id].append(payment)

    # A dispute can be accepted after the correction that answers it has been invoiced.
    answers = answers_to_disputes(call, {chain[0].party_id for chain in chains.values()})
    disputed = {
        each.id
        for chain in chains.values()
        for each in chain
        if each.note_id in answers and each.kind is not InvoiceKind.ORIGINAL
    }

    found: dict[int, list[Accrual]] = {}
    for chain in chains.values():
        debts = [_debt(call, invoice, payments[invoice.id], invoice.id in disputed) for invoice in chain]
        found.update(zip((invoice.id for invoice in chain), accruals(debts, call.today), strict=True))
    return [found.get(number, []) for number in invoice_ids]


def invoice_interest(call: Call, changed: Invoice) -> None:
    """Brings the invoiced interest into line with the payments. A reversal or a refund may credit it."""
    chain = chain_of(call, changed)
    for invoice, own in zip(chain, accrued(call, [each.id for each in chain]), strict=True):
        query = select(Invoice).filter_by(interest_on_id=invoice.id).order_by(col(Invoice.id))
        earlier = call.session.exec(query).all()
        owed = sum((each.amount for each in own if each.principal_paid), ZERO)
        if difference := owed - sum(each.net for each in earlier):
            side = invoice.side.opposite if invoice.total < 0 else invoice.side
            due_on = due_date(kept(call, invoice.edition_hash), invoice.category, call.now)
            new = NewInvoice(
                note=call.get(Note, invoice.note_id),
                lines=[Item(category=SheetCategory.LATE_INTEREST, side=side, amount=difference)],
                earlier=earlier,
                kind=InvoiceKind.INTEREST,
                due_on=due_on,
                first_due_on=due_on,
                interest_on_id=invoice.id,
            )
            write_invoice(call, new)


def invoice_interest_after(call: Call, dispute: Dispute) -> None:
    """For a dispute that is accepted after the correction that answers it has been paid."""
    invoices = select(Invoice).filter_by(interest_on_id=None).order_by(col(Invoice.id))
    answers = col(Invoice.note_id).in_(list(answers_to(call, dispute)))
    for invoice in call.session.exec(invoices.where(answers)).all():
        invoice_interest(call, invoice)


def _debt(call: Call, invoice: Invoice, payments: Sequence[Payment], disputed: bool) -> Debt:
    return Debt(
        edition=kept(call, invoice.edition_hash),
        category=invoice.category,
        is_refund=invoice.total < 0,
        after_dispute=invoice.after_dispute or disputed,
        due_on=invoice.due_on,
        first_due_on=invoice.first_due_on,
        paid=[
            Paid(each.paid_on, each.amount) for each in payments if each.method is not PaymentMethod.CREDIT
        ],
        unpaid=abs(invoice.total) - sum(each.amount for each in payments),
    )
