"""Capacity auctions, their offers, and who holds what afterwards. No direction means a symmetric band."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, Index, UniqueConstraint

from portal.core.quantities import POWER, PRICE
from portal.market.base.terms import Direction, Product
from portal.store.base.rows import Row, Versioned, choice, edition_link, instant, link, one_current, scaled


class CapacityAuctionStatus(StrEnum):
    OPEN = "open"
    CLOSED = "closed"
    CLEARED = "cleared"
    CANCELLED = "cancelled"


class CapacityAnnexKind(StrEnum):
    WON = "won"
    GIVEN = "given"
    RECEIVED = "received"
    CORRECTED = "corrected"


class CapacityAuction(Row, table=True):
    __tablename__ = "capacity_auctions"
    __table_args__ = (UniqueConstraint("previous_round_id"), Index(None, "cleared_at"), Index(None, "start"))
    PREFIX = "capacity_auction"

    product: Product = choice(Product)
    start: datetime = instant()
    end: datetime = instant()
    round: int
    previous_round_id: int | None = link("capacity_auctions", index=False)
    regulator_approval: str | None
    announced_at: datetime = instant()
    gate_closes_at: datetime = instant()
    edition_hash: str = edition_link()
    cleared_at: datetime | None = instant(default=None)
    corrected_at: datetime | None = instant(default=None)
    cancelled_at: datetime | None = instant(default=None)
    cancellation_reason: str | None = None

    def status_at(self, now: datetime) -> CapacityAuctionStatus:
        if self.cancelled_at:
            return CapacityAuctionStatus.CANCELLED
        if self.cleared_at:
            return CapacityAuctionStatus.CLEARED
        return CapacityAuctionStatus.OPEN if now < self.gate_closes_at else CapacityAuctionStatus.CLOSED


class CapacityNeed(Row, table=True):
    """One interval and direction of an auction, and its result once there is one."""

    __tablename__ = "capacity_needs"
    __table_args__ = (CheckConstraint("mw > 0", "mw"),)
    PREFIX = "capacity_need"

    auction_id: int = link("capacity_auctions")
    direction: Direction | None = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    mw: Decimal = scaled(POWER)
    awarded_mw: Decimal | None = scaled(POWER, default=None)
    marginal_price: Decimal | None = scaled(PRICE, default=None)


class CapacityOffer(Versioned, table=True):
    """An offer of 0 MW records a withdrawal."""

    __tablename__ = "capacity_offers"
    __table_args__ = (
        one_current("capacity_offers", "provider_id", "need_id", "reference"),
        Index(None, "provider_id", "start"),
        CheckConstraint("mw >= 0", "mw"),
        Index(None, "start"),
    )
    PREFIX = "capacity_offer"

    receipt_id: int = link("receipts")
    provider_id: int = link("organisations", index=False)
    auction_id: int = link("capacity_auctions")
    need_id: int = link("capacity_needs", index=False)
    reference: str
    direction: Direction | None = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    mw: Decimal = scaled(POWER)
    price: Decimal = scaled(PRICE)
    indivisible: bool
    rest_minutes: int | None
    received_at: datetime = instant()
    sealed_until: datetime = instant()


class CapacityAnnex(Row, table=True):
    """Adds what an auction or a transfer changed to a provider's contract."""

    __tablename__ = "capacity_annexes"
    PREFIX = "capacity_annex"

    provider_id: int = link("organisations")
    kind: CapacityAnnexKind = choice(CapacityAnnexKind)
    auction_id: int = link("capacity_auctions")
    transfer_id: int | None = link("capacity_transfers")
    issued_at: datetime = instant()

    @property
    def number(self) -> str:
        return f"A-{self.id:08}"


class CapacityAnnexLine(Row, table=True):
    """Never edited: what a provider holds is the sum of its lines, and capacity given away is negative."""

    __tablename__ = "capacity_annex_lines"
    __table_args__ = (
        Index(None, "provider_id", "start"),
        CheckConstraint("mw <> 0", "mw"),
        Index(None, "start"),
        Index(None, "auction_id"),
    )
    PREFIX = "capacity_line"

    annex_id: int = link("capacity_annexes")
    provider_id: int = link("organisations", index=False)
    auction_id: int = link("capacity_auctions", index=False)
    offer_id: int | None = link("capacity_offers")
    product: Product = choice(Product)
    direction: Direction | None = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    mw: Decimal = scaled(POWER)
    price: Decimal = scaled(PRICE)
