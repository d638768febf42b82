"""The standing bids that a request takes back: those it can still withdraw, and those it must leave.

A withdrawal is stored as a version of 0 MW, as if the provider had cancelled each bid by its reference. So it
passes the same checks, and history, precedence and replays need know nothing of it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import NamedTuple

from sqlalchemy import select
from sqlmodel import col

from portal.core.errors import Problem, quoted
from portal.core.feedback import Caution, warn
from portal.core.i18n import Text, msg, msg_count
from portal.core.intervals import DAY, format_instant
from portal.core.quantities import ZERO
from portal.market.base.terms import LinkCondition
from portal.market.bidding.bids import Link, NewBid
from portal.services.base.calls import Call
from portal.services.base.changes import BidsWithdrawn, announce
from portal.services.base.intake.submissions import Calendar
from portal.services.bidding.checks import gate_violations, taken_bids
from portal.services.bidding.gates import Gates
from portal.store.base.bulk import insert_all
from portal.store.base.receipts import Receipt
from portal.store.bidding.bids import Bid, BidWithdrawal
from portal.store.dispatch.rr_auction import RrBidTie
from portal.store.joining.units import Unit

_PLAIN_FIELDS = NewBid._fields[1:-1]


class Standing(NamedTuple):
    id: int
    end: datetime
    bid: NewBid


class Withdrawal:
    """The caller's bids within some extents or, with a receipt, only those that came with it."""

    def __init__(self, call: Call, extents: Sequence[BidWithdrawal], receipt_id: int | None = None) -> None:
        self._call, self._extents, self._receipt_id = call, extents, receipt_id
        self._since, self._until = min(each.start for each in extents), max(each.end for each in extents)
        found = list(self._standing())
        closed = self._behind_a_gate([each.bid for each in found])
        self.taken = taken_bids(call, self._since, self._until) if found else {}
        self.free: list[Standing] = []
        self.fixed: list[Standing] = []
        for index, each in enumerate(found):
            (self.fixed if index in closed or each.id in self.taken else self.free).append(each)

    def warn_of_effects(self, cancelled: Collection[NewBid], left: Iterable[Standing]) -> None:
        warn(Caution.BIDS_LEFT_STANDING, self._left_standing(left))
        warn(Caution.LINKED_BID_WITHDRAWN, self._loose_links(cancelled))
        warn(Caution.TIE_ENDED, self._ended_ties())

    def record(self, call: Call, receipt: Receipt) -> None:
        """Once the bids are stored."""
        # No request that is still on its way can add to a receipt.
        if self._receipt_id is None:
            rows = [each.model_dump(exclude={"id"}) | {"receipt_id": receipt.id} for each in self._extents]
            insert_all(call.session, BidWithdrawal, rows)
        if self.free:
            call.record("bids.withdrawn", receipt, receipt.sender_id, count=len(self.free))
        offers = {(each.bid.product, each.bid.direction, each.bid.start) for each in self.free}
        announce(call, BidsWithdrawn(receipt.sender_id, offers))

    def _standing(self) -> Iterator[Standing]:
        """Not those that were received after this request, and only stored before it."""
        plain = (getattr(Bid, name) for name in _PLAIN_FIELDS)
        query = (
            select(col(Bid.id), col(Bid.end), col(Bid.unit_id), col(Bid.links), *plain)
            .filter_by(provider_id=self._call.organisation_id, superseded_at=None)
            .join(Receipt, col(Receipt.id) == Bid.receipt_id)
            .where(col(Bid.start) >= self._since, col(Bid.start) < self._until, col(Bid.mw) > ZERO)
            .where(col(Receipt.received_at) <= self._call.now)
            .order_by(col(Bid.id))
        )
        if self._receipt_id:
            query = query.where(col(Bid.receipt_id) == self._receipt_id)
        extents, named = Extents(self._extents), cache(Unit.public_id_of)
        for number, end, unit, stored, *values in self._call.session.connection().execute(query):
            links = stored and [Link(each["reference"], LinkCondition(each["condition"])) for each in stored]
            bid = NewBid._make((named(unit), *values, links))
            if any(extents.around(bid)):
                yield Standing(number, end, bid)

    def _behind_a_gate(self, bids: Sequence[NewBid]) -> set[int]:
        starts = [bid.start for bid in bids]
        calendar, gates = Calendar(self._call, starts), Gates(self._call, self._since, self._until)
        # A swap of editions can leave a bid at a time that no longer starts an interval.
        closed = {index for index, start in enumerate(starts) if start not in calendar.days}
        for day, own in calendar.by_day(starts, (index for index in range(len(bids)) if index not in closed)):
            products = [bids[index].product for index in own]
            broken = gate_violations(self._call, gates, day, products, [starts[index] for index in own])
            closed.update(own[position] for position in broken)
        return closed

    def _left_standing(self, left: Iterable[Standing]) -> Iterator[Text]:
        if live := [each for each in left if each.end > self._call.now]:
            yield msg_count(
                "{count} bid from {start} to {end} stays: its gate has closed, or it has been taken.",
                "{count} bids from {start} to {end} stay: their gates have closed, or they have been taken.",
                len(live),
                start=min(each.bid.start for each in live),
                end=max(each.end for each in live),
            )

    def _loose_links(self, cancelled: Collection[NewBid]) -> Iterator[Text]:
        gone = {(bid.reference, format_instant(bid.start)) for bid in cancelled}
        freed = {each.id for each in self.free}
        linking = (
            select(col(Bid.id), col(Bid.reference), col(Bid.links))
            .filter_by(provider_id=self._call.organisation_id, superseded_at=None)
            .where(col(Bid.start).between(self._since, self._until + DAY))
            .where(col(Bid.links).is_not(None), col(Bid.mw) > ZERO)
            .order_by(col(Bid.id))
        )
        if loose := [
            reference
            for number, reference, links in self._call.session.connection().execute(linking)
            if number not in freed and any((each["reference"], each["start"]) in gone for each in links or ())
        ]:
            yield msg_count(
                "{count} standing bid, “{first}”, has a condition on a bid that is withdrawn.",
                "{count} standing bids have conditions on bids that are withdrawn. The first is “{first}”.",
                len(loose),
                first=quoted(loose[0]),
            )

    def _ended_ties(self) -> Iterator[Text]:
        ties = (
            select(col(RrBidTie.bid_id))
            .filter_by(provider_id=self._call.organisation_id)
            .where(col(RrBidTie.start).between(self._since - DAY, self._until))
        )
        tied = set(self._call.session.connection().execute(ties).scalars())
        if count := sum(each.id in tied for each in self.free):
            yield msg_count(
                "{count} of the earlier bids was tied across its hour. A tie does not pass to a new bid.",
                "{count} of the earlier bids were tied across their hours. A tie does not pass to a new bid.",
                count,
            )


class Extents:
    """Finds the withdrawals within which a bid falls."""

    def __init__(self, withdrawals: Iterable[BidWithdrawal]) -> None:
        self._by_unit: dict[str | None, list[BidWithdrawal]] = defaultdict(list)
        for each in withdrawals:
            self._by_unit[Unit.public_id_of(each.unit_id) if each.unit_id else None].append(each)

    def around(self, bid: NewBid) -> Iterator[BidWithdrawal]:
        for each in (*self._by_unit[bid.unit_id], *self._by_unit[None]):
            is_alike = each.product in (None, bid.product) and each.direction in (None, bid.direction)
            if is_alike and each.start <= bid.start < each.end:
                yield each


def cancellation(bid: NewBid) -> NewBid:
    return NewBid(
        bid.unit_id, bid.product, bid.direction, bid.start, ZERO, bid.price, bid.currency, ZERO, bid.reference
    )


def at_standing_bid(bid: NewBid, problem: Problem) -> Problem:
    """For a bid that is not in the input."""
    place = msg("standing bid “{reference}” for {start}", reference=quoted(bid.reference), start=bid.start)
    return replace(problem, field=None).at(place)
