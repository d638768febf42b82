"""Dispatch orders, confirmations and publication."""

from typing import Annotated

from portal.resolvers.base.filters import Day, ForDay, ForUnit, of_unit
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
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
    root_page,
    where,
)
from portal.schema.dispatch.confirmations import Confirmation, ConfirmationRunPayload, ConfirmationsIssueInput
from portal.schema.dispatch.orders import (
    ActivationResponseSubmitInput,
    DispatchOrder,
    DispatchOrderAcknowledgeInput,
    DispatchOrderPayload,
)
from portal.schema.dispatch.publication import Publication
from portal.services.dispatch import confirmations, orders
from portal.services.dispatch.publication import publication_of
from portal.store.dispatch.orders import OrderStatus


@output
class DispatchQueries:
    """What the TSO has ordered, confirmed and published."""

    @resolver
    async def dispatch_order(self, info: Info, id: Id) -> DispatchOrder | None:
        """One dispatch order."""
        return await by_id(info, DispatchOrder, id)

    @resolver
    async def dispatch_orders(
        self,
        info: Info,
        unit_id: ForUnit = None,
        status: Annotated[OrderStatus | None, argument("Only those with this status.")] = None,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[DispatchOrder]:
        """Dispatch orders. Those that are ISSUED await an answer."""
        filters = where(status=status) + of_unit(unit_id) + between(since, until)
        return await root_page(info, DispatchOrder, first, after, *filters)

    @resolver
    async def confirmation(self, info: Info, id: Id) -> Confirmation | None:
        """One version of a confirmation."""
        return await by_id(info, Confirmation, id)

    @resolver
    async def confirmations(
        self,
        info: Info,
        unit_id: ForUnit = None,
        day: ForDay = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Confirmation]:
        """The daily confirmations of transactions."""
        filters = where(day=day) + of_unit(unit_id) + current(with_superseded)
        return await root_page(info, Confirmation, first, after, *filters)

    @resolver
    def publication(self, info: Info, day: Day) -> Publication:
        """A day's marginal prices, bids and transactions. It needs no key."""
        return Publication.of(publication_of(info.context.rules, day, info.context.now))


@output
class DispatchMutations:
    """Dispatch."""

    @resolver
    async def dispatch_order_acknowledge(
        self, info: Info, input: Input[DispatchOrderAcknowledgeInput]
    ) -> DispatchOrderPayload:
        """Provider: answers a dispatch order."""
        return await mutate(info, orders.acknowledge_order, input, DispatchOrderPayload)

    @resolver
    async def activation_response_submit(
        self, info: Info, input: Input[ActivationResponseSubmitInput]
    ) -> DispatchOrderPayload:
        """Provider: answers a dispatch order with an ENTSO-E Activation document."""
        return await mutate(info, orders.submit_activation_response, input, DispatchOrderPayload)

    @resolver
    async def confirmations_issue(
        self, info: Info, input: Input[ConfirmationsIssueInput]
    ) -> ConfirmationRunPayload:
        """TSO: confirms a day's transactions and capacity to providers. Run it again after a correction."""
        return await mutate(info, confirmations.issue_confirmations, input, ConfirmationRunPayload)
