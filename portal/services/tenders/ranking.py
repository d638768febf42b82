"""Weighs the offers of a lot: which can help, how far, and at what cost. It writes nothing."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of
from portal.core.quantities import MONEY, PRICE, ZERO, round_to
from portal.core.validation import list_problems
from portal.engine.values import Facts
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.power.unit_power import Kind, Promise
from portal.market.tenders.selection import Candidate, TenderKind, cost_sign, daily_windows, hours_of, take
from portal.services.base.calls import Call, not_found
from portal.services.base.editions import kept
from portal.services.bidding.restrictions import restrictions_of
from portal.services.figures.prices import Rates, no_rate
from portal.services.power.account import Account
from portal.services.tenders.announcements import lots_of
from portal.services.tenders.commitments import windows_in
from portal.services.tenders.networks import effects_on
from portal.services.tenders.resources import relief_of
from portal.store.base.receipts import Receipt
from portal.store.bidding.bids import Bid, RestrictionKind
from portal.store.joining.units import Unit
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import OfferOutcome, Tender, TenderLot, TenderOffer

_COMPLEX_TERMS = ("exclusive_group", "multipart_group", "inclusive_group", "technical_link")


@dataclass
class Weighed:
    """An offer, or a marked balancing bid, with its price in lei."""

    resource: Resource
    offered: Decimal
    price: Decimal
    received_at: datetime
    offer: TenderOffer | None = None
    bid: Bid | None = None
    relief: Decimal | None = None
    outcome: OfferOutcome = OfferOutcome.NOT_NEEDED
    taken: Decimal = ZERO
    cost: Decimal = ZERO


@dataclass(frozen=True)
class LotSelection:
    lot: TenderLot
    offers: list[Weighed]

    @property
    def taken(self) -> Decimal:
        return sum((each.taken for each in self.offers), ZERO)

    @property
    def uncovered(self) -> Decimal:
        return self.lot.quantity - self.taken


class Ranking:
    """Weighs what is offered in one tender."""

    def __init__(self, call: Call, tender: Tender, excluded_resource_ids: Sequence[str]) -> None:
        self._call, self._tender, self.edition = call, tender, kept(call, tender.edition_hash)
        query = select(Resource).filter_by(zone_id=tender.zone_id).order_by(col(Resource.id))
        self.resources = {each.id: each for each in call.session.exec(query)}
        self._excluded = set(excluded_resource_ids)
        known = {each.public_id for each in self.resources.values()}
        refuse_if_any(not_found(each, "excluded_resource_ids") for each in sorted(self._excluded - known))
        self._effects = None if tender.congestion_id is None else effects_on(call, tender.congestion_id)
        self._selected: list[LotSelection] = []

    def keep_to(self, unit_ids: Collection[int]) -> None:
        self._excluded |= {each.public_id for each in self.resources.values() if each.unit_id not in unit_ids}

    def due(self, lot_ids: Sequence[str] | None) -> list[TenderLot]:
        lots = {lot.public_id: lot for lot in lots_of(self._call, self._tender)}
        if lot_ids is None:
            waiting = [lot for lot in lots.values() if lot.selected_at is None]
            if ready := [lot for lot in waiting if not self._timing_problems(lot)]:
                return ready
            coming = (lot for lot in waiting if self._call.now < lot.select_by)
            raise Refusal(*self._timing_problems(next(coming, waiting[-1])))
        problems = list(list_problems("lot_ids", lot_ids, len(lots)))
        for index, each in enumerate(lot_ids[: len(lots)]):
            found = self._timing_problems(lots[each]) if each in lots else [not_found(each, "")]
            problems += (problem.under(f"lot_ids.{index}") for problem in found)
        refuse_if_any(problems)
        return [lot for name, lot in lots.items() if name in lot_ids]

    def select(self, lot: TenderLot, with_marked_bids: bool, need: Decimal | None = None) -> LotSelection:
        """By default for the need that was announced. What it takes counts against the lots after it."""
        need = lot.quantity if need is None else need
        query = select(TenderOffer).filter_by(lot_id=lot.id, superseded_at=None).order_by(col(TenderOffer.id))
        offers = [
            Weighed(self.resources[each.resource_id], each.quantity, each.price, each.received_at, offer=each)
            for each in self._call.session.exec(query.where(TenderOffer.quantity > ZERO))
        ]
        selection = self._take(lot, need, offers)
        if (
            with_marked_bids
            and self.edition.scope({"tender_uncovered_mw": selection.uncovered})["marked_bids_join"]
        ):
            selection = self._take(lot, need, [*offers, *self._marked_bids(lot)])
        self._selected.append(selection)
        return selection

    def bar(self, resource: Resource, lot: TenderLot) -> OfferOutcome | None:
        """Why the network cannot use this resource, whatever its price."""
        if resource.public_id in self._excluded:
            return OfferOutcome.EXCLUDED
        relief = self._relief(resource, lot)
        return OfferOutcome.DOES_NOT_HELP if relief is not None and relief <= 0 else None

    def _relief(self, resource: Resource, lot: TenderLot) -> Decimal | None:
        if self._effects is None or lot.service.direction is None:
            return None
        return relief_of(self.edition, lot.service.direction, self._effects.get(resource.node_id, ZERO))

    def _timing_problems(self, lot: TenderLot) -> list[Problem]:
        if lot.selected_at:
            return [Problem(Code.CONFLICT, msg("The offers for this lot have been selected."))]
        facts: Facts = {
            "received_at": self._call.now,
            "tender_closes_at": lot.closes_at,
            "tender_select_by": lot.select_by,
        }
        return self.edition.scope(facts).violations("tender_selection")

    def _take(self, lot: TenderLot, need: Decimal, offers: list[Weighed]) -> LotSelection:
        sign = cost_sign(self._tender.kind, lot.service)
        room = {
            number: each.qualified_for(lot.service, day_of(lot.start))
            for number, each in self.resources.items()
        }
        offers = sorted(offers, key=lambda each: (sign * each.price, each.received_at))
        headroom, candidates = self._headroom(lot, offers), []
        for index, each in enumerate(offers):
            # A prequalification may have shrunk since the offer. A balancing bid rests on its own.
            usable = each.offered if each.bid else min(each.offered, room[each.resource.id])
            room[each.resource.id] -= ZERO if each.bid else usable
            barred = self.bar(each.resource, lot) or (None if usable else OfferOutcome.NOT_QUALIFIED)
            if not barred and (unit_id := each.resource.unit_id) in headroom:
                usable = min(usable, headroom[unit_id])
                headroom[unit_id] -= usable
                barred = None if usable else OfferOutcome.NO_POWER_LEFT
            each.relief, each.outcome = self._relief(each.resource, lot), barred or OfferOutcome.NOT_NEEDED
            each.taken = each.cost = ZERO
            if not barred:
                candidates.append(
                    Candidate(id=index, mw=usable, price=sign * each.price, received_at=each.received_at)
                )
        for index, quantity in take(need, candidates).items():
            each = offers[index]
            each.taken = quantity
            each.outcome = OfferOutcome.TAKEN if quantity == each.offered else OfferOutcome.TAKEN_IN_PART
            each.cost = round_to(sign * each.price * self._volume(lot, quantity), MONEY.step)
        return LotSelection(lot, offers)

    def _headroom(self, lot: TenderLot, offers: Sequence[Weighed]) -> dict[int, Decimal]:
        """Since its offer, a unit may have changed its schedule, or been activated by the TSO."""
        if not (way := lot.service.direction):
            return {}
        units = {each.resource.unit_id for each in offers}
        account = self.account(lot, units)
        if self._tender.kind is TenderKind.CONGESTION:
            return {unit: account.unsold_mw(unit, way, lot.start, self.resources) for unit in units}
        starts = [
            each.start for window in windows_in(self._tender, lot) for each in account.intervals(window)
        ]
        return {unit: min(account.reservable_mw(unit, way, start) for start in starts) for unit in units}

    def account(self, lot: TenderLot, unit_ids: Collection[int]) -> Account:
        units = self._call.session.exec(select(Unit).where(col(Unit.id).in_(unit_ids)))
        account = Account(self._call, units, lot.start, lot.end)
        if self._tender.kind is TenderKind.CONGESTION:
            # Each lot has its own interval, but all of them draw on the same stores.
            for earlier in self._selected:
                way, block = Direction(earlier.lot.service), Block(earlier.lot.start, earlier.lot.end)
                for each in (each for each in earlier.offers if each.taken):
                    contract = Promise(Kind.CONTRACT, way, block, each.taken, resource_id=each.resource.id)
                    account.count_on(each.resource.unit_id, contract)
        return account

    def _volume(self, lot: TenderLot, quantity: Decimal) -> Decimal:
        """What the price is paid for. For reactive energy, its share of the total that is expected."""
        if lot.total_mvarh is not None:
            return lot.total_mvarh * quantity / lot.quantity
        period, tender = Block(lot.start, lot.end), self._tender
        if tender.from_hour is None or tender.until_hour is None:
            return period.energy(self.edition, quantity)
        return quantity * hours_of(daily_windows(period, tender.from_hour, tender.until_hour))

    def _marked_bids(self, lot: TenderLot) -> Iterator[Weighed]:
        """Of units that the register puts wholly in the zone, and only those with no further terms."""
        call = self._call
        elsewhere = select(Resource.unit_id).where(Resource.zone_id != self._tender.zone_id)
        by_unit = {each.unit_id: each for each in self.resources.values()}
        query = select(Bid).filter_by(start=lot.start, direction=lot.service.direction, superseded_at=None)
        query = query.where(col(Bid.unit_id).in_(by_unit), col(Bid.unit_id).not_in(elsewhere))
        bids = call.session.exec(query.order_by(col(Bid.id))).all()
        restrictions = restrictions_of(call, [bid.id for bid in bids])
        account = self.account(lot, {bid.unit_id for bid in bids})
        qualified: dict[tuple[int, Product], Decimal] = {}
        sign = cost_sign(self._tender.kind, lot.service)
        for bid in sorted(bids, key=lambda each: sign * each.price):
            is_simple = not (bid.min_mw or bid.links or any(getattr(bid, term) for term in _COMPLEX_TERMS))
            if restrictions.get(bid.id) == {RestrictionKind.MARKED} and is_simple:
                power, key = account.of(bid.unit_id, bid.start), (bid.unit_id, bid.product)
                if key not in qualified:
                    qualified[key] = account.still_qualified_mw(
                        bid.unit_id, bid.product, bid.direction, power.interval
                    )
                left = bid.mw - power.taken_of_bid_mw(bid.id, Kind.CONTRACT, Kind.BAND, Kind.ACTIVATION)
                left = min(left, qualified[key])
                qualified[key] -= max(left, ZERO)
                received_at = call.get(Receipt, bid.receipt_id).received_at
                if left > 0:
                    yield Weighed(by_unit[bid.unit_id], left, self._in_lei(bid), received_at, bid=bid)

    def _in_lei(self, bid: Bid) -> Decimal:
        day = day_of(bid.start) - DAY
        if (rate := Rates(self._call).on(day, bid.currency, self.edition)) is None:
            raise Refusal(no_rate(day, bid.currency, "with_marked_bids"))
        return round_to(bid.price * rate, PRICE.step)
