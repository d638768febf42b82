"""A submission that stands for whole days of its units, in place of whatever was bid for them before."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, date, datetime, time, tzinfo
from enum import StrEnum

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.feedback import Caution, warn
from portal.core.i18n import Text, msg, msg_count
from portal.core.intervals import CET, DAY, MARKET_ZONE, day_of
from portal.market.bidding.bids import NewBid
from portal.services.base.calls import Call
from portal.services.base.intake.file_places import Locate
from portal.services.base.intake.precedence import NothingToChange
from portal.services.base.intake.submissions import Faults
from portal.services.bidding.checks import Book
from portal.services.bidding.gates import Gates
from portal.services.bidding.standing import Extents, Standing, Withdrawal, at_standing_bid, cancellation
from portal.store.bidding.bids import BidWithdrawal
from portal.store.joining.units import Unit


class BidReplacement(StrEnum):
    UNIT_DAY = "unit_day"
    PRODUCT_DAY = "product_day"


class Replacement:
    """What to store so that, as far as the gates allow, the bids that were sent are all that stand."""

    def __init__(self, call: Call, sent: Sequence[NewBid], locate: Locate, extent: BidReplacement) -> None:
        self._sent, self._locate = sent, locate
        self.withdrawal = Withdrawal(call, _extents(call, sent, extent))
        self._new, left = self._without_repeats()
        if not self._new and not self.withdrawal.free:
            message = msg("These bids already stand, and none can change any more.")
            raise NothingToChange(Problem(Code.CONFLICT, message))
        self._refuse_copies(left)
        new = [sent[index] for index in self._new]
        resent = {(bid.reference, bid.start) for bid in new}
        gone = [
            each.bid for each in self.withdrawal.free if (each.bid.reference, each.bid.start) not in resent
        ]
        self.bids = [*new, *map(cancellation, gone)]
        self.withdrawal.warn_of_effects(gone, left)
        warn(Caution.OTHER_PRODUCTS_WITHDRAWN, self._other_products(gone))

    def locate(self, index: int, problem: Problem) -> Problem:
        if index < len(self._new):
            return self._locate(self._new[index], problem)
        return at_standing_bid(self.bids[index], problem)

    def _without_repeats(self) -> tuple[list[int], list[Standing]]:
        """A file for the whole day repeats the bids that can no longer change, and that is no fault.
        Nor is 0 MW with no reference, where it offers nothing.

        Returns the other bids that were sent, and the bids that stay although none of them repeats them.
        """
        fixed: dict[NewBid, list[Standing]] = defaultdict(list)
        for each in self.withdrawal.fixed:
            fixed[_terms(each.bid)].append(each)
        # A row that names any other unit is left for the checks, which refuse one that is not the caller's.
        standing = (each.bid for each in (*self.withdrawal.free, *self.withdrawal.fixed))
        units = {bid.unit_id for bid in (*standing, *self._sent) if bid.mw}
        new = []
        for index, bid in enumerate(self._sent):
            if not bid.mw and not bid.reference and bid.unit_id in units:
                continue
            if fixed and (same := fixed.get(_terms(bid))):
                same.pop()
            else:
                new.append(index)
        return new, [each for own in fixed.values() for each in own]

    def _refuse_copies(self, left: Sequence[Standing]) -> None:
        """No gate would stop a corrected bid from standing beside the one that has been taken."""
        causes = {
            each.bid.offer: self.withdrawal.taken[each.id]
            for each in left
            if each.id in self.withdrawal.taken
        }
        faults = Faults()
        for index in self._new if causes else ():
            if cause := causes.get(self._sent[index].offer):
                faults.add(index, [Problem(Code.CONFLICT, cause, "start")])
        faults.refuse(self._locate)

    def _other_products(self, gone: Sequence[NewBid]) -> Iterator[Text]:
        named = {(bid.unit_id, bid.product) for bid in self._sent}
        if others := [bid.product for bid in gone if (bid.unit_id, bid.product) not in named]:
            yield msg_count(
                "{count} bid for another product, {products}, is withdrawn too.",
                "{count} bids for other products are withdrawn too: {products}.",
                len(others),
                products=sorted(set(others)),
            )


def _extents(call: Call, sent: Sequence[NewBid], extent: BidReplacement) -> list[BidWithdrawal]:
    by_product = extent is BidReplacement.PRODUCT_DAY
    zone, days = _days({bid.start for bid in sent})
    named = dict.fromkeys((bid.unit_id, days[bid.start], bid.product if by_product else None) for bid in sent)
    return [
        BidWithdrawal(
            provider_id=call.organisation_id,
            # The checks refuse a unit that is not the caller's.
            unit_id=Unit.number_in(unit_id),
            product=product,
            start=datetime.combine(day, time.min, zone).astimezone(UTC),
            end=datetime.combine(day + DAY, time.min, zone).astimezone(UTC),
            received_at=call.now,
        )
        for unit_id, day, product in named
    ]


def _days(starts: Collection[datetime]) -> tuple[tzinfo, dict[datetime, date]]:
    """A trading day in CET ends an hour into the next delivery day, whose other bids must not go with it."""
    delivery = {start: day_of(start) for start in starts}
    trading = {start: start.astimezone(CET).date() for start in starts}
    if set(delivery.values()) != {each for day in trading.values() for each in (day, day + DAY)}:
        return MARKET_ZONE, delivery
    warning = msg(
        "These bids end in the first hour of {day}, so days were replaced from midnight to midnight in CET.",
        day=max(delivery.values()),
    )
    warn(Caution.CET_DAY_REPLACED, [warning])
    return CET, trading


def _terms(bid: NewBid) -> NewBid:
    return bid._replace(reference=None, links=tuple(sorted(bid.links or ())))


def add_overtaken_faults(call: Call, book: Book) -> None:
    """A withdrawal that was received later, but stored first, would have taken these bids back."""
    query = select(BidWithdrawal).filter_by(provider_id=call.organisation_id)
    if not (later := call.session.exec(query.where(col(BidWithdrawal.received_at) > call.now)).all()):
        return
    starts = book.columns["start"]
    extents, gates = Extents(later), Gates(call, min(starts), max(starts))
    problem = Problem(Code.CONFLICT, msg("A later request has replaced or withdrawn these bids."), "start")
    for index, bid in enumerate(book.bids):
        if bid.mw and index not in book.faults.by_item:
            moments = [each.received_at for each in extents.around(bid)]
            if moments and min(moments) < gates.closes_at(bid.product, bid.start):
                book.faults.add(index, [problem])


def overlaps(book: Book) -> Iterator[Text]:
    """New bids that join older ones of the same unit, product, direction and interval."""
    if not book.untouched:
        return
    if added := [
        bid
        for bid in book.bids
        if bid.mw and bid.offer in book.untouched and (bid.reference, bid.start) not in book.replaced
    ]:
        yield msg_count(
            "{count} bid is added beside standing ones of the same unit, product and direction, for {start}. "
            "Both can be activated. To correct bids, replace the unit's day.",
            "{count} bids are added beside standing ones of the same unit, product, direction and interval, "
            "from {start} on. All can be activated. To correct bids, replace the unit's day.",
            len(added),
            start=min(bid.start for bid in added),
        )
