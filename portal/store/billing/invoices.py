"""Invoices and their payments. Neither is ever edited: a further one corrects it."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import BigInteger, CheckConstraint, UniqueConstraint

from portal.core.intervals import Month
from portal.core.quantities import ENERGY, MONEY, RATE
from portal.market.base.terms import Direction
from portal.market.billing.invoices import InvoiceKind, SheetCategory
from portal.market.settlement.notes import Side
from portal.store.base import rows
from portal.store.base.counters import counting_since
from portal.store.base.rows import Row, choice, column, edition_link, instant, link, scaled


class Invoicing(Row, table=True):
    """One posted note's turn to be invoiced. It lapses if the note is corrected first."""

    __tablename__ = "invoicings"
    PREFIX = "invoicing"

    note_id: int = link("notes", index=False, unique=True)
    party_id: int = link("organisations")
    counterparty_id: int = link("organisations", index=False)
    opens_at: datetime = instant()
    done_at: datetime | None = instant(default=None, index=True)


class Invoice(Row, table=True):
    """One category and side of a note. The creditor issues it. A credit note's amounts are negative."""

    __tablename__ = "invoices"
    __table_args__ = (UniqueConstraint("issuer_id", "sequence"),)
    PREFIX = "invoice"

    kind: InvoiceKind = choice(InvoiceKind)
    sequence: int
    note_id: int = link("notes")
    party_id: int = link("organisations")
    counterparty_id: int = link("organisations", index=False)
    month: Month = rows.month()
    category: SheetCategory = choice(SheetCategory)
    side: Side = choice(Side)
    """As the note's party sees it."""
    original_id: int | None = link("invoices")
    """The first invoice for the same amount, which this one corrects or adds to."""
    interest_on_id: int | None = link("invoices")
    after_dispute: bool
    first_due_on: date
    """When the note's first invoices were due."""

    issuer_id: int = link("organisations", index=False)
    issuer_name: str
    issuer_cui: str
    issuer_eic: str | None
    issuer_iban: str | None
    issuer_details_id: int | None = column(BigInteger(), default=None)
    """The tax details of its day, if it had any."""
    recipient_id: int = link("organisations", index=False)
    recipient_name: str
    recipient_cui: str
    recipient_eic: str | None
    recipient_iban: str | None
    recipient_details_id: int | None = column(BigInteger(), default=None)

    issued_at: datetime = instant()
    issued_on: date
    due_on: date
    net: Decimal = scaled(MONEY)
    vat_rate: Decimal = scaled(RATE)
    """A fraction, such as 0.19."""
    reverse_charged: bool
    vat: Decimal = scaled(MONEY)
    total: Decimal = scaled(MONEY)
    edition_hash: str = edition_link()

    @property
    def number(self) -> str:
        """A restore begins a new series, since it may reach a sequence for a second time."""
        series = f"{since:%y%m%d%H%M%S}-" if (since := counting_since(self.id)) else ""
        return f"PE{self.issuer_id}-{series}{self.sequence:06}"

    @property
    def payer_id(self) -> int:
        return self.issuer_id if self.total < 0 else self.recipient_id

    @property
    def payee_id(self) -> int:
        return self.recipient_id if self.total < 0 else self.issuer_id


class InvoiceLine(Row, table=True):
    __tablename__ = "invoice_lines"
    PREFIX = "invoice_line"

    invoice_id: int = link("invoices")
    party_id: int = link("organisations", index=False)
    counterparty_id: int = link("organisations", index=False)
    direction: Direction | None = choice(Direction)
    free_delivery: bool
    mwh: Decimal = scaled(ENERGY)
    amount: Decimal = scaled(MONEY)


class PaymentMethod(StrEnum):
    BANK = "bank"
    GUARANTEE = "guarantee"
    SET_OFF = "set_off"
    CREDIT = "credit"
    """A credit note and the unpaid invoice that it corrects cancel each other."""


class Payment(Row, table=True):
    """Lowers what is outstanding on one invoice or credit note. A reversal is a negative one."""

    __tablename__ = "payments"
    __table_args__ = (CheckConstraint("amount <> 0 AND (amount > 0) = (reverses_id IS NULL)", "amount"),)
    PREFIX = "payment"

    invoice_id: int = link("invoices")
    party_id: int = link("organisations", index=False)
    counterparty_id: int = link("organisations", index=False)
    method: PaymentMethod = choice(PaymentMethod)
    amount: Decimal = scaled(MONEY)
    paid_on: date
    reference: str
    """The bank's reference, the other invoice's number, or the reason for a reversal."""
    guarantee_id: int | None = link("guarantees", default=None)
    twin_id: int | None = link("payments", index=False, default=None)
    """On the second half of a set-off or credit, the first."""
    reverses_id: int | None = link("payments", index=False, unique=True, default=None)
    recorded_at: datetime = instant()
