"""Settlement sheets: a double-entry ledger that only grows."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import UniqueConstraint

from portal.core.quantities import MONEY
from portal.market.notes import Side
from portal.store.rows import Row, choice, instant, link, scaled


class SheetCategory(StrEnum):
    BALANCING = "balancing"
    PARTIAL_DELIVERY_PENALTIES = "partial_delivery_penalties"
    NOTIFICATION_IMBALANCES = "notification_imbalances"
    CAPACITY = "capacity"
    CAPACITY_PENALTIES = "capacity_penalties"
    IMBALANCES = "imbalances"
    REDISTRIBUTION = "redistribution"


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
    __table_args__ = (UniqueConstraint("note_id", "sheet_id", "side"),)
    PREFIX = "entry"

    sheet_id: int = link("sheets")
    holder_id: int = link("organisations", index=False)
    note_id: int = link("notes", index=False)
    side: Side = choice(Side)
    amount: Decimal = scaled(MONEY)
    """Positive in the holder's favour."""
    posted_at: datetime = instant()
