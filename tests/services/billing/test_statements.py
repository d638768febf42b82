import pytest

from tests.support.api import refusal
from tests.support.databases import contents
from tests.support.market import COMPANIES
from tests.support.topics.invoices import invoice, pay, rows
from tests.support.topics.statements import mt940

IBAN = COMPANIES["provider"].iban
RECEIVED = (10, "C119,00", "B1", f"Factura PE4-000001 {IBAN}")
SENT = (11, "D238,00", "B2", f"PE1-000001 {IBAN}")
FEE = (11, "D2,00", None, "Comision")
ENTRIES = "id repeatedEntries openEntries entries { nodes { id status doubt } }"


@pytest.fixture
def owed(market):
    """119 lei to the TSO, and 238 from it. Both were issued on 3 July and are due on the 12th."""
    invoice(market, "2024-07-02", "payable 100", "receivable 200")
    market.at("2024-07-31T07:00Z")
    return dict(rows(market, "number id"))["PE4-000001"]


def upload(market, *entries, **options):
    return market.tso.do(
        "bankStatementSubmit", ENTRIES, file={"name": "july.sta", "text": mt940(*entries, **options)}
    )


def confirm(market, statement, **further):
    return market.tso.do("bankStatementConfirm", ENTRIES, statementId=statement["id"], **further)


def each(statement, name="status"):
    return [entry[name] for entry in statement["entries"]["nodes"]]


def payments(market):
    return rows(market, "amount paidOn reference", "payments")


def test_matches_are_recorded_when_confirmed_and_only_once(market, owed):
    first = upload(market, RECEIVED, FEE)
    assert (each(first), payments(market)) == (["PROPOSED", "UNCLEAR"], [])
    assert refusal(confirm, market, first, entryIds=each(first, "id")).faults == [("CONFLICT", "entryIds")]
    assert each(confirm(market, first)) == ["CONFIRMED", "UNCLEAR"]

    before = contents(market.portal.database)["bank_entries"]
    assert confirm(market, upload(market, RECEIVED, FEE))["id"] == first["id"]
    assert contents(market.portal.database)["bank_entries"] == before
    overlapping = confirm(market, upload(market, RECEIVED, FEE, SENT))
    assert (overlapping["repeatedEntries"], each(overlapping)) == (2, ["CONFIRMED"])
    assert payments(market) == [("119.00", "2024-07-10", "B1"), ("238.00", "2024-07-11", "B2")]

    aside = market.tso.do(
        "bankEntriesSetAside",
        ENTRIES,
        statementId=first["id"],
        entryIds=each(first, "id")[1:],
        reason="A fee.",
    )
    assert (each(aside), aside["openEntries"]) == (["CONFIRMED", "SET_ASIDE"], 0)
    assert market.distributor.nodes("bankStatements", "id") == []
    assert refusal(market.distributor.do, "bankStatementConfirm", statementId=first["id"]).codes == [
        "NOT_FOUND"
    ]


def test_a_payment_that_was_typed_in_is_not_doubled(market, owed):
    halves = [(10, "C40,00", "B1", RECEIVED[3]), (12, "C39,50", "B2", RECEIVED[3])]
    pay(market, owed, "40", "2024-07-10")
    a_day_off = pay(market, owed, "39.50", "2024-07-11")
    statement = upload(market.at("2024-07-31T07:00Z"), *halves)
    assert each(statement) == ["ALREADY_RECORDED", "UNCLEAR"]
    assert each(confirm(market, statement)) == ["CONFIRMED", "UNCLEAR"]
    match = {"entryId": each(statement, "id")[1]}
    assert market.tso.do("bankEntryMatch", "status", paymentIds=[a_day_off], **match) == {
        "status": "CONFIRMED"
    }
    assert [amount for amount, _, _ in payments(market)] == ["40.00", "39.50"]

    further = upload(market, (13, "C39,50", "B3", RECEIVED[3]))
    assert refusal(
        market.tso.do, "bankEntryMatch", entryId=each(further, "id")[0], paymentIds=[a_day_off]
    ).codes == ["CONFLICT"]
    assert each(further) == ["PROPOSED"]


