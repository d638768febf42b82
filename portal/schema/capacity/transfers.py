"""Capacity transfers."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.market.base.terms import Direction, Product
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.capacity.auctions import (
    AUCTION_PRICE,
    DIRECTION,
    CapacityAnnex,
    CapacityAuction,
    CapacityBlockInput,
)
from portal.store.capacity import auctions
from portal.store.capacity import transfers as stored
from portal.store.capacity.transfers import CapacityTransferStatus


@output
class CapacityTransferLine(Record[stored.CapacityTransferLine]):
    """What changes hands in one interval."""

    direction: Direction | None = field(DIRECTION)
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    mw: Decimal = field("The capacity.")
    price: Decimal = field(AUCTION_PRICE)


@output
class CapacityTransfer(Record[stored.CapacityTransfer]):
    """Capacity handed to another provider, with its obligation, its payment and its penalty."""

    giver: Party = party("giver_id", "Who holds the capacity until the transfer is approved.")
    receiver: Party = party("receiver_id", "Who takes it over.")
    auction: CapacityAuction = link(auctions.CapacityAuction, "auction_id", "Where the capacity was bought.")
    product: Product = field("The product.")
    status: CapacityTransferStatus = computed(
        lambda transfer, context: transfer.status_at(context.now), "Where it stands."
    )
    proposed_at: datetime = field("When the giver proposed it.")
    approve_by: datetime = field("It expires unless it is approved before this moment.")
    accepted_at: datetime | None = field("When the receiver accepted it.")
    decided_at: datetime | None = field("When it was approved, refused, declined or withdrawn.")
    decision_reason: str | None = field("Why the TSO refused it.")
    lines: Connection[CapacityTransferLine] = children(
        stored.CapacityTransferLine, "transfer_id", "Its intervals."
    )
    annexes: Connection[CapacityAnnex] = children(
        auctions.CapacityAnnex, "transfer_id", "Once it is approved, the annexes that you may see."
    )


@input_type
class CapacityTransferProposeInput(Creation):
    """Any part of what you hold from one auction."""

    auction_id: strawberry.ID = field("The auction in which the capacity was bought.")
    receiver_id: strawberry.ID = field("Another provider.")
    blocks: list[CapacityBlockInput] = field("What to hand over.")


@input_type
class CapacityTransferStepInput:
    """A transfer that has been neither decided nor left to expire."""

    transfer_id: strawberry.ID = field("The transfer.")


@input_type
class CapacityTransferRefuseInput(CapacityTransferStepInput):
    """A refusal."""

    reason: str = field("Shown to both providers.")


@output
class CapacityTransferPayload(Payload):
    """The transfer, or why the step was refused."""

    transfer: CapacityTransfer | None = field("Null if the step was refused.")
