"""Network operators' tenders."""

import operator
from typing import Annotated

import strawberry

from portal.market.tenders.selection import TenderKind
from portal.resolvers.base.filters import ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input, arguments_of
from portal.schema.base.receipts import ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    NewestFirst,
    WithSuperseded,
    current,
    linked_to,
    public_by_id,
    public_page,
    root_page,
    where,
)
from portal.schema.tenders.inputs import (
    CongestionTenderAnnounceInput,
    ReactiveTenderAnnounceInput,
    ReservationTenderAnnounceInput,
    TenderCancelInput,
    TenderFailureReportInput,
    TenderInput,
    TenderOffersSubmitInput,
    TenderPreviewInput,
    TenderRepeatInput,
    TenderSelectInput,
)
from portal.schema.tenders.previews import TenderPreview
from portal.schema.tenders.tenders import (
    Tender,
    TenderOffer,
    TenderPayload,
    TenderReport,
    TenderReportPayload,
)
from portal.services.base.listing import Filter
from portal.services.tenders import announcements, failures, offers, selection
from portal.store.tenders import tenders as stored


@output
class TenderQueries:
    """Network operators' tenders."""

    @resolver
    async def tender(self, info: Info, id: Id) -> Tender | None:
        """One tender. It needs no key."""
        return await public_by_id(info, Tender, id)

    @resolver
    async def tenders(
        self,
        info: Info,
        operator_id: ForParty = None,
        kind: Annotated[TenderKind | None, argument("Only those of this kind.")] = None,
        open_only: Annotated[bool, argument("Only those whose gate has yet to close.")] = False,
        undecided_only: Annotated[bool, argument("Only those in which offers can yet be selected.")] = False,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Tender]:
        """Tenders. It needs no key."""
        filters = of_party("operator_id", operator_id) + where(kind=kind)
        if undecided_only:
            filters += [
                Filter("ending", operator.eq, None),
                Filter("select_by", operator.gt, info.context.now),
            ]
        if open_only:
            filters += [
                Filter("ending", operator.eq, None),
                Filter("closes_at", operator.gt, info.context.now),
            ]
        return await public_page(info, Tender, first, after, *filters, newest_first=newest_first)

    @resolver
    async def tender_offers(
        self,
        info: Info,
        tender_id: Annotated[strawberry.ID | None, argument("Only those in this tender.")] = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[TenderOffer]:
        """Your own offers; for an operator, those in its tenders whose gate has closed."""
        filters = linked_to(stored.Tender, "tender_id", tender_id) + current(with_superseded)
        return await root_page(info, TenderOffer, first, after, *filters)

    @resolver
    async def tender_preview(self, info: Info, input: Input[TenderPreviewInput]) -> TenderPreview:
        """Operator: what a selection would take and cost. It stores nothing."""
        return TenderPreview.of(await info.context.read(selection.preview_selection, **arguments_of(input)))

    @resolver
    async def tender_reports(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[TenderReport]:
        """What operators have told ANRE of failed tenders."""
        return await root_page(info, TenderReport, first, after)


@output
class TenderMutations:
    """Network operators' tenders."""

    @resolver
    async def congestion_tender_announce(
        self, info: Info, input: Input[CongestionTenderAnnounceInput]
    ) -> TenderPayload:
        """Operator: announces a short-term tender for energy against congestion."""
        return await mutate(info, announcements.announce_congestion_tender, input, TenderPayload)

    @resolver
    async def reservation_tender_announce(
        self, info: Info, input: Input[ReservationTenderAnnounceInput]
    ) -> TenderPayload:
        """Operator: announces a long-term reservation of capacity."""
        return await mutate(info, announcements.announce_reservation_tender, input, TenderPayload)

    @resolver
    async def reactive_tender_announce(
        self, info: Info, input: Input[ReactiveTenderAnnounceInput]
    ) -> TenderPayload:
        """Operator: announces a tender for reactive energy."""
        return await mutate(info, announcements.announce_reactive_tender, input, TenderPayload)

    @resolver
    async def tender_offers_submit(self, info: Info, input: Input[TenderOffersSubmitInput]) -> ReceiptPayload:
        """Provider: makes, replaces or withdraws sealed offers."""
        return await mutate(info, offers.submit_tender_offers, input, ReceiptPayload)

    @resolver
    async def tender_select(self, info: Info, input: Input[TenderSelectInput]) -> TenderPayload:
        """Operator: commits a selection. Each offer taken becomes a contract."""
        return await mutate(info, selection.select_offers, input, TenderPayload)

    @resolver
    async def tender_cancel(self, info: Info, input: Input[TenderCancelInput]) -> TenderPayload:
        """Operator: cancels the lots that it has not selected."""
        return await mutate(info, announcements.cancel_tender, input, TenderPayload)

    @resolver
    async def tender_failure_report(
        self, info: Info, input: Input[TenderFailureReportInput]
    ) -> TenderReportPayload:
        """Operator: tells ANRE of a reservation tender that drew no offer."""
        return await mutate(info, failures.report_failed_tender, input, TenderReportPayload)

    @resolver
    async def tender_repeat(self, info: Info, input: Input[TenderRepeatInput]) -> TenderPayload:
        """Operator: repeats it with higher caps."""
        return await mutate(info, failures.repeat_tender, input, TenderPayload)

    @resolver
    async def tender_abandon(self, info: Info, input: Input[TenderInput]) -> TenderPayload:
        """Operator: gives it up."""
        return await mutate(info, failures.abandon_tender, input, TenderPayload)