def test_a_person_splits_an_entry_within_its_amount_and_direction(market, owed):
    def match(invoice_id, amount):
        return market.tso.do(
            "bankEntryMatch", "status", entryId=entry, parts=[{"invoiceId": invoice_id, "amount": amount}]
        )

    (entry,) = each(upload(market, (10, "C100,00", "B1", "No word")), "id")
    assert refusal(match, owed, "100.01").faults == [("CONFLICT", "parts")]
    assert refusal(match, dict(rows(market, "number id"))["PE1-000001"], "1").faults == [
        ("CONFLICT", "parts.0.invoiceId")
    ]
    assert [match(owed, amount)["status"] for amount in ("60", "40")] == ["UNCLEAR", "CONFIRMED"]
    assert refusal(match, owed, "1").faults == [("CONFLICT", "parts")]
    assert payments(market) == [("60.00", "2024-07-10", "B1"), ("40.00", "2024-07-10", entry)]


def test_what_is_reversed_early_or_on_another_account_is_left_for_a_person(market, owed):
    statements = [
        upload(market, RECEIVED, (11, "RC119,00", "B9", "Stornare")),
        upload(market, (2, *SENT[1:])),
        upload(market, RECEIVED, account=IBAN),
    ]
    assert [each(confirm(market, statement), "doubt")[0] for statement in statements] == [
        "The bank has reversed an entry of this amount.",
        "Give a day from 3 July 2024, when it was issued, until today.",
        f"It is on the account {IBAN}, which is not yours here.",
    ]
    sent = confirm(market, upload(market, SENT))
    market.tso.do("paymentReverse", paymentId="payment_1", reason="Returned.")
    assert each(confirm(market, sent)) == ["UNCLEAR"]
    assert [amount for amount, _, _ in payments(market)] == ["238.00", "-238.00"]


def test_equal_payments_with_no_reference_are_both_kept_whichever_files_bring_them(market, owed):
    half = (10, "C59,50", None, RECEIVED[3])
    pages = [upload(market, half), upload(market, half, opening="1059.50")]
    assert pages[0]["id"] != pages[1]["id"]
    for page in pages:
        part = {"invoiceId": owed, "amount": "59.50"}
        assert each(confirm(market, page)) == ["UNCLEAR"]
        market.tso.do("bankEntryMatch", entryId=each(page, "id")[0], parts=[part])
    assert each(pages[1], "doubt")[0].startswith("An earlier entry has the same day, amount and text.")
    whole_day = upload(market, half, half, FEE)
    assert (whole_day["repeatedEntries"], whole_day["openEntries"]) == (2, 1)
    assert [amount for amount, _, _ in payments(market)] == ["59.50", "59.50"]


def test_a_reversal_in_a_later_statement_holds_back_its_entry_but_not_a_new_payment(market, owed):
    first = upload(market, RECEIVED)
    later = upload(market, (11, "RC119,00", "B9", "Stornare"), (12, "C119,00", "B3", RECEIVED[3]))
    assert each(confirm(market, first), "doubt") == ["The bank has reversed an entry of this amount."]
    assert each(confirm(market, later)) == ["UNCLEAR", "CONFIRMED"]
    assert payments(market) == [("119.00", "2024-07-12", "B3")]


def test_an_overpayment_whose_rest_was_set_aside_opens_again_if_its_payment_is_reversed(market, owed):
    statement = upload(market, (10, "C120,00", *RECEIVED[2:]))
    (entry,) = each(statement, "id")
    market.tso.do("bankEntryMatch", entryId=entry, parts=[{"invoiceId": owed, "amount": "119"}])
    assert each(confirm(market, statement), "doubt")[0].startswith("1.00 lei of it are not accounted for")
    market.tso.do("bankEntriesSetAside", statementId=statement["id"], entryIds=[entry], reason="Refunded.")
    market.tso.do("paymentReverse", paymentId="payment_1", reason="Another party's.")
    assert each(confirm(market, statement), "doubt")[0].startswith("120.00 lei of it are not accounted for")


def test_a_file_with_too_many_entries_says_what_to_do(market, monkeypatch):
    monkeypatch.setattr("portal.services.billing.statements.MOST_ENTRIES", 1)
    assert refusal(upload, market, RECEIVED, FEE).message.endswith("Ask the bank for a shorter period.")


def test_a_statement_in_euro_is_refused(market):
    file = {"name": "euro.sta", "text": mt940(FEE).replace("RON", "EUR")}
    assert (
        refusal(market.tso.do, "bankStatementSubmit", file=file).message
        == "euro.sta: The statement is in EUR, but invoices are in lei."
    )
