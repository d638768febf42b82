"""Capacity transfers."""

import operator
from datetime import datetime
from typing import Annotated

from sqlalchemy import ColumnOperators

from portal.resolvers.base.mutations import mutate
from portal.resolvers.capacity.auctions import ForAuction, of_auction
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    NewestFirst,
    by_id,
    root_page,
    where,
)
from portal.schema.capacity.transfers import (
    CapacityTransfer,
    CapacityTransferPayload,
    CapacityTransferProposeInput,
    CapacityTransferRefuseInput,
    CapacityTransferStepInput,
)
from portal.services.base.listing import Filter
from portal.services.capacity import transfers
from portal.store.capacity.transfers import PENDING, CapacityTransferStatus

Step = Input[CapacityTransferStepInput]


def _standing_at(status: CapacityTransferStatus | None, now: datetime) -> list[Filter]:
    if status is CapacityTransferStatus.EXPIRED:
        return [Filter("status", ColumnOperators.in_, PENDING), Filter("approve_by", operator.le, now)]
    return where(status=status) + ([Filter("approve_by", operator.gt, now)] if status in PENDING else [])


@output
class CapacityTransferQueries:
    """Capacity transfers."""

    @resolver
    async def capacity_transfer(self, info: Info, id: Id) -> CapacityTransfer | None:
        """One capacity transfer."""
        return await by_id(info, CapacityTransfer, id)

    @resolver
    async def capacity_transfers(
        self,
        info: Info,
        auction_id: ForAuction = None,
        status: Annotated[CapacityTransferStatus | None, argument("Only those that stand here.")] = None,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CapacityTransfer]:
        """Capacity transfers. A provider sees those that it gives or receives."""
        filters = of_auction(auction_id) + _standing_at(status, info.context.now)
        return await root_page(info, CapacityTransfer, first, after, *filters, newest_first=newest_first)


@output
class CapacityTransferMutations:
    """Capacity transfers."""

    @resolver
    async def capacity_transfer_propose(
        self, info: Info, input: Input[CapacityTransferProposeInput]
    ) -> CapacityTransferPayload:
        """Provider: proposes to hand over capacity that it holds."""
        return await mutate(info, transfers.propose_transfer, input, CapacityTransferPayload)

    @resolver
    async def capacity_transfer_withdraw(self, info: Info, input: Step) -> CapacityTransferPayload:
        """The giver: takes the proposal back, before the TSO decides."""
        return await mutate(info, transfers.withdraw_transfer, input, CapacityTransferPayload)

    @resolver
    async def capacity_transfer_accept(self, info: Info, input: Step) -> CapacityTransferPayload:
        """The receiver: agrees, if its qualified power has room."""
        return await mutate(info, transfers.accept_transfer, input, CapacityTransferPayload)

    @resolver
    async def capacity_transfer_decline(self, info: Info, input: Step) -> CapacityTransferPayload:
        """The receiver: turns the proposal down."""
        return await mutate(info, transfers.decline_transfer, input, CapacityTransferPayload)

    @resolver
    async def capacity_transfer_approve(self, info: Info, input: Step) -> CapacityTransferPayload:
        """TSO: moves the capacity, and issues an annex to each provider."""
        return await mutate(info, transfers.approve_transfer, input, CapacityTransferPayload)

    @resolver
    async def capacity_transfer_refuse(
        self, info: Info, input: Input[CapacityTransferRefuseInput]
    ) -> CapacityTransferPayload:
        """TSO: refuses a transfer, and says why."""
        return await mutate(info, transfers.refuse_transfer, input, CapacityTransferPayload)
