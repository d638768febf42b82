"""What units have promised to network operators, so that no MW is sold twice."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction
from portal.market.bidding.bids import offered_mw
from portal.market.tenders.selection import Service, TenderKind
from portal.services.base.calls import Call
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.tenders.contracts import MOVING_ENERGY, Contract, ContractKind
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer

ByUnit = dict[tuple[int, Direction, datetime], Decimal]

_KINDS = {
    TenderKind.CONGESTION: MOVING_ENERGY,
    TenderKind.RESERVATION: (ContractKind.RESERVATION,),
    TenderKind.REACTIVE: (ContractKind.REACTIVE,),
}


@dataclass(frozen=True)
class Commitment:
    unit_id: int
    resource_id: int
    service: Service
    period: Block
    quantity: Decimal
    from_balancing_bid: bool = False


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
        yield Commitment(
            each.unit_id, each.resource_id, each.service, period, each.quantity, bool(each.bid_id)
        )
    offers = (
        select(TenderOffer, TenderLot)
        .join(TenderLot, col(TenderLot.id) == TenderOffer.lot_id)
        .join(Tender, col(Tender.id) == TenderOffer.tender_id)
        .where(
            col(TenderOffer.unit_id).in_(unit_ids),
            col(TenderOffer.superseded_at).is_(None),
            col(TenderLot.selected_at).is_(None),
            col(Tender.ending).is_(None),
            Tender.kind == kind,
            TenderLot.select_by > call.now,
            TenderOffer.start <= last,
            TenderLot.end > first,
        )
    )
    for offer, lot in call.session.exec(offers):
        yield Commitment(
            offer.unit_id, offer.resource_id, lot.service, Block(lot.start, lot.end), offer.quantity
        )


def against_congestion(call: Call, unit_ids: Collection[int], first: datetime, last: datetime) -> ByUnit:
    """MW offered or sold. What was taken of a balancing bid already counts in that bid."""
    promised: ByUnit = defaultdict(Decimal)
    for each in commitments(call, TenderKind.CONGESTION, unit_ids, first, last):
        if not each.from_balancing_bid:
            promised[each.unit_id, Direction(each.service), each.period.start] += each.quantity
    return dict(promised)


def in_balancing(call: Call, unit_ids: Collection[int], first: datetime, last: datetime) -> ByUnit:
    """The MW of standing bids, whatever their product, and of the TSO's orders outside the market."""
    query = select(Bid).filter_by(superseded_at=None).where(col(Bid.unit_id).in_(unit_ids), Bid.mw > ZERO)
    bids = defaultdict(list)
    for bid in call.session.exec(query.where(col(Bid.start).between(first, last))):
        bids[bid.unit_id, bid.direction, bid.start].append(bid)
    promised: ByUnit = defaultdict(Decimal, {key: offered_mw(own) for key, own in bids.items()})
    ordered = select(Transaction).filter_by(
        bid_id=None, status=TransactionStatus.COMMITTED, superseded_at=None
    )
    for each in call.session.exec(
        ordered.where(col(Transaction.unit_id).in_(unit_ids), col(Transaction.start).between(first, last))
    ):
        promised[each.unit_id, each.direction, each.start] += each.mw
    return dict(promised)


def taken_from_bids(call: Call, start: datetime) -> dict[int, Decimal]:
    """By marked balancing bid, the MW that the TSO's tenders have taken."""
    query = (
        select(Contract).filter_by(start=start, superseded_at=None).where(col(Contract.bid_id).is_not(None))
    )
    taken: dict[int, Decimal] = defaultdict(Decimal)
    for contract in call.session.exec(query):
        taken[contract.bid_id or 0] += contract.quantity
    return taken


def reserved_bids(call: Call, start: datetime) -> list[tuple[Bid, Decimal]]:
    """The bids that hold the secondary reserve, each with its MW."""
    query = select(Bid, col(MeritOrderEntry.taken_mw)).join(MeritOrderEntry).join(Activation)
    query = query.where(Activation.start == start, Activation.mode == ActivationMode.RESERVE)
    held: dict[int, tuple[Bid, Decimal]] = {}
    for bid, mw in call.session.exec(query.where(col(MeritOrderEntry.taken_mw) > ZERO).order_by(col(Bid.id))):
        held[bid.id] = bid, mw + (held[bid.id][1] if bid.id in held else ZERO)
    return list(held.values())
