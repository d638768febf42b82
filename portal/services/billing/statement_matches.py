"""Where the entries of a bank statement stand. It is worked out from the books as they are, never stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import ColumnElement, or_
from sqlalchemy.orm import aliased
from sqlmodel import col, func, select

from portal.core.i18n import Text, msg
from portal.core.quantities import ZERO
from portal.formats.billing.bank_statements import bare
from portal.market.billing.matching import (
    NEARBY,
    SEQUENCE_DIGITS,
    Debt,
    Match,
    MatchStatus,
    Movement,
    Part,
    Typed,
    matches,
)
from portal.services.base.calls import Call
from portal.services.billing.invoice_book import is_unpaid
from portal.services.billing.payments import timing_problems
from portal.store.accounts.parties import Organisation
from portal.store.billing.invoices import Invoice, Payment, PaymentMethod
from portal.store.billing.statements import BankEntry, BankStatement, EntryPayment


def matches_by_statement(call: Call, statement_ids: Sequence[int]) -> list[dict[int, Match]]:
    return [statement_matches(call, call.get(BankStatement, number)) for number in statement_ids]


def statement_matches(call: Call, statement: BankStatement) -> dict[int, Match]:
    """By the entry's id."""
    own = col(BankEntry.statement_id) == statement.id
    entries = call.session.exec(select(BankEntry).where(own).order_by(col(BankEntry.id))).all()
    accounted, touched = _accounted_for(call, own)
    found, rests = {}, []
    for entry in entries:
        left = abs(entry.amount) - sum(each.amount for each in accounted[entry.id])
        if entry.set_aside_because or not left:
            status = MatchStatus.SET_ASIDE if entry.set_aside_because else MatchStatus.CONFIRMED
            found[entry.id] = Match(status, accounted[entry.id])
        else:
            rests.append((entry, left))
    if not rests:
        return found

    account = _Account(call, statement)
    movements = [
        Movement(
            id=entry.id,
            day=entry.day,
            amount=left.copy_sign(entry.amount),
            details=entry.details,
            doubt=_unfinished(left) if entry.id in touched else account.doubt(entry),
        )
        for entry, left in rests
    ]
    return found | dict(_open_matches(call, statement, movements))


def unaccounted(call: Call, entry: BankEntry) -> Decimal:
    accounted, _ = _accounted_for(call, col(BankEntry.id) == entry.id)
    return abs(entry.amount) - sum(each.amount for each in accounted[entry.id])


def is_typed_in() -> ColumnElement[bool]:
    """A payment through the bank that stands, and that is in no entry."""
    in_an_entry = select(EntryPayment).where(EntryPayment.payment_id == Payment.id).exists()
    by_bank = (col(Payment.method) == PaymentMethod.BANK) & col(Payment.reverses_id).is_(None)
    return by_bank & ~_is_reversed() & ~in_an_entry


def _unfinished(left: Decimal) -> Text:
    return msg(
        "{amount} lei of it are not accounted for: it was confirmed in part, or a payment has been reversed.",
        amount=left,
    )


class _Account:
    """What the operator's other entries say of those in a statement, whichever file brought them."""

    def __init__(self, call: Call, statement: BankStatement) -> None:
        self._iban = call.get(Organisation, statement.operator_id).iban
        since = select(BankStatement.id).where(
            BankStatement.operator_id == statement.operator_id, BankStatement.last_day >= statement.first_day
        )
        may_repeat = col(BankEntry.reference).is_(None) & (col(BankEntry.day) <= statement.last_day)
        query = select(BankEntry).where(
            col(BankEntry.statement_id).in_(since), or_(col(BankEntry.is_reversal), may_repeat)
        )
        self._reversals: dict[Decimal, list[date]] = defaultdict(list)
        self._first_alike: dict[object, int] = {}
        for entry in call.session.exec(query.order_by(col(BankEntry.id))):
            self._first_alike.setdefault(self._likeness(entry), entry.id)
            if entry.is_reversal:
                self._reversals[-entry.amount].append(entry.day)

    def doubt(self, entry: BankEntry) -> Text | None:
        if entry.account != self._iban:
            return msg("It is on the account {account}, which is not yours here.", account=entry.account)
        if entry.is_reversal:
            return msg("It reverses an earlier entry. If that one was confirmed, reverse its payment.")
        if any(day >= entry.day for day in self._reversals[entry.amount]):
            return msg("The bank has reversed an entry of this amount.")
        if not entry.reference and self._first_alike[self._likeness(entry)] != entry.id:
            return msg("An earlier entry has the same day, amount and text. Check that the bank booked both.")
        return None

    @staticmethod
    def _likeness(entry: BankEntry) -> object:
        return entry.account, entry.day, entry.amount, entry.reference, bare(entry.details)


