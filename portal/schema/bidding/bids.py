"""Energy bids."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import parse_instant
from portal.core.quantities import ZERO
from portal.market.base.terms import ConditionalStatus, Currency, Direction, LinkCondition, Product
from portal.market.bidding.bids import Link, NewBid
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Context, Info
from portal.schema.base.errors import Error
from portal.schema.base.feedback import WithFeedback
from portal.schema.base.fields import View, computed, field, input_type, output, resolver
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.receipts import Receipt
from portal.schema.base.records import Connection, Record, children, current, link
from portal.schema.dispatch.bid_outcomes import BidOutcome, outcome_of
from portal.schema.joining.units import Unit
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.base.listing import Listing
from portal.services.bidding.replacing import BidReplacement
from portal.services.dispatch import conversion
from portal.store.base import receipts
from portal.store.bidding import bids as stored
from portal.store.bidding.bids import RestrictionKind
from portal.store.dispatch import activations, merit_orders
from portal.store.joining import units

if TYPE_CHECKING:
    from portal.schema.dispatch.activations import MeritOrderEntry, Transaction

publish(
    "Why a bid is out of the merit order.",
    {
        RestrictionKind.UNAVAILABLE: msg("reported unavailable"),
        RestrictionKind.MARKED: msg("marked by the TSO"),
        RestrictionKind.VOID: msg("void, as its registration or qualification has ended"),
    },
)
publish(
    "What a bid is until one of its links holds.",
    {
        ConditionalStatus.AVAILABLE: msg("conditionally available"),
        ConditionalStatus.UNAVAILABLE: msg("conditionally unavailable"),
    },
)
publish(
    "How an earlier bid's fate bears on a later one.",
    {
        LinkCondition.UNAVAILABLE_IF_ACTIVATED: msg("unavailable if that one is activated"),
        LinkCondition.UNAVAILABLE_IF_REJECTED: msg("unavailable if that one is not activated"),
        LinkCondition.NO_DIRECT_IF_DIRECT: msg("no direct activation if that one is activated directly"),
        LinkCondition.NO_DIRECT_IF_SCHEDULED: msg(
            "no direct activation if that one is activated on schedule"
        ),
        LinkCondition.UNAVAILABLE_IF_SCHEDULED: msg("unavailable if that one is activated on schedule"),
        LinkCondition.UNAVAILABLE_IF_DIRECT: msg("unavailable if that one is activated directly"),
        LinkCondition.AVAILABLE_IF_ACTIVATED: msg("available if that one is activated"),
        LinkCondition.AVAILABLE_IF_REJECTED: msg("available if that one is not activated"),
        LinkCondition.AVAILABLE_IF_SCHEDULED: msg("available if that one is activated on schedule"),
        LinkCondition.AVAILABLE_IF_DIRECT: msg("available if that one is activated directly"),
        LinkCondition.DIRECT_IF_DIRECT: msg("direct activation if that one is activated directly"),
        LinkCondition.DIRECT_IF_SCHEDULED: msg("direct activation if that one is activated on schedule"),
    },
)
publish(
    "Which standing bids a submission takes the place of, on each delivery day on which it bids for a unit.",
    {
        BidReplacement.UNIT_DAY: msg("all of the unit's bids for that day"),
        BidReplacement.PRODUCT_DAY: msg("the unit's bids for that day in the same product"),
    },
)


@output
class BidLink:
    """A condition on an earlier bid of the same unit."""

    reference: str = field("That bid's reference.")
    start: datetime = field("The start of its interval.")
    condition: LinkCondition = field("What its fate does to this bid.")


@output
class BidRestriction(Record[stored.BidRestriction]):
    """Why a bid is out of the merit order."""

    kind: RestrictionKind = field("Who took it out.")
    reason: str = field("The reason given, or the id of the decision behind it.")
    at: datetime = field("When.")


@output
class BidConversion(View[conversion.Conversion]):
    """The price at which a bid in another currency is ranked, published and paid."""

    price: Decimal = field("The price of one MWh.")
    currency: Currency = field("The merit order's currency.")
    rate: Decimal = field("Lei for a euro.")
    final: bool = field("Whether a run has used it. Until then it follows the latest rate.")


async def _conversion_of(bid: stored.Bid, context: Context) -> BidConversion | None:
    return BidConversion.maybe(await context.batched(BidConversion, bid.id, conversion.conversions_of))


@output
class Bid(Record[stored.Bid]):
    """One version of a bid for one interval. A version of 0 MW is a cancellation."""

    reference: str = field("With the start, it names the bid across its versions.")
    provider: Party = party("provider_id", "Who bid.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    mw: Decimal = field("The power offered.")
    min_mw: Decimal = field("The least that can be taken. It equals `mw` when the bid is indivisible.")
    price: Decimal = field("The price of one MWh.")
    currency: Currency = field("The currency of the price.")
    conversion: BidConversion | None = computed(
        _conversion_of, "Its price in the merit order's currency. Null if that is its own, or with no rate."
    )
    direct_activation: bool = field("Whether it can also be activated during the interval.")
    exclusive_group: str | None = field("At most one bid of this group is taken.")
    multipart_group: str | None = field("A part is taken only after all the better-priced ones, in full.")
    inclusive_group: str | None = field("The bids of this group are taken together or not at all.")
    technical_link: str | None = field("Bids of consecutive intervals with this name are the same asset.")
    max_duration_minutes: int | None = field("How long that asset can stay activated.")
    resting_minutes: int | None = field("How long it must then rest.")
    conditional_status: ConditionalStatus | None = field("What the bid is until one of its links holds.")
    receipt: Receipt = link(receipts.Receipt, "receipt_id", "The submission that it came in.")
    edition: Edition = deciding_edition("The edition that checked it.")
    superseded_at: datetime | None = field("When a newer version replaced it.")
    outcome: BidOutcome = computed(outcome_of, "Why it was, or was not, taken.")
    merit_order_entries: Connection[
        Annotated[MeritOrderEntry, strawberry.lazy("portal.schema.dispatch.activations")]
    ] = children(merit_orders.MeritOrderEntry, "bid_id", "Its line in each run that weighed it.")
    transactions: Connection[
        Annotated[Transaction, strawberry.lazy("portal.schema.dispatch.activations")]
    ] = children(activations.Transaction, "bid_id", "What has been taken of it.", *current())

    @resolver
    def links(self) -> list[BidLink]:
        """Its conditions on earlier bids."""
        return [
            BidLink(
                reference=each["reference"],
                start=parse_instant(each["start"]),
                condition=LinkCondition(each["condition"]),
            )
            for each in self.source.links or ()
        ]

    @resolver
    async def restrictions(self, info: Info) -> list[BidRestriction]:
        """What keeps it out of the merit order, if anything."""
        own = Listing(stored.BidRestriction, parent="bid_id")
        return BidRestriction.each(await info.context.rows(own, self.source.id))


@unpacks_to(Link)
@input_type
class BidLinkInput:
    """A condition on one of the unit's bids in the intervals just before."""

    reference: str = field("That bid's reference.")
    condition: LinkCondition = field("What its fate does to this bid.")


