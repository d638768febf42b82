"""An invoice as Romania's e-Factura takes it: UBL 2.1, under EN 16931 and the national profile RO_CIUS."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import count

from lxml import etree

from portal.core.intervals import Month
from portal.core.quantities import MONEY, ONE, format_decimal, round_to, trimmed
from portal.formats.xml_documents import fit_for_xml
from portal.market.base.terms import Currency
from portal.market.billing.addresses import BUCHAREST, COUNTRY, Address

_PROFILE = "urn:cen.eu:en16931:2017#compliant#urn:efactura.mfinante.ro:CIUS-RO:1.0.1"
_UBL = "urn:oasis:names:specification:ubl:schema:xsd:"
_CAC, _CBC = f"{_UBL}CommonAggregateComponents-2", f"{_UBL}CommonBasicComponents-2"
_INVOICE, _CREDIT_NOTE = "380", "381"
_TRANSFER, _UNSTATED_MEANS = "30", "1"


class VatCategory(StrEnum):
    STANDARD = "S"
    REVERSE_CHARGE = "AE"
    OUTSIDE_SCOPE = "O"


class Unit(StrEnum):
    """By their codes in UN/ECE Recommendation 20."""

    MWH = "MWH"
    MVARH = "MAH"
    ONE = "C62"


# The Fiscal Code prescribes the words for a reverse charge, so these are in no catalogue.
_EXEMPTIONS = {
    VatCategory.REVERSE_CHARGE: ("VATEX-EU-AE", "Taxare inversă"),
    VatCategory.OUTSIDE_SCOPE: ("VATEX-EU-O", "În afara sferei de aplicare a TVA"),
}


@dataclass(frozen=True, kw_only=True)
class Trader:
    name: str
    cui: str
    vat_id: str | None
    address: Address
    iban: str | None


@dataclass(frozen=True, kw_only=True)
class Line:
    name: str
    quantity: Decimal
    unit: Unit
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class EInvoice:
    """A credit note's amounts are negative here, as in the books."""

    number: str
    issued_on: date
    due_on: date
    period: Month | None
    remarks: Sequence[str]
    corrects: tuple[str, date] | None
    seller: Trader
    buyer: Trader
    vat_category: VatCategory
    vat_rate: Decimal
    net: Decimal
    vat: Decimal
    lines: Sequence[Line]

    @property
    def is_credit_note(self) -> bool:
        return self.net < 0

    def stated(self, value: Decimal) -> Decimal:
        """UBL's credit note states what is credited, so its signs are the other way round."""
        return -value if self.is_credit_note else value


_Part = etree._Element | None


def write_e_invoice(invoice: EInvoice) -> bytes:
    kind = "CreditNote" if invoice.is_credit_note else "Invoice"
    namespaces = {None: f"{_UBL}{kind}-2", "cac": _CAC, "cbc": _CBC}
    root = etree.Element(f"{{{namespaces[None]}}}{kind}", nsmap=namespaces)  # type: ignore[arg-type]
    parts = [
        *_heading(invoice),
        _group("AccountingSupplierParty", _party(invoice.seller, invoice.vat_category, is_seller=True)),
        _group("AccountingCustomerParty", _party(invoice.buyer, invoice.vat_category, is_seller=False)),
        *_payment(invoice),
        *_totals(invoice),
        *(_line(invoice, number, line) for number, line in enumerate(invoice.lines, 1)),
    ]
    root.extend(each for each in parts if each is not None)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _heading(invoice: EInvoice) -> Iterator[_Part]:
    yield _value("CustomizationID", _PROFILE)
    yield _value("ID", invoice.number)
    yield _value("IssueDate", invoice.issued_on)
    if invoice.is_credit_note:
        yield _value("CreditNoteTypeCode", _CREDIT_NOTE)
    else:
        yield _value("DueDate", invoice.due_on)
        # Also for a regularisation: 384 would replace the first invoice, where this adds to it.
        yield _value("InvoiceTypeCode", _INVOICE)
    yield from (_value("Note", remark) for remark in invoice.remarks)
    yield _value("DocumentCurrencyCode", Currency.RON)
    if month := invoice.period:
        yield _group("InvoicePeriod", _value("StartDate", month.days[0]), _value("EndDate", month.days[-1]))
    if invoice.corrects:
        number, day = invoice.corrects
        first = _group("InvoiceDocumentReference", _value("ID", number), _value("IssueDate", day))
        yield _group("BillingReference", first)


