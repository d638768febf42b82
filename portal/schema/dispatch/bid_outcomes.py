"""Why a bid was, or was not, taken."""

from decimal import Decimal

from portal.market.dispatch.outcomes import Outcome
from portal.schema.base.context import Context
from portal.schema.base.fields import View, field, output
from portal.schema.dispatch.enums import explained
from portal.services.dispatch import bid_outcomes
from portal.store.bidding.bids import Bid


@output
class BidOutcome(View[bid_outcomes.BidOutcome]):
    """What has become of a bid so far. It shows nothing of any other provider's."""

    reason: Outcome = field("Why no more of it was taken.")
    explanation: str = explained("reason")
    taken_mw: Decimal = field("The most that is committed or reserved of it at any moment.")


async def outcome_of(bid: Bid, context: Context) -> BidOutcome:
    return BidOutcome.of(await context.batched(BidOutcome, bid.id, bid_outcomes.outcomes_of))
