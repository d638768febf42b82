from tests.support.console import Visitor
from tests.support.market import COMPANIES
from tests.support.topics.e_invoices import EInvoice, state_details
from tests.support.topics.invoices import invoice, rows
from tests.support.topics.statements import mt940


def test_a_party_fills_in_its_address_and_gets_the_link_to_its_e_factura(market):
    state_details(market, "tso")
    invoice(market, "2024-07-02", "payable 100")
    page = Visitor(market.portal, "provider").open("/invoices")
    assert "Provider SRL has not filled in its postal address." in page.text
    assert "Invoice, Transport SA" in page.text
    typed = {
        "address.street": "Strada 1",
        "address.city": "Dej",
        "address.county": "Clj",
        "withoutVat": "true",
    }
    page = page.submit("taxDetailsSet", typed)
    assert "will keep this address for good" in page.text
    page = page.submit("taxDetailsSet")
    assert "is not a county" in page.faults_beside("address.county")[0]
    page = page.submit("taxDetailsSet", {"address.county": "Cluj"})
    assert EInvoice(page.follow("e-Factura").response.content).all(".//CityName") == ["SECTOR3", "Dej"]

    page = page.submit("taxDetailsSet", {"address.city": "Gherla"})
    assert (page.status, page.field("address.city").value, page.field("withoutVat").checked) == (
        200,
        "Gherla",
        True,
    )


def test_an_operator_uploads_a_statement_confirms_it_and_decides_the_rest(market):
    invoice(market, "2024-07-02", "payable 10000", "receivable 200")
    market.at("2024-07-12T07:00Z")
    text = mt940(
        (10, "D238,00", "B1", f"PE1-000001 {COMPANIES['provider'].iban}"),
        (10, "C1900,50", "B2", "PE4-000001"),
        (11, "D2,00", None, "Comision"),
    )
    page = Visitor(market.portal, "tso").open("/statements?lang=ro")
    page = page.submit("bankStatementSubmit", files={"file": ("july.sta", text)}).submit(
        "bankStatementConfirm"
    )
    page = page.follow("Decizie").submit("bankEntryMatch")
    page = page.follow("Decizie").submit("bankEntriesSetAside", {"reason": "Comision lunar"})
    assert page.texts("//td/span[contains(@class, 'badge')]") == ["Confirmată", "Confirmată", "Pusă deoparte"]
    assert rows(market, "amount", "payments") == [("238.00",), ("1900.50",)]


def test_an_operator_is_told_of_repeats_is_offered_only_what_an_entry_can_pay_and_can_undo_it(market):
    invoice(market, "2024-07-02", "payable 100", "receivable 200")
    start = Visitor(market.at("2024-07-12T07:00Z").portal, "tso").open

    def upload(*entries):
        return start("/statements").submit("bankStatementSubmit", files={"file": ("a.sta", mt940(*entries))})

    fee, sent = (10, "D2,00", "B1", "Comision"), (10, "D238,00", "B2", "Energie")
    upload(fee)
    assert "a.sta has nothing new" in upload(fee).text
    page = upload(fee, sent)
    assert "1 entry was uploaded before, and is left out. It is on line 5." in page.text
    page = page.follow("Decide")
    assert page.texts("//option") == ["", "PE1-000001, Provider SRL, 238.00"]
    page = page.submit("bankEntryMatch").follow("Reverse a payment")
    page = page.submit("paymentReverse", {"reason": "Another party's"})
    assert page.texts("//td/span[contains(@class, 'badge')]") == ["Unclear"]
    assert rows(market, "amount", "payments") == [("238.00",), ("-238.00",)]
