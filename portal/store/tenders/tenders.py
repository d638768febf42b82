"""Network operators' tenders and their offers. A quantity is in MW, or for reactive energy in MVAr."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, Index, UniqueConstraint

from portal.core.quantities import POWER, PRICE
from portal.market.tenders.selection import Service, TenderKind
from portal.store.base.rows import Row, Versioned, choice, edition_link, instant, link, one_current, scaled
from portal.store.tenders.resources import YEARS_ENERGY


class TenderStatus(StrEnum):
    ANNOUNCED = "announced"
    OPEN = "open"
    CLOSED = "closed"
    SELECTED = "selected"
    LAPSED = "lapsed"
    CANCELLED = "cancelled"
    FAILED = "failed"
    REPEATED = "repeated"
    ABANDONED = "abandoned"


class OfferOutcome(StrEnum):
    TAKEN = "taken"
    TAKEN_IN_PART = "taken_in_part"
    NOT_NEEDED = "not_needed"
    DOES_NOT_HELP = "does_not_help"
    EXCLUDED = "excluded"
    NOT_QUALIFIED = "not_qualified"
    NO_POWER_LEFT = "no_power_left"


class Tender(Row, table=True):
    __tablename__ = "tenders"
    __table_args__ = (UniqueConstraint("previous_id"),)
    PREFIX = "tender"

    operator_id: int = link("organisations")
    kind: TenderKind = choice(TenderKind)
    zone_id: int = link("zones")
    node_id: int | None = link("nodes", index=False, default=None)
    congestion_id: int | None = link("congestions", index=False, default=None)
    start: datetime = instant()
    end: datetime = instant()
    from_hour: int | None = None
    until_hour: int | None = None
    expected_intervals: int | None = None
    price_cap: Decimal | None = scaled(PRICE, default=None)
    energy_price_limit: Decimal | None = scaled(PRICE, default=None)
    asks_energy_price: bool = False
    admits_restricted_use: bool = False
    terms: str | None = None
    tso_may_activate: bool | None = None
    round: int = 1
    previous_id: int | None = link("tenders", index=False, default=None)
    announced_at: datetime = instant()
    opens_at: datetime = instant()
    closes_at: datetime = instant(index=True)
    """Of its last lot, as is `select_by`."""
    select_by: datetime = instant()
    edition_hash: str = edition_link()
    ending: TenderStatus | None = choice(TenderStatus, default=None)
    cancellation_reason: str | None = None

    def status_at(self, now: datetime) -> TenderStatus:
        if self.ending:
            return self.ending
        if now < self.closes_at:
            return TenderStatus.ANNOUNCED if now < self.opens_at else TenderStatus.OPEN
        return TenderStatus.CLOSED if now < self.select_by else TenderStatus.LAPSED


class TenderLot(Row, table=True):
    """What is bought in one merit order: an interval, a reservation, or one kind of reactive energy."""

    __tablename__ = "tender_lots"
    __table_args__ = (CheckConstraint("quantity > 0", "quantity"),)
    PREFIX = "lot"

    tender_id: int = link("tenders")
    service: Service = choice(Service)
    start: datetime = instant(index=True)
    end: datetime = instant()
    quantity: Decimal = scaled(POWER)
    min_quantity: Decimal | None = scaled(POWER, default=None)
    total_mvarh: Decimal | None = scaled(YEARS_ENERGY, default=None)
    closes_at: datetime = instant()
    select_by: datetime = instant(index=True)
    selected_at: datetime | None = instant(default=None)
    awarded_quantity: Decimal | None = scaled(POWER, default=None)


class TenderOffer(Versioned, table=True):
    """An offer of nothing records a withdrawal."""

    __tablename__ = "tender_offers"
    __table_args__ = (
        one_current("tender_offers", "lot_id", "resource_id", "reference"),
        Index(None, "unit_id", "start"),
        CheckConstraint("min_quantity >= 0 AND min_quantity <= quantity", "size"),
    )
    PREFIX = "tender_offer"

    receipt_id: int = link("receipts")
    provider_id: int = link("organisations")
    operator_id: int = link("organisations", index=False)
    tender_id: int = link("tenders")
    lot_id: int = link("tender_lots", index=False)
    resource_id: int = link("resources")
    unit_id: int = link("units", index=False)
    reference: str
    start: datetime = instant()
    quantity: Decimal = scaled(POWER)
    min_quantity: Decimal = scaled(POWER)
    price: Decimal = scaled(PRICE)
    energy_price: Decimal | None = scaled(PRICE)
    received_at: datetime = instant()
    sealed_until: datetime = instant()
    """Set far ahead if the tender is cancelled first, so that the offer is never opened."""
    outcome: OfferOutcome | None = choice(OfferOutcome, default=None)


class TenderReport(Row, table=True):
    """An operator's account to ANRE of a reservation tender that drew no offer."""

    __tablename__ = "tender_reports"
    __table_args__ = (UniqueConstraint("tender_id"),)
    PREFIX = "tender_report"

    operator_id: int = link("organisations")
    tender_id: int = link("tenders", index=False)
    description: str
    reported_at: datetime = instant()
