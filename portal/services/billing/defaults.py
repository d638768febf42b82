"""What the TSO notes against a party, and what it may do while that party is in default."""

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.validation import REASON_LENGTH, text_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.billing.credit_status import measure_problems, named_participant, open_notices
from portal.services.billing.interest import invoice_interest
from portal.services.billing.invoice_book import outstanding, write_offset
from portal.services.billing.payments import operators_invoice
from portal.store.billing.guarantees import DefaultNotice, DefaultNoticeKind
from portal.store.billing.invoices import Payment, PaymentMethod


@use_case(Action.MANAGE_CREDIT)
def issue_notice(call: Call, *, party_id: str, kind: DefaultNoticeKind, reason: str) -> DefaultNotice:
    party = named_participant(call, party_id)
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    if same := open_notices(call, party).get(kind):
        problems.append(Problem(Code.DUPLICATE, msg("{id} says so already.", id=same.public_id), "kind"))
    if kind is DefaultNoticeKind.PAYMENTS_BLOCKED:
        problems += measure_problems(call, party, "default_measure")
    refuse_if_any(problems)
    notice = call.add(DefaultNotice(party_id=party, kind=kind, reason=reason.strip(), issued_at=call.now))
    call.record("default_notice.issued", notice, party, about=kind)
    return notice


@use_case(Action.MANAGE_CREDIT)
def lift_notice(call: Call, *, notice_id: str) -> DefaultNotice:
    notice = call.find(DefaultNotice, notice_id, "notice_id")
    if notice.lifted_at:
        raise refusal(Code.CONFLICT, msg("This notice has been lifted already."), "notice_id")
    notice.lifted_at = call.now
    call.record("default_notice.lifted", notice, notice.party_id)
    return notice


@use_case(Action.MANAGE_CREDIT)
def set_off(call: Call, *, invoice_id: str, against_id: str) -> Payment:
    """The only netting there is: what a party in default owes is paid from what it is owed."""
    owed, held_back = operators_invoice(call, invoice_id), operators_invoice(call, against_id, "against_id")
    problems = measure_problems(call, owed.party_id, "default_measure")
    if not owed.payer_id == owed.party_id == held_back.payee_id:
        message = msg("Name an invoice that a party owes, and one that the same party is owed.")
        problems.append(Problem(Code.INVALID, message, "against_id"))
    left = {"invoice_id": outstanding(call, owed), "against_id": outstanding(call, held_back)}
    problems += (
        Problem(Code.CONFLICT, msg("This is paid already."), name) for name in left if not left[name]
    )
    refuse_if_any(problems)
    payment = write_offset(call, owed, held_back, PaymentMethod.SET_OFF, min(left.values()))
    for invoice in (owed, held_back):
        invoice_interest(call, invoice)
    return payment
