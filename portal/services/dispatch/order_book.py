"""The stored market as one need finds it: the bids that are left, and what their units can give."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.intervals import MINUTE, day_of, parse_instant
from portal.core.quantities import ZERO
from portal.engine.editions import Scope
from portal.engine.values import Facts
from portal.market.base.blocks import Block, minutes_between
from portal.market.base.terms import Currency, Direction, LinkCondition, Purpose
from portal.market.bidding.bids import GROUPS
from portal.market.dispatch.bid_links import Fate, conditional_bar, technical_bar
from portal.market.dispatch.leeway import UnitState, in_every_interval, secondary_leeway, tertiary_leeway
from portal.market.dispatch.offers import Leeway, Offer
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.sharing import floor_to
from portal.market.power.unit_power import CONTRACTS, ORDERS, Kind
from portal.services.base.calls import Call
from portal.services.bidding.facts import rate_facts
from portal.services.bidding.restrictions import restrictions_of
from portal.services.dispatch.conversion import quotation_for_run
from portal.services.dispatch.energy_requests import Need, block_of
from portal.services.power.account import Account
from portal.store.base.receipts import Receipt
from portal.store.bidding.bids import Bid, RestrictionKind
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.joining.units import Unit
from portal.store.power.declarations import Notification


def offer_of(bid: Bid, mw: Decimal, min_mw: Decimal) -> Offer:
    groups = bid.exclusive_group, bid.multipart_group, bid.inclusive_group
    return Offer(bid.id, bid.price, mw, min_mw, bid.unit_id, *groups)


@dataclass(frozen=True)
class _Delivery:
    transaction: Transaction
    block: Block
    bid: Bid | None
    mode: ActivationMode


class OrderBook:
    def __init__(self, call: Call, need: Need) -> None:
        self._call, self.need = call, need
        self._day = day_of(need.interval.start)
        self.outside_market = need.mode is ActivationMode.OUTSIDE_MARKET
        standing = [] if self.outside_market else self._load_bids()
        self.bids = {bid.id: bid for bid, _ in standing}
        self._received_at = {bid.id: received_at for bid, received_at in standing}
        self._time_places = {at: Decimal(n) for n, at in enumerate(sorted(set(self._received_at.values())))}
        self.quotation = quotation_for_run(call, need.edition, self.bids.values())
        self._facts: Facts = {"day": self._day, "product": need.product, "received_at": call.now}
        self._facts |= rate_facts(call, self._day, need.edition)
        self.units = self._load_units()
        self._restrictions = restrictions_of(call, list(self.bids))
        until = max(need.interval.end, need.block.end)
        self._account = Account(call, self.units.values(), need.interval.start, until)
        self._power = {unit: self._account.of(unit, need.interval.start) for unit in self.units}
        self._characteristics = {unit: power.characteristics for unit, power in self._power.items()}
        self._deliveries: dict[int, list[_Delivery]] = defaultdict(list)
        self._cancelled: set[int] = set()
        for each in self._load_deliveries():
            if each.transaction.status is TransactionStatus.COMMITTED:
                self._deliveries[each.transaction.unit_id].append(each)
            elif each.transaction.direction is need.direction and each.block.overlaps(need.block):
                self._cancelled.add(each.transaction.unit_id)

    @property
    def currency(self) -> Currency | None:
        """That of every offer's price. None with no bids."""
        if self.outside_market:
            return Currency.RON
        return self.quotation.currency if self.quotation else None

    def offers(self) -> list[Offer]:
        """Barred only by their own terms. `restricted` adds what the network and the need forbid."""
        return [self._offer(bid) for bid in self.bids.values()]

    def restricted(self, offer: Offer) -> Offer:
        if self.need.zone is not None and offer.unit not in self.need.zone:
            return replace(offer, barred=Outcome.OUTSIDE_CONGESTED_ZONE)
        if offer.barred or self.need.purpose is Purpose.CONGESTION:
            return offer
        if RestrictionKind.MARKED in self._restrictions.get(offer.rank, ()):
            return replace(offer, barred=Outcome.MARKED_UNAVAILABLE)
        blocked = offer.unit in self._cancelled or offer.unit in self.need.excluded
        if blocked:
            return replace(offer, barred=Outcome.NETWORK_RESTRICTION)
        if self.need.price is not None and self.need.direction.sign * (offer.price - self.need.price) > 0:
            return replace(offer, barred=Outcome.BEYOND_NEED_PRICE)
        return offer

    def units_blocked_by_the_network(self) -> set[int]:
        reasons = Outcome.MARKED_UNAVAILABLE, Outcome.NETWORK_RESTRICTION
        return {offer.unit for offer in self.offers() if self.restricted(offer).barred in reasons}

    def state(self, unit_id: int, interval: Block | None = None) -> UnitState:
        """In the need's own interval, or in a later one into which it runs."""
        need, interval = self.need, interval or self.need.interval
        way, block = (
            need.direction,
            Block(max(interval.start, need.block.start), min(interval.end, need.block.end)),
        )
        power = self._account.of(unit_id, interval.start)
        kept = self._account.kept_mw(unit_id, way, interval.start, need.product)
        opposite_ends = [
            each.block.end
            for each in self._deliveries[unit_id]
            if each.transaction.direction is not way and each.block.start < need.block.end
        ]
        # With no notification to adjust, what network operators have contracted counts as a move.
        moves = (*ORDERS, Kind.SIGNAL, *(CONTRACTS if power.notified_mw is None else ()))
        return UnitState(
            technology=self._account.technology(self._day, unit_id),
            characteristics=power.characteristics,
            lowest_mw=power.lowest_mw + (kept if way is Direction.DOWN else ZERO),
            highest_mw=power.highest_mw - (kept if way is Direction.UP else ZERO),
            notified_mw=power.scheduled_mw,
            next_notified_mw=self._account.of(unit_id, interval.end).scheduled_mw,
            output_mw=need.outputs.get(unit_id),
            half_band_mw=power.promised_mw(way, Kind.BAND),
            moved_mw=power.moved_mw(way, moves, block),
            ramped_mw=power.ramped_mw(way, None if self.outside_market else need.product, block)
            if interval == need.interval
            else ZERO,
            minutes_since_opposite=minutes_between(max(opposite_ends), need.block.start)
            if opposite_ends
            else None,
            near_congestion=unit_id in need.near_congestion,
        )

    def leeway(self, unit_id: int, lasting: Block | None = None) -> Leeway:
        """A store's energy must last for the need's block, or else for `lasting`."""
        need, notice = self.need, minutes_between(self._call.now, self.need.block.start)
        states = (self.state(unit_id, interval) for interval in self._account.intervals(need.block))
        leeways = [
            tertiary_leeway(need.edition, self._day, need.product, need.direction, state, notice)
            for state in states
        ]
        return self._capped(unit_id, in_every_interval(leeways), lasting or need.block)

    def band_leeway(self, unit_id: int) -> Leeway:
        leeway = secondary_leeway(self.need.edition, self._day, self.need.direction, self.state(unit_id))
        return self._capped(unit_id, leeway, self.need.block)

    def _capped(self, unit_id: int, leeway: Leeway, lasting: Block) -> Leeway:
        """By a store's energy, the limits on a group's members, and its qualification."""
        need, account = self.need, self._account
        most = account.lasts_for_mw(unit_id, need.direction, lasting)
        if (allowed := account.allowed_mw(self._day, unit_id, need.direction)).is_finite():
            used = max(
                account.kept_mw(unit_id, need.direction, each.start, need.product)
                + account.of(unit_id, each.start).promised_mw(need.direction, *ORDERS, Kind.BAND)
                for each in account.intervals(need.block)
            )
            most = min(most, max(allowed - used, ZERO))
        if not self.outside_market:
            most = min(most, account.still_qualified_mw(unit_id, need.product, need.direction, need.block))
        if most >= leeway.mw:
            return leeway
        step = need.edition.scope({"day": self._day, "product": need.product}).number("activation_step_mw")
        return replace(leeway, mw=floor_to(most, step), limit=Outcome.POWER_LIMITED)

    def would_start(self, unit_id: int) -> bool:
        state = self.state(unit_id)
        return state.level(self.need.direction) == 0 and bool(state.characteristics.start_up_minutes)

    def _load_bids(self) -> Sequence[tuple[Bid, datetime]]:
        """Each with the moment of its receipt."""
        need = self.need
        query = select(Bid, col(Receipt.received_at)).filter_by(
            product=need.product, direction=need.direction, start=need.interval.start, superseded_at=None
        )
        query = query.join(Receipt, col(Receipt.id) == Bid.receipt_id).where(col(Bid.mw) > ZERO)
        return self._call.session.exec(query.order_by(col(Bid.id))).all()

    def _load_units(self) -> dict[int, Unit]:
        ids = {bid.unit_id for bid in self.bids.values()} | (self.need.zone or set())
        if self.outside_market and self.need.zone is None:
            notified = select(Notification.unit_id).filter_by(
                start=self.need.interval.start, superseded_at=None
            )
            ids = set(self._call.session.exec(notified))
        query = select(Unit).where(col(Unit.id).in_(ids)).order_by(col(Unit.id))
        return {unit.id: unit for unit in self._call.session.exec(query)}

    def _load_deliveries(self) -> Iterator[_Delivery]:
        """Those near enough in time to bear on this need."""
        minutes = [each.reversal_minutes for each in self._characteristics.values()]
        minutes += [
            (bid.max_duration_minutes or 0) + (bid.resting_minutes or 0) for bid in self.bids.values()
        ]
        linked = [parse_instant(link["start"]) for bid in self.bids.values() for link in bid.links or ()]
        interval = self.need.interval
        reach = max(filter(None, minutes), default=0) * MINUTE + (interval.end - interval.start)
        query = (
            select(Transaction, Bid, col(Activation.mode))
            .join(Activation, col(Activation.id) == Transaction.activation_id)
            .outerjoin(Bid, col(Bid.id) == Transaction.bid_id)
            .where(
                col(Transaction.start).between(
                    min([interval.start - reach, *linked]), self.need.block.end + reach
                ),
                col(Transaction.unit_id).in_(self.units),
                col(Transaction.superseded_at).is_(None),
                col(Transaction.status) != TransactionStatus.VIRTUAL,
                col(Transaction.mw) > ZERO,
            )
        )
        for transaction, bid, mode in self._call.session.exec(query).all():
            yield _Delivery(transaction, block_of(self._call, transaction), bid, mode)

    def _peak(self, deliveries: Sequence[_Delivery]) -> Decimal:
        """The furthest that these move a unit in the need's direction, at any moment of its block."""
        sign = self.need.direction.sign
        return self.need.block.peak(
            (each.block, sign * each.transaction.direction.sign * each.transaction.mw) for each in deliveries
        )

    def _offer(self, bid: Bid) -> Offer:
        scope = self.need.edition.scope(
            {
                **self._facts,
                **{name: getattr(bid, name) for name in ("mw", "min_mw", "price", "currency")},
                "bid_group": next(
                    (name.removesuffix("_group") for name in GROUPS if getattr(bid, name)), "none"
                ),
                "unit_technology": self._account.technology(self._day, bid.unit_id),
                "priority_category": self._characteristics[bid.unit_id].priority_category,
                "against_congestion": self.need.purpose is Purpose.CONGESTION,
            }
        )
        by_time = scope.holds("tie_goes_by_time")
        return replace(
            self._what_is_left(bid, scope),
            price=self.quotation.of(bid.price, bid.currency)[0] if self.quotation else bid.price,
            barred=Outcome.BEYOND_PRICE_LIMIT
            if scope.holds("bid_left_out_for_its_price")
            else self._bar(bid),
            kind_place=scope.number("tie_kind_place") if "tie_kind_place" in scope.edition.rules else ZERO,
            time_place=self._time_places[self._received_at[bid.id]] if by_time else ZERO,
        )

    def _what_is_left(self, bid: Bid, scope: Scope) -> Offer:
        own = [each for each in self._deliveries[bid.unit_id] if each.bid is bid]
        power = self._power[bid.unit_id]
        band = power.taken_of_bid_mw(bid.id, Kind.BAND)
        taken = min(self._peak(own) + band + power.taken_of_bid_mw(bid.id, Kind.CONTRACT), bid.mw)
        least = bid.mw if scope["accepted_only_whole"] else bid.min_mw
        # The minimum is already met only if the bid runs at every moment of the block.
        running = -self.need.block.peak((each.block, -each.transaction.mw) for each in own)
        return offer_of(bid, bid.mw - taken, max(least - running - band, ZERO))

    def _bar(self, bid: Bid) -> Outcome | None:
        restrictions = self._restrictions.get(bid.id, ())
        if RestrictionKind.VOID in restrictions:
            return Outcome.VOID
        if RestrictionKind.UNAVAILABLE in restrictions:
            return Outcome.REPORTED_UNAVAILABLE
        if self.need.direct and not bid.direct_activation:
            return Outcome.SCHEDULED_ONLY
        others = [
            (each.bid, each) for each in self._deliveries[bid.unit_id] if each.bid and each.bid is not bid
        ]
        if bid.exclusive_group and any(
            (other.start, other.exclusive_group) == (bid.start, bid.exclusive_group) for other, _ in others
        ):
            return Outcome.EXCLUDED_BY_GROUP
        same_asset = [
            each.block
            for other, each in others
            if bid.technical_link and other.technical_link == bid.technical_link and other.start != bid.start
        ]
        links = [(LinkCondition(link["condition"]), _fates(link, others)) for link in bid.links or ()]
        return conditional_bar(bid.conditional_status, links, direct=self.need.direct) or technical_bar(
            self.need.block, same_asset, bid.max_duration_minutes, bid.resting_minutes
        )


def _fates(link: dict[str, str], deliveries: Sequence[tuple[Bid, _Delivery]]) -> set[Fate]:
    linked = link["reference"], parse_instant(link["start"])
    return {
        Fate.DIRECT if each.mode is ActivationMode.DIRECT else Fate.SCHEDULED
        for bid, each in deliveries
        if (bid.reference, bid.start) == linked
    } or {Fate.REJECTED}
