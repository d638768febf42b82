"""An invoice as its issuer sends it to the tax authority, which reads Romanian."""

from collections.abc import Iterator
from functools import reduce

from portal.core.errors import Code, refusal
from portal.core.files import File
from portal.core.i18n import Language, localise, msg
from portal.exports.invoices import OF_CAPACITY, description, grounds, lines_of
from portal.formats.billing.e_invoices import EInvoice, Line, Trader, Unit, VatCategory, write_e_invoice
from portal.market.billing.invoices import SheetCategory, is_at_negative_price
from portal.services.base.calls import Call
from portal.services.billing.invoice_parties import Stated, parties_of
from portal.store.billing.invoices import Invoice


def e_invoice_file(call: Call, invoice: Invoice) -> File:
    (parties,) = parties_of(call, [invoice])
    if parties.gaps:
        together = reduce(lambda one, other: msg("{one} {other}", one=one, other=other), parties.gaps)
        raise refusal(Code.CONFLICT, msg("This invoice has no e-Factura yet. {gaps}", gaps=together))
    original = call.get(Invoice, invoice.original_id) if invoice.original_id else None
    document = EInvoice(
        number=invoice.number,
        issued_on=invoice.issued_on,
        due_on=invoice.due_on,
        period=None if invoice.interest_on_id else invoice.month,
        remarks=[
            f"{_in_romanian(fact.label)}: {_in_romanian(fact.value)}" for fact in grounds(call, invoice)
        ],
        corrects=(original.number, original.issued_on) if original else None,
        seller=_trader(parties.issuer, invoice.issuer_cui, invoice.issuer_iban),
        buyer=_trader(parties.recipient, invoice.recipient_cui, invoice.recipient_iban),
        vat_category=_vat_category(invoice),
        vat_rate=invoice.vat_rate,
        net=invoice.net,
        vat=invoice.vat,
        lines=list(_lines(call, invoice)),
    )
    return File(f"{invoice.number} {invoice.issuer_name}.xml", write_e_invoice(document))


def _trader(stated: Stated, cui: str, iban: str | None) -> Trader:
    assert stated.address
    return Trader(name=stated.name, cui=cui, vat_id=stated.vat_id, address=stated.address, iban=iban)


def _vat_category(invoice: Invoice) -> VatCategory:
    if invoice.reverse_charged:
        return VatCategory.REVERSE_CHARGE
    return VatCategory.STANDARD if invoice.vat_rate else VatCategory.OUTSIDE_SCOPE


def _lines(call: Call, invoice: Invoice) -> Iterator[Line]:
    unit = Unit.MVARH if invoice.category is SheetCategory.REACTIVE else Unit.MWH
    for line in lines_of(call, invoice):
        words = description(invoice, line)
        if line.amount and is_at_negative_price(invoice.category, line.direction, invoice.side):
            words.append(msg("at a negative price"))
        # The list of units has no hour of a megawatt, other than the MWh.
        name = _in_romanian(words) + (" (MW × h)" if invoice.category in OF_CAPACITY else "")
        yield Line(name=name, quantity=line.mwh, unit=unit, amount=line.amount)


def _in_romanian(value: object) -> str:
    return localise(value, Language.RO)