def _is_reversed() -> ColumnElement[bool]:
    reversal = aliased(Payment)
    return select(reversal).where(reversal.reverses_id == Payment.id).exists()


def _accounted_for(call: Call, which: ColumnElement[bool]) -> tuple[dict[int, list[Part]], set[int]]:
    """The standing payments of each entry, and the entries that have ever had one."""
    query = select(EntryPayment.entry_id, Payment, _is_reversed()).select_from(EntryPayment)
    rows = call.session.exec(query.join(Payment).join(BankEntry).where(which).order_by(col(Payment.id))).all()
    parts: dict[int, list[Part]] = defaultdict(list)
    for entry_id, payment, is_reversed in rows:
        if not is_reversed:
            parts[entry_id].append(Part(payment.invoice_id, payment.amount, payment.id))
    return parts, {entry_id for entry_id, _, _ in rows}


def _open_matches(
    call: Call, statement: BankStatement, movements: Sequence[Movement]
) -> Iterator[tuple[int, Match]]:
    sequences = {int(digits[-SEQUENCE_DIGITS:]) for each in movements for digits in each.numbers}
    is_nearby = col(Payment.paid_on).between(statement.first_day - NEARBY, statement.last_day + NEARBY)
    bears_on_it = (col(Invoice.counterparty_id) == statement.operator_id) & or_(
        is_unpaid(),
        col(Invoice.sequence).in_(sequences),
        col(Invoice.id).in_(select(Payment.invoice_id).where(is_nearby)),
    )
    ids = select(Invoice.id).where(bears_on_it).correlate(None)
    sums = select(Payment.invoice_id, func.sum(Payment.amount)).where(col(Payment.invoice_id).in_(ids))
    paid = dict(call.session.exec(sums.group_by(col(Payment.invoice_id))).all())
    ibans = dict(call.session.exec(select(Organisation.id, Organisation.iban)).all())
    query = select(Invoice).where(bears_on_it).order_by(col(Invoice.id))
    invoices = {each.id: each for each in call.session.exec(query)}
    debts = {
        number: _debt(each, paid.get(number, ZERO), ibans[each.party_id]) for number, each in invoices.items()
    }
    by_hand = select(Payment).where(col(Payment.invoice_id).in_(ids), is_typed_in()).order_by(col(Payment.id))
    typed = [
        Typed(id=each.id, debt=debts[each.invoice_id], day=each.paid_on, amount=each.amount)
        for each in call.session.exec(by_hand)
    ]
    found = matches(movements, debts.values(), typed)
    for movement in movements:
        match = found[movement.id]
        new = (invoices[part.invoice_id] for part in match.parts if match.status is MatchStatus.PROPOSED)
        problem = next(
            (each for invoice in new for each in timing_problems(call, invoice, movement.day)), None
        )
        yield movement.id, match.doubted(problem.message) if problem else match


def _debt(invoice: Invoice, paid: Decimal, iban_today: str | None) -> Debt:
    iban_then = invoice.issuer_iban if invoice.issuer_id == invoice.party_id else invoice.recipient_iban
    return Debt(
        id=invoice.id,
        number=invoice.number,
        party_id=invoice.party_id,
        accounts=frozenset(filter(None, (iban_then, iban_today))),
        is_incoming=invoice.payer_id == invoice.party_id,
        outstanding=abs(invoice.total) - paid,
    )
