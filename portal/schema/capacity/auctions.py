"""Capacity auctions, offers and contract annexes."""

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import NewOffer
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Context
from portal.schema.base.errors import Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.receipts import Receipt
from portal.schema.base.records import Connection, Record, backlink, children, current, link
from portal.schema.disputes.acceptance import acceptance_of, contest_by
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.capacity.auctions import is_paid_as_bid
from portal.services.capacity.blocks import Block
from portal.services.capacity.holdings import Position
from portal.services.capacity.results import mean_prices
from portal.services.disputes.contestable import Acceptance
from portal.store.base import receipts
from portal.store.capacity import auctions as stored
from portal.store.capacity import transfers
from portal.store.capacity.auctions import CapacityAnnexKind, CapacityAuctionStatus
from portal.store.disputes.disputes import Dispute as StoredDispute
from portal.store.disputes.disputes import DisputeSubject

if TYPE_CHECKING:
    from portal.schema.capacity.transfers import CapacityTransfer
    from portal.schema.disputes.disputes import Dispute

DIRECTION = "The direction. Null for a symmetric band, which covers both."
AUCTION_PRICE = "What the TSO pays for one MW for one hour, in lei. A transfer leaves it as it is."


@output
class CapacityNeed(Record[stored.CapacityNeed]):
    """What an auction asks for in one interval and direction, and what it got."""

    direction: Direction | None = field(DIRECTION)
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    mw: Decimal = field("The capacity asked for.")
    awarded_mw: Decimal | None = field("The capacity bought. Null until the auction is cleared.")
    uncovered_mw: Decimal | None = computed(
        lambda need, _: None if need.awarded_mw is None else max(need.mw - need.awarded_mw, ZERO),
        "What a further round would ask for. Null until the auction is cleared.",
    )
    marginal_price: Decimal | None = field(
        "That of the last offer accepted. Paid as bid, cheaper offers get less: see `meanPrice`."
    )
    mean_price: Decimal | None = computed(
        lambda need, context: context.batched(mean_prices, need.id, mean_prices),
        "What the TSO pays on average for one MW for one hour, in lei. Null while nothing is bought.",
    )


async def _paid_as_bid(auction: stored.CapacityAuction, context: Context) -> bool:
    return is_paid_as_bid(await context.kept_edition(auction.edition_hash), auction)


@output
class CapacityAuction(Record[stored.CapacityAuction]):
    """One round in which the TSO buys capacity of one product. Every signed-in user sees it."""

    product: Product = field("The product.")
    start: datetime = field("The start of its first interval.")
    end: datetime = field("The end of its last interval.")
    status: CapacityAuctionStatus = computed(
        lambda auction, context: auction.status_at(context.now), "Where it stands."
    )
    round: int = field("1, or more for a round that buys what the one before left uncovered.")
    previous_round: "CapacityAuction | None" = link(
        stored.CapacityAuction, "previous_round_id", "The round before."
    )
    next_round: "CapacityAuction | None" = backlink(
        stored.CapacityAuction, "previous_round_id", "The round after."
    )
    regulator_approval: str | None = field("The decision that allows a period of more than a day.")
    announced_at: datetime = field("When it opened.")
    gate_closes_at: datetime = field("Offers must arrive before this moment, and are sealed until it.")
    cleared_at: datetime | None = field("When its results were published.")
    corrected_at: datetime | None = field("When an accepted dispute last changed them.")
    cancelled_at: datetime | None = field("When the TSO cancelled it.")
    cancellation_reason: str | None = field("Why.")
    contest_by: datetime | None = computed(contest_by, "The end of the term to contest them.")
    acceptance: Acceptance | None = acceptance_of(DisputeSubject.AUCTION)
    disputes: Connection[Annotated["Dispute", strawberry.lazy("portal.schema.disputes.disputes")]] = children(
        StoredDispute, "auction_id", "The disputes that you may see."
    )
    edition: Edition = deciding_edition("The edition that governs it, from its offers to its settlement.")
    paid_as_bid: bool = computed(
        _paid_as_bid, "Whether each winner gets its own price, not the marginal one."
    )
    needs: Connection[CapacityNeed] = children(
        stored.CapacityNeed, "auction_id", "What it asks for, with the results, by interval."
    )
    offers: Connection["CapacityOffer"] = children(
        stored.CapacityOffer, "auction_id", "The current offers that you may see.", *current()
    )
    annexes: Connection["CapacityAnnex"] = children(
        stored.CapacityAnnex, "auction_id", "The annexes that you may see, those of transfers included."
    )


@output
class CapacityAnnexLine(Record[stored.CapacityAnnexLine]):
    """A change to what a provider holds in one interval."""

    product: Product = field("The product.")
    direction: Direction | None = field(DIRECTION)
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    mw: Decimal = field("The capacity won or received. Capacity given away is negative.")
    price: Decimal = field(AUCTION_PRICE)


@output
class CapacityAnnex(Record[stored.CapacityAnnex]):
    """An annex to a provider's capacity contract. It never changes."""

    number: str = field("Its registration number.")
    provider: Party = party("provider_id", "Whose contract it belongs to.")
    kind: CapacityAnnexKind = field("What it records.")
    auction: CapacityAuction = link(stored.CapacityAuction, "auction_id", "Where the capacity was bought.")
    transfer: Annotated["CapacityTransfer", strawberry.lazy("portal.schema.capacity.transfers")] | None = (
        link(transfers.CapacityTransfer, "transfer_id", "The transfer, if it records one.")
    )
    issued_at: datetime = field("When it was drawn up.")
    lines: Connection[CapacityAnnexLine] = children(stored.CapacityAnnexLine, "annex_id", "Its lines.")


