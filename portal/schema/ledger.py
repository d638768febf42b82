"""Settlement sheets."""

from datetime import datetime
from decimal import Decimal

from portal.market.invoices import SheetCategory
from portal.market.notes import NO_MONEY, Side
from portal.schema.context import Info
from portal.schema.exports import download_url_for_period
from portal.schema.fields import field, output, resolver
from portal.schema.notes import Note
from portal.schema.parties import Party, party
from portal.schema.records import Connection, Record, children, link
from portal.services.listing import Listing
from portal.store import ledger as stored
from portal.store import notes


@output
class SheetEntry(Record[stored.LedgerEntry]):
    """An amount on a sheet. Its reverse is on the counterparty's."""

    posted_at: datetime = field("When it was posted.")
    side: Side = field("Whether it adds to, or corrects, the holder's receivables or its payables.")
    amount: Decimal = field("In lei, positive in the holder's favour.")
    note: Note = link(notes.Note, "note_id", "The note. A corrected one posts only its difference.")


@output
class Sheet(Record[stored.Sheet]):
    """One party's account with another, in one category."""

    holder: Party = party("holder_id", "Whose sheet it is.")
    counterparty: Party = party("counterparty_id", "Who holds its mirror.")
    category: SheetCategory = field("What it follows.")
    download_url: str = download_url_for_period()
    entries: Connection[SheetEntry] = children(stored.LedgerEntry, "sheet_id", "What has been posted.")

    @resolver
    async def balance(self, info: Info) -> Decimal:
        """In lei, positive when the holder is owed money."""
        entries = Listing(stored.LedgerEntry, parent="sheet_id")
        return await info.context.aggregate(entries, self.source.id, "amount") or NO_MONEY
