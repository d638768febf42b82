"""Payments of invoices and credit notes. The operator on whose bank account they count records them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from sqlalchemy import or_
from sqlmodel import col, select

from portal.core.errors import Code, Problem, quoted, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import MONEY
from portal.core.validation import REASON_LENGTH, positive_problems, text_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.tso import the_tso
from portal.services.billing.credit_status import open_notices
from portal.services.billing.interest import invoice_interest
from portal.services.billing.invoice_book import (
    apply_credits,
    chain_of,
    outstanding,
    standing_payments,
    write_payment,
)
from portal.store.billing.guarantees import DefaultNoticeKind
from portal.store.billing.invoices import Invoice, Payment, PaymentMethod
from portal.store.billing.statements import BankEntry, EntryPayment


@use_case(Action.RECORD_PAYMENT)
def record_payment(call: Call, *, invoice_id: str, amount: Decimal, paid_on: date, reference: str) -> Payment:
    invoice = operators_invoice(call, invoice_id)
    refuse_if_any(
        [
            *amount_problems(call, invoice, amount),
            *timing_problems(call, invoice, paid_on),
            *_reference_problems(call, invoice, reference),
        ]
    )
    payment = write_payment(call, invoice, PaymentMethod.BANK, amount, paid_on, reference=reference.strip())
    invoice_interest(call, invoice)
    return payment


@use_case(Action.RECORD_PAYMENT)
def reverse_payment(call: Call, *, payment_id: str, reason: str) -> Payment:
    """As of the payment's own day, since it never should have counted. A set-off is undone whole."""
    payment = call.find(Payment, payment_id, "payment_id")
    _require_operator(call, payment, "payment_id")
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    if payment.reverses_id or call.session.exec(select(Payment).filter_by(reverses_id=payment.id)).first():
        message = msg("This is a reversal, or has been reversed already.")
        problems.append(Problem(Code.CONFLICT, message, "payment_id"))
    if payment.method is PaymentMethod.CREDIT:
        message = msg("This follows from a credit note. Only a corrected note can change it.")
        problems.append(Problem(Code.CONFLICT, message, "payment_id"))
    refuse_if_any(problems)

    twins = select(Payment).where(or_(col(Payment.twin_id) == payment.id, col(Payment.id) == payment.twin_id))
    reversals = [_reverse(call, each, reason.strip()) for each in (payment, *call.session.exec(twins))]
    return reversals[0]


def operators_invoice(call: Call, invoice_id: str, field: str = "invoice_id") -> Invoice:
    invoice = call.find(Invoice, invoice_id, field)
    _require_operator(call, invoice, field)
    return invoice


def amount_problems(call: Call, invoice: Invoice, amount: Decimal) -> Iterator[Problem]:
    yield from positive_problems("amount", amount, MONEY)
    if amount > (left := outstanding(call, invoice)):
        message = msg("Only {amount} lei are outstanding on {number}.", amount=left, number=invoice.number)
        yield Problem(Code.CONFLICT, message, "amount")


def timing_problems(call: Call, invoice: Invoice, paid_on: date) -> Iterator[Problem]:
    yield from _day_problems(call, invoice, paid_on)
    yield from _block_problems(call, invoice, paid_on)


def _reverse(call: Call, payment: Payment, reason: str) -> Payment:
    invoice = call.get(Invoice, payment.invoice_id)
    reversal = write_payment(
        call,
        invoice,
        payment.method,
        -payment.amount,
        payment.paid_on,
        reference=reason,
        guarantee_id=payment.guarantee_id,
        reverses_id=payment.id,
    )
    # Only the rest of its entry was set aside. This money needs a new decision.
    for entry in call.session.exec(select(BankEntry).join(EntryPayment).filter_by(payment_id=payment.id)):
        entry.set_aside_because = None
    apply_credits(call, chain_of(call, invoice))
    invoice_interest(call, invoice)
    return reversal


def _require_operator(call: Call, subject: Invoice | Payment, field: str) -> None:
    if subject.counterparty_id != call.organisation_id:
        message = msg("Only the operator that pays or is paid can record this invoice's payments.")
        raise refusal(Code.FORBIDDEN, message, field)


def _day_problems(call: Call, invoice: Invoice, paid_on: date) -> Iterator[Problem]:
    if not invoice.issued_on <= paid_on <= call.today:
        message = msg("Give a day from {day}, when it was issued, until today.", day=invoice.issued_on)
        yield Problem(Code.INVALID, message, "paid_on")


def _reference_problems(call: Call, invoice: Invoice, reference: str) -> Iterator[Problem]:
    """One transfer can pay several invoices, but none of them twice."""
    yield from text_problems("reference", reference)
    made = standing_payments(call.session.exec(select(Payment).filter_by(invoice_id=invoice.id)))
    if any(each.reference == reference.strip() for each in made):
        yield Problem(
            Code.DUPLICATE, msg("“{value}” is already in use.", value=quoted(reference)), "reference"
        )


def _block_problems(call: Call, invoice: Invoice, paid_on: date) -> Iterator[Problem]:
    block, tso = open_notices(call, invoice.payee_id).get(DefaultNoticeKind.PAYMENTS_BLOCKED), the_tso(call)
    if block and tso and invoice.payer_id == tso.id and paid_on >= day_of(block.issued_at):
        message = msg("Payments to this party are blocked by {id}.", id=block.public_id)
        yield Problem(Code.CONFLICT, message, "invoice_id")
