"""Notes and their lines."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import CheckConstraint, UniqueConstraint
from sqlmodel import select
from sqlmodel.sql.expression import SelectOfScalar

from portal.core.intervals import Month
from portal.core.quantities import ENERGY, MONEY, UNIT_PRICE
from portal.market.base.terms import Direction, NoteKind, Product
from portal.market.settlement.notes import LineKind, NoteSubject, Side, Totals
from portal.store.base import rows
from portal.store.base.columns import NamedTexts
from portal.store.base.rows import Row, Versioned, choice, column, edition_link, instant, link, scaled


class Note(Versioned, table=True):
    __tablename__ = "notes"
    __table_args__ = (UniqueConstraint("month", "party_id", "issuer_id", "subject", "kind", "version"),)
    PREFIX = "note"

    settlement_id: int = link("settlements")
    issuer_id: int = link("organisations", index=False)
    party_id: int = link("organisations")
    counterparty_id: int = link("organisations", index=False)
    """Who pays the party and is paid by it."""
    subject: NoteSubject = choice(NoteSubject)
    kind: NoteKind = choice(NoteKind)
    month: Month = rows.month()
    version: int
    supersedes_id: int | None = link("notes")
    made_available_at: datetime = instant()
    contest_by: datetime = instant()
    edition_hash: str = edition_link()
    lines_digest: str
    receivable: Decimal = scaled(MONEY)
    payable: Decimal = scaled(MONEY)
    partial_delivery_penalty: Decimal = scaled(MONEY)
    notification_penalty: Decimal = scaled(MONEY)

    @property
    def number(self) -> str:
        return f"N-{self.id:08}"

    @property
    def totals(self) -> Totals:
        return Totals(self.receivable, self.payable, self.partial_delivery_penalty, self.notification_penalty)

    @property
    def facts(self) -> dict[str, Any]:
        """What the rules on its terms ask for."""
        return {
            "day": self.month.days[-1],
            "note_kind": self.kind,
            "note_subject": self.subject,
            "made_available_at": self.made_available_at,
        }

    @property
    def is_posted(self) -> bool:
        """The regularisation note of energy only prepares the information note, which carries the money."""
        return self.kind is NoteKind.INFORMATION or self.subject is NoteSubject.CAPACITY

    @property
    def has_settlement_files(self) -> bool:
        """Whether `portal settle` can work it out."""
        return (self.subject, self.kind) == (NoteSubject.ENERGY, NoteKind.INFORMATION)

    def versions(self) -> "SelectOfScalar[Note]":
        series = ("month", "party_id", "issuer_id", "subject", "kind")
        return select(Note).filter_by(**{name: getattr(self, name) for name in series})


class NoteLine(Row, table=True):
    __tablename__ = "note_lines"
    __table_args__ = (CheckConstraint("amount >= 0", "amount"),)
    PREFIX = "line"

    note_id: int = link("notes")
    party_id: int = link("organisations", index=False)
    unit_id: int | None = link("units", index=False)
    transaction_id: int | None = link("transactions", index=False)
    contract_id: int | None = link("contracts", index=False)
    start: datetime = instant()
    kind: LineKind = choice(LineKind)
    side: Side = choice(Side)
    product: Product | None = choice(Product)
    direction: Direction | None = choice(Direction)
    committed_mwh: Decimal | None = scaled(ENERGY)
    mwh: Decimal = scaled(ENERGY)
    price: Decimal | None = scaled(UNIT_PRICE)
    amount: Decimal = scaled(MONEY)
    edition_hash: str = edition_link()
    rule: str
    inputs: dict[str, str] = column(NamedTexts())
