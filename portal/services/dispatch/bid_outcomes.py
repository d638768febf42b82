"""Why a bid was, or was not, taken."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from portal.core.quantities import POWER, ZERO, round_to
from portal.market.base.blocks import Block
from portal.market.base.terms import Product
from portal.market.dispatch.outcomes import Outcome
from portal.services.base.calls import Call
from portal.services.dispatch.energy_requests import block_of
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.dispatch.rr_auction import RrBidOutcome

_NOT_REACHED = (Outcome.OUT_OF_THE_MONEY, Outcome.BEYOND_NEED_PRICE)


@dataclass(frozen=True)
class BidOutcome:
    reason: Outcome
    taken_mw: Decimal


def outcomes_of(call: Call, bid_ids: Sequence[int]) -> list[BidOutcome]:
    """For bids that the caller may see."""
    entries, transactions = defaultdict(list), defaultdict(list)
    archived = select(MeritOrderEntry).where(col(MeritOrderEntry.bid_id).in_(bid_ids))
    for entry in call.session.exec(archived.order_by(col(MeritOrderEntry.id))):
        entries[entry.bid_id].append(entry)
    made = select(Transaction).where(col(Transaction.bid_id).in_(bid_ids)).filter_by(superseded_at=None)
    for transaction in call.session.exec(made):
        transactions[transaction.bid_id].append(transaction)
    bids = {bid.id: bid for bid in call.session.exec(select(Bid).where(col(Bid.id).in_(bid_ids)))}
    auctioned = select(RrBidOutcome).where(col(RrBidOutcome.bid_id).in_(bid_ids))
    in_auction = {each.bid_id: each for each in call.session.exec(auctioned)}
    return [
        _outcome(call, bids[each], entries[each], transactions[each], in_auction.get(each))
        for each in bid_ids
    ]


def _outcome(
    call: Call,
    bid: Bid,
    entries: Sequence[MeritOrderEntry],
    transactions: Sequence[Transaction],
    in_auction: RrBidOutcome | None,
) -> BidOutcome:
    committed = [each for each in transactions if each.status is TransactionStatus.COMMITTED]
    taken = Block(bid.start, bid.end).peak((block_of(call, each), each.mw) for each in committed)
    if bid.product is Product.AFRR:
        # A reserve is held whether or not the signal calls it.
        taken = max(taken, sum((entry.taken_mw for entry in entries), ZERO))
    reasons: list[Outcome] = [
        entry.outcome for entry in entries if entry.outcome is not Outcome.OUTSIDE_CONGESTED_ZONE
    ]
    if in_auction:
        reasons.insert(0, _auction_reason(in_auction))
    if bid.superseded_at or not bid.mw:
        reason = Outcome.WITHDRAWN
    elif taken >= bid.mw:
        reason = Outcome.TAKEN
    elif len(committed) < len(transactions):
        reason = Outcome.NETWORK_RESTRICTION
    elif reasons or taken:
        # A later, smaller run says less about a bid than the one that reached it.
        telling = [each for each in reasons if each not in _NOT_REACHED] or reasons
        reason = telling[-1] if telling else Outcome.NEED_MET
    else:
        reason = Outcome.PENDING if call.now < bid.end else Outcome.NOT_NEEDED
    return BidOutcome(reason, round_to(taken, POWER.step))


def _auction_reason(outcome: RrBidOutcome) -> Outcome:
    if outcome.rejected_in_the_money:
        return Outcome.REJECTED_IN_THE_MONEY
    if outcome.held_back_by and outcome.accepted_mw == outcome.offered_mw:
        return outcome.held_back_by
    return Outcome.NEED_MET if outcome.accepted_mw else Outcome.OUT_OF_THE_MONEY
