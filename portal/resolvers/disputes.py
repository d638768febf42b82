"""Disputes."""

from typing import Annotated

from portal.resolvers.mutations import mutate
from portal.schema.context import Info
from portal.schema.disputes import (
    Dispute,
    DisputeAcceptInput,
    DisputeOpenInput,
    DisputePayload,
    DisputeRejectInput,
)
from portal.schema.fields import argument, output, resolver
from portal.schema.inputs import Input
from portal.schema.records import USUAL_PAGE, After, Connection, First, Id, by_id, root_page, where
from portal.services import disputes
from portal.store.disputes import DisputeStatus


@output
class DisputeQueries:
    """Disputes."""

    @resolver
    async def dispute(self, info: Info, id: Id) -> Dispute | None:
        """One dispute."""
        return await by_id(info, Dispute, id)

    @resolver
    async def disputes(
        self,
        info: Info,
        status: Annotated[DisputeStatus | None, argument("Only those that stand here.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Dispute]:
        """Disputes on notes."""
        return await root_page(info, Dispute, first, after, *where(status=status))


@output
class DisputeMutations:
    """Disputes."""

    @resolver
    async def dispute_open(self, info: Info, input: Input[DisputeOpenInput]) -> DisputePayload:
        """Provider: contests a note, or one line of it."""
        return await mutate(info, disputes.open_dispute, input, DisputePayload)

    @resolver
    async def dispute_accept(self, info: Info, input: Input[DisputeAcceptInput]) -> DisputePayload:
        """TSO: corrects the data, settles the month again, and posts the difference."""
        return await mutate(info, disputes.accept_dispute, input, DisputePayload)

    @resolver
    async def dispute_reject(self, info: Info, input: Input[DisputeRejectInput]) -> DisputePayload:
        """TSO: rejects a dispute."""
        return await mutate(info, disputes.reject_dispute, input, DisputePayload)
