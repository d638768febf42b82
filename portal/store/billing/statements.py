"""An operator's bank statements, and which payments their entries account for."""

from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import UniqueConstraint

from portal.core.quantities import MONEY
from portal.store.base.rows import Row, instant, link, scaled


class BankStatement(Row, table=True):
    """One file. It holds only the entries that no earlier one brought."""

    __tablename__ = "bank_statements"
    PREFIX = "bank_statement"

    operator_id: int = link("organisations")
    name: str
    first_day: date
    last_day: date
    repeated_entries: int
    received_at: datetime = instant()


class BankEntry(Row, table=True):
    __tablename__ = "bank_entries"
    __table_args__ = (UniqueConstraint("identity", "operator_id"),)
    PREFIX = "bank_entry"

    statement_id: int = link("bank_statements")
    operator_id: int = link("organisations", index=False)
    identity: str
    account: str
    day: date
    amount: Decimal = scaled(MONEY)
    """Negative if it left the account."""
    is_reversal: bool
    reference: str | None
    details: str
    set_aside_because: str | None = None


class EntryPayment(Row, table=True):
    """A payment is in at most one entry. An entry may pay several invoices."""

    __tablename__ = "entry_payments"
    PREFIX = "entry_payment"

    entry_id: int = link("bank_entries")
    payment_id: int = link("payments", index=False, unique=True)
