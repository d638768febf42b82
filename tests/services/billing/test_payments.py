import pytest

from portal.services.sweep import sweep
from tests.support.market import ORDER_231, UNDER_231
from tests.support.topics.invoices import balances, invoice, pay, rows

INTEREST = "interest { case principal firstDay lastDay amount }"


def interest_on(market, invoice_id):
    return [
        tuple(each.values())
        for each in market.tso.get(f'invoice(id: "{invoice_id}") {{ {INTEREST} }}')["interest"]
    ]


@pytest.fixture
def owed(market):
    """11,900 lei with VAT, issued on Wednesday 3 July and due on Friday 12 July."""
    return invoice(market, "2024-07-02", "payable 10000")[0]


def test_part_payments_lower_the_balance_from_their_own_days(market, owed):
    pay(market, owed, "900", "2024-07-08", paidOn="2024-07-05")
    pay(market, owed, "11000", "2024-07-12")
    days = ("01", "02", "03", "05", "12")
    assert [balances(market, arguments=f'(on: "2024-07-{day}")')["BALANCING"] for day in days] == [
        "0.00",
        "-10000.00",
        "-11900.00",
        "-11000.00",
        "0.00",
    ]
    ((entries,),) = rows(
        market,
        'entries(since: "2024-07-03", through: "2024-07-05") { nodes { kind invoice { id } payment { id } } }',
        "sheets",
        "provider",
    )
    assert [tuple(each.values()) for each in entries["nodes"]] == [
        ("VAT", {"id": owed}, None),
        ("PAYMENT", {"id": owed}, {"id": "payment_1"}),
    ]


def test_an_invoice_is_overdue_from_the_end_of_its_due_date_until_it_is_paid(market, owed):
    def listed():
        return [
            row
            for each in ("OPEN", "OVERDUE", "PAID")
            for row in rows(market, "status", f"invoices(status: {each})")
        ]

    market.at("2024-07-12T20:59Z")
    assert listed() == [("OPEN",)]
    market.at("2024-07-12T21:00Z")
    assert listed() == [("OVERDUE",)]
    # Monday is the first day of interest, and the day of payment bears none.
    pay(market, owed, "11900", "2024-07-15")
    assert listed() == [("PAID",)]


def test_a_bad_payment_is_refused_with_every_cause(market, owed):
    pay(market, owed, "900", "2024-07-04")
    refused = market.refuses(pay, market, owed, "11000.01", "2024-07-04", paidOn="2024-07-02")
    assert refused.faults == [("CONFLICT", "amount"), ("INVALID", "paidOn"), ("DUPLICATE", "reference")]
    assert "Only 11,000.00 lei" in refused.message
    assert market.refuses(
        pay, market, owed, "0", "2024-07-05", paidOn="2024-07-06", reference=" "
    ).faults == [
        ("INVALID", "amount"),
        ("INVALID", "paidOn"),
        ("INVALID", "reference"),
    ]


def test_interest_grows_on_what_is_unpaid_and_is_invoiced_on_what_is_paid(market, owed):
    pay(market, owed, "10000", "2024-07-25")
    market.at("2024-08-04T07:00Z")
    assert interest_on(market, owed) == [
        ("LATE_PAYMENT", "10000.00", "2024-07-15", "2024-07-24", "10.00"),
        ("LATE_PAYMENT", "1900.00", "2024-07-15", "2024-08-03", "3.80"),
    ]
    assert rows(market, "kind total dueOn interestOn { id } interest { amount }")[1:] == [
        ("INTEREST", "10.00", "2024-08-05", {"id": owed}, [])
    ]
    assert balances(market) == {"BALANCING": "-1900.00", "LATE_INTEREST": "-10.00"}
    explanation = rows(market, "interest { explanation { value text } }")[0][0][0]["explanation"]
    assert explanation["value"] == "10.00"
    assert "art. 226–228" in explanation["text"]


def test_a_wrong_payment_is_reversed_once_and_its_interest_is_credited(market, owed):
    wrong = pay(market, owed, "10000", "2024-07-25")
    reversal = market.tso.do("paymentReverse", "id amount paidOn", paymentId=wrong, reason="Another party's.")
    assert (reversal["amount"], reversal["paidOn"]) == ("-10000.00", "2024-07-25")
    assert rows(market, "kind outstanding") == [
        ("ORIGINAL", "11900.00"),
        ("INTEREST", "0.00"),
        ("CREDIT_NOTE", "0.00"),
    ]
    assert balances(market) == {"BALANCING": "-11900.00", "LATE_INTEREST": "0.00"}
    for each in (wrong, reversal["id"]):
        assert market.refuses(market.tso.do, "paymentReverse", paymentId=each, reason="Again.").codes == [
            "CONFLICT"
        ]


@pytest.mark.parametrize("accepted", ["before the invoice", "after the invoice", "after the payment", None])
def test_only_what_a_dispute_changes_bears_interest_from_the_first_invoices(market, accepted):
    def accept():
        market.tso.do("disputeAccept", disputeId=dispute, reason="So it is.")

    unit = market.short_delivery()
    market.settle("2024-06")
    sweep(market.at("2024-07-03T07:00Z").portal)
    for number, total in rows(market, "id total", who="provider"):
        pay(market, number, total, "2024-07-03")
    note = market.provider.nodes("notes", "id")[0]["id"]
    dispute = market.provider.do("disputeOpen", noteId=note, reason="The meter is wrong.")["id"]
    market.at("2024-07-16T07:00Z").meter(unit, UNDER_231, "50", "59")
    market.settle("2024-06")
    if accepted == "before the invoice":
        accept()
    sweep(market.at("2024-07-17T07:00Z").portal)
    if accepted == "after the invoice":
        accept()
    corrections = rows(market, "id outstanding", who="provider")[2:]
    for number, amount in corrections:
        pay(market, number, amount, "2024-07-24")
    if accepted == "after the payment":
        accept()

    # 1 MWh more at 600 with VAT is 714 lei, and 85 lei of the penalty come back.
    expected = [
        [("UNDERPAYMENT", "714.00", "2024-07-15", "2024-07-23", "0.64")],
        [("OVERPAYMENT", "85.00", "2024-07-04", "2024-07-23", "0.17")],
    ]
    assert [interest_on(market, number) for number, _ in corrections] == (expected if accepted else [[], []])
    assert balances(market).get("LATE_INTEREST") == ("0.81" if accepted else None)


def test_until_order_127_a_registration_is_cancelled_once_energy_is_settled_and_its_debts_paid(market):
    def cancel():
        with market.under(ORDER_231) as earlier:
            return earlier.tso.do("registrationCancel", "status", providerId="org_1")

    market.short_delivery()
    market.tso.do("registrationRevoke", providerId="org_1", reason="Licence lost.")
    market.settle("2024-06", parts=["REGULARISATION"])
    assert "owes: 0; months to settle: 1" in market.refuses(cancel).message
    market.settle("2024-06", parts=["ENERGY"])
    # Equal amounts on the two sides of one sheet.
    invoice(market, "2024-07-02", "receivable 5", "payable 5", subject="imbalance")
    # It owes the penalty for its short delivery, and one of those two.
    assert "owes: 2; months to settle: 0" in market.refuses(cancel).message
    for number, total in rows(market, "id total", who="provider"):
        pay(market, number, total, "2024-07-04")
    assert cancel() == {"status": "CANCELLED"}
