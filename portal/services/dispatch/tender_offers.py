"""Power that was offered to an operator against congestion, and that it has not bought."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, func, select

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction
from portal.market.tenders.selection import Service, TenderKind
from portal.services.base.calls import Call
from portal.store.tenders.contracts import Contract
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer


@dataclass(frozen=True)
class Unbought:
    lot_id: int
    unit_id: int
    resource_id: int
    quantity: Decimal
    stands: bool
    """It can still be selected. Otherwise it was passed over, left to lapse, or corrected away."""


def unbought(call: Call, operator_id: int, direction: Direction, start: datetime) -> list[Unbought]:
    """In all the operator's lots for the interval. Offers that are sealed are left out."""
    bought = select(func.sum(Contract.quantity)).where(
        Contract.lot_id == TenderLot.id,
        Contract.offer_id == TenderOffer.id,
        col(Contract.superseded_at).is_(None),
    )
    query = (
        select(TenderOffer, TenderLot, Tender, bought.scalar_subquery())
        .join(TenderLot, col(TenderLot.id) == TenderOffer.lot_id)
        .join(Tender, col(Tender.id) == TenderOffer.tender_id)
        .where(
            Tender.operator_id == operator_id,
            Tender.kind == TenderKind.CONGESTION,
            TenderLot.start == start,
            TenderLot.service == Service(direction),
            TenderOffer.sealed_until <= call.now,
            col(TenderOffer.superseded_at).is_(None),
        )
    )
    return [
        Unbought(
            lot.id,
            offer.unit_id,
            offer.resource_id,
            left,
            stands=not (lot.selected_at or tender.ending) and call.now < lot.select_by,
        )
        for offer, lot, tender, mw in call.session.exec(query.order_by(col(TenderOffer.id)))
        if (left := offer.quantity - (mw or ZERO)) > 0
    ]
