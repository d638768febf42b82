"""The Romanian RR bids of an hour as the platform gets them: nameless, and only what their units can give."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import product

from sqlmodel import col, select

from portal.core.intervals import day_of, parse_instant
from portal.core.quantities import POWER, ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, LinkCondition, Product
from portal.market.dispatch.bid_links import Fate, conditional_bar
from portal.market.dispatch.merit_order import within_leeway
from portal.market.dispatch.offers import Offer, merit_order
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.rr_auction import case
from portal.services.base.calls import Call
from portal.services.base.periods import interval_at
from portal.services.dispatch.energy_requests import Need
from portal.services.dispatch.order_book import OrderBook
from portal.services.dispatch.rr.hours import HOME_ZONE, Hour
from portal.services.dispatch.rr.ties import ties_in
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.dispatch.rr_auction import RrBidTie, TieKind

_KINDS = {"exclusive": "exclusive_group", "multipart": "multipart_group", "linked": "inclusive_group"}


@dataclass(frozen=True)
class HomeOffer:
    stored: Bid
    open: case.Bid
    """Still priced in the stored bid's currency. With 0 MW, it stays off the platform."""
    held_back_by: Outcome | None
    """Why it offers less than national runs have left of it."""


def home_offers(call: Call, hour: Hour) -> list[HomeOffer]:
    """One for each bid of which something is left, in the order of their arrival."""
    situations = [
        OrderBook(call, _any_need(call, hour, start, direction))
        for start, direction in product(hour.quarter_starts, Direction)
    ]
    bids = {number: bid for each in situations for number, bid in each.bids.items()}
    whole_hour = Block(hour.start, interval_at(call, hour.quarter_starts[-1]).end)
    links = _Links(call, hour, list(bids.values()))
    offers = sorted(
        (offer for each in situations for offer in _offers(each, links, whole_hour)), key=lambda o: o.rank
    )
    ties = ties_in(call, hour)
    offers = _with_their_ties(call, offers, bids, ties)
    tie_of = {tie.bid_id: tie for group in ties for tie in group}
    step = hour.edition.scope({"day": day_of(hour.start), "product": Product.RR}).number("activation_step_mw")
    groups: dict[tuple[object, ...], int] = {}

    def group_names(bid: Bid) -> dict[str, str]:
        if tie := tie_of.get(bid.id):
            return {tie.kind.value: str(groups.setdefault((tie.first_bid_id,), len(groups) + 1))}
        return {
            kind: str(groups.setdefault((kind, bid.unit_id, bid.start, name), len(groups) + 1))
            for kind, column in _KINDS.items()
            if (name := getattr(bid, column))
        }

    return [
        HomeOffer(
            bid := bids[offer.rank],
            case.Bid(
                # Equal prices go by id, so the earlier bid comes first.
                id=f"{number:06}",
                zone=HOME_ZONE,
                quarter=hour.quarter_starts.index(bid.start) + 1,
                direction=bid.direction,
                mw=offer.mw,
                min_mw=offer.min_mw,
                step_mw=step if step > POWER.step else None,
                price=offer.price,
                **group_names(bid),
            ),
            offer.barred,
        )
        for number, offer in enumerate(offers, 1)
    ]


def _with_their_ties(
    call: Call, offers: Sequence[Offer], bids: Mapping[int, Bid], ties: Sequence[Sequence[RrBidTie]]
) -> list[Offer]:
    """Linked bids go only if all can go whole. An exclusive one that a national run took bars the rest."""
    if not ties:
        return list(offers)
    whole = {offer.rank for offer in offers if offer.mw == bids[offer.rank].mw}
    activated = select(col(Transaction.bid_id)).where(
        col(Transaction.bid_id).in_([tie.bid_id for group in ties for tie in group]),
        col(Transaction.mw) > ZERO,
    )
    taken = set(
        call.session.exec(activated.filter_by(superseded_at=None, status=TransactionStatus.COMMITTED))
    )
    barred: set[int] = set()
    for group in ties:
        members = {tie.bid_id for tie in group}
        if group[0].kind is TieKind.LINKED and not members <= whole:
            barred |= members
        elif members & taken:
            barred |= members - taken
    return [
        replace(offer, mw=ZERO, barred=offer.barred or Outcome.EXCLUDED_BY_GROUP)
        if offer.rank in barred
        else offer
        for offer in offers
    ]


