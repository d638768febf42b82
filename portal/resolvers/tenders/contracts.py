"""Contracts with network operators, in and outside the market."""

from typing import Annotated

import strawberry

from portal.resolvers.base.filters import ForMonth
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.receipts import ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    Since,
    Until,
    WithSuperseded,
    between,
    by_id,
    current,
    linked_to,
    root_page,
    where,
)
from portal.schema.tenders.contracts import (
    Contract,
    ContractCorrectInput,
    ContractPayload,
    ReactiveMeteringSubmitInput,
    ReactiveReading,
    ReservationDuty,
)
from portal.schema.tenders.redispatch import (
    CurtailmentSplit,
    CurtailmentSplitPayload,
    CurtailmentSplitRecordInput,
    RedispatchOrderInput,
    RedispatchYear,
    RenewableOutputPayload,
    RenewableOutputRecordInput,
    ResourceCosts,
    ResourceCostsPayload,
    ResourceCostsSubmitInput,
    TenderLotPayload,
)
from portal.services.tenders import (
    contracts,
    reactive_metering,
    redispatch,
    redispatch_limits,
    reservations,
    resource_costs,
)
from portal.store.tenders import contracts as stored
from portal.store.tenders.contracts import ContractKind


@output
class ContractQueries:
    """Contracts with network operators, in and outside the market."""

    @resolver
    async def contract(self, info: Info, id: Id) -> Contract | None:
        """One version of a contract."""
        return await by_id(info, Contract, id)

    @resolver
    async def contracts(
        self,
        info: Info,
        kind: Annotated[ContractKind | None, argument("Only those of this kind.")] = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Contract]:
        """Contracts with network operators."""
        filters = where(kind=kind) + between(since, until) + current(with_superseded)
        return await root_page(info, Contract, first, after, *filters)

    @resolver
    async def reservation_duties(self, info: Info, contract_id: Id) -> list[ReservationDuty]:
        """Whether a reservation's holder offered its energy, in each short-term lot that has closed."""
        return ReservationDuty.each(await info.context.read(reservations.duties, contract_id))

    @resolver
    async def reactive_readings(
        self,
        info: Info,
        contract_id: Annotated[
            strawberry.ID | None, argument("Only this contract's. Name its first version.")
        ] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[ReactiveReading]:
        """Metered reactive energy."""
        filters = linked_to(stored.Contract, "contract_id", contract_id) + current()
        return await root_page(info, ReactiveReading, first, after, *filters)

    @resolver
    async def resource_costs(
        self, info: Info, month: ForMonth = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[ResourceCosts]:
        """The costs that participants have sent."""
        filters = where(month=month) + current()
        return await root_page(info, ResourceCosts, first, after, *filters)

    @resolver
    async def curtailment_splits(
        self, info: Info, month: ForMonth = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[CurtailmentSplit]:
        """How curtailed energy fell on generators."""
        filters = where(month=month) + current()
        return await root_page(info, CurtailmentSplit, first, after, *filters)

    @resolver
    async def redispatch_years(
        self, info: Info, year: Annotated[int, argument("The year.")]
    ) -> list[RedispatchYear]:
        """By operator, the renewable energy curtailed outside the market, against its limit."""
        return RedispatchYear.each(await info.context.read(redispatch_limits.redispatch_years, year))


@output
class ContractMutations:
    """Contracts with network operators, in and outside the market."""

    @resolver
    async def redispatch_order(self, info: Info, input: Input[RedispatchOrderInput]) -> TenderLotPayload:
        """Operator: orders spare capacity, for a compensation, where offers did not suffice."""
        return await mutate(info, redispatch.order_redispatch, input, TenderLotPayload)

    @resolver
    async def contract_correct(self, info: Info, input: Input[ContractCorrectInput]) -> ContractPayload:
        """Operator: corrects a contract's quantity, and with it the block exchange."""
        return await mutate(info, contracts.correct_contract, input, ContractPayload)

    @resolver
    async def reactive_metering_submit(
        self, info: Info, input: Input[ReactiveMeteringSubmitInput]
    ) -> ReceiptPayload:
        """Operator: enters the reactive energy that a contract delivered."""
        return await mutate(info, reactive_metering.submit_reactive_metering, input, ReceiptPayload)

    @resolver
    async def resource_costs_submit(
        self, info: Info, input: Input[ResourceCostsSubmitInput]
    ) -> ResourceCostsPayload:
        """Provider: sends the costs that compensation rests on."""
        return await mutate(info, resource_costs.submit_resource_costs, input, ResourceCostsPayload)

    @resolver
    async def curtailment_split_record(
        self, info: Info, input: Input[CurtailmentSplitRecordInput]
    ) -> CurtailmentSplitPayload:
        """Operator: records how a month's curtailment fell on a resource's generators."""
        return await mutate(info, resource_costs.record_curtailment_split, input, CurtailmentSplitPayload)

    @resolver
    async def renewable_output_record(
        self, info: Info, input: Input[RenewableOutputRecordInput]
    ) -> RenewableOutputPayload:
        """Operator: records a year's renewable energy on its network."""
        return await mutate(info, redispatch_limits.record_renewable_output, input, RenewableOutputPayload)
