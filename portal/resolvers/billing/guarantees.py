"""Guarantees and default."""

from typing import Annotated

import strawberry

from portal.resolvers.base.filters import ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, root_page
from portal.schema.billing.guarantees import (
    DefaultNotice,
    DefaultNoticeIssueInput,
    DefaultNoticeLiftInput,
    DefaultNoticePayload,
    Guarantee,
    GuaranteeDrawInput,
    GuaranteePayload,
    GuaranteeRecordInput,
    GuaranteeReleaseInput,
    GuaranteeRequireInput,
    GuaranteeRequirementPayload,
    InvoiceSetOffInput,
    PaymentStanding,
)
from portal.schema.billing.invoices import PaymentPayload
from portal.services.billing import credit_status, defaults, guarantees


@output
class GuaranteeQueries:
    """Guarantees."""

    @resolver
    async def guarantees(
        self, info: Info, party_id: ForParty = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Guarantee]:
        """Guarantees, the expired and released ones too."""
        return await root_page(info, Guarantee, first, after, *of_party("party_id", party_id))

    @resolver
    async def default_notices(
        self, info: Info, party_id: ForParty = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[DefaultNotice]:
        """What the TSO has noted against parties."""
        return await root_page(info, DefaultNotice, first, after, *of_party("party_id", party_id))

    @resolver
    async def payment_standing(
        self, info: Info, party_id: Annotated[strawberry.ID | None, argument("By default, your own.")] = None
    ) -> PaymentStanding:
        """A party's guarantees and arrears, and whether it is in default."""
        return PaymentStanding.of(await info.context.read(credit_status.read_standing, party_id))


@output
class GuaranteeMutations:
    """Guarantees."""

    @resolver
    async def guarantee_require(
        self, info: Info, input: Input[GuaranteeRequireInput]
    ) -> GuaranteeRequirementPayload:
        """TSO: sets, raises or lowers the guarantee that a party must lodge."""
        return await mutate(info, guarantees.require_guarantee, input, GuaranteeRequirementPayload)

    @resolver
    async def guarantee_record(self, info: Info, input: Input[GuaranteeRecordInput]) -> GuaranteePayload:
        """TSO: records a guarantee or a top-up."""
        return await mutate(info, guarantees.record_guarantee, input, GuaranteePayload)

    @resolver
    async def guarantee_draw(self, info: Info, input: Input[GuaranteeDrawInput]) -> PaymentPayload:
        """TSO: pays an overdue invoice, or any of a party in default, from that party's guarantee."""
        return await mutate(info, guarantees.draw_guarantee, input, PaymentPayload)

    @resolver
    async def guarantee_release(self, info: Info, input: Input[GuaranteeReleaseInput]) -> GuaranteePayload:
        """TSO: gives back a guarantee that the party can do without."""
        return await mutate(info, guarantees.release_guarantee, input, GuaranteePayload)

    @resolver
    async def default_notice_issue(
        self, info: Info, input: Input[DefaultNoticeIssueInput]
    ) -> DefaultNoticePayload:
        """TSO: notes a bankruptcy or a lost licence, or blocks its payments to a party in default."""
        return await mutate(info, defaults.issue_notice, input, DefaultNoticePayload)

    @resolver
    async def default_notice_lift(
        self, info: Info, input: Input[DefaultNoticeLiftInput]
    ) -> DefaultNoticePayload:
        """TSO: lifts such a notice."""
        return await mutate(info, defaults.lift_notice, input, DefaultNoticePayload)

    @resolver
    async def invoice_set_off(self, info: Info, input: Input[InvoiceSetOffInput]) -> PaymentPayload:
        """TSO: pays what a party in default owes from what that party is owed."""
        return await mutate(info, defaults.set_off, input, PaymentPayload)