def _any_need(call: Call, hour: Hour, start: datetime, direction: Direction) -> Need:
    quarter = interval_at(call, start)
    return Need(
        edition=hour.edition,
        product=Product.RR,
        direction=direction,
        interval=quarter,
        block=quarter,
        mw=ZERO,
    )


def _offers(book: OrderBook, links: "_Links", hour: Block) -> Iterator[Offer]:
    """Each is cut to what it can give, and `barred` says what cut it."""
    direction = book.need.direction
    offers = [
        replace(offer, barred=offer.barred or _platform_bar(book.bids[offer.rank], links))
        for offer in map(book.restricted, book.offers())
        if offer.mw
    ]
    by_unit = defaultdict(list)
    for offer in merit_order(offers, direction):
        by_unit[offer.unit].append(offer)
    for unit, own in by_unit.items():
        # The auction may take a store in all four quarters.
        leeway = book.leeway(unit, lasting=hour)
        # Before the leeway is shared too, so that a bid that its group keeps out uses none of it.
        own = _with_their_groups(own, short={offer.rank for offer in own if offer.barred})
        available = within_leeway(own, direction, {unit: leeway})
        cut = {offer.rank for offer in own if not offer.barred and available[offer.rank] < offer.mw}
        for offer in _with_their_groups(own, short=cut):
            mw = ZERO if offer.barred else available[offer.rank]
            yield replace(offer, mw=mw, barred=leeway.limit if offer.rank in cut else offer.barred)


def _platform_bar(bid: Bid, links: "_Links") -> Outcome | None:
    if bid.max_duration_minutes or bid.resting_minutes:
        return Outcome.NATIONAL_ONLY
    return None if links.allow(bid) else Outcome.LINKED_BID


def _with_their_groups(offers: Sequence[Offer], short: set[int]) -> list[Offer]:
    """Bars what cannot go without the whole of a `short` offer. These are one unit's, in merit order."""
    wanting = [(place, offer) for place, offer in enumerate(offers) if offer.rank in short]

    def is_bound(place: int, offer: Offer) -> bool:
        return any(
            (offer.inclusive_group and offer.inclusive_group == other.inclusive_group)
            or (offer.multipart_group and offer.multipart_group == other.multipart_group and earlier < place)
            for earlier, other in wanting
        )

    return [
        replace(offer, barred=offer.barred or Outcome.EXCLUDED_BY_GROUP) if is_bound(place, offer) else offer
        for place, offer in enumerate(offers)
    ]


class _Links:
    """What has become of the bids that those of the hour are linked to."""

    def __init__(self, call: Call, hour: Hour, bids: Sequence[Bid]) -> None:
        self._hour = hour
        starts = {parse_instant(link["start"]) for bid in bids for link in bid.links or ()}
        query = (
            select(Bid, col(Activation.mode))
            .join(Transaction, col(Transaction.bid_id) == Bid.id)
            .join(Activation, col(Activation.id) == Transaction.activation_id)
            .where(
                col(Bid.start).in_(starts),
                col(Transaction.superseded_at).is_(None),
                col(Transaction.status) == TransactionStatus.COMMITTED,
                col(Transaction.mw) > ZERO,
            )
        )
        self._fates: dict[tuple[int, str, datetime], set[Fate]] = defaultdict(set)
        for bid, mode in call.session.exec(query):
            fate = Fate.DIRECT if mode is ActivationMode.DIRECT else Fate.SCHEDULED
            self._fates[bid.unit_id, bid.reference, bid.start].add(fate)

    def allow(self, bid: Bid) -> bool:
        """Only if they do whatever this auction decides, since it decides all quarters at once."""
        possible = [
            [(LinkCondition(link["condition"]), fates) for fates in self._possible_fates(bid, link)]
            for link in bid.links or ()
        ]
        return not any(
            conditional_bar(bid.conditional_status, links, direct=False) for links in product(*possible)
        )

    def _possible_fates(self, bid: Bid, link: Mapping[str, str]) -> list[set[Fate]]:
        start = parse_instant(link["start"])
        if known := self._fates.get((bid.unit_id, link["reference"], start)):
            return [known]
        return [{Fate.REJECTED}] if start < self._hour.start else [{Fate.REJECTED}, {Fate.SCHEDULED}]
