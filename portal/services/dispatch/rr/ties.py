"""A provider ties its RR bids across the quarters of an hour (art. 9(3)(b)–(c))."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.validation import list_problems
from portal.market.base.terms import Product
from portal.market.bidding.bids import GROUPS
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.intake.receipts import repeat_problems
from portal.services.dispatch.rr.hours import Hour, open_hour
from portal.store.bidding.bids import Bid
from portal.store.dispatch.rr_auction import RrBidTie, TieKind

MOST_TIED = 100


@use_case(Action.BID)
def tie_bids(call: Call, *, start: datetime, kind: TieKind, bid_ids: Sequence[str]) -> RrBidTie:
    """Returns the first bid's tie. It holds for these versions of the bids."""
    hour = open_hour(call, start)
    closes_at = hour.edition.scope({"day": day_of(start), "product": Product.RR, "start": start}).instant(
        "gate_closes_at"
    )
    if call.now >= closes_at:
        raise refusal(Code.CONFLICT, msg("The gate closed at {moment}.", moment=closes_at), "start")
    refuse_if_any([*list_problems("bid_ids", bid_ids, MOST_TIED), *repeat_problems("bid_ids", bid_ids)])
    found = call.find_all(Bid, bid_ids, provider_id=call.organisation_id, superseded_at=None)
    refuse_if_any(
        not_found(each, f"bid_ids.{index}") for index, each in enumerate(bid_ids) if each not in found
    )
    bids = [found[each] for each in bid_ids]
    refuse_if_any(_problems(call, hour, kind, bids))
    first, *_ = [
        call.add(
            RrBidTie(
                provider_id=bid.provider_id, bid_id=bid.id, first_bid_id=bids[0].id, kind=kind, start=start
            )
        )
        for bid in bids
    ]
    call.record("rr.bids_tied", first, first.provider_id, bids=list(bid_ids))
    return first


def ties_in(call: Call, hour: Hour) -> list[list[RrBidTie]]:
    """Group by group."""
    groups = defaultdict(list)
    for tie in call.session.exec(select(RrBidTie).filter_by(start=hour.start).order_by(col(RrBidTie.id))):
        groups[tie.first_bid_id].append(tie)
    return list(groups.values())


def _problems(call: Call, hour: Hour, kind: TieKind, bids: Sequence[Bid]) -> Iterator[Problem]:
    tied = {tie.bid_id for group in ties_in(call, hour) for tie in group}
    for index, bid in enumerate(bids):
        field = f"bid_ids.{index}"
        if bid.product is not Product.RR or bid.start not in hour.quarter_starts:
            yield Problem(Code.INVALID, msg("This is no RR bid of that hour."), field)
        elif bid.id in tied or any(getattr(bid, group) for group in GROUPS):
            yield Problem(Code.CONFLICT, msg("This bid is already in a group."), field)
        elif kind is TieKind.LINKED and bid.direction is not bids[0].direction:
            yield Problem(Code.INVALID, msg("Linked bids must have one direction."), field)
    if len({bid.start for bid in bids}) == 1:
        yield Problem(Code.INVALID, msg("Give bids of more than one quarter."), "bid_ids")
