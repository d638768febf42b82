"""The Romanian RR bids of an hour as the platform gets them: nameless, and less what is already taken."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import product

from sqlmodel import col, select

from portal.core.intervals import parse_instant
from portal.core.quantities import ZERO
from portal.market.bid_links import Fate, conditional_bar
from portal.market.rr_auction import case
from portal.market.terms import LinkCondition, Product
from portal.services.bid_restrictions import restrictions_of
from portal.services.calls import Call
from portal.services.rr_hours import HOME_ZONE, Hour
from portal.store.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.bids import Bid

_KINDS = {"exclusive": "exclusive_group", "multipart": "multipart_group", "linked": "inclusive_group"}


@dataclass(frozen=True)
class HomeOffer:
    stored: Bid
    open: case.Bid
    """Still priced in the stored bid's currency."""


def home_offers(call: Call, hour: Hour) -> list[HomeOffer]:
    query = select(Bid).filter_by(product=Product.RR, superseded_at=None).where(col(Bid.mw) > ZERO)
    bids = call.session.exec(query.where(col(Bid.start).in_(hour.quarter_starts)).order_by(col(Bid.id))).all()
    taken = _Taken(call, hour, bids)
    # The platform has no form for durations and rests, so those bids are left to the national merit order.
    barred = set(restrictions_of(call, [bid.id for bid in bids])) | {
        bid.id
        for bid in bids
        if bid.max_duration_minutes or bid.resting_minutes or not taken.links_allow(bid)
    }
    group_names: dict[int, dict[str, str]] = defaultdict(dict)
    for number, (kind, members) in enumerate(_groups(bids), 1):
        barred |= _barred_by_group(kind, members, barred, taken)
        for bid in members:
            group_names[bid.id][kind] = str(number)
    return [
        HomeOffer(
            bid,
            case.Bid(
                # Equal prices go by id, so the earlier bid comes first.
                id=f"{number:06}",
                zone=HOME_ZONE,
                quarter=hour.quarter_starts.index(bid.start) + 1,
                direction=bid.direction,
                mw=bid.mw - taken.mw(bid),
                min_mw=max(bid.min_mw - taken.mw(bid), ZERO),
                price=bid.price,
                **group_names[bid.id],
            ),
        )
        for number, bid in enumerate(
            (bid for bid in bids if bid.id not in barred and bid.mw > taken.mw(bid)), 1
        )
    ]


class _Taken:
    """What has been activated in the hour, and as far back as the links of its bids reach."""

    def __init__(self, call: Call, hour: Hour, bids: Sequence[Bid]) -> None:
        self._hour = hour
        starts = {parse_instant(link["start"]) for bid in bids for link in bid.links or ()}
        query = (
            select(Bid, col(Transaction.mw), col(Activation.mode))
            .join(Transaction, col(Transaction.bid_id) == Bid.id)
            .join(Activation, col(Activation.id) == Transaction.activation_id)
            .where(
                col(Bid.start).in_(starts.union(hour.quarter_starts)),
                col(Transaction.superseded_at).is_(None),
                col(Transaction.status) == TransactionStatus.COMMITTED,
                col(Transaction.mw) > ZERO,
            )
        )
        self._mw: dict[int, Decimal] = defaultdict(Decimal)
        self._fates: dict[tuple[int, str, datetime], set[Fate]] = defaultdict(set)
        for bid, mw, mode in call.session.exec(query):
            self._mw[bid.id] += mw
            fate = Fate.DIRECT if mode is ActivationMode.DIRECT else Fate.SCHEDULED
            self._fates[bid.unit_id, bid.reference, bid.start].add(fate)

    def mw(self, bid: Bid) -> Decimal:
        return self._mw[bid.id]

    def links_allow(self, bid: Bid) -> bool:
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


def _groups(bids: Sequence[Bid]) -> list[tuple[str, list[Bid]]]:
    groups = defaultdict(list)
    for bid in bids:
        for kind, column in _KINDS.items():
            if name := getattr(bid, column):
                groups[kind, bid.unit_id, bid.start, name].append(bid)
    return [(kind, members) for (kind, *_), members in groups.items()]


def _barred_by_group(kind: str, members: Sequence[Bid], barred: set[int], taken: _Taken) -> set[int]:
    if kind == "exclusive":
        return {bid.id for bid in members if not taken.mw(bid) and any(map(taken.mw, members))}
    missing = [bid for bid in members if bid.id in barred and taken.mw(bid) < bid.mw]
    # The bids of an inclusive group have one price, so they all go with any one that is missing.
    return {
        bid.id for bid in members for other in missing if bid.direction.sign * (bid.price - other.price) >= 0
    }
