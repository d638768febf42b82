"""The proof that something reached the portal, and when."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import Index

from portal.store.base.rows import Row, choice, instant, link


class ReceiptKind(StrEnum):
    BIDS = "bids"
    UNAVAILABILITY = "unavailability"
    MARKING = "marking"
    DECLARATIONS = "declarations"
    NOTIFICATIONS = "notifications"
    CAPACITY_OFFERS = "capacity_offers"
    FCR_ENERGY = "fcr_energy"
    UNAVAILABLE_CAPACITY = "unavailable_capacity"
    TENDER_OFFERS = "tender_offers"
    REACTIVE_METERING = "reactive_metering"
    METERING = "metering"
    INITIAL_PRICES = "initial_prices"
    EXCHANGE_RATES = "exchange_rates"
    DAY_AHEAD_PRICES = "day_ahead_prices"
    PUBLISHED_PRICES = "published_prices"
    BLOCK_EXCHANGES = "block_exchanges"
    BORDER_EXCHANGES = "border_exchanges"
    MEASURED_POSITIONS = "measured_positions"
    SYSTEM_FIGURES = "system_figures"


class Receipt(Row, table=True):
    __tablename__ = "receipts"
    __table_args__ = (Index(None, "kind", "received_at"),)
    PREFIX = "receipt"

    sender_id: int = link("organisations")
    kind: ReceiptKind = choice(ReceiptKind)
    received_at: datetime = instant()
    count: int
    document_id: str | None = None
    document_revision: str | None = None
    sealed_until: datetime | None = instant(default=None)

    @property
    def number(self) -> str:
        return f"R-{self.id:08}"
