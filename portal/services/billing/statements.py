"""An operator's bank statements. Uploading one records no payment: confirming its entries does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.feedback import Caution, warn
from portal.core.files import File
from portal.core.i18n import Text, msg, msg_count
from portal.core.quantities import MONEY
from portal.core.validation import REASON_LENGTH, list_problems, positive_problems, text_problems
from portal.engine.rulebook import Rulebook
from portal.formats.billing.bank_statements import read_bank_statement
from portal.formats.summaries import summarised
from portal.market.base.terms import Currency
from portal.services.base.access import Action
from portal.services.base.calls import Call, Turn, file_use_case, not_found, use_case
from portal.services.billing.payments import operators_invoice, record_payment
from portal.services.billing.statement_matches import is_typed_in, statement_matches, unaccounted
from portal.store.base.bulk import insert_all
from portal.store.billing.invoices import Invoice, Payment
from portal.store.billing.statements import BankEntry, BankStatement, EntryPayment

MOST_ENTRIES = 10_000
_MOST_NAMED = 1000
_MOST_LINES_SHOWN = 20


@dataclass(frozen=True, kw_only=True)
class NewPart:
    invoice_id: str
    amount: Decimal


@file_use_case(Action.RECORD_PAYMENT)
def submit_statement(rules: Rulebook, *, file: File) -> Turn[BankStatement]:
    """A file with nothing new stores nothing, and returns the statement that has its last entry."""
    read = summarised(rules, file, read_bank_statement(file))
    entries = [each for each in read.rows if each.amount]
    if foreign := next((each.currency for each in entries if each.currency != Currency.RON), None):
        raise file.refusal(msg("The statement is in {currency}, but invoices are in lei.", currency=foreign))
    if not entries:
        raise file.refusal(msg("The statement has no entries."))
    if len(entries) > MOST_ENTRIES:
        cause = msg(
            "A file holds at most {most} entries. Ask the bank for a shorter period.", most=MOST_ENTRIES
        )
        refuse_if_any([Problem(Code.TOO_LARGE, cause, "file").at(file.name)])

    def store(call: Call) -> BankStatement:
        mine = {"operator_id": call.organisation_id}
        query = select(BankEntry.identity, BankEntry.statement_id).filter_by(**mine)
        query = query.where(col(BankEntry.identity).in_([each.identity for each in entries]))
        known = dict(call.session.exec(query).all())
        lines = [
            line for each, line in zip(read.rows, read.row_numbers, strict=True) if each.identity in known
        ]
        warn(Caution.ENTRIES_REPEATED, _repeats(file, lines, len(entries)))
        if not (new := [each for each in entries if each.identity not in known]):
            return call.get(BankStatement, known[entries[-1].identity])
        statement = call.add(
            BankStatement(
                name=file.name,
                first_day=min(each.day for each in new),
                last_day=max(each.day for each in new),
                repeated_entries=len(known),
                received_at=call.now,
                **mine,
            )
        )
        rows = [vars(each) | mine | {"statement_id": statement.id} for each in new]
        insert_all(
            call.session, BankEntry, [{k: v for k, v in row.items() if k != "currency"} for row in rows]
        )
        call.record("bank_statement.received", statement, call.organisation_id, entries=len(new))
        return statement

    return store


@use_case(Action.RECORD_PAYMENT)
def confirm_statement(
    call: Call, *, statement_id: str, entry_ids: Sequence[str] | None = None
) -> BankStatement:
    """Records the clear matches, or just those that the operator has seen and names."""
    statement = call.find(BankStatement, statement_id, "statement_id")
    clear = {number: match for number, match in statement_matches(call, statement).items() if match.is_clear}
    if entry_ids is not None:
        named = _entries(call, statement, entry_ids)
        refuse_if_any(
            Problem(Code.CONFLICT, msg("{id} has no clear match now.", id=each.public_id), "entry_ids")
            for each in named
            if each.id not in clear
        )
        clear = {each.id: clear[each.id] for each in named}
    for entry in sorted(
        (call.get(BankEntry, number) for number in clear), key=lambda each: (each.day, each.id)
    ):
        for part in clear[entry.id].parts:
            if part.payment_id:
                _account_for(call, entry, call.get(Payment, part.payment_id))
            else:
                _pay(call, entry, call.get(Invoice, part.invoice_id), part.amount)
    return statement


@use_case(Action.RECORD_PAYMENT)
def match_entry(
    call: Call, *, entry_id: str, parts: Sequence[NewPart] = (), payment_ids: Sequence[str] = ()
) -> BankEntry:
    """A person says what an entry pays. That also takes back its setting aside."""
    entry = call.find(BankEntry, entry_id, "entry_id")
    refuse_if_any(list_problems("parts", [*parts, *payment_ids], _MOST_NAMED))
    left = unaccounted(call, entry)
    typed = [call.find(Payment, each, "payment_ids") for each in dict.fromkeys(payment_ids)]
    if sum(each.amount for each in parts) + sum(each.amount for each in typed) > left:
        message = msg("Only {amount} lei of this entry are not accounted for.", amount=left)
        raise refusal(Code.CONFLICT, message, "parts" if parts else "payment_ids")

    problems: list[Problem] = []
    for payment in typed:
        with collecting(problems):
            invoice = operators_invoice(call, Invoice.public_id_of(payment.invoice_id), "payment_ids")
            refuse_if_any(_direction_problems(entry, invoice, "payment_ids"))
            if not _typed_in(call, id=payment.id):
                message = msg("{id} is not a bank payment that waits for its entry.", id=payment.public_id)
                raise refusal(Code.CONFLICT, message, "payment_ids")
            _account_for(call, entry, payment)
    for index, part in enumerate(parts):
        with collecting(problems, under=f"parts.{index}"):
            invoice = operators_invoice(call, part.invoice_id)
            refuse_if_any(_direction_problems(entry, invoice, "invoice_id"))
            _pay(call, entry, invoice, part.amount)
    refuse_if_any(problems)
    entry.set_aside_because = None
    return entry


@use_case(Action.RECORD_PAYMENT)
def set_entries_aside(
    call: Call, *, statement_id: str, entry_ids: Sequence[str], reason: str
) -> BankStatement:
    """For what pays no invoice, such as the bank's fees, or the rest of an overpayment."""
    statement = call.find(BankStatement, statement_id, "statement_id")
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    for entry in _entries(call, statement, entry_ids):
        if not unaccounted(call, entry):
            raise refusal(Code.CONFLICT, msg("{id} is confirmed already.", id=entry.public_id), "entry_ids")
        entry.set_aside_because = reason.strip()
        call.record("bank_entry.set_aside", entry, call.organisation_id, reason=reason.strip())
    return statement


