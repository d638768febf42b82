"""A settlement sheet over a period, from its opening balance to its closing one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter

from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.quantities import ZERO
from portal.exports.parts import IN_LEI, Field, party, tabulate
from portal.formats.reports.model import Fact, Kind, Report
from portal.market.settlement.notes import NO_MONEY
from portal.schema.base.labels import label_of
from portal.services.base.calls import Call, R
from portal.services.base.visibility import visible
from portal.store.billing.invoices import Invoice, Payment
from portal.store.billing.ledger import LedgerEntry, Sheet
from portal.store.settlement.notes import Note


@dataclass(frozen=True)
class _Movement:
    entry: LedgerEntry
    document: str | None
    reference: str | None
    balance: Decimal


def sheet_report(call: Call, sheet: Sheet, first_day: date | None, last_day: date | None) -> Report:
    """Both days count. By default, the period runs from the first entry to today."""
    last_day = last_day or call.today
    if first_day and first_day > last_day:
        raise refusal(Code.INVALID, msg("The period ends before it begins."), "from")
    # One statement, so that an entry posted meanwhile is in every sum or in none.
    entries = call.session.exec(
        select(LedgerEntry)
        .filter_by(sheet_id=sheet.id)
        .where(visible(call.caller, LedgerEntry, call.now), col(LedgerEntry.value_date) <= last_day)
        .order_by(col(LedgerEntry.value_date), col(LedgerEntry.id))
    ).all()
    first_day = first_day or (entries[0].value_date if entries else last_day)
    opening = _sum(each for each in entries if each.value_date < first_day)
    within = [each for each in entries if each.value_date >= first_day]
    credits, debits = (_sum(each for each in within if each.amount * sign > ZERO) for sign in (1, -1))
    holder = party(call, sheet.holder_id)
    fields = [
        Field(msg("Day"), attrgetter("entry.value_date"), Kind.DAY),
        Field(msg("Entry"), attrgetter("entry.kind")),
        Field(msg("Document"), attrgetter("document")),
        Field(msg("Reference"), attrgetter("reference")),
        Field(msg("Side"), attrgetter("entry.side")),
        Field(msg("Amount"), attrgetter("entry.amount"), Kind.MONEY, credits + debits),
        Field(msg("Balance"), attrgetter("balance"), Kind.MONEY),
    ]
    return Report(
        name=f"{sheet.public_id} {first_day} {last_day} {holder.name}",
        title=msg(
            "{document}: {subject}", document=msg("Settlement sheet"), subject=label_of(sheet.category)
        ),
        subtitle=f"{sheet.public_id} · {holder.name}",
        dated=call.now,
        facts=[
            [
                Fact(msg("Holder"), holder.name),
                *([Fact(msg("EIC"), holder.eic)] if holder.eic else []),
                Fact(msg("Counterparty"), party(call, sheet.counterparty_id).name),
            ],
            [
                Fact(msg("First day"), first_day),
                Fact(msg("Last day"), last_day),
                Fact(msg("Drawn up"), call.now),
            ],
        ],
        totals=[
            Fact(msg("Opening balance"), opening),
            Fact(msg("Increases"), credits),
            Fact(msg("Decreases"), debits),
            Fact(msg("Closing balance"), opening + credits + debits),
        ],
        tables=[tabulate("entries", msg("Entries"), _movements(call, within, opening), fields)],
        remarks=[IN_LEI, msg("A positive balance is owed to the holder.")],
    )


def _sum(entries: Iterable[LedgerEntry]) -> Decimal:
    return sum((each.amount for each in entries), NO_MONEY)


def _movements(call: Call, entries: Sequence[LedgerEntry], balance: Decimal) -> Iterator[_Movement]:
    def linked(table: type[R], column: str) -> dict[int | None, R]:
        numbers = filter(None, map(attrgetter(column), entries))
        return {row.id: row for row in call.find_all(table, map(table.public_id_of, numbers)).values()}

    notes, invoices = linked(Note, "note_id"), linked(Invoice, "invoice_id")
    payments = linked(Payment, "payment_id")
    for entry in entries:
        balance += entry.amount
        document = notes.get(entry.note_id) or invoices.get(entry.invoice_id)
        payment = payments.get(entry.payment_id)
        yield _Movement(
            entry, document.number if document else None, payment.reference if payment else None, balance
        )
