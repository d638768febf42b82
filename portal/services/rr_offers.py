"""The Romanian RR bids of an hour as the platform gets them: nameless, and less what is already taken."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from portal.core.quantities import ZERO
from portal.market.rr_auction import case
from portal.market.terms import Product
from portal.services.calls import Call
from portal.services.rr_hours import HOME_ZONE, Hour
from portal.store.activations import Transaction
from portal.store.bids import Bid


@dataclass(frozen=True)
class HomeOffer:
    stored: Bid
    open: case.Bid
    """Still priced in the stored bid's currency."""


def home_offers(call: Call, hour: Hour) -> list[HomeOffer]:
    query = select(Bid).filter_by(product=Product.RR, superseded_at=None)
    bids = call.session.exec(query.where(col(Bid.start).in_(hour.quarter_starts)).order_by(col(Bid.id))).all()
    taken = _taken(call, hour)
    return [
        HomeOffer(
            bid,
            case.Bid(
                # Equal prices go by id, so the earlier bid comes first.
                id=f"{number:06}",
                zone=HOME_ZONE,
                quarter=hour.quarter_starts.index(bid.start) + 1,
                direction=bid.direction,
                mw=bid.mw - taken[bid.id],
                min_mw=max(bid.min_mw - taken[bid.id], ZERO),
                price=bid.price,
            ),
        )
        for number, bid in enumerate((bid for bid in bids if bid.mw > taken[bid.id]), 1)
    ]


def _taken(call: Call, hour: Hour) -> dict[int, Decimal]:
    taken: dict[int, Decimal] = defaultdict(Decimal)
    query = select(Transaction).filter_by(superseded_at=None).where(col(Transaction.start).in_(hour.quarter_starts))
    for transaction in call.session.exec(query):
        taken[transaction.bid_id] += transaction.mw
    return taken
