"""Invoices, their payments and their interest."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.core.quantities import ZERO, trimmed
from portal.engine.explanations import explain
from portal.market.base.terms import Direction
from portal.market.billing import interest as calculated
from portal.market.billing.interest import InterestCase
from portal.market.billing.invoices import InvoiceKind, SheetCategory
from portal.schema.accounts.parties import Party, party
from portal.schema.accounts.tax_details import Address
from portal.schema.base.context import Context, Info
from portal.schema.base.errors import Payload
from portal.schema.base.explanations import Explanation
from portal.schema.base.exports import DOWNLOADS, download_url
from portal.schema.base.fields import View, computed, field, input_type, output, resolver
from portal.schema.base.inputs import Creation
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, backlink, children, link
from portal.schema.billing.guarantees import Guarantee
from portal.schema.review.rules import Edition, deciding_edition
from portal.schema.settlement.notes import Note
from portal.services.base.listing import Listing
from portal.services.billing import interest
from portal.services.billing.invoice_parties import InvoiceParties, Stated, parties_by_id
from portal.store.billing import guarantees
from portal.store.billing import invoices as stored
from portal.store.billing.invoices import PaymentMethod
from portal.store.settlement import notes


class InvoiceStatus(StrEnum):
    OPEN = "open"
    OVERDUE = "overdue"
    PAID = "paid"


publish(
    "The kinds of invoice.",
    {
        InvoiceKind.ORIGINAL: msg("invoice"),
        InvoiceKind.REGULARISATION: msg("regularisation invoice"),
        InvoiceKind.CREDIT_NOTE: msg("credit note"),
        InvoiceKind.INTEREST: msg("invoice for late interest"),
    },
)
publish(
    "Whether anything is outstanding on an invoice.",
    {
        InvoiceStatus.OPEN: msg("to be paid"),
        InvoiceStatus.OVERDUE: msg("unpaid after its due date"),
        InvoiceStatus.PAID: msg("paid in full"),
    },
)
publish(
    "How an invoice was paid.",
    {
        PaymentMethod.BANK: msg("through the bank"),
        PaymentMethod.GUARANTEE: msg("from a guarantee"),
        PaymentMethod.SET_OFF: msg("by set-off"),
        PaymentMethod.CREDIT: msg("cancelled by a credit note"),
    },
)
publish(
    "Why interest is owed.",
    {
        InterestCase.LATE_PAYMENT: msg("not paid by the due date"),
        InterestCase.UNDERPAYMENT: msg("a dispute showed that too little was invoiced"),
        InterestCase.OVERPAYMENT: msg("a dispute showed that too much was paid"),
    },
)


@dataclass(frozen=True)
class _Named:
    invoice_id: int
    role: str
    party_id: int
    name: str
    cui: str
    eic: str | None
    iban: str | None

    async def stated(self, context: Context) -> Stated:
        parties = await _parties(self.invoice_id, context)
        return parties.issuer if self.role == "issuer" else parties.recipient


async def _parties(invoice_id: int, context: Context) -> InvoiceParties:
    return await context.batched(parties_by_id, invoice_id, parties_by_id)


@output
class InvoiceParty(View[_Named]):
    """An organisation as it was named when the invoice was issued."""

    party: Party = party("party_id", "The organisation today.")
    name: str = field("Its legal name.")
    cui: str = field("Its Romanian tax number.")
    eic: str | None = field("Its energy identification code.")
    iban: str | None = field("Its bank account.")

    @resolver
    async def address(self, info: Info) -> Address | None:
        """If it had none then, the first that it has stated since."""
        return Address.maybe((await self.source.stated(info.context)).address)

    @resolver
    async def vat_id(self, info: Info) -> str | None:
        """If it had none then and the invoice needs one, the first that it has stated since."""
        return (await self.source.stated(info.context)).vat_id


def _named(invoice: stored.Invoice, role: str) -> InvoiceParty:
    details = (getattr(invoice, f"{role}_{name}") for name in ("id", "name", "cui", "eic", "iban"))
    return InvoiceParty.of(_Named(invoice.id, role, *details))


@output
class InvoiceLine(Record[stored.InvoiceLine]):
    """A sum of the note's lines. On a correction, the difference from what was invoiced before."""

    direction: Direction | None = field("The direction of the energy or capacity.")
    free_delivery: bool = field(
        "Energy at a negative price, which its buyer charges for on the other invoice."
    )
    mwh: Decimal = field("For capacity, MW × hours. Zero for interest.")
    amount: Decimal = field("In lei, before VAT.")


@output
class Interest(View[calculated.Accrual]):
    """Late interest on one part of an invoice."""

    case: InterestCase = field("Why it is owed.")
    principal: Decimal = field("The part, in lei.")
    principal_paid: bool = field("If so, the interest has been invoiced. If not, it is still growing.")
    first_day: date = field("The first day that bears interest.")
    last_day: date = field("The day before the payment, or else yesterday.")
    days: int = field("How many days that is.")
    amount: Decimal = field("In lei.")
    explanation: Explanation = computed(
        lambda own, _: Explanation.of(explain(own.edition, calculated.RULE, **own.inputs)),
        "The amount's formula, inputs and articles.",
    )


async def _outstanding(invoice: stored.Invoice, context: Context) -> Decimal:
    paid: Decimal | None = await context.aggregate(
        Listing(stored.Payment, parent="invoice_id"), invoice.id, "amount"
    )
    return abs(invoice.total) - (paid or ZERO)