def _repeats(file: File, lines: Sequence[int], out_of: int) -> Iterator[Text]:
    if len(lines) == out_of:
        yield msg("{file} has nothing new: all its entries were uploaded before.", file=file.name)
    elif lines:
        shown = [*map(str, lines[:_MOST_LINES_SHOWN]), *(["…"] if lines[_MOST_LINES_SHOWN:] else [])]
        yield msg_count(
            "{file}: {count} entry was uploaded before, and is left out. It is on line {lines}.",
            "{file}: {count} entries were uploaded before, and are left out. They are on lines {lines}.",
            len(lines),
            file=file.name,
            lines=shown,
        )


def _entries(call: Call, statement: BankStatement, entry_ids: Sequence[str]) -> list[BankEntry]:
    refuse_if_any(list_problems("entry_ids", entry_ids, _MOST_NAMED))
    found = call.find_all(BankEntry, entry_ids, statement_id=statement.id)
    refuse_if_any(not_found(each, "entry_ids") for each in entry_ids if each not in found)
    return list(found.values())


def _direction_problems(entry: BankEntry, invoice: Invoice, field: str) -> Iterator[Problem]:
    if (entry.amount > 0) != (invoice.payee_id == entry.operator_id):
        yield Problem(
            Code.CONFLICT, msg("The money for {number} goes the other way.", number=invoice.number), field
        )


def _typed_in(call: Call, **equal: object) -> Payment | None:
    return call.session.exec(select(Payment).filter_by(**equal).where(is_typed_in())).first()


def _pay(call: Call, entry: BankEntry, invoice: Invoice, amount: Decimal) -> None:
    """A payment that was typed in for the same invoice, day and amount is this one."""
    refuse_if_any(positive_problems("amount", amount, MONEY))
    payment = _typed_in(
        call, invoice_id=invoice.id, paid_on=entry.day, amount=amount
    ) or record_payment.perform(
        call,
        invoice_id=invoice.public_id,
        amount=amount,
        paid_on=entry.day,
        reference=_reference(call, entry, invoice),
    )
    _account_for(call, entry, payment)


def _reference(call: Call, entry: BankEntry, invoice: Invoice) -> str:
    """The bank's, so that the payment is refused if someone types it in again. Some banks reuse theirs."""
    earlier = select(Payment).filter_by(invoice_id=invoice.id, reference=entry.reference).join(EntryPayment)
    return entry.reference if entry.reference and not call.session.exec(earlier).first() else entry.public_id


def _account_for(call: Call, entry: BankEntry, payment: Payment) -> None:
    call.add(EntryPayment(entry_id=entry.id, payment_id=payment.id))
    call.record("bank_entry.confirmed", entry, call.organisation_id, payment=payment.public_id)
