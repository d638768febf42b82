"""Sheets and invoices. The provider is owed 4,800 lei on 2 July, and invoices it on the 3rd with 19% VAT."""

from datetime import date

import pytest

from tests.support.market import COMPANIES, UNDER_231
from tests.support.reports import csv_rows, facts, fetched, link, pdf_text, sheets, table

SHEET = "sheets(first: 1)"
BALANCES = ("Opening balance", "Increases", "Decreases", "Closing balance")


def invoice(market, day):
    """The provider's latest invoice for energy, once its current note is invoiced."""
    (note,) = market.provider.nodes("notes(kind: INFORMATION)", "id")
    market.at(f"{day}T07:00Z").tso.do("noteInvoice", noteId=note["id"])
    found = market.provider.nodes(
        "invoices", "id number category csv: downloadUrl(format: CSV) pdf: downloadUrl(format: PDF)"
    )
    return [each for each in found if each["category"] == "BALANCING"][-1]


@pytest.fixture
def unit(market):
    unit = market.short_delivery()
    market.settle("2024-06")
    return unit


@pytest.fixture
def part_paid(market, unit):
    issued = invoice(market, "2024-07-03")
    payment = {"amount": "1000", "paidOn": "2024-07-05", "reference": "=OP 7"}
    market.at("2024-07-08T07:00Z").tso.do("paymentRecord", invoiceId=issued["id"], **payment)
    return issued


def test_a_sheet_runs_from_its_opening_balance_to_its_closing_one(market, part_paid):
    expected = {
        (): "0.00 5712.00 -1000.00 4712.00",
        ("2024-07-03", "2024-07-05"): "4800.00 912.00 -1000.00 4712.00",
        ("2024-07-02", "2024-07-04"): "0.00 5712.00 0.00 5712.00",
        ("2024-07-06",): "4712.00 0.00 0.00 4712.00",
        ("2024-06-01", "2024-06-30"): "0.00 0.00 0.00 0.00",
    }
    for days, balances in expected.items():
        url = link(market.provider, SHEET, "CSV", **dict(zip(("firstDay", "lastDay"), days, strict=False)))
        heading = facts(csv_rows(fetched(market.provider, url)))
        assert " ".join(heading[name] for name in BALANCES) == balances


def test_each_entry_has_its_document_and_the_balance_after_it(market, part_paid):
    rows = table(market.provider, SHEET, "entries", firstDay="2024-07-03")[1:]
    assert [[row[0], *row[2:]] for row in rows] == [
        ["2024-07-03", part_paid["number"], "", "receivable", "912.00", "5712.00"],
        ["2024-07-05", part_paid["number"], "'=OP 7", "receivable", "-1000.00", "4712.00"],
    ]
    last = sheets(fetched(market.provider, link(market.provider, SHEET, "XLSX")))["Entries"][3]
    assert (last[0], last[3], last[-1]) == (date(2024, 7, 5), "=OP 7", 4712)


def test_an_invoice_names_both_parties_and_is_not_changed_by_a_payment(market, unit):
    issued = invoice(market, "2024-07-03")
    content = fetched(market.provider, issued["pdf"])
    text = pdf_text(content)
    for expected in (
        f"Number {issued['number']}",
        "Supplier Provider SRL",
        f"IBAN {COMPANIES['provider'].iban}",
        "Customer Transport SA",
        # Seven working days after Wednesday the 3rd.
        "Due on 12 July 2024",
        "Amount before VAT 4,800.00 VAT at 19% 912.00 Total 5,712.00",
        "balancing energy, upward 8.000 4,800.00",
    ):
        assert expected in text
    market.tso.do("paymentRecord", invoiceId=issued["id"], amount="1", paidOn="2024-07-03", reference="OP 1")
    assert fetched(market.tso, issued["pdf"]) == content


def test_a_credit_note_names_what_it_corrects_and_keeps_its_reverse_charge(market, unit):
    market.tso.do("reverseChargeSet", partyId=market.id_of("tso"), reverseCharged=True)
    original = invoice(market, "2024-07-03")
    market.meter(unit, UNDER_231, "50", "55")
    market.settle("2024-06")
    rows = csv_rows(fetched(market.provider, invoice(market, "2024-07-04")["csv"]))
    assert rows[0] == ["Credit note: balancing energy"]
    # 3 MWh fewer, at 600.
    assert (facts(rows)["Corrects"], facts(rows)["Total"]) == (original["number"], "-1800.00")
    assert ["Reverse charge: the customer accounts for the VAT."] in rows
