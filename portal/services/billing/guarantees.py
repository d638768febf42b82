"""The TSO asks for guarantees, holds them, draws on them and gives them back."""

from datetime import date
from decimal import Decimal

from sqlmodel import select

from portal.core.errors import Code, Problem, quoted, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import MONEY, ZERO
from portal.core.validation import positive_problems, text_problems, unsigned_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.billing.credit_status import (
    available,
    guarantee_held,
    measure_problems,
    named_participant,
    requirement,
    standing,
)
from portal.services.billing.interest import invoice_interest
from portal.services.billing.invoice_book import outstanding, write_payment
from portal.services.billing.payments import amount_problems, operators_invoice
from portal.store.billing.guarantees import Guarantee, GuaranteeRequirement
from portal.store.billing.invoices import Payment, PaymentMethod


@use_case(Action.MANAGE_CREDIT)
def require_guarantee(call: Call, *, party_id: str, amount: Decimal) -> GuaranteeRequirement:
    party = named_participant(call, party_id)
    refuse_if_any(unsigned_problems("amount", amount, MONEY))
    earlier = requirement(call, party)
    return _require(call, party, amount, min(amount, earlier.due_at(call.now)) if earlier else ZERO)


@use_case(Action.MANAGE_CREDIT)
def record_guarantee(
    call: Call, *, party_id: str, reference: str, amount: Decimal, valid_until: date
) -> Guarantee:
    """A top-up is a further guarantee."""
    party = named_participant(call, party_id)
    problems = [*text_problems("reference", reference), *positive_problems("amount", amount, MONEY)]
    if valid_until < call.today:
        problems.append(Problem(Code.INVALID, msg("{day} is in the past.", day=valid_until), "valid_until"))
    if reference.strip() in call.session.exec(select(Guarantee.reference).filter_by(party_id=party)).all():
        message = msg("“{value}” is already in use.", value=quoted(reference))
        problems.append(Problem(Code.DUPLICATE, message, "reference"))
    refuse_if_any(problems)
    guarantee = Guarantee(
        party_id=party,
        reference=reference.strip(),
        amount=amount,
        valid_until=valid_until,
        recorded_at=call.now,
    )
    call.record("guarantee.recorded", call.add(guarantee), party)
    return guarantee


@use_case(Action.MANAGE_CREDIT)
def draw_guarantee(
    call: Call, *, guarantee_id: str, invoice_id: str, amount: Decimal | None = None
) -> Payment:
    """By default, as much as the invoice needs and the guarantee has. A top-up is then asked for."""
    guarantee, invoice = (
        call.find(Guarantee, guarantee_id, "guarantee_id"),
        operators_invoice(call, invoice_id),
    )
    party, left = guarantee.party_id, available(call, guarantee)
    if invoice.payer_id != party:
        raise refusal(Code.INVALID, msg("The guarantee's party does not owe this invoice."), "invoice_id")
    if amount is None:
        # With nothing left on either, the refusal below names which.
        amount = min(left, outstanding(call, invoice)) or MONEY.step
    days_overdue = Decimal((call.today - invoice.due_on).days)
    problems = [
        *amount_problems(call, invoice, amount),
        *measure_problems(call, party, "guarantee_draw", days_overdue=days_overdue),
    ]
    if amount > left:
        message = msg("Only {amount} lei can be drawn on this guarantee.", amount=left)
        problems.append(Problem(Code.CONFLICT, message, "guarantee_id"))
    refuse_if_any(problems)

    payment = write_payment(
        call,
        invoice,
        PaymentMethod.GUARANTEE,
        amount,
        call.today,
        reference=guarantee.reference,
        guarantee_id=guarantee.id,
    )
    invoice_interest(call, invoice)
    asked = requirement(call, party)
    if asked and guarantee_held(call, party) < asked.amount:
        _require(call, party, asked.amount, max(asked.due_at(call.now) - amount, ZERO))
    return payment


@use_case(Action.MANAGE_CREDIT)
def release_guarantee(call: Call, *, guarantee_id: str) -> Guarantee:
    guarantee = call.find(Guarantee, guarantee_id, "guarantee_id")
    if guarantee.released_at:
        raise refusal(Code.CONFLICT, msg("This guarantee has been released already."), "guarantee_id")
    now, problems = standing(call, guarantee.party_id), []
    if left := available(call, guarantee):
        if now.in_default:
            problems.append(Problem(Code.CONFLICT, msg("The party is in default."), "guarantee_id"))
        if now.guarantee_held - left < now.guarantee_required:
            message = msg(
                "The rest would not cover the {amount} lei required.", amount=now.guarantee_required
            )
            problems.append(Problem(Code.CONFLICT, message, "guarantee_id"))
    refuse_if_any(problems)
    guarantee.released_at = call.now
    call.record("guarantee.released", guarantee, guarantee.party_id)
    return guarantee


def _require(call: Call, party_id: int, amount: Decimal, meanwhile: Decimal) -> GuaranteeRequirement:
    top_up_by = (
        call.rules.on(call.today).scope({"guarantee_asked_at": call.now}).instant("guarantee_top_up_by")
    )
    asked = GuaranteeRequirement(
        party_id=party_id, amount=amount, required_at=call.now, top_up_by=top_up_by, meanwhile=meanwhile
    )
    call.record("guarantee.required", call.add(asked), party_id, amount=amount)
    return asked
