"""Whether the holder of a reservation offered its energy in the short-term tenders, as it must."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.tenders.selection import TenderKind, daily_windows
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.visibility import authorise_listing
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer


@dataclass(frozen=True)
class Duty:
    lot: TenderLot
    due_mw: Decimal
    offered_mw: Decimal

    @property
    def shortfall_mw(self) -> Decimal:
        return self.due_mw - min(self.offered_mw, self.due_mw)


def windows_of(call: Call, contract: Contract) -> list[Block]:
    """The hours of each day in which the capacity is reserved."""
    tender = call.get(Tender, call.get(TenderLot, contract.lot_id).tender_id)
    return list(
        daily_windows(Block(contract.start, contract.end), tender.from_hour or 0, tender.until_hour or 0)
    )


def duties(call: Call, contract_id: str) -> list[Duty]:
    """One for each short-term lot whose gate has closed. Only offers within the price limit count."""
    authorise_listing(call.caller, Contract)
    contract = call.find(Contract, contract_id, "contract_id")
    if contract.kind is not ContractKind.RESERVATION:
        raise refusal(Code.INVALID, msg("This contract is of another kind."), "contract_id")
    resource, edition = call.get(Resource, contract.resource_id), kept(call, contract.edition_hash)
    query = (
        select(TenderLot)
        .join(Tender)
        .where(
            Tender.kind == TenderKind.CONGESTION,
            Tender.zone_id == resource.zone_id,
            col(Tender.cancellation_reason).is_(None) | col(TenderLot.selected_at).is_not(None),
            col(Tender.admits_restricted_use) | (not resource.restricted_use),
            TenderLot.service == contract.service,
            TenderLot.start >= contract.start,
            TenderLot.start < contract.end,
            TenderLot.closes_at <= call.now,
        )
    )
    # By interval, not by lot: the same MW cannot stand in two tenders, so once is enough.
    offered: dict[datetime, Decimal] = defaultdict(Decimal)
    offers = select(TenderOffer).filter_by(resource_id=resource.id, superseded_at=None)
    for offer in call.session.exec(
        offers.where(col(TenderOffer.lot_id).in_(query.with_only_columns(col(TenderLot.id))))
    ):
        facts = {
            "direction": contract.service.direction,
            "tender_energy_limited": contract.energy_price is not None,
            "tender_energy_limit": contract.energy_price,
            "tender_energy_price": offer.price,
        }
        if edition.scope(facts)["energy_price_within_limit"]:
            offered[offer.start] += offer.quantity
    windows = {day_of(window.start): window for window in windows_of(call, contract)}
    earlier = _reserved_before(call, contract)

    def left_for_it(lot: TenderLot) -> Decimal:
        served_first = sum((mw for hours, mw in earlier if hours.start <= lot.start < hours.end), ZERO)
        return max(offered[lot.start] - served_first, ZERO)

    return [
        Duty(lot, contract.quantity, left_for_it(lot))
        for lot in call.session.exec(query.order_by(col(TenderLot.start), col(TenderLot.id)))
        if windows[day_of(lot.start)].overlaps(Block(lot.start, lot.end))
    ]


def _reserved_before(call: Call, contract: Contract) -> list[tuple[Block, Decimal]]:
    """The resource's older reservations, since one MW on offer meets only one duty."""
    query = select(Contract).filter_by(
        kind=contract.kind, resource_id=contract.resource_id, service=contract.service, superseded_at=None
    )
    return [
        (window, each.quantity)
        for each in call.session.exec(
            query.where(Contract.start < contract.end, Contract.end > contract.start)
        ).all()
        if each.number < contract.number
        for window in windows_of(call, each)
    ]
