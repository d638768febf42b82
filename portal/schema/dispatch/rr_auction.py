"""The RR auction as the TSO runs it."""

from datetime import datetime
from decimal import Decimal
from functools import partial

import strawberry
from strawberry.scalars import JSON

import portal.schema.dispatch.enums  # noqa: F401
from portal.core.i18n import msg
from portal.formats.rr_cases import plain_case
from portal.market.base.terms import Direction
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.rr_auction import case
from portal.market.dispatch.rr_auction.results import RunStatus
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, current, link
from portal.schema.bidding.bids import Bid
from portal.schema.dispatch.activations import Transaction
from portal.schema.dispatch.rr_results import RrResult
from portal.schema.review.rules import Edition, deciding_edition
from portal.store.bidding import bids
from portal.store.dispatch import activations
from portal.store.dispatch import rr_auction as stored
from portal.store.dispatch.rr_auction import TieKind

publish(
    "How RR bids of different quarters are tied.",
    {TieKind.EXCLUSIVE: msg("one at most is taken"), TieKind.LINKED: msg("the same share of each is taken")},
    "RrTieKind",
)


@output
class RrSubmission(Record[stored.RrSubmission]):
    """What one zone brings to the RR auction of one hour."""

    start: datetime = field("The start of the hour.")
    zone: str = field("The zone.")
    case: JSON = computed(lambda own, _: plain_case(own.case), "Its content, in the form of `portal clear`.")
    exemption_reason: str | None = field("Why its needs may exceed its bids.")
    received_at: datetime = field("When it arrived.")
    superseded_at: datetime | None = field("When a later one replaced it.")
    edition: Edition = deciding_edition("The edition that checked it.")


@output
class RrBidOutcome(Record[stored.RrBidOutcome]):
    """What the RR auction did with a Romanian bid."""

    bid: Bid = link(bids.Bid, "bid_id", "The bid.")
    start: datetime = field("The start of its quarter.")
    alias: str = field("Its only name on the platform.")
    offered_mw: Decimal = field("What national runs had left of it, as far as its unit could give that.")
    held_back_by: Outcome | None = field("What kept all or some of it off the platform.")
    price_eur: Decimal = field("Its price on the platform.")
    accepted_mw: Decimal = field("The power taken.")
    paid_as_bid: bool = field(
        "Whether it keeps its own price: it was taken for a desired flow, or for its zone's inelastic need."
    )
    rejected_in_the_money: bool = field(
        "Whether some of it was left although the zone's price beats its own."
    )


@output
class RrAuction(Record[stored.RrAuction]):
    """The cross-zonal RR auction of one hour."""

    start: datetime = field("The start of the hour.")
    status: RunStatus = field("How it ended.")
    ran_at: datetime = field("When it ran.")
    eur_rate: Decimal | None = field("The rate at which bids in lei were converted, if there were any.")
    edition: Edition = deciding_edition("The edition that it ran under.")
    case: JSON = computed(
        lambda own, _: plain_case(own.case), "All its input. `portal clear` repeats the run."
    )
    result: RrResult = computed(lambda own, _: RrResult.of(own.result), "What it decided.")
    bid_outcomes: Connection[RrBidOutcome] = children(stored.RrBidOutcome, "auction_id", "The Romanian bids.")
    transactions: Connection[Transaction] = children(
        activations.Transaction, "rr_auction_id", "What Romanian providers must deliver.", *current()
    )


@output
class RrPrice(Record[stored.RrPrice]):
    """A zone's marginal price in one quarter of the RR auction."""

    start: datetime = field("The start of the quarter.")
    zone: str = field("The zone.")
    price: Decimal | None = field("In EUR for one MWh. Null where nothing was traded or offered.")


@input_type
class _RrOrderInput:
    """What needs and bids have in common. Their zone is that of their submission."""

    id: str = field("Any name that is its alone in this list.")
    quarter: int = field("The quarter of the hour, from 1.")
    direction: Direction = field("The direction.")
    mw: Decimal = field("The power.")
    linked: str | None = field("Those with the same name are taken in the same share.", default=None)


