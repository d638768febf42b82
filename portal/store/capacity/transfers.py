"""Transfers of capacity from one provider to another."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint

from portal.core.quantities import POWER, PRICE
from portal.market.base.terms import Direction, Product
from portal.store.base.rows import Row, choice, instant, link, scaled


class CapacityTransferStatus(StrEnum):
    PROPOSED = "proposed"
    ACCEPTED = "accepted"
    APPROVED = "approved"
    REFUSED = "refused"
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"
    # Follows from the time, and is never stored.
    EXPIRED = "expired"


PENDING = (CapacityTransferStatus.PROPOSED, CapacityTransferStatus.ACCEPTED)


class CapacityTransfer(Row, table=True):
    __tablename__ = "capacity_transfers"
    __table_args__ = (CheckConstraint("giver_id <> receiver_id", "parties"),)
    PREFIX = "capacity_transfer"

    giver_id: int = link("organisations")
    receiver_id: int = link("organisations")
    auction_id: int = link("capacity_auctions")
    product: Product = choice(Product)
    status: CapacityTransferStatus = choice(CapacityTransferStatus)
    proposed_at: datetime = instant()
    approve_by: datetime = instant()
    accepted_at: datetime | None = instant(default=None)
    decided_at: datetime | None = instant(default=None)
    decision_reason: str | None = None

    def status_at(self, now: datetime) -> CapacityTransferStatus:
        has_expired = self.status in PENDING and now >= self.approve_by
        return CapacityTransferStatus.EXPIRED if has_expired else self.status


class CapacityTransferLine(Row, table=True):
    __tablename__ = "capacity_transfer_lines"
    __table_args__ = (CheckConstraint("mw > 0", "mw"),)
    PREFIX = "capacity_transfer_line"

    transfer_id: int = link("capacity_transfers")
    giver_id: int = link("organisations", index=False)
    receiver_id: int = link("organisations", index=False)
    direction: Direction | None = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    mw: Decimal = scaled(POWER)
    price: Decimal = scaled(PRICE)
