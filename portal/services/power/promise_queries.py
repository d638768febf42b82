"""The statements that find what some units have promised, for the intervals from a first to a last."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from typing import Any

from sqlalchemy import Select, func, or_, select
from sqlalchemy.orm import Mapped
from sqlmodel import col

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.market.tenders.selection import TenderKind
from portal.services.base.periods import onward
from portal.store.base.parameters import FIRST, LAST, NOW, UNIT_IDS
from portal.store.bidding.bids import Bid, BidRestriction, RestrictionKind
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.dispatch.orders import DispatchLine, DispatchOrder, OrderKind, OrderStatus
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer


@cache
def bids() -> Select[Any]:
    """A void bid is no promise, unless its interval had begun by then."""
    return select(
        *_of(Bid, "unit_id start product direction mw min_mw exclusive_group"),
        restricted(RestrictionKind.UNAVAILABLE),
    ).where(*_standing(Bid), col(Bid.mw) > ZERO, ~restricted(RestrictionKind.VOID, by=col(Bid.start)))


def summed_bids(ways: Sequence[tuple[Product, Direction]]) -> Select[Any]:
    """For each unit and interval: how many of its bids have terms, and its MW in each of these ways."""
    sums = (
        func.sum(Bid.mw).filter(col(Bid.direction) == way, col(Bid.product) == product)
        for product, way in ways
    )
    has_terms = or_(
        col(Bid.min_mw) > ZERO,
        col(Bid.exclusive_group).is_not(None),
        col(Bid.id).in_(select(col(BidRestriction.bid_id))),
    )
    key, wanted = _of(Bid, "start unit_id"), col(Bid.product).in_({product for product, _ in ways})
    return select(*key, func.count().filter(has_terms), *sums).where(wanted, *_standing(Bid)).group_by(*key)


@cache
def contracts() -> Select[Any]:
    """Every version, the newest first."""
    return (
        select(
            func.coalesce(col(Contract.first_id), col(Contract.id)),
            *_of(Contract, "applies_from kind unit_id resource_id service start end quantity"),
            *_of(Tender, "from_hour until_hour"),
            *_of(Bid, "id mw"),
        )
        .join_from(Contract, TenderLot, col(TenderLot.id) == Contract.lot_id)
        .join(Tender, col(Tender.id) == TenderLot.tender_id)
        .outerjoin(Bid, col(Bid.id) == Contract.bid_id)
        .where(*_reaching(Contract, Contract), col(Contract.kind) != ContractKind.REACTIVE)
        .order_by(col(Contract.id).desc())
    )


@cache
def tender_offers() -> Select[Any]:
    return (
        select(
            *_of(Tender, "kind"),
            *_of(TenderOffer, "unit_id resource_id"),
            *_of(TenderLot, "service start end"),
            *_of(TenderOffer, "quantity"),
            *_of(Tender, "from_hour until_hour"),
        )
        .join_from(TenderOffer, TenderLot, col(TenderLot.id) == TenderOffer.lot_id)
        .join(Tender, col(Tender.id) == TenderOffer.tender_id)
        .where(*_reaching(TenderOffer, TenderLot), col(Tender.kind) != TenderKind.REACTIVE)
        .where(*still_selectable(NOW), col(TenderOffer.quantity) > ZERO)
        .where(col(TenderOffer.superseded_at).is_(None))
    )


@cache
def transactions() -> Select[Any]:
    return (
        select(
            *_of(Transaction, "unit_id start block_start block_end direction mw product"),
            *_of(Activation, "mode start"),
            *_of(Bid, "id mw"),
        )
        .join_from(Transaction, Activation, col(Activation.id) == Transaction.activation_id)
        .outerjoin(Bid, col(Bid.id) == Transaction.bid_id)
        .where(*_standing(Transaction), col(Transaction.status) == TransactionStatus.COMMITTED)
    )


@cache
def bands() -> Select[Any]:
    return (
        select(*_of(Bid, "unit_id start direction id mw"), col(MeritOrderEntry.taken_mw))
        .join_from(Activation, MeritOrderEntry, col(MeritOrderEntry.activation_id) == Activation.id)
        .join(Bid, col(Bid.id) == MeritOrderEntry.bid_id)
        .where(*_within(MeritOrderEntry, Activation), col(MeritOrderEntry.taken_mw) > ZERO)
        .where(col(Activation.mode) == ActivationMode.RESERVE)
    )


@cache
def refused_orders() -> Select[Any]:
    order = DispatchOrder
    return (
        select(*_of(order, "unit_id start end product"), *_of(DispatchLine, "direction mw"))
        .join_from(order, DispatchLine, col(DispatchLine.order_id) == order.id)
        .where(
            *_within(order, order),
            col(order.status) == OrderStatus.UNAVAILABLE,
            col(order.kind).in_((OrderKind.SCHEDULED, OrderKind.DIRECT, OrderKind.RESERVE)),
        )
    )


def restricted(kind: RestrictionKind, by: datetime | Mapped[datetime] | None = None) -> Any:
    """For a query of bids."""
    own = [col(BidRestriction.bid_id) == Bid.id, col(BidRestriction.kind) == kind]
    own += [col(BidRestriction.at) <= by] if by is not None else []
    return select(col(BidRestriction.id)).where(*own).exists()


def still_selectable(now: datetime) -> tuple[Any, ...]:
    """For a query of tenders' offers, joined to their lots and tenders."""
    undue = select(col(TenderLot.id)).where(onward(TenderLot.select_by, now)).correlate(None)
    return (
        # So that the search begins at these few lots, and not at all that a unit ever offered.
        col(TenderOffer.lot_id).in_(undue),
        col(TenderLot.selected_at).is_(None),
        col(Tender.ending).is_(None),
        col(TenderLot.select_by) > now,
    )


def _of(table: type, names: str) -> list[Any]:
    return [getattr(table, name) for name in names.split()]


def _within(of_unit: Any, of_time: Any) -> tuple[Any, ...]:
    return of_unit.unit_id.in_(UNIT_IDS), of_time.start.between(FIRST, LAST)


def _standing(table: Any) -> tuple[Any, ...]:
    return *_within(table, table), table.superseded_at.is_(None)


def _reaching(table: Any, period: Any) -> tuple[Any, ...]:
    return table.unit_id.in_(UNIT_IDS), table.start <= LAST, period.end > FIRST
