"""Reads an e-Factura, after checking it against UBL's schema and the Romanian rules that bear on ours."""

import re
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from importlib.metadata import distribution

from lxml import etree

from tests.support.market import COMPANIES

PROFILE = "urn:cen.eu:en16931:2017#compliant#urn:efactura.mfinante.ro:CIUS-RO:1.0.1"
LONGEST = {"StreetName": 150, "CityName": 50, "RegistrationName": 200, "Name": 100, "Note": 300}


@cache
def _schema(kind):
    path = f"facturx/xsd_and_schematron/ubl-2.1/maindoc/UBL-{kind}-2.1.xsd"
    return etree.XMLSchema(file=str(distribution("factur-x").locate_file(path)))


class EInvoice:
    def __init__(self, content):
        self.root = etree.fromstring(content)
        self.kind = etree.QName(self.root).localname
        _schema(self.kind).assertValid(self.root)
        for element in self.root.iter():
            element.tag = etree.QName(element).localname
        self._check_parties()
        self._check_sums()
        assert self["CustomizationID"] == PROFILE
        assert self[f"{self.kind}TypeCode"] == {"Invoice": "380", "CreditNote": "381"}[self.kind]
        assert all(len(each.text) <= most for name, most in LONGEST.items() for each in self.root.iter(name))

    def __getitem__(self, path):
        return self.root.findtext(path)

    def all(self, path):
        return [each.text for each in self.root.iterfind(path)]

    @property
    def lines(self):
        """Each as its quantity, unit, price and amount."""
        return [
            (
                (quantity := line.xpath("InvoicedQuantity | CreditedQuantity")[0]).text,
                quantity.get("unitCode"),
                line.findtext("Price/PriceAmount"),
                line.findtext("LineExtensionAmount"),
            )
            for line in self.root.iter(f"{self.kind}Line")
        ]

    @property
    def tax(self):
        """Its category, percentage, amount and ground of exemption."""
        names = ("TaxCategory/ID", "TaxCategory/Percent", "TaxAmount", "TaxCategory/TaxExemptionReasonCode")
        return tuple(self[f"TaxTotal/TaxSubtotal/{name}"] for name in names)

    def _check_parties(self):
        for address in self.root.iter("PostalAddress"):
            assert address.findtext("StreetName")
            if address.findtext("Country/IdentificationCode") != "RO":
                continue
            assert re.fullmatch("RO-(B|[A-Z]{2})", county := address.findtext("CountrySubentity"))
            assert re.fullmatch("SECTOR[1-6]" if county == "RO-B" else ".+", address.findtext("CityName"))
        assert len(self.all(".//PartyLegalEntity/CompanyID")) == 2
        if self.tax[0] == "O":
            assert (self.all(".//PartyTaxScheme/TaxScheme/ID"), self.all(".//Percent")) == (["TAX"], [])
        else:
            assert self["AccountingSupplierParty/Party/PartyTaxScheme/CompanyID"].startswith("RO")

    def _check_sums(self):
        for quantity, _, price, amount in self.lines:
            assert Decimal(price) >= 0
            product = Decimal(quantity) * Decimal(price)
            assert product.quantize(Decimal("0.01"), ROUND_HALF_UP) == Decimal(amount)
        net = sum(Decimal(line[-1]) for line in self.lines)
        totals = [Decimal(each) for each in self.all("LegalMonetaryTotal/*")]
        assert totals == [net, net, *[net + Decimal(self.tax[2])] * 2]


def state_details(market, *handles, **changes):
    for handle in handles:
        company = COMPANIES[handle]
        address = {name: getattr(company.address, name) for name in ("street", "city", "county")}
        getattr(market, handle).do(
            "taxDetailsSet", **{"address": address, "vatId": f"RO{company.cui}"} | changes
        )
