"""Settlement sheets: a double-entry ledger that only grows."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, UniqueConstraint

from portal.core.quantities import MONEY
from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.notes import Side
from portal.store.base.rows import Row, choice, instant, link, scaled


class EntryKind(StrEnum):
    NOTE = "note"
    VAT = "vat"
    INTEREST = "interest"
    PAYMENT = "payment"
    REVERSAL = "reversal"


class Sheet(Row, table=True):
    """One party's account with another. Each has a mirror, held by that other party."""

    __tablename__ = "sheets"
    __table_args__ = (UniqueConstraint("holder_id", "counterparty_id", "category"),)
    PREFIX = "sheet"

    holder_id: int = link("organisations", index=False)
    counterparty_id: int = link("organisations", index=False)
    category: SheetCategory = choice(SheetCategory)


class LedgerEntry(Row, table=True):
    __tablename__ = "ledger_entries"
    __table_args__ = (
        UniqueConstraint("note_id", "sheet_id", "side"),
        CheckConstraint("(note_id IS NULL) <> (invoice_id IS NULL)", "source"),
    )
    PREFIX = "entry"

    sheet_id: int = link("sheets")
    holder_id: int = link("organisations", index=False)
    kind: EntryKind = choice(EntryKind)
    note_id: int | None = link("notes", index=False, default=None)
    invoice_id: int | None = link("invoices", default=None)
    payment_id: int | None = link("payments", index=False, default=None)
    side: Side = choice(Side)
    amount: Decimal = scaled(MONEY)
    """Positive in the holder's favour."""
    posted_at: datetime = instant()
    value_date: date
    """The day from which it counts in balances. For a payment that is the bank's day."""
