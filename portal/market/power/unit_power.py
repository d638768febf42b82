"""One unit in one interval: what it can give, what it has promised, and what that leaves."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from portal.core.quantities import POWER, ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.bidding.bids import offered_mw
from portal.market.dispatch.leeway import Characteristics
from portal.market.dispatch.offers import UNLIMITED
from portal.market.dispatch.sharing import floor_to


class Kind(Enum):
    ACTIVATION = auto()
    OUTSIDE_MARKET = auto()
    BAND = auto()
    SIGNAL = auto()
    """Energy called from a band, and so within it."""
    CONTRACT = auto()
    REDISPATCH = auto()
    TENDER_OFFER = auto()
    RESERVATION = auto()
    RESERVATION_OFFER = auto()
    REFUSED = auto()


ORDERS = (Kind.ACTIVATION, Kind.OUTSIDE_MARKET)
CONTRACTS = (Kind.CONTRACT, Kind.REDISPATCH)
MOVES = (*ORDERS, *CONTRACTS)
_UP = Direction.UP


class Promise(NamedTuple):
    kind: Kind
    direction: Direction
    block: Block
    mw: Decimal
    product: Product | None = None
    resource_id: int | None = None
    bid_id: int | None = None
    bid_mw: Decimal | None = None
    carried_over: bool = False
    """Whether it goes on from an activation of an earlier interval."""


class StandingBid(NamedTuple):
    product: Product
    direction: Direction
    mw: Decimal
    min_mw: Decimal
    exclusive_group: str | None
    reported_unavailable: bool


@dataclass(slots=True, kw_only=True)
class UnitPower:
    """Production is positive and consumption negative. A figure that is not known sets no limit."""

    interval: Block
    available_mw: Decimal
    lowest_mw: Decimal
    highest_mw: Decimal
    notified_mw: Decimal | None
    characteristics: Characteristics
    bids: Sequence[StandingBid] = ()
    promises: Sequence[Promise] = ()

    def unplanned(self) -> "UnitPower":
        """For a promise made so far ahead that the notification can still follow it."""
        return replace(self, notified_mw=None)

    # What it can give

    def room_mw(self, direction: Direction) -> Decimal:
        """How far it can move from its notification; with none, by all its available power."""
        if self.notified_mw is None:
            return self.available_mw
        notified = self.notified_mw
        return max(self.highest_mw - notified if direction is _UP else notified - self.lowest_mw, ZERO)

    @property
    def scheduled_mw(self) -> Decimal | None:
        """Its notification, adjusted by what network operators have contracted."""
        if self.notified_mw is None:
            return None
        return self.notified_mw + self.moved_mw(Direction.UP, CONTRACTS)

    def level_mw(self, direction: Direction) -> Decimal | None:
        """The furthest in this direction that it will run."""
        if self.notified_mw is None:
            return None
        return self.notified_mw + direction.sign * self.moved_mw(direction)

    def reach_mw(self, direction: Direction, notice: Decimal, minutes: Decimal) -> Decimal:
        """How much further it can get, if it must run `notice` minutes from now and for `minutes`."""
        own = self.characteristics
        if minutes <= 0 or (self.level_mw(direction) == 0 and (own.start_up_minutes or 0) > notice):
            return ZERO
        if (ramp := own.ramp(direction)) is None:
            return UNLIMITED
        return max(
            floor_to(ramp * (notice + minutes), POWER.step) - self.promised_mw(direction, *MOVES), ZERO
        )

    # What it has promised

    def promised_mw(self, direction: Direction, *kinds: Kind, product: Product | None = None) -> Decimal:
        """The most at any one moment."""
        own = self._of(direction, kinds)
        return _peak(self.interval, (each for each in own if product in (None, each.product)))

    def moved_mw(
        self, direction: Direction, kinds: Collection[Kind] = MOVES, block: Block | None = None
    ) -> Decimal:
        """The furthest that it is moved in this direction, net of the other."""
        return (block or self.interval).peak(
            (each.block, direction.sign * each.direction.sign * each.mw)
            for each in self.promises
            if each.kind in kinds
        )

    def ramped_mw(self, direction: Direction, product: Product | None, block: Block) -> Decimal:
        """The ramp used up by this interval's orders: those outside the market, and of one product or all."""
        own = (each for each in self._of(direction, ORDERS) if not each.carried_over)
        return _peak(block, (each for each in own if not each.bid_id or product in (None, each.product)))

    def taken_of_bid_mw(self, bid_id: int, *kinds: Kind) -> Decimal:
        own = (each for each in self.promises if each.bid_id == bid_id and each.kind in kinds)
        return _peak(self.interval, own)

    def taken_of_bids_mw(self, direction: Direction, product: Product) -> Decimal:
        """By the TSO's orders, and by tenders that took a marked bid."""
        bids = {each.bid_id for each in self.promises if each.bid_id and each.direction is direction}
        by_tenders = sum(self.taken_of_bid_mw(each, Kind.CONTRACT) for each in bids)
        return self.promised_mw(direction, Kind.ACTIVATION, Kind.BAND, product=product) + by_tenders

    def bid_mw(self, direction: Direction, product: Product | None = None) -> Decimal:
        return offered_mw(
            each for each in self.bids if each.direction is direction and product in (None, each.product)
        )

    def usable_bid_mw(self, direction: Direction, product: Product, most: Decimal = UNLIMITED) -> Decimal:
        """What could be activated of a unit that can give `most`. A bid that the TSO marked still counts."""
        return min(usable_mw(self.bids, direction, product, most), most)

    def in_balancing_mw(self, direction: Direction) -> Decimal:
        """Its bids, and the orders that none of them accounts for."""
        taken = [each for each in self._of(direction, (*MOVES, Kind.BAND)) if each.bid_id]
        of_bids = _peak(self.interval, (each for each in taken if not each.carried_over))
        beside = (each for each in self._of(direction, ORDERS) if each.carried_over or not each.bid_id)
        return max(self.bid_mw(direction), of_bids) + _peak(self.interval, beside)

    def for_networks_mw(
        self, direction: Direction, *, offers: bool = True, serving: Collection[int] = ()
    ) -> Decimal:
        """Reserved by, sold to or offered to network operators, apart from what they took of a bid.

        A resource's energy meets its own reservation, so the greater of the two counts. The reservations
        of the resources in `serving` are left out: their power is about to be put to that use.
        """
        if not self.promises:
            return ZERO
        energy: dict[int, Decimal] = defaultdict(Decimal)
        reserved: dict[int, Decimal] = defaultdict(Decimal)
        for each in self.promises:
            if each.direction is not direction or each.resource_id is None or each.bid_id:
                continue
            if each.kind in CONTRACTS or (offers and each.kind is Kind.TENDER_OFFER):
                energy[each.resource_id] += each.mw
            elif each.resource_id not in serving and (offers or each.kind is Kind.RESERVATION):
                reserved[each.resource_id] += each.mw
        return sum((max(energy[each], reserved[each]) for each in {*energy, *reserved}), ZERO)

    def still_reserved_mw(self, direction: Direction, serving: Collection[int] = ()) -> Decimal:
        """What operators have reserved and not called."""
        called = sum((each.mw for each in self._of(direction, CONTRACTS) if not each.bid_id), ZERO)
        return self.for_networks_mw(direction, offers=False, serving=serving) - called

    # What that leaves

    def unsold_mw(self, direction: Direction, serving: Collection[int] = ()) -> Decimal:
        """Bids and offers that still wait take nothing off: each is checked when its own turn comes."""
        sold = self.promised_mw(direction, *MOVES, Kind.BAND) + self.still_reserved_mw(direction, serving)
        return max(self.room_mw(direction) - sold, ZERO)

    def notifiable_mw(self) -> tuple[Decimal, Decimal]:
        """The lowest and highest notification from which it can deliver what it has sold, or come nearest."""
        up, down = (self._called_mw(each) + self.still_reserved_mw(each) for each in Direction)
        low, high = min(self.lowest_mw + down, self.highest_mw), max(self.highest_mw - up, self.lowest_mw)
        return min(low, high), max(low, high)

    def beyond_limits_mw(self) -> list[Decimal]:
        """How far what it has sold would take it out of its declared range.

        For each direction, by what is called, and by that with its reservations.
        """
        span, beyond = self.highest_mw - self.lowest_mw, []
        for each in Direction:
            past = self._called_mw(each) - (span if self.notified_mw is None else self.room_mw(each))
            beyond += [max(past, ZERO), max(past + self.still_reserved_mw(each), ZERO)]
        return beyond

    def beyond_bids_mw(self) -> Decimal:
        """How much more is taken of its bids than they offered."""
        offered = {each.bid_id: each.bid_mw for each in self.promises if each.bid_id and each.bid_mw}
        taken = {bid: self.taken_of_bid_mw(bid, *MOVES, Kind.BAND) for bid in offered}
        return sum((max(taken[bid] - mw, ZERO) for bid, mw in offered.items()), ZERO)

    def _called_mw(self, direction: Direction) -> Decimal:
        if not self.promises:
            return ZERO
        return max(self.moved_mw(direction) + self.promised_mw(direction, Kind.BAND), ZERO)

    def _of(self, direction: Direction, kinds: Collection[Kind]) -> list[Promise]:
        return [each for each in self.promises if each.direction is direction and each.kind in kinds]


def usable_mw(
    bids: Iterable[StandingBid], direction: Direction, product: Product, most: Decimal = UNLIMITED
) -> Decimal:
    """Of one unit's bids in one interval."""
    return offered_mw(
        [
            each
            for each in bids
            if each.direction is direction
            and each.product is product
            and not each.reported_unavailable
            and each.min_mw <= most
        ]
    )


def _peak(block: Block, promises: Iterable[Promise]) -> Decimal:
    powers = [(each.block, each.mw) for each in promises]
    return block.peak(powers) if powers else ZERO
