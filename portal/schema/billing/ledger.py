"""Settlement sheets."""

import operator
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from portal.core.i18n import msg
from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.notes import NO_MONEY, Side
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Info
from portal.schema.base.exports import download_url_for_period
from portal.schema.base.fields import argument, field, output, resolver
from portal.schema.base.labels import publish
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Record,
    between,
    link,
    page,
    where,
)
from portal.schema.billing.invoices import Invoice, Payment
from portal.schema.settlement.notes import Note
from portal.services.base.listing import Filter, Listing
from portal.store.billing import invoices
from portal.store.billing import ledger as stored
from portal.store.billing.ledger import EntryKind
from portal.store.settlement import notes

publish(
    "What an entry on a sheet stems from.",
    {
        EntryKind.NOTE: msg("a note, or its correction"),
        EntryKind.VAT: msg("VAT on an invoice"),
        EntryKind.INTEREST: msg("late interest"),
        EntryKind.PAYMENT: msg("a payment"),
        EntryKind.REVERSAL: msg("the reversal of a payment"),
    },
)

Through = Annotated[date | None, argument("Only what counts by the end of this day.")]


def _through(day: date | None) -> list[Filter]:
    return [] if day is None else [Filter("value_date", operator.le, day)]


@output
class SheetEntry(Record[stored.LedgerEntry]):
    """An amount on a sheet. Its reverse is on the counterparty's."""

    kind: EntryKind = field("What it stems from.")
    posted_at: datetime = field("When it was posted.")
    value_date: date = field("The day from which it counts. For a payment or its reversal, the bank's day.")
    side: Side = field("Whether it changes the holder's receivables or its payables.")
    amount: Decimal = field("In lei, positive in the holder's favour.")
    note: Note | None = link(notes.Note, "note_id", "Its note. A corrected one posts only its difference.")
    invoice: Invoice | None = link(
        invoices.Invoice, "invoice_id", "Its invoice, unless it stems from a note."
    )
    payment: Payment | None = link(invoices.Payment, "payment_id", "Its payment or reversal.")


@output
class Sheet(Record[stored.Sheet]):
    """One party's account with another, in one category."""

    holder: Party = party("holder_id", "Whose sheet it is.")
    counterparty: Party = party("counterparty_id", "Who holds its mirror.")
    category: SheetCategory = field("What it follows.")
    download_url: str = download_url_for_period()

    @resolver
    async def entries(
        self,
        info: Info,
        since: Annotated[date | None, argument("Only what counts from this day or later.")] = None,
        through: Through = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[SheetEntry]:
        """What has been posted."""
        entries = Listing(
            stored.LedgerEntry, (*between(since, None, "value_date"), *_through(through)), "sheet_id"
        )
        return await page(info.context, entries, self.source.id, first, after)

    @resolver
    async def balance(
        self,
        info: Info,
        on: Through = None,
        side: Annotated[Side | None, argument("Only the holder's receivables, or its payables.")] = None,
    ) -> Decimal:
        """In lei, positive when the holder is owed money."""
        entries = Listing(stored.LedgerEntry, (*_through(on), *where(side=side)), "sheet_id")
        return await info.context.aggregate(entries, self.source.id, "amount") or NO_MONEY
