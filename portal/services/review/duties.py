"""What operators have had to do by a deadline, and when they did it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from sqlmodel import col, func, select

from portal.core.intervals import Month, end_of, start_of
from portal.core.quantities import ZERO
from portal.services.base import periods
from portal.services.base.calls import Call
from portal.services.base.duties import Duty, stored
from portal.services.billing.invoice_book import standing_payments
from portal.services.capacity.confirmations import edition_of_day
from portal.services.settlement import stale_notes
from portal.services.settlement.note_deadlines import note_deadlines
from portal.store.accounts.parties import Organisation
from portal.store.billing.invoices import Invoice, Payment, PaymentMethod
from portal.store.capacity.auctions import CapacityAnnexLine
from portal.store.capacity.confirmations import CapacityConfirmation
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.dispatch.confirmations import ConfirmationRun
from portal.store.disputes.corrections import CorrectionCase, NoteCorrection
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.tenders import TenderLot, TenderOffer

_TRADED = col(Transaction.status) != TransactionStatus.VIRTUAL


def confirmations(call: Call) -> Iterator[Duty]:
    first_runs = select(col(ConfirmationRun.day), func.min(ConfirmationRun.issued_at))
    issued = dict(call.session.exec(first_runs.group_by(col(ConfirmationRun.day))).all())
    in_time = select(col(ConfirmationRun.day)).where(ConfirmationRun.issued_at < ConfirmationRun.due_by)
    for day in periods.past_days(call, Transaction, _TRADED, but=set(call.session.exec(in_time))):
        due_by = call.rules.on(day).scope({"day": day}).instant("confirmation_due_by")
        yield Duty(subject=str(day), due_by=due_by, met_at=issued.get(day))


def capacity_confirmations(call: Call) -> Iterator[Duty]:
    """A run confirms all who held capacity, so only a day with no run, or with a late one, can have any."""
    confirmed = CapacityConfirmation
    late = select(col(confirmed.day)).where(confirmed.made_available_at >= confirmed.due_by)
    in_time = set(call.session.exec(select(col(ConfirmationRun.day)))) - set(call.session.exec(late))
    for day in periods.past_days(call, CapacityAnnexLine, but=in_time):
        firsts = select(confirmed.provider_id, func.min(confirmed.made_available_at)).filter_by(day=day)
        issued = dict(call.session.exec(firsts.group_by(col(confirmed.provider_id))).all())
        for provider_id in _holders(call, day):
            edition = edition_of_day(call, day, provider_id)
            scope = edition.scope({"day": day, "last_delivery_day": Month.of(day).days[-1]})
            yield Duty(
                subject=f"{day}/{Organisation.public_id_of(provider_id)}",
                party_id=provider_id,
                due_by=scope.instant("capacity_confirmation_due_by"),
                met_at=issued.get(provider_id),
            )


def notes(call: Call) -> Iterator[Duty]:
    for month in {*periods.months(call, Transaction, _TRADED), *periods.months(call, CapacityAnnexLine)}:
        for each in note_deadlines(call, month):
            subject = f"{month}/{each.subject}/{each.kind}"
            yield Duty(subject=subject, due_by=each.due_by, met_at=each.met_at)


def own_corrections(call: Call) -> Iterator[Duty]:
    yield from stored(
        NoteCorrection, due="due_by", met="corrected_at", operator="issuer_id", party="party_id"
    )(call)
    yield from stale_notes.correction_duties(call)


def correction_runs(call: Call) -> Iterator[Duty]:
    for case in call.session.exec(select(CorrectionCase)).all():
        if case.run_month:
            yield Duty(
                subject=case.public_id,
                party_id=case.requester_id,
                due_by=case.run_month.end,
                met_at=case.corrected_at,
            )


def payments(call: Call) -> Iterator[Duty]:
    """Of what an operator owes. What a credit note cancelled was never owed."""
    owed_by_operator = (col(Invoice.total) < 0) == (col(Invoice.issuer_id) == Invoice.counterparty_id)
    due = owed_by_operator, col(Invoice.due_on) < call.today
    made = defaultdict(list)
    for payment in standing_payments(call.session.exec(select(Payment).join(Invoice).where(*due))):
        made[payment.invoice_id].append(payment)
    for invoice in call.session.exec(select(Invoice).where(*due)).all():
        own = made[invoice.id]
        is_paid = sum(each.amount for each in own) == abs(invoice.total)
        days = [each.paid_on for each in own if each.method is not PaymentMethod.CREDIT]
        if days or not is_paid:
            yield Duty(
                subject=invoice.public_id,
                operator_id=invoice.counterparty_id,
                party_id=invoice.party_id,
                due_by=end_of(invoice.due_on),
                met_at=start_of(max(days)) if is_paid else None,
            )


def tender_selections(call: Call) -> Iterator[Duty]:
    """An operator need not buy, but it must weigh the offers before it orders power outside the market."""
    offered = select(TenderOffer.lot_id).filter_by(superseded_at=None).where(TenderOffer.quantity > ZERO)
    query = (
        select(TenderLot, col(Contract.operator_id)).join(Contract).filter_by(kind=ContractKind.REDISPATCH)
    )
    unweighed = query.where(col(TenderLot.selected_at).is_(None), col(TenderLot.id).in_(offered))
    for lot, operator_id in call.session.exec(unweighed.distinct()):
        yield Duty(subject=lot.public_id, operator_id=operator_id, due_by=lot.select_by, met_at=None)


def _holders(call: Call, day: date) -> set[int]:
    """A provider that gave all its capacity away has nothing to be confirmed."""
    start, provider_id = col(CapacityAnnexLine.start), col(CapacityAnnexLine.provider_id)
    held = select(provider_id).where(start >= start_of(day), start < end_of(day)).group_by(start, provider_id)
    return set(call.session.exec(held.having(func.sum(CapacityAnnexLine.mw) > 0)))