async def _award(offer: stored.CapacityOffer, context: Context) -> CapacityAnnexLine | None:
    """A corrected result takes an award back by a negative line."""
    last = await context.row(stored.CapacityAnnexLine, offer.id, "offer_id")
    return CapacityAnnexLine.of(last) if last and last.mw > 0 else None


@output
class CapacityOffer(Record[stored.CapacityOffer]):
    """One version of an offer, which only its sender sees until the gate. 0 MW is a withdrawal."""

    reference: str = field("With the start and direction, it names the offer across its versions.")
    provider: Party = party("provider_id", "Who offers.")
    auction: CapacityAuction = link(stored.CapacityAuction, "auction_id", "The auction.")
    direction: Direction | None = field(DIRECTION)
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    mw: Decimal = field("The capacity offered.")
    price: Decimal = field("In lei for one MW for one hour.")
    indivisible: bool = field("Whether it can only be taken whole.")
    rest_minutes: int | None = field("The least time between a deactivation and the next activation.")
    received_at: datetime = field("When this version arrived. Of two at one price, the earlier goes first.")
    receipt: Receipt = link(receipts.Receipt, "receipt_id", "The submission that it came in.")
    superseded_at: datetime | None = field(
        "When a newer version replaced it, or the clearing or a dispute excluded it."
    )
    award: CapacityAnnexLine | None = computed(_award, "What it won, if anything.")


@output
class CapacityPosition(View[Position]):
    """The capacity that a provider holds for one interval, beside its standing energy bids."""

    provider: Party = party("provider_id", "The holder.")
    product: Product = field("The product.")
    direction: Direction = field("The direction. A symmetric band is listed under both.")
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    held_mw: Decimal = field("What it has won, after approved transfers.")
    bid_mw: Decimal = field("The energy bids of all its units.")
    shortfall_mw: Decimal = field("What would count as missing: it is not bid, or no unit can give it.")
    lacking_mw: Decimal = field("The part of that which no further bid could cover.")


@unpacks_to(Block)
@input_type
class CapacityBlockInput:
    """The same capacity in each of a run of intervals."""

    start: datetime = field("The start of the first interval.")
    mw: Decimal = field("The capacity.")
    direction: Direction | None = field("Leave it out for a symmetric product, such as FCR.", default=None)
    end: datetime | None = field("The end of the last interval. Leave it out for one interval.", default=None)


@input_type
class CapacityAuctionAnnounceInput(Creation):
    """An auction, which opens at once."""

    product: Product = field("The product.")
    gate_closes_at: datetime = field("When it closes and is cleared.")
    needs: list[CapacityBlockInput] = field("What to buy.")
    regulator_approval: str | None = field(
        "The decision that allows a period of more than a day, where the edition has such periods.",
        default=None,
    )


@input_type
class CapacityRoundAnnounceInput(Creation):
    """A further round, for the uncovered intervals that start after its gate."""

    auction_id: strawberry.ID = field("The latest round, once it is cleared. A further one may be cancelled.")
    gate_closes_at: datetime = field("When the new round closes and is cleared.")


@input_type
class CapacityAuctionCancelInput:
    """An auction that has not been cleared."""

    auction_id: strawberry.ID = field("The auction.")
    reason: str = field("Every signed-in user reads it.")


@unpacks_to(NewOffer)
@input_type
class CapacityOfferInput:
    """A price and a quantity for one interval or a run of them, for all your units together."""

    start: datetime = field("The start of the interval.")
    mw: Decimal = field("The capacity. 0 withdraws the offer with this reference, start and direction.")
    price: Decimal = field("In lei for one MW for one hour, with at most two decimals.")
    direction: Direction | None = field("Leave it out for a symmetric product, such as FCR.", default=None)
    indivisible: bool = field("Whether it can only be taken whole.", default=False)
    reference: str | None = field(
        "Your name for the offer. Send it again with the same start and direction to replace it.",
        default=None,
    )
    rest_minutes: int | None = field(
        "The least time between a deactivation and the next activation. It does not affect clearing.",
        default=None,
    )
    end: datetime | None = field(
        "Makes the same offer in each interval until then, as for an hour. Each is cleared on its own.",
        default=None,
    )


@input_type
class CapacityOffersSubmitInput(Creation):
    """Offers that are taken together or not at all."""

    auction_id: strawberry.ID = field("An open auction.")
    offers: list[CapacityOfferInput] = field("The offers.")


@input_type
class CapacityOfferFileSubmitInput(Creation):
    """Offers in a file."""

    file: FileInput = field("Offers for one auction: a CSV or Excel table, or DAMAS's XML.")


@input_type
class CapacityOffersWithdrawInput(Creation):
    """A withdrawal of your offers."""

    auction_id: strawberry.ID = field("An open auction.")
    reference: str | None = field("Only the offers with this reference. Leave it out for all.", default=None)


@output
class CapacityAuctionPayload(Payload):
    """The auction, or why it was refused."""

    auction: CapacityAuction | None = field("Null if refused.")
