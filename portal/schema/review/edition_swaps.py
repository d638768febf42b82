"""Start dates for editions, and what they run into."""

from datetime import date, datetime

import strawberry

from portal.core.i18n import msg
from portal.schema.accounts.parties import User
from portal.schema.base.errors import Error, Payload
from portal.schema.base.fields import View, computed, field, input_type, output, resolver
from portal.schema.base.inputs import Creation
from portal.schema.base.labels import publish
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Record,
    children,
    link,
    sorted_page,
)
from portal.schema.bidding.bids import Bid
from portal.schema.capacity.auctions import CapacityAuction
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.review import swap_effects
from portal.services.review.edition_swaps import problems_of
from portal.store.accounts import parties
from portal.store.bidding import bids
from portal.store.review import edition_swaps as stored
from portal.store.review.edition_swaps import EditionSwapStatus

publish(
    "Where a start date for an edition stands.",
    {
        EditionSwapStatus.PROPOSED: msg("proposed"),
        EditionSwapStatus.APPROVED: msg("approved"),
        EditionSwapStatus.REJECTED: msg("rejected"),
    },
)


@output
class SwapConflict(Record[stored.SwapConflict]):
    """A bid that was open at an approval, and that the new rules would have refused. It still stands."""

    bid: Bid = link(bids.Bid, "bid_id", "The bid.")
    violations: list[Error] = computed(lambda own, _: Error.each(problems_of(own)), "What it breaks.")


@output
class EditionSwap(Record[stored.EditionSwap]):
    """The delivery day from which an edition is to govern. Public once approved."""

    starts_on: date = field("The first delivery day.")
    reason: str = field("Why, such as the order that decides it.")
    status: EditionSwapStatus = field("Where it stands.")
    proposed_at: datetime = field("When it was proposed.")
    decided_at: datetime | None = field("When it was approved or rejected.")
    rejection_reason: str | None = field("Why it was rejected.")
    edition: Edition = deciding_edition("The rules, exactly as they were proposed.")
    proposer: User | None = link(parties.User, "proposer_id", "Who proposed it, if you may see that user.")
    decider: User | None = link(
        parties.User, "decider_id", "Who approved or rejected it, if you may see that user."
    )
    conflicts: Connection[SwapConflict] = children(
        stored.SwapConflict,
        "swap_id",
        "The open bids that its rules would refuse, as found at its approval. A provider sees its own.",
    )


@output
class RefusedBid(View[swap_effects.RefusedBid]):
    """An open bid that other rules would refuse."""

    bid: Bid = computed(lambda own, _: Bid.of(own.bid), "The bid.")
    violations: list[Error] = computed(lambda own, _: Error.each(own.problems), "What it would break.")


@output
class EditionSwapPreview(View[swap_effects.Preview]):
    """What would follow if a start date were approved now."""

    edition: Edition = computed(lambda own, _: Edition.of(own.edition), "The new rules.")
    replaced: Edition | None = computed(
        lambda own, _: Edition.maybe(own.replaced), "The edition that would otherwise govern that day."
    )
    obstacles: list[Error] = computed(
        lambda own, _: Error.each(own.obstacles), "Every reason why it would be refused."
    )
    capacity_auctions: list[CapacityAuction] = computed(
        lambda own, _: CapacityAuction.each(own.capacity_auctions),
        "Auctions for that day or later. Each keeps the edition that it was announced under.",
    )

    @resolver
    def conflicts(self, first: First = USUAL_PAGE, after: After = None) -> Connection[RefusedBid]:
        """The open bids that the new rules would refuse. A provider sees its own."""
        by_cursor = {f"{each.bid.id:019}": RefusedBid.of(each) for each in self.source.refused_bids}
        return sorted_page(by_cursor, first, after)


@input_type
class EditionSwapProposeInput(Creation):
    """A start date."""

    edition: str = field("The id of an edition, or of a published version of a draft.")
    starts_on: date = field("The first delivery day. None of its gates may have closed.")
    reason: str = field("Public once approved.")


@input_type
class EditionSwapApproveInput:
    """An approval."""

    swap_id: strawberry.ID = field("Another person's proposal.")


@input_type
class EditionSwapRejectInput:
    """A rejection, or the proposer's withdrawal."""

    swap_id: strawberry.ID = field("The proposal.")
    reason: str = field("Why.")


@output
class EditionSwapPayload(Payload):
    """The swap, or why it was refused."""

    swap: EditionSwap | None = field("Null if refused.")
