"""What the holder of a reservation must offer in the short-term tenders, and whether it did."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ZERO, trimmed
from portal.engine.values import Facts
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction
from portal.market.tenders.selection import TenderKind, daily_windows
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.visibility import authorise_listing
from portal.services.tenders.contracts import Versions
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
        if edition.scope(_limit_facts(contract, offer.price))["energy_price_within_limit"]:
            offered[offer.start] += offer.quantity
    windows = {day_of(window.start): window for window in windows_of(call, contract)}
    earlier, versions = _reserved_before(call, contract), Versions(call, contract)

    def left_for_it(lot: TenderLot) -> Decimal:
        served_first = sum((mw for hours, mw in earlier if hours.start <= lot.start < hours.end), ZERO)
        return max(offered[lot.start] - served_first, ZERO)

    return [
        Duty(lot, versions.at(windows[day_of(lot.start)].start).quantity, left_for_it(lot))
        for lot in call.session.exec(query.order_by(col(TenderLot.start), col(TenderLot.id)))
        if windows[day_of(lot.start)].overlaps(Block(lot.start, lot.end))
    ]


class PriceLimits:
    """What a resource's reservations allow it to ask in one short-term tender."""

    def __init__(self, call: Call, tender: Tender, resource_id: int) -> None:
        self._call, self._resource_id = call, resource_id
        query = select(Contract).filter_by(
            kind=ContractKind.RESERVATION, resource_id=resource_id, superseded_at=None
        )
        query = query.where(Contract.start < tender.end, Contract.end > tender.start)
        self._reserved = [
            (window, contract)
            for contract in call.session.exec(query.where(col(Contract.energy_price).is_not(None))).all()
            for window in windows_of(call, contract)
            if tender.kind is TenderKind.CONGESTION and window.overlaps(Block(tender.start, tender.end))
        ]

    def problems(self, lot: TenderLot) -> Iterator[Problem]:
        """Of its offers as they stand, since a withdrawal too can leave reserved MW at too high a price."""
        reservations = [
            contract
            for window, contract in self._reserved
            if contract.service is lot.service and window.overlaps(Block(lot.start, lot.end))
        ]
        sign = Direction(lot.service).sign if reservations else 0
        due, offers = ZERO, self._offers(lot) if reservations else []
        # MW offered within a tight limit would meet a looser one too, but can serve only one of them.
        for contract in sorted(reservations, key=lambda each: sign * (each.energy_price or ZERO)):
            due += contract.quantity
            edition = kept(self._call, contract.edition_hash)
            scopes = [(each, edition.scope(_limit_facts(contract, each.price))) for each in offers]
            within = sum(
                (each.quantity for each, scope in scopes if scope["energy_price_within_limit"]), ZERO
            )
            for _, scope in scopes:
                scope.update({"tender_reserved_mw": trimmed(due), "tender_offered_within_limit": within})
                if problems := scope.violations("reserved_offer"):
                    yield from problems
                    return

    def _offers(self, lot: TenderLot) -> Sequence[TenderOffer]:
        query = select(TenderOffer).filter_by(
            resource_id=self._resource_id, start=lot.start, superseded_at=None
        )
        query = query.join(TenderLot, col(TenderLot.id) == TenderOffer.lot_id)
        query = query.join(Tender, col(Tender.id) == TenderOffer.tender_id)
        return self._call.session.exec(
            query.where(
                Tender.kind == TenderKind.CONGESTION,
                col(Tender.cancellation_reason).is_(None) | col(TenderLot.selected_at).is_not(None),
                TenderLot.service == lot.service,
                TenderOffer.quantity > ZERO,
            )
        ).all()


def _limit_facts(contract: Contract, price: Decimal) -> Facts:
    return {
        "direction": contract.service.direction,
        "tender_energy_limited": contract.energy_price is not None,
        "tender_energy_limit": contract.energy_price,
        "tender_energy_price": price,
    }


def _reserved_before(call: Call, contract: Contract) -> list[tuple[Block, Decimal]]:
    """The resource's older reservations, since one MW on offer meets only one duty."""
    query = select(Contract).filter_by(
        kind=contract.kind, resource_id=contract.resource_id, service=contract.service, superseded_at=None
    )
    return [
        (window, versions.at(window.start).quantity)
        for each in call.session.exec(
            query.where(Contract.start < contract.end, Contract.end > contract.start)
        ).all()
        if each.number < contract.number
        for versions in [Versions(call, each)]
        for window in windows_of(call, each)
    ]
