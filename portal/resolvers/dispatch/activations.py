"""Activations and transactions."""

from typing import Annotated

from portal.resolvers.base.filters import ForDirection, ForProduct, ForUnit, of_unit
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
from portal.schema.dispatch.activations import (
    Activation,
    ActivationPayload,
    ActivationRunInput,
    Transaction,
    TransactionAddInput,
    TransactionCorrectInput,
    TransactionPayload,
)
from portal.services.dispatch import activations, omissions
from portal.store.dispatch.activations import TransactionStatus


@output
class ActivationQueries:
    """What was activated."""

    @resolver
    async def activations(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Activation]:
        """Runs of the merit order."""
        return await root_page(info, Activation, first, after, *between(since, until))

    @resolver
    async def transaction(self, info: Info, id: Id) -> Transaction | None:
        """One version of a transaction."""
        return await by_id(info, Transaction, id)

    @resolver
    async def transactions(
        self,
        info: Info,
        unit_id: ForUnit = None,
        product: ForProduct = None,
        direction: ForDirection = None,
        status: Annotated[TransactionStatus | None, argument("Only those with this status.")] = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Transaction]:
        """Transactions: committed, cancelled and virtual."""
        filters = (
            where(product=product, direction=direction, status=status)
            + of_unit(unit_id)
            + between(since, until)
        )
        return await root_page(info, Transaction, first, after, *filters, *current(with_superseded))


@output
class ActivationMutations:
    """Activation."""

    @resolver
    async def activation_run(self, info: Info, input: Input[ActivationRunInput]) -> ActivationPayload:
        """TSO: takes bids in merit order until the need is met. Each unit gets a dispatch order."""
        return await mutate(info, activations.run_activation, input, ActivationPayload)

    @resolver
    async def transaction_correct(
        self, info: Info, input: Input[TransactionCorrectInput]
    ) -> TransactionPayload:
        """TSO: replaces a transaction that was recorded wrongly, and prices its interval again."""
        return await mutate(info, activations.correct_transaction, input, TransactionPayload)

    @resolver
    async def transaction_add(self, info: Info, input: Input[TransactionAddInput]) -> TransactionPayload:
        """TSO: records a transaction that was left out, and prices its interval again."""
        return await mutate(info, omissions.add_transaction, input, TransactionPayload)
