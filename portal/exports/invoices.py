"""An invoice as it was issued. Payments do not change it: they are on the sheet."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from sqlmodel import col, select

from portal.core.i18n import Text, msg
from portal.core.quantities import trimmed
from portal.exports.parts import IN_LEI, Field, tabulate
from portal.formats.reports.model import Fact, Kind, Report
from portal.market.billing.addresses import COUNTRY
from portal.market.billing.invoices import InvoiceKind, SheetCategory
from portal.schema.base.labels import label_of
from portal.services.base.calls import Call
from portal.services.base.visibility import visible
from portal.store.accounts.tax_details import TaxDetails
from portal.store.billing.invoices import Invoice, InvoiceLine
from portal.store.settlement.notes import Note

OF_CAPACITY = (SheetCategory.CAPACITY, SheetCategory.CAPACITY_PENALTIES, SheetCategory.RESERVATION)
_QUANTITIES = {
    **dict.fromkeys(OF_CAPACITY, msg("Quantity (MW × h)")),
    SheetCategory.REACTIVE: msg("Quantity (MVArh)"),
}


def invoice_report(call: Call, invoice: Invoice) -> Report:
    quantity = _QUANTITIES.get(invoice.category, msg("Quantity (MWh)"))
    fields = [
        Field(msg("For"), lambda line: description(invoice, line)),
        Field(quantity, lambda line: line.mwh or None, Kind.ENERGY),
        Field(msg("Amount before VAT"), attrgetter("amount"), Kind.MONEY),
    ]
    # The category already says that it is for interest.
    kind = InvoiceKind.ORIGINAL if invoice.kind is InvoiceKind.INTEREST else invoice.kind
    return Report(
        name=f"{invoice.number} {invoice.issuer_name}",
        title=msg("{document}: {subject}", document=label_of(kind), subject=label_of(invoice.category)),
        subtitle=f"{invoice.number} · {invoice.issuer_name}",
        dated=invoice.issued_at,
        facts=[
            _party(call, invoice, "issuer", msg("Supplier")),
            _party(call, invoice, "recipient", msg("Customer")),
            [
                Fact(msg("Number"), invoice.number),
                Fact(msg("Issued on"), invoice.issued_on),
                Fact(msg("Due on"), invoice.due_on),
            ],
            list(grounds(call, invoice)),
        ],
        totals=[
            Fact(msg("Amount before VAT"), invoice.net),
            Fact(msg("VAT at {percent}%", percent=trimmed(invoice.vat_rate * 100)), invoice.vat),
            Fact(msg("Total"), invoice.total),
        ],
        tables=[tabulate("lines", msg("Items"), lines_of(call, invoice), fields)],
        remarks=list(_remarks(invoice)),
    )


def lines_of(call: Call, invoice: Invoice) -> Sequence[InvoiceLine]:
    query = select(InvoiceLine).filter_by(invoice_id=invoice.id).order_by(col(InvoiceLine.id))
    return call.session.exec(query.where(visible(call.caller, InvoiceLine, call.now))).all()


def _party(call: Call, invoice: Invoice, role: str, title: Text) -> list[Fact]:
    labels = {"name": title, "cui": msg("Tax code"), "eic": msg("EIC"), "iban": msg("IBAN")}
    facts = [(label, getattr(invoice, f"{role}_{name}")) for name, label in labels.items()]
    # Only the details of its own day, so that filling them in later changes no file that was handed out.
    if details_id := getattr(invoice, f"{role}_details_id"):
        details = call.get(TaxDetails, details_id)
        abroad = None if details.address.country == COUNTRY else details.country
        address = ", ".join(
            filter(None, (details.street, details.city, details.county, details.postal_code, abroad))
        )
        facts += [(msg("VAT id"), details.vat_id), (msg("Postal address"), address)]
    return [Fact(label, value) for label, value in facts if value]


def grounds(call: Call, invoice: Invoice) -> Iterator[Fact]:
    yield Fact(msg("Delivery month"), invoice.month)
    yield Fact(msg("Note"), call.get(Note, invoice.note_id).number)
    if invoice.original_id:
        yield Fact(msg("Corrects"), call.get(Invoice, invoice.original_id).number)
    if invoice.interest_on_id:
        yield Fact(msg("Interest on"), call.get(Invoice, invoice.interest_on_id).number)


def description(invoice: Invoice, line: InvoiceLine) -> list[Text]:
    parts = [label_of(each) for each in (invoice.category, line.direction) if each]
    return [*parts, msg("delivered free of charge")] if line.free_delivery else parts


def _remarks(invoice: Invoice) -> Iterator[Text]:
    if invoice.reverse_charged:
        yield msg("Reverse charge: the customer accounts for the VAT.")
    if invoice.total < 0:
        yield msg("The supplier owes this amount to the customer.")
    yield IN_LEI