@output
class Invoice(Record[stored.Invoice]):
    """For one category and side of a note. It is never edited, and a credit note's amounts are negative."""

    number: str = field("From its issuer's own sequence, which has no gaps.")
    kind: InvoiceKind = field("What kind it is.")
    category: SheetCategory = field("What it is for, and the sheet that follows it.")
    month: Month = field("The delivery month.")
    note: Note | None = link(notes.Note, "note_id", "The version of the note. Null if you may not read it.")
    issuer: InvoiceParty = computed(lambda own, _: _named(own, "issuer"), "The creditor.")
    recipient: InvoiceParty = computed(lambda own, _: _named(own, "recipient"), "The debtor.")
    payer: Party = party("payer_id", "The recipient or, for a credit note, the issuer.")
    issued_at: datetime = field("When both parties could first read it.")
    issued_on: date = field("Its date.")
    due_on: date = field("The last day to pay it, even if its note is in dispute.")
    net: Decimal = field("In lei, before VAT.")
    vat_rate: Decimal = computed(lambda own, _: trimmed(own.vat_rate), "A fraction, such as 0.21.")
    reverse_charged: bool = field("Whether the recipient accounts for the VAT.")
    vat: Decimal = field("In lei.")
    total: Decimal = field("In lei, with VAT.")
    outstanding: Decimal = computed(_outstanding, "What the payer has yet to pay, in lei. Never negative.")
    edition: Edition = deciding_edition("The note's edition, which sets the due date and the interest.")
    download_url: str = download_url()
    original: Invoice | None = link(
        stored.Invoice, "original_id", "The first invoice that this one corrects."
    )
    interest_on: Invoice | None = link(
        stored.Invoice, "interest_on_id", "The invoice whose interest this is."
    )
    lines: Connection[InvoiceLine] = children(stored.InvoiceLine, "invoice_id", "What it adds up.")
    payments: Connection[Payment] = children(
        stored.Payment, "invoice_id", "Its payments and their reversals."
    )

    @resolver
    async def e_invoice_url(self, info: Info) -> str | None:
        """Its e-Factura XML, null while it has gaps. A path on this server: GET it with your API key."""
        parties = await _parties(self.source.id, info.context)
        return None if parties.gaps else f"{DOWNLOADS}/{self.source.public_id}.xml"

    @resolver
    async def e_invoice_gaps(self, info: Info) -> list[str]:
        """What its parties must fill in, with `taxDetailsSet`, before it has an e-Factura."""
        return [
            gap.render(info.context.language) for gap in (await _parties(self.source.id, info.context)).gaps
        ]

    @resolver
    async def status(self, info: Info) -> InvoiceStatus:
        """Where it stands today."""
        if not await _outstanding(self.source, info.context):
            return InvoiceStatus.PAID
        return InvoiceStatus.OVERDUE if day_of(info.context.now) > self.source.due_on else InvoiceStatus.OPEN

    @resolver
    async def interest(self, info: Info) -> list[Interest]:
        """For each payment that bears interest, and for the rest if it were paid today."""
        return Interest.each(await info.context.batched(interest.accrued, self.source.id, interest.accrued))


@output
class Payment(Record[stored.Payment]):
    """Lowers what is outstanding on an invoice or credit note. It is never edited, only reversed."""

    invoice: Invoice = link(stored.Invoice, "invoice_id", "What it pays.")
    method: PaymentMethod = field("How.")
    amount: Decimal = field("In lei. A reversal's is negative.")
    paid_on: date = field("The day it reached or left the operator's bank account.")
    reference: str = field("The bank's reference, the other invoice's number, or the reason for a reversal.")
    recorded_at: datetime = field("When it was recorded.")
    guarantee: Guarantee | None = link(guarantees.Guarantee, "guarantee_id", "The guarantee that was drawn.")
    reverses: Payment | None = link(stored.Payment, "reverses_id", "The payment that this one undoes.")
    reversed_by: Payment | None = backlink(stored.Payment, "reverses_id", "The reversal that undid it.")


@output
class Invoicing(Record[stored.Invoicing]):
    """The invoicing of one version of a note."""

    opens_at: datetime = field("The start of the day on which it is invoiced.")
    done_at: datetime | None = field("When it was. Null for good if the note was corrected first.")

    @resolver
    async def invoices(self, info: Info) -> list[Invoice]:
        """One for each category and side that has anything to invoice."""
        issued = await info.context.rows(Listing(stored.Invoice, parent="note_id"), self.source.note_id)
        return Invoice.each(each for each in issued if not each.interest_on_id)


@input_type
class NoteInvoiceInput:
    """A note whose invoice day has come."""

    note_id: strawberry.ID = field("Its current version.")


@input_type
class PaymentRecordInput(Creation):
    """A line of the operator's bank statement."""

    invoice_id: strawberry.ID = field("The invoice or credit note.")
    amount: Decimal = field("In lei, at most what is outstanding.")
    paid_on: date = field("The day it reached or left the account.")
    reference: str = field("The bank's reference.")


@input_type
class PaymentReverseInput(Creation):
    """A payment that was recorded by mistake."""

    payment_id: strawberry.ID = field("The payment.")
    reason: str = field("Shown to both parties.")


@input_type
class ReverseChargeSetInput:
    """Who accounts for the VAT on the invoices that an organisation receives from now on."""

    party_id: strawberry.ID = field("The organisation.")
    reverse_charged: bool = field("True if it does so itself.")


@output
class InvoicingPayload(Payload):
    """The invoices, or why there are none yet."""

    invoicing: Invoicing | None = field("Null if refused.")


@output
class PaymentPayload(Payload):
    """The payment, or why it was refused."""

    payment: Payment | None = field("Null if refused.")
