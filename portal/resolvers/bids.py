"""Bids and receipts."""

from typing import Annotated

from portal.resolvers.filters import ForDirection, ForProduct, ForUnit, of_unit
from portal.resolvers.mutations import mutate
from portal.schema.bids import Bid, BidDocumentSubmitInput, BidsSubmitInput
from portal.schema.context import Info
from portal.schema.fields import argument, output, resolver
from portal.schema.inputs import Input
from portal.schema.receipts import Receipt, ReceiptPayload
from portal.schema.records import (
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
from portal.services import bid_documents, bids


@output
class BidQueries:
    """Bids."""

    @resolver
    async def bid(self, info: Info, id: Id) -> Bid | None:
        """One version of a bid."""
        return await by_id(info, Bid, id)

    @resolver
    async def bids(
        self,
        info: Info,
        unit_id: ForUnit = None,
        product: ForProduct = None,
        direction: ForDirection = None,
        reference: Annotated[str | None, argument("Only bids with this reference.")] = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Bid]:
        """Energy bids."""
        filters = where(product=product, direction=direction, reference=reference) + of_unit(unit_id)
        return await root_page(
            info, Bid, first, after, *filters, *between(since, until), *current(with_superseded)
        )

    @resolver
    async def receipt(self, info: Info, id: Id) -> Receipt | None:
        """One receipt."""
        return await by_id(info, Receipt, id)

    @resolver
    async def receipts(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Receipt]:
        """Receipts for what was submitted."""
        return await root_page(info, Receipt, first, after)


@output
class BidMutations:
    """Bids."""

    @resolver
    async def bids_submit(self, info: Info, input: Input[BidsSubmitInput]) -> ReceiptPayload:
        """Provider: places, replaces or cancels bids while their gate is open."""
        return await mutate(info, bids.submit_bids, input, ReceiptPayload)

    @resolver
    async def bid_document_submit(self, info: Info, input: Input[BidDocumentSubmitInput]) -> ReceiptPayload:
        """Provider: the same, from a ReserveBid document."""
        return await mutate(info, bid_documents.submit_bid_document, input, ReceiptPayload)
