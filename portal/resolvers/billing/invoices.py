"""Invoices and payments."""

import operator
from typing import Annotated

import strawberry

from portal.core.intervals import day_of
from portal.resolvers.base.filters import ForMonth, ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.accounts.parties import OrganisationPayload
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
    linked_to,
    root_page,
    where,
)
from portal.schema.billing.invoices import (
    Invoice,
    InvoiceStatus,
    InvoicingPayload,
    NoteInvoiceInput,
    Payment,
    PaymentPayload,
    PaymentRecordInput,
    PaymentReverseInput,
    ReverseChargeSetInput,
)
from portal.services.base.listing import Filter
from portal.services.billing import invoices, payments
from portal.services.billing.invoice_book import is_unpaid
from portal.store.settlement.notes import Note


def _with_status(status: InvoiceStatus | None, info: Info) -> list[Filter]:
    if status is None:
        return []
    unpaid = Filter(
        "id", lambda _, wanted: is_unpaid() if wanted else ~is_unpaid(), status is not InvoiceStatus.PAID
    )
    test = operator.lt if status is InvoiceStatus.OVERDUE else operator.ge
    return [unpaid, Filter("due_on", test, day_of(info.context.now))] if unpaid.value else [unpaid]


@output
class InvoiceQueries:
    """Invoices."""

    @resolver
    async def invoice(self, info: Info, id: Id) -> Invoice | None:
        """One invoice or credit note."""
        return await by_id(info, Invoice, id)

    @resolver
    async def invoices(
        self,
        info: Info,
        month: ForMonth = None,
        party_id: ForParty = None,
        note_id: Annotated[strawberry.ID | None, argument("Only for this version of a note.")] = None,
        status: Annotated[InvoiceStatus | None, argument("Only those that stand so today.")] = None,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Invoice]:
        """Invoices and credit notes, issued and received."""
        filters = where(month=month) + of_party("party_id", party_id) + linked_to(Note, "note_id", note_id)
        return await root_page(
            info, Invoice, first, after, *filters, *_with_status(status, info), newest_first=newest_first
        )

    @resolver
    async def payments(
        self, info: Info, party_id: ForParty = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Payment]:
        """Payments in both directions, and their reversals."""
        return await root_page(info, Payment, first, after, *of_party("party_id", party_id))


@output
class InvoiceMutations:
    """Invoices."""

    @resolver
    async def note_invoice(self, info: Info, input: Input[NoteInvoiceInput]) -> InvoicingPayload:
        """Either party or the settlement operator: invoices a note, unless the portal has already."""
        return await mutate(info, invoices.invoice_note, input, InvoicingPayload)

    @resolver
    async def payment_record(self, info: Info, input: Input[PaymentRecordInput]) -> PaymentPayload:
        """The operator that pays or is paid: records all or part of a payment. Any interest is invoiced."""
        return await mutate(info, payments.record_payment, input, PaymentPayload)

    @resolver
    async def payment_reverse(self, info: Info, input: Input[PaymentReverseInput]) -> PaymentPayload:
        """The same operator: undoes a payment by a new entry, and credits the interest invoiced on it."""
        return await mutate(info, payments.reverse_payment, input, PaymentPayload)

    @resolver
    async def reverse_charge_set(
        self, info: Info, input: Input[ReverseChargeSetInput]
    ) -> OrganisationPayload:
        """TSO: marks an organisation as reverse-charged, or not."""
        return await mutate(info, invoices.set_reverse_charge, input, OrganisationPayload)
