"""How much of its prequalification each resource has used. Its unit's power is in the account."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.market.base.blocks import Block
from portal.market.tenders.selection import Service, TenderKind, daily_windows
from portal.services.base.calls import Call
from portal.services.power.promise_queries import still_selectable
from portal.store.tenders.contracts import MOVING_ENERGY, Contract, ContractKind
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer

_KINDS = {
    TenderKind.CONGESTION: MOVING_ENERGY,
    TenderKind.RESERVATION: (ContractKind.RESERVATION,),
    TenderKind.REACTIVE: (ContractKind.REACTIVE,),
}


@dataclass(frozen=True)
class Commitment:
    resource_id: int
    service: Service
    period: Block
    quantity: Decimal


def commitments(
    call: Call, kind: TenderKind, unit_ids: Collection[int], first: datetime, last: datetime
) -> Iterator[Commitment]:
    """Contracts, and offers that can still be selected, which reach into the time from `first` to `last`."""
    contracts = select(Contract).filter_by(superseded_at=None)
    for each in call.session.exec(
        contracts.where(
            col(Contract.unit_id).in_(unit_ids),
            col(Contract.kind).in_(_KINDS[kind]),
            Contract.start <= last,
            Contract.end > first,
        )
    ):
        period = Block(each.start, each.end)
        yield Commitment(each.resource_id, each.service, period, each.quantity)
    offers = (
        select(TenderOffer, TenderLot)
        .join(TenderLot, col(TenderLot.id) == TenderOffer.lot_id)
        .join(Tender, col(Tender.id) == TenderOffer.tender_id)
        .where(
            col(TenderOffer.unit_id).in_(unit_ids),
            col(TenderOffer.superseded_at).is_(None),
            *still_selectable(call.now),
            Tender.kind == kind,
            TenderOffer.start <= last,
            TenderLot.end > first,
        )
    )
    for offer, lot in call.session.exec(offers):
        yield Commitment(offer.resource_id, lot.service, Block(lot.start, lot.end), offer.quantity)


def windows_in(tender: Tender, lot: TenderLot) -> list[Block]:
    """The time in which a lot binds: all its period, or some hours of each day."""
    period = Block(lot.start, lot.end)
    if tender.from_hour is None or tender.until_hour is None:
        return [period]
    return list(daily_windows(period, tender.from_hour, tender.until_hour))