def _party(trader: Trader, category: VatCategory, *, is_seller: bool) -> _Part:
    address = trader.address
    is_sector = (address.country, address.county) == (COUNTRY, BUCHAREST)
    city = address.city.upper().replace(" ", "") if is_sector else address.city
    # EN 16931 allows no VAT id on what is outside VAT, and another tax number only for the seller.
    if trader.vat_id and category is not VatCategory.OUTSIDE_SCOPE:
        registration = _group("PartyTaxScheme", _value("CompanyID", trader.vat_id), _scheme("VAT"))
    elif is_seller:
        registration = _group("PartyTaxScheme", _value("CompanyID", trader.cui), _scheme("TAX"))
    else:
        registration = None
    return _group(
        "Party",
        _group(
            "PostalAddress",
            _value("StreetName", address.street),
            _value("CityName", city),
            _value("PostalZone", address.postal_code),
            _value("CountrySubentity", address.county or None),
            _group("Country", _value("IdentificationCode", address.country)),
        ),
        registration,
        _group("PartyLegalEntity", _value("RegistrationName", trader.name), _value("CompanyID", trader.cui)),
    )


def _payment(invoice: EInvoice) -> Iterator[_Part]:
    iban = (invoice.buyer if invoice.is_credit_note else invoice.seller).iban
    yield _group(
        "PaymentMeans",
        _value("PaymentMeansCode", _TRANSFER if iban else _UNSTATED_MEANS),
        _value("PaymentDueDate", invoice.due_on) if invoice.is_credit_note else None,
        _value("PaymentID", invoice.number),
        _group("PayeeFinancialAccount", _value("ID", iban)) if iban else None,
    )


def _totals(invoice: EInvoice) -> Iterator[_Part]:
    net, vat = invoice.stated(invoice.net), invoice.stated(invoice.vat)
    code, reason = _EXEMPTIONS.get(invoice.vat_category, (None, None))
    exemption = _value("TaxExemptionReasonCode", code), _value("TaxExemptionReason", reason)
    category = _tax_category("TaxCategory", invoice, *exemption)
    subtotal = _group("TaxSubtotal", _lei("TaxableAmount", net), _lei("TaxAmount", vat), category)
    yield _group("TaxTotal", _lei("TaxAmount", vat), subtotal)
    yield _group(
        "LegalMonetaryTotal",
        _lei("LineExtensionAmount", net),
        _lei("TaxExclusiveAmount", net),
        _lei("TaxInclusiveAmount", net + vat),
        _lei("PayableAmount", net + vat),
    )


def _line(invoice: EInvoice, number: int, line: Line) -> _Part:
    quantity, unit, amount = invoice.stated(line.quantity), line.unit, invoice.stated(line.amount)
    # No price may be negative. A sum with no quantity of its own sign is therefore one item.
    is_lump_sum = amount and quantity * amount <= 0
    remark = f"Cantitate: {format_decimal(quantity)} {unit.name}" if is_lump_sum and quantity else None
    if is_lump_sum:
        quantity, unit = ONE.copy_sign(amount), Unit.ONE
    kind, measure = ("CreditNote", "Credited") if invoice.is_credit_note else ("Invoice", "Invoiced")
    return _group(
        f"{kind}Line",
        _value("ID", str(number)),
        _value("Note", remark),
        _value(f"{measure}Quantity", quantity, unitCode=unit),
        _lei("LineExtensionAmount", amount),
        _group("Item", _value("Name", line.name), _tax_category("ClassifiedTaxCategory", invoice)),
        _group("Price", _lei("PriceAmount", _average_price(amount, quantity) if amount else amount)),
    )


def _average_price(amount: Decimal, quantity: Decimal) -> Decimal:
    """With just enough decimals that a reader who multiplies gets the amount to the ban."""
    prices = (round_to(amount / quantity, ONE.scaleb(-places)) for places in count(MONEY.places))
    return next(price for price in prices if round_to(price * quantity, MONEY.step) == amount)


def _tax_category(name: str, invoice: EInvoice, *exemption: _Part) -> _Part:
    percent = None if invoice.vat_category is VatCategory.OUTSIDE_SCOPE else trimmed(invoice.vat_rate * 100)
    return _group(
        name, _value("ID", invoice.vat_category), _value("Percent", percent), *exemption, _scheme("VAT")
    )


def _scheme(tax: str) -> _Part:
    return _group("TaxScheme", _value("ID", tax))


def _lei(name: str, amount: Decimal) -> _Part:
    return _value(name, amount, currencyID=Currency.RON)


def _group(name: str, *parts: _Part) -> _Part:
    element = etree.Element(f"{{{_CAC}}}{name}")
    element.extend(each for each in parts if each is not None)
    return element


def _value(name: str, value: str | Decimal | date | None, **attributes: str) -> _Part:
    if value is None:
        return None
    element = etree.Element(f"{{{_CBC}}}{name}", attributes)
    element.text = format_decimal(value) if isinstance(value, Decimal) else fit_for_xml(str(value))
    return element
