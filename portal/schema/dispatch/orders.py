"""Dispatch orders."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal

import strawberry

import portal.schema.dispatch.enums  # noqa: F401
from portal.market.base.terms import Direction, Product, Purpose
from portal.schema.accounts.parties import Party, party
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.files import Download, download
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.bidding.bids import Bid
from portal.schema.joining.units import Member, Unit
from portal.services.dispatch.orders import order_files
from portal.store.bidding import bids
from portal.store.dispatch import orders as stored
from portal.store.dispatch.orders import OrderKind, OrderStatus
from portal.store.joining import units


@output
class DispatchOrder(Record[stored.DispatchOrder]):
    """What the TSO tells one unit to do. It binds whether or not it is answered."""

    provider: Party = party("provider_id", "Who must comply.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    kind: OrderKind = field("What it asks.")
    product: Product | None = field("Null for a redistribution.")
    purpose: Purpose = field("Why it was given.")
    reason: str | None = field("The TSO's reason for a cancellation or a redistribution.")
    start: datetime = field("When delivery starts.")
    end: datetime = field("When it ends.")
    starts_unit: bool = field("Whether the unit must start up.")
    lines: Connection[DispatchLine] = children(
        stored.DispatchLine, "order_id", "The power, by bid or member."
    )
    cancels: DispatchOrder | None = link(
        stored.DispatchOrder, "cancels_id", "The order whose lines it takes back."
    )
    issued_at: datetime = field("When it was given.")
    late: bool = field("Whether it gave less notice than the edition asks.")
    status: OrderStatus = field("The provider's answer.")
    answered_at: datetime | None = field("When that came.")
    answer_reason: str | None = field("Why the unit cannot comply.")
    document: Download = computed(
        lambda row, context: download(context.batched(order_files, row.id, order_files)),
        "The order as an ENTSO-E Activation 6.2 document.",
    )


@output
class DispatchLine(Record[stored.DispatchLine]):
    """One change of power."""

    reference: str = field("The id of its series in an Activation document.")
    direction: Direction = field("The direction.")
    mw: Decimal = field("The power.")
    bid: Bid | None = link(bids.Bid, "bid_id", "The bid that it activates, if any.")
    member: Member | None = link(
        units.Member, "member_id", "The member of the group that must move, if named."
    )


@input_type
class DispatchOrderAcknowledgeInput(Creation):
    """An answer to an order."""

    order_id: strawberry.ID = field("One of your orders.")
    unavailable_reason: str | None = field("Give it only if the unit cannot comply.", default=None)


@input_type
class ActivationResponseSubmitInput(Creation):
    """An answer to an order, in a file."""

    file: FileInput = field("An ENTSO-E Activation 6.2 document of type A41, with every series of the order.")


@output
class DispatchOrderPayload(FilePayload):
    """The order, or why the request was refused."""

    order: DispatchOrder | None = field("Null if refused.")