@unpacks_to(NewBid)
@input_type
class BidInput:
    """A price and a quantity for one interval. A group's name counts within one unit and interval."""

    unit_id: strawberry.ID = field("One of your units.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("The power offered. 0 cancels the bid with this reference and start.")
    price: Decimal = field("The price of one MWh, with at most two decimals.")
    currency: Currency = field("The one that the edition gives the product, or euro where it converts that.")
    min_mw: Decimal = field("The least that can be taken. Make it `mw` for an indivisible bid.", default=ZERO)
    reference: str | None = field(
        "Your name for the bid. Send it again with the same start to replace the bid.", default=None
    )
    direct_activation: bool = field(
        "For mFRR: whether it can also be activated during the interval.", default=False
    )
    exclusive_group: str | None = field("At most one bid of this group is taken.", default=None)
    multipart_group: str | None = field(
        "A part is taken only after all the better-priced ones, in full.", default=None
    )
    inclusive_group: str | None = field(
        "The bids of this group are taken together or not at all.", default=None
    )
    technical_link: str | None = field(
        "Bids of consecutive intervals with this name are the same asset.", default=None
    )
    max_duration_minutes: int | None = field("How long that asset can stay activated.", default=None)
    resting_minutes: int | None = field("How long it must then rest.", default=None)
    links: list[BidLinkInput] | None = field("Conditions on earlier bids.", default=None)


_REPLACE = "Withdraws the other standing bids in the same step. Without it, only a reference replaces a bid."


@input_type
class BidsSubmitInput(Creation):
    """Bids that are taken together or not at all."""

    bids: list[BidInput] = field("The bids.")
    replace: BidReplacement | None = field(_REPLACE, default=None)


@input_type
class BidDocumentSubmitInput(Creation):
    """Bids in an ENTSO-E document."""

    file: FileInput = field("A ReserveBid document, version 7.1, 7.2 or 7.4.")
    replace: BidReplacement | None = field(_REPLACE, default=None)


@input_type
class BidTableSubmitInput(Creation):
    """Bids in a table."""

    file: FileInput = field("A table in CSV or .xlsx, one row a bid.")
    replace: BidReplacement | None = field(_REPLACE, default=None)


@input_type
class BidsCheckInput:
    """Either bids or a file of them."""

    bids: list[BidInput] | None = field("The bids.", default=None)
    file: FileInput | None = field("A ReserveBid document or a table.", default=None)
    replace: BidReplacement | None = field(_REPLACE, default=None)


@input_type
class BidsWithdrawInput(Creation):
    """Your standing bids that meet all of these. Give a period, a receipt or both."""

    since: datetime | None = field("Of intervals that start at this moment or later.", default=None)
    until: datetime | None = field("Of intervals that start before this moment.", default=None)
    unit_id: strawberry.ID | None = field("Of this unit.", default=None)
    product: Product | None = field("For this product.", default=None)
    direction: Direction | None = field("In this direction.", default=None)
    receipt_id: strawberry.ID | None = field("That came in this submission.", default=None)


@input_type
class BidsRestrictInput(Creation):
    """Bids whose gate has closed and whose interval has not ended."""

    bid_ids: list[strawberry.ID] = field("The bids.")
    reason: str = field("Shown to the provider and the TSO.")


@output
class BidsCheck(WithFeedback):
    """What would happen if the bids were sent now."""

    valid: bool = field("Whether they would be taken.")
    errors: list[Error] = field("Every reason why not.")
