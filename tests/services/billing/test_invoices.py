import pytest

from portal.services.sweep import sweep
from tests.support.market import COMPANIES, UNDER_231
from tests.support.topics.invoices import balances, invoice, pay, post_note, rows


def test_a_settled_month_is_invoiced_once_in_both_directions_on_the_next_working_day(market):
    market.short_delivery()
    market.settle("2024-06")
    (note,) = market.provider.nodes("notes", "id")
    early = market.at("2024-07-02T20:59Z").refuses(market.provider.do, "noteInvoice", noteId=note["id"])
    assert (early.codes, sweep(market.portal)) == (["INVOICED_TOO_EARLY"], 0)

    market.at("2024-07-02T21:00Z")
    assert market.refuses(market.rival.do, "noteInvoice", noteId=note["id"]).codes == ["NOT_FOUND"]
    first = market.provider.do("noteInvoice", "invoices { id }", noteId=note["id"])
    assert (sweep(market.portal), sweep(market.portal)) == (1, 0)
    assert market.tso.do("noteInvoice", "invoices { id }", noteId=note["id"]) == first

    # 8 MWh at 600 with 19% VAT, and 2 MWh at 85 with none.
    assert rows(market, "number category net vat total dueOn", who="provider") == [
        ("PE1-000001", "BALANCING", "4800.00", "912.00", "5712.00", "2024-07-12"),
        ("PE4-000001", "PARTIAL_DELIVERY_PENALTIES", "170.00", "0.00", "170.00", "2024-07-12"),
    ]
    assert rows(market, "number", who="rival") == [("PE2-000001",)]


def test_a_regularisation_note_for_energy_is_not_invoiced(market):
    market.short_delivery()
    market.settle("2024-06", parts=["REGULARISATION"])
    (note,) = market.provider.nodes("notes", "id")
    assert market.at(UNDER_231, days=40).refuses(market.tso.do, "noteInvoice", noteId=note["id"]).codes == [
        "CONFLICT"
    ]
    assert sweep(market.portal) == 0


@pytest.mark.parametrize(
    ("month", "subject", "noted", "issued", "due"),
    [
        # 1 May, Good Friday on 3 May and Easter Monday on 6 May.
        ("2024-03", "energy", "2024-04-29", "2024-04-30", "2024-05-14"),
        ("2025-03", "energy", "2025-04-17", "2025-04-22", "2025-05-02"),
        ("2025-03", "imbalance", "2025-04-15", "2025-04-16", "2025-04-25"),
        # 6 and 7 January are holidays from 2024.
        ("2021-12", "energy", "2022-01-05", "2022-01-06", "2022-01-17"),
        ("2024-12", "energy", "2025-01-03", "2025-01-08", "2025-01-17"),
        ("2023-12", "capacity", "2024-01-30", "2024-01-31", "2024-03-01"),
        ("2025-01", "capacity", "2025-02-27", "2025-02-28", "2025-03-05"),
        ("2024-11", "redistribution", "2024-12-30", "2024-12-31", "2025-01-13"),
    ],
)
def test_due_dates_follow_the_subject_the_edition_and_the_holidays(
    market, month, subject, noted, issued, due
):
    invoice(market, noted, "receivable 100", month=month, subject=subject)
    assert rows(market, "issuedOn dueOn") == [(issued, due)]


def test_the_two_sides_are_not_netted_and_negative_prices_bring_free_deliveries(market):
    invoice(market, "2024-08-05", "receivable 500 up 2", "payable 500 up 10", month="2024-07")
    found = rows(market, "issuer { name } net lines { nodes { freeDelivery mwh amount } }")
    assert [
        (issuer["name"], net, [tuple(line.values()) for line in lines["nodes"]])
        for issuer, net, lines in found
    ] == [
        ("Transport SA", "500.00", [(False, "10.000", "500.00")]),
        ("Provider SRL", "500.00", [(False, "2.000", "500.00"), (True, "10.000", "0.00")]),
    ]


def test_a_note_corrected_before_its_invoice_is_invoiced_once(market):
    post_note(market.at("2024-07-02T06:00Z").portal, "receivable 100")
    invoice(market, "2024-07-02", "receivable 80")
    assert rows(market, "kind net note { version }") == [("ORIGINAL", "80.00", {"version": 2})]
    assert market.refuses(market.tso.do, "noteInvoice", noteId="note_1").codes == ["CONFLICT"]


def test_a_later_correction_invoices_the_difference_at_the_first_rate_of_vat(market):
    invoice(market, "2025-07-30", "receivable 100.02", month="2025-06")
    invoice(market, "2025-07-31", "receivable 100.04", "payable 100", month="2025-06")
    # 19% of 100.02 is 19.0038, and of 100.04 it is 19.0076.
    assert rows(market, "number kind net vatRate vat original { number }") == [
        ("PE1-000001", "ORIGINAL", "100.02", "0.19", "19.00", None),
        ("PE4-000001", "REGULARISATION", "100.00", "0.21", "21.00", None),
        ("PE1-000002", "REGULARISATION", "0.02", "0.19", "0.01", {"number": "PE1-000001"}),
    ]


def test_a_credit_note_cancels_what_is_unpaid_and_the_rest_is_refunded(market):
    (first,) = invoice(market, "2024-07-02", "receivable 1000")
    pay(market, first, "1000", "2024-07-04")
    (credit,) = invoice(market, "2024-07-08", "receivable 500")
    assert rows(market, "kind total outstanding payer { name }") == [
        ("ORIGINAL", "1190.00", "0.00", {"name": "Transport SA"}),
        ("CREDIT_NOTE", "-595.00", "405.00", {"name": "Provider SRL"}),
    ]
    assert market.refuses(market.tso.do, "paymentReverse", paymentId="payment_2", reason="No.").codes == [
        "CONFLICT"
    ]
    assert balances(market) == {"BALANCING": "-405.00"}
    pay(market, credit, "405", "2024-07-10")
    assert balances(market) == {"BALANCING": "0.00"}


def test_a_reverse_charged_party_receives_invoices_without_vat(market):
    market.tso.do("reverseChargeSet", partyId="org_1", reverseCharged=True)
    invoice(market, "2024-07-02", "payable 100", "receivable 100")
    assert rows(market, "recipient { name } reverseCharged vat") == [
        ({"name": "Provider SRL"}, True, "0.00"),
        ({"name": "Transport SA"}, False, "19.00"),
    ]


def test_an_invoice_keeps_the_names_that_it_was_issued_under(market):
    invoice(market, "2024-07-02", "receivable 100")
    market.admin.do("organisationUpdate", organisationId="org_1", name="Renamed SRL")
    assert rows(market, "issuer { name cui party { name } }") == [
        ({"name": "Provider SRL", "cui": COMPANIES["provider"].cui, "party": {"name": "Renamed SRL"}},)
    ]


def test_a_distribution_operator_is_invoiced_and_records_its_own_payments(market):
    (owed,) = invoice(market, "2024-07-02", "receivable 100", operator="distributor")
    assert rows(market, "recipient { name }", who="distributor") == [({"name": "Distribution SA"},)]
    assert market.refuses(pay, market, owed, "19", "2024-07-04").codes == ["NOT_FOUND"]
    pay(market, owed, "19", "2024-07-04", who="distributor")
    assert balances(market, "distributor") == {"BALANCING": "-100.00"}