@unpacks_to(partial(case.Need, zone=""))
@input_type
class RrNeedInput(_RrOrderInput):
    """A TSO's need."""

    price: Decimal | None = field(
        "The worst price it takes, in EUR. With none it is inelastic.", default=None
    )
    tolerance_mw: Decimal | None = field("How much more it takes to let a large bid fit.", default=None)


@unpacks_to(partial(case.Bid, zone=""))
@input_type
class RrBidInput(_RrOrderInput):
    """A bid from another zone, with nothing that names its provider."""

    price: Decimal = field("In EUR for one MWh.")
    min_mw: Decimal | None = field("The least that can be taken of it.", default=None)
    exclusive: str | None = field("Of those with the same name, one at most is taken.", default=None)
    multipart: str | None = field("Those with the same name are taken in order of price.", default=None)


@unpacks_to(case.Border)
@input_type
class RrBorderInput:
    """One direction of a border. Where both zones give it, the stricter figures hold."""

    from_zone: str = field("The exporting zone.")
    to_zone: str = field("The importing zone.")
    mw: list[Decimal] = field("The most that can be sent: one figure, or one for each quarter.")
    loss: Decimal | None = field("The fraction lost on the way.", default=None)


@unpacks_to(partial(case.DesiredFlow, requested_by=""))
@input_type
class RrDesiredFlowInput:
    """A range for the net flow over one of the submission's borders, at the cost of its zone."""

    from_zone: str = field("Where a positive flow starts.")
    to_zone: str = field("Where it ends.")
    quarter: int = field("The quarter of the hour, from 1.")
    min_mw: Decimal | None = field("The least flow.", default=None)
    max_mw: Decimal | None = field("The greatest flow.", default=None)


@unpacks_to(case.ZoneLimit)
@input_type
class RrZoneLimitInput:
    """The most that a zone may exchange on balance. Where several TSOs limit it, the strictest holds."""

    zone: str = field("The submission's zone, or one at the other end of its borders.")
    quarter: int = field("The quarter of the hour, from 1.")
    export_mw: Decimal | None = field("Its greatest net export.", default=None)
    import_mw: Decimal | None = field("Its greatest net import.", default=None)


@input_type
class RrZoneSubmitInput(Creation):
    """All of one zone's data for an hour, before the TSOs' gate. It replaces what was sent before."""

    start: datetime = field("The start of the hour.")
    zone: str | None = field("Its code. By default RO.", default=None)
    needs: list[RrNeedInput] | None = field("Its needs.", default=None)
    bids: list[RrBidInput] | None = field("Its bids, unless it is RO.", default=None)
    borders: list[RrBorderInput] | None = field(
        "Its borders. One that no zone gives is closed.", default=None
    )
    desired_flows: list[RrDesiredFlowInput] | None = field("The flows that it asks for.", default=None)
    zone_limits: list[RrZoneLimitInput] | None = field("The limits that it asks for.", default=None)
    exemption_reason: str | None = field("The risk that lets its needs exceed its bids.", default=None)


@input_type
class RrAuctionRunInput(Creation):
    """An hour, between the TSOs' gate and its start."""

    start: datetime = field("The start of the hour.")


@output
class RrSubmissionPayload(Payload):
    """The submission, or why it was refused."""

    submission: RrSubmission | None = field("Null if refused.")


@output
class RrAuctionPayload(Payload):
    """The run, or why it was refused."""

    auction: RrAuction | None = field("Null if refused.")


@output
class RrBidTie(Record[stored.RrBidTie]):
    """A bid's place in a group that spans the quarters of an hour."""

    start: datetime = field("The start of the hour.")
    kind: TieKind = field("What the group means.")
    bid: Bid = link(bids.Bid, "bid_id", "The bid.")
    first_bid: Bid = link(bids.Bid, "first_bid_id", "The same for the whole group.")


@input_type
class RrBidsTieInput(Creation):
    """Your standing RR bids of one hour, before the gate of its first quarter."""

    start: datetime = field("The start of the hour.")
    kind: TieKind = field("What the group means.")
    bid_ids: list[strawberry.ID] = field("Bids that are in no other group.")


@output
class RrBidTiePayload(Payload):
    """The first bid's tie, or why it was refused."""

    tie: RrBidTie | None = field("Null if refused.")
