import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from portal.core.i18n import Language
from portal.exports.downloads import download
from portal.services.base.access import Caller
from portal.services.billing.reconciliation import discrepancies
from portal.store.accounts.tax_details import TaxDetails
from portal.store.billing.invoices import Invoice
from tests.support.api import refusal
from tests.support.market import COMPANIES
from tests.support.reports import csv_rows, facts, fetched
from tests.support.topics.e_invoices import EInvoice, state_details
from tests.support.topics.invoices import invoice, pay, rows

SELLER, BUYER = "AccountingSupplierParty/Party/", "AccountingCustomerParty/Party/"
PROVIDER, TSO = COMPANIES["provider"], COMPANIES["tso"]
MOVED = {
    "street": "Strada <Nouă> & 2",
    "city": "București, sectorul 6",
    "county": "B",
    "postalCode": "060001",
}


def content(market, invoice_id, who="provider"):
    client = getattr(market, who)
    return fetched(client, client.get(f'invoice(id: "{invoice_id}") {{ eInvoiceUrl }}')["eInvoiceUrl"])


def read(market, invoice_id):
    return EInvoice(content(market, invoice_id))


def test_an_invoice_its_corrections_and_its_interest_state_what_the_books_do(market):
    state_details(market, "provider", "tso")
    (first,) = invoice(market, "2024-07-02", "receivable 1000 up 3")
    document = read(market, first)
    assert [document[name] for name in ("ID", "IssueDate", "DueDate")] == [
        "PE1-000001",
        "2024-07-03",
        "2024-07-12",
    ]
    assert document.all("InvoicePeriod/*") == ["2024-06-01", "2024-06-30"]
    assert (document.lines, document.tax) == (
        [("3.000", "MWH", "333.333", "1000.00")],
        ("S", "19", "190.00", None),
    )
    assert document.all(".//PartyTaxScheme/CompanyID") == [f"RO{PROVIDER.cui}", f"RO{TSO.cui}"]
    assert (document[f"{BUYER}PostalAddress/CityName"], document[".//PayeeFinancialAccount/ID"]) == (
        "SECTOR3",
        PROVIDER.iban,
    )

    # Ten days from Monday 15 July, at 0.01% of 1,190 lei.
    pay(market, first, "1190", "2024-07-25")
    interest = read(market, rows(market, "id")[-1][0])
    assert (interest.lines, interest.tax) == (
        [("1", "C62", "1.19", "1.19")],
        ("O", None, "0.00", "VATEX-EU-O"),
    )

    # More money for less energy.
    dearer = read(market, invoice(market, "2024-08-05", "receivable 1100 up 2")[0])
    assert (dearer.kind, dearer.lines) == ("Invoice", [("1", "C62", "100.00", "100.00")])
    assert dearer["InvoiceLine/Note"] == "Cantitate: -1.000 MWH"

    credit = read(market, invoice(market, "2024-08-12", "receivable 550 up 1", "receivable 50 down 1")[0])
    assert (credit.kind, credit.tax[2], credit[".//PayeeFinancialAccount/ID"]) == (
        "CreditNote",
        "95.00",
        TSO.iban,
    )
    assert sorted(credit.lines) == [
        ("-1.000", "MWH", "50.00", "-50.00"),
        ("1.000", "MWH", "550.00", "550.00"),
    ]
    for each in (dearer, credit):
        assert each.all("BillingReference/InvoiceDocumentReference/*") == ["PE1-000001", "2024-07-03"]


def test_a_negative_price_is_a_charge_by_the_buyer_and_a_free_delivery_by_the_seller(market):
    state_details(market, "provider", "tso")
    market.tso.do("reverseChargeSet", partyId="org_1", reverseCharged=True)
    documents = [
        read(market, each) for each in invoice(market, "2024-10-02", "payable 80 up 2", month="2024-09")
    ]
    charge, free = sorted(documents, key=lambda each: each["ID"], reverse=True)
    assert (charge.lines, charge.tax) == (
        [("2.000", "MWH", "40.00", "80.00")],
        ("AE", "0", "0.00", "VATEX-EU-AE"),
    )
    assert charge[".//TaxExemptionReason"] == "Taxare inversă"
    assert charge[".//Item/Name"].endswith("la preț negativ")
    assert (free.lines, free.tax) == ([("2.000", "MWH", "0.00", "0.00")], ("S", "19", "0.00", None))


