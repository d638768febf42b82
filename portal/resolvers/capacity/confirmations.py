"""How much of its capacity a provider made available."""

from portal.resolvers.base.filters import ForDay, ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.receipts import ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Since,
    Until,
    WithSuperseded,
    between,
    current,
    root_page,
    where,
)
from portal.schema.capacity.confirmations import (
    CapacityConfirmation,
    CapacityUnavailability,
    CapacityUnavailabilityRecordInput,
)
from portal.services.capacity import obligations


@output
class CapacityConfirmationQueries:
    """Capacity after its delivery."""

    @resolver
    async def capacity_confirmations(
        self,
        info: Info,
        provider_id: ForParty = None,
        day: ForDay = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CapacityConfirmation]:
        """The daily confirmations of capacity."""
        filters = where(day=day) + of_party("provider_id", provider_id) + current(with_superseded)
        return await root_page(info, CapacityConfirmation, first, after, *filters)

    @resolver
    async def capacity_unavailabilities(
        self,
        info: Info,
        provider_id: ForParty = None,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CapacityUnavailability]:
        """The capacity that the TSO found missing."""
        filters = of_party("provider_id", provider_id) + between(since, until) + current()
        return await root_page(info, CapacityUnavailability, first, after, *filters)


@output
class CapacityConfirmationMutations:
    """Capacity after its delivery."""

    @resolver
    async def capacity_unavailability_record(
        self, info: Info, input: Input[CapacityUnavailabilityRecordInput]
    ) -> ReceiptPayload:
        """TSO: records capacity that was missing. It is then penalised, and not paid for."""
        return await mutate(info, obligations.record_unavailable_capacity, input, ReceiptPayload)
