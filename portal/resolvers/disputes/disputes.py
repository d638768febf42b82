"""Disputes."""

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
    by_id,
    root_page,
    where,
)
from portal.schema.disputes.disputes import (
    Dispute,
    DisputeAcceptInput,
    DisputeInformationProvideInput,
    DisputeInformationRequestInput,
    DisputeOpenInput,
    DisputePayload,
    DisputeRejectInput,
    DisputeWithdrawInput,
)
from portal.services.disputes import decisions, disputes
from portal.store.disputes.disputes import DisputeStatus, DisputeSubject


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
        subject: Annotated[DisputeSubject | None, argument("Only those on this kind of document.")] = None,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Dispute]:
        """Disputes on confirmations, auction results and notes."""
        return await root_page(
            info, Dispute, first, after, *where(status=status, subject=subject), newest_first=newest_first
        )


@output
class DisputeMutations:
    """Disputes."""

    @resolver
    async def dispute_open(self, info: Info, input: Input[DisputeOpenInput]) -> DisputePayload:
        """Provider or balance responsible party: contests a document, or one line of it."""
        return await mutate(info, disputes.open_dispute, input, DisputePayload)

    @resolver
    async def dispute_information_request(
        self, info: Info, input: Input[DisputeInformationRequestInput]
    ) -> DisputePayload:
        """Issuer: asks the party for more. With no reply it may reject the dispute, and its term runs on."""
        return await mutate(info, disputes.request_information, input, DisputePayload)

    @resolver
    async def dispute_information_provide(
        self, info: Info, input: Input[DisputeInformationProvideInput]
    ) -> DisputePayload:
        """Party: adds information or evidence."""
        return await mutate(info, disputes.provide_information, input, DisputePayload)

    @resolver
    async def dispute_withdraw(self, info: Info, input: Input[DisputeWithdrawInput]) -> DisputePayload:
        """Party: withdraws its dispute."""
        return await mutate(info, disputes.withdraw_dispute, input, DisputePayload)

    @resolver
    async def dispute_accept(self, info: Info, input: Input[DisputeAcceptInput]) -> DisputePayload:
        """Issuer: corrects the figures, and issues the document anew. Refused if nothing would change."""
        return await mutate(info, decisions.accept_dispute, input, DisputePayload)

    @resolver
    async def dispute_reject(self, info: Info, input: Input[DisputeRejectInput]) -> DisputePayload:
        """Issuer: rejects a dispute, with its reasons."""
        return await mutate(info, decisions.reject_dispute, input, DisputePayload)
