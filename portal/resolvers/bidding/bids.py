"""Bids and receipts."""

import operator
from collections.abc import Sequence
from typing import Annotated

from portal.core.errors import Problem, Refusal
from portal.core.feedback import gathering_feedback
from portal.core.quantities import ZERO
from portal.resolvers.base.filters import ForDirection, ForProduct, ForUnit, of_unit
from portal.resolvers.base.mutations import mutate, mutate_with_document
from portal.schema.base.context import Info
from portal.schema.base.errors import Error
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input, arguments_of
from portal.schema.base.long_lists import long_list_problems
from portal.schema.base.receipts import DocumentPayload, Receipt, ReceiptPayload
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
from portal.schema.bidding.bids import (
    Bid,
    BidDocumentSubmitInput,
    BidsCheck,
    BidsCheckInput,
    BidsRestrictInput,
    BidsSubmitInput,
    BidsWithdrawInput,
    BidTableSubmitInput,
)
from portal.services.base.access import Action, require_role, signed_in
from portal.services.base.listing import Filter
from portal.services.bidding import bids, files, restrictions, withdrawals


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
        with_cancellations: Annotated[bool, argument("Include the versions of 0 MW.")] = True,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Bid]:
        """Energy bids."""
        filters = where(product=product, direction=direction, reference=reference) + of_unit(unit_id)
        filters += [] if with_cancellations else [Filter("mw", operator.gt, ZERO)]
        return await root_page(
            info, Bid, first, after, *filters, *between(since, until), *current(with_superseded)
        )

    @resolver
    async def bids_check(self, info: Info, input: Input[BidsCheckInput]) -> BidsCheck:
        """Provider: a dry run, which finds every violation and stores nothing."""
        require_role(signed_in(info.context.caller), Action.BID)
        with gathering_feedback() as feedback:
            problems: Sequence[Problem] = long_list_problems(info)
            if not problems:
                problems = await info.context.read(files.dry_run, **arguments_of(input))
        errors, report = Error.each(Refusal(*problems).problems), feedback.report(refused=bool(problems))
        return BidsCheck(valid=not problems, errors=errors, feedback_report=report, all_problems=problems)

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
    async def bid_document_submit(self, info: Info, input: Input[BidDocumentSubmitInput]) -> DocumentPayload:
        """Provider: the same, from a ReserveBid document."""
        return await mutate_with_document(info, files.submit_bid_document, input)

    @resolver
    async def bid_table_submit(self, info: Info, input: Input[BidTableSubmitInput]) -> ReceiptPayload:
        """Provider: the same, from a table."""
        return await mutate(info, files.submit_bid_table, input, ReceiptPayload)

    @resolver
    async def bids_withdraw(self, info: Info, input: Input[BidsWithdrawInput]) -> ReceiptPayload:
        """Provider: cancels many bids at once. Those that can no longer change stay, with a warning."""
        return await mutate(info, withdrawals.withdraw_bids, input, ReceiptPayload)

    @resolver
    async def bids_report_unavailable(self, info: Info, input: Input[BidsRestrictInput]) -> ReceiptPayload:
        """Provider: reports, after the gate, bids that it can no longer deliver."""
        return await mutate(info, restrictions.report_unavailable, input, ReceiptPayload)

    @resolver
    async def bids_mark(self, info: Info, input: Input[BidsRestrictInput]) -> ReceiptPayload:
        """TSO: marks bids as unavailable for balancing, because of the network."""
        return await mutate(info, restrictions.mark_bids, input, ReceiptPayload)
