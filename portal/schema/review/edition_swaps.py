"""Start dates for editions, and what they run into."""

from datetime import date, datetime

import strawberry

from portal.core.i18n import msg
from portal.engine.law import swaps
from portal.engine.law.swaps import SwapEnding
from portal.schema.accounts.parties import User
from portal.schema.base.context import Info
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
from portal.schema.review.comparison import EditionDiff
from portal.schema.review.rules import Edition, deciding_edition
from portal.schema.review.texts import LegalText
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
publish(
    "Why a swap ends.",
    {
        SwapEnding.ANOTHER_SWAP: msg("another approved swap takes over"),
        SwapEnding.NEW_REGULATION: msg("a new regulation starts"),
        SwapEnding.NEXT_START: msg("the next provision starts, and the enacted law returns"),
        SwapEnding.OVERTAKEN: msg("the law itself provides for all that it changed"),
        SwapEnding.NO_LONGER_FITS: msg("its rules no longer fit the provisions that start"),
    },
)


@output
class SwapEffect(View[swaps.Effect]):
    """What a swap does to the law."""

    starts_early: list[LegalText] = computed(
        lambda own, _: LegalText.each(own.starts_early), "The texts that it applies before their day."
    )
    undoes: list[Edition] = computed(
        lambda own, _: Edition.each(own.undoes),
        "A warning: the orders and approved drafts in force that it sets aside, in whole or in part.",
    )
    undone_until: date | None = field("The last day on which they are set aside. Null if none is known.")
    last_day: date | None = field("Null if nothing ends it yet. Before its first day if it was undone.")
    ending: SwapEnding | None = field("Why it ends.")

    @resolver
    def diff(self) -> EditionDiff | None:
        """What it changes on its first day. Null if no edition governed that day."""
        swap = self.source.swap
        return EditionDiff.between(swap.replaced, swap.edition) if swap.replaced else None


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

    @resolver
    async def effect(self, info: Info) -> SwapEffect | None:
        """What it does to the law, or would do if it were approved now. Null if it was rejected."""
        return SwapEffect.maybe(await info.context.public.read(swap_effects.effect, self.source))

    @resolver
    async def preview(self, info: Info) -> "EditionSwapPreview | None":
        """What would follow if it were approved now. Null once it is decided."""
        if self.source.status is not EditionSwapStatus.PROPOSED:
            return None
        return EditionSwapPreview.of(await info.context.read(swap_effects.preview_of, self.source))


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
    effect: SwapEffect = computed(lambda own, _: SwapEffect.of(own.effect), "What it would do to the law.")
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

    edition: str = field(
        "The id of an edition or of a published version of a draft, or a day for its law. An order that has "
        "still to apply starts early, on top of the law. `enacted-` and a day gives its law without swaps."
    )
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
