"""Swapping editions while the portal runs."""

from datetime import date
from typing import Annotated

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
    NewestFirst,
    public_by_id,
    public_page,
    where,
)
from portal.schema.review.edition_swaps import (
    EditionSwap,
    EditionSwapApproveInput,
    EditionSwapPayload,
    EditionSwapPreview,
    EditionSwapProposeInput,
    EditionSwapRejectInput,
)
from portal.services.review import edition_swaps, swap_effects
from portal.store.review.edition_swaps import EditionSwapStatus


@output
class EditionSwapQueries:
    """Swaps of editions."""

    @resolver
    async def edition_swaps(
        self,
        info: Info,
        status: Annotated[EditionSwapStatus | None, argument("Only those that stand here.")] = None,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[EditionSwap]:
        """Approved start dates, with no key. The TSO and the regulator see the others too."""
        return await public_page(
            info, EditionSwap, first, after, *where(status=status), newest_first=newest_first
        )

    @resolver
    async def edition_swap(self, info: Info, id: Id) -> EditionSwap | None:
        """One start date."""
        return await public_by_id(info, EditionSwap, id)

    @resolver
    async def edition_swap_preview(
        self,
        info: Info,
        edition: Annotated[str, argument("The id of an edition or of a draft's version, or a day.")],
        starts_on: Annotated[date, argument("The first delivery day.")],
    ) -> EditionSwapPreview:
        """What a start date would run into. Nothing is stored. A provider can try it on its own bids."""
        return EditionSwapPreview.of(await info.context.read(swap_effects.preview, edition, starts_on))


@output
class EditionSwapMutations:
    """Swaps of editions."""

    @resolver
    async def edition_swap_propose(
        self, info: Info, input: Input[EditionSwapProposeInput]
    ) -> EditionSwapPayload:
        """TSO: proposes the day from which an edition or a published draft governs."""
        return await mutate(info, edition_swaps.propose_swap, input, EditionSwapPayload)

    @resolver
    async def edition_swap_approve(
        self, info: Info, input: Input[EditionSwapApproveInput]
    ) -> EditionSwapPayload:
        """Regulator, or another person of the TSO: approves it. Every server follows with no restart."""
        return await mutate(info, edition_swaps.approve_swap, input, EditionSwapPayload)

    @resolver
    async def edition_swap_reject(
        self, info: Info, input: Input[EditionSwapRejectInput]
    ) -> EditionSwapPayload:
        """Regulator or TSO: rejects a proposal, or withdraws its own."""
        return await mutate(info, edition_swaps.reject_swap, input, EditionSwapPayload)