def test_an_invoice_gets_its_file_once_its_gaps_are_filled_and_then_never_changes(market):
    (early,) = invoice(market, "2024-07-02", "receivable 100")
    assert rows(market, "eInvoiceUrl") == [(None,)]
    assert market.provider.download(f"/downloads/{early}.xml").json()["errors"][0]["message"] == (
        "This invoice has no e-Factura yet. Provider SRL has not filled in its postal address. "
        "Provider SRL has not filled in its VAT id. Transport SA has not filled in its postal address."
    )
    state_details(market, "provider", "tso", vatId=None, vatRegistered=False)
    assert rows(market, "eInvoiceUrl eInvoiceGaps") == [
        (None, ["Provider SRL says that it is not registered for VAT, but this invoice needs its VAT id."])
    ]

    state_details(market, "provider", address=MOVED)
    (later,) = invoice(market, "2024-07-09", "receivable 150")
    before = [content(market, each) for each in (early, later)]
    assert [EInvoice(each)[f"{SELLER}PostalAddress/StreetName"] for each in before] == [
        PROVIDER.address.street,
        MOVED["street"],
    ]

    state_details(market, "provider", "tso", address=MOVED | {"street": "Alta"})
    market.admin.do("organisationUpdate", organisationId="org_1", name="Renamed SRL")
    assert [content(market, each, "tso") for each in (early, later)] == before
    assert rows(market, "issuer { address { city } } recipient { vatId }")[1] == (
        {"address": {"city": "Sector 6"}},
        {"vatId": None},
    )
    papers = [
        facts(csv_rows(fetched(market.tso, url))) for (url,) in rows(market, "downloadUrl(format: CSV)")
    ]
    assert [each.get("VAT id") for each in papers] == [None, f"RO{PROVIDER.cui}"]
    assert market.rival.download(f"/downloads/{early}.xml").status_code == 404


def test_a_party_abroad_has_its_country_in_the_file_and_on_paper(market):
    state_details(market, "tso")
    abroad = {"street": "Weg 1", "city": "Wien", "postalCode": "1010", "country": "Austria"}
    state_details(market, "provider", address=abroad)
    (issued,) = invoice(market, "2024-07-02", "receivable 100")
    document = read(market, issued)
    assert document.all(".//Country/IdentificationCode") == ["AT", "RO"]
    assert document.all(".//CountrySubentity") == ["RO-B"]
    ((url,),) = rows(market, "downloadUrl(format: CSV)")
    assert "Weg 1, Wien, 1010, AT" in fetched(market.tso, url).decode()
    with market.portal.database.reading() as session:
        assert list(discrepancies(session)) == []


def test_only_the_organisation_or_an_administrator_states_its_details_and_only_its_own_vat_id(market):
    details = {"address": MOVED, "vatId": f"ro {PROVIDER.cui}", "organisationId": "org_1"}
    assert [refusal(each.do, "taxDetailsSet", **details).codes for each in (market.tso, market.rival)] == [
        ["FORBIDDEN"],
        ["NOT_FOUND"],
    ]
    for wrong in (TSO.cui, None):
        refused = refusal(
            market.provider.do, "taxDetailsSet", address=MOVED | {"city": "București"}, vatId=wrong
        )
        assert refused.faults == [("INVALID", "address.city"), ("INVALID", "vatId")]
    assert market.admin.do("taxDetailsSet", "taxDetails { vatId address { county } }", **details) == {
        "taxDetails": {"vatId": f"RO{PROVIDER.cui}", "address": {"county": "RO-B"}}
    }


def test_stated_details_cannot_be_changed_and_a_row_with_no_event_shows(market):
    state_details(market, "provider")
    with pytest.raises(DBAPIError, match="append-only"), market.portal.database.writing() as session:
        session.connection().execute(text("UPDATE tax_details SET city = 'Elsewhere'"))
    with market.portal.database.writing() as session:
        session.add(session.get_one(TaxDetails, 1).copied(city="Elsewhere"))
        assert [each.render(Language.EN) for each in discrepancies(session)] == [
            "The audit trail does not agree with tax_details_2."
        ]


def test_every_invoice_of_the_demo_has_a_sound_e_factura(demo):
    invoices = demo.stage.all(Invoice)
    with demo.portal.database.reading() as session:
        call = demo.portal.call(session, Caller.of(demo.stage.user("regulator")))
        documents = [
            EInvoice(download(call, f"{each.public_id}.xml", {}, Language.EN).content) for each in invoices
        ]
    assert [each["LegalMonetaryTotal/PayableAmount"] for each in documents] == [
        str(abs(each.total)) for each in invoices
    ]
    assert {each.kind for each in documents} == {"Invoice", "CreditNote"}
