from datetime import date

import pytest

from portal.core.errors import Refusal
from portal.core.files import File
from portal.formats.billing.bank_statements import read_bank_statement
from portal.formats.recognition import read_any
from tests.support.topics.statements import mt940

FEE = (5, "D2,00", None, "Comision bancă")
PAID = (8, "C119,", "B1", "PE4-000001")


def read(text, encoding="utf-8"):
    return read_bank_statement(File("july.sta", text.encode(encoding))).rows


def identities(text, encoding="utf-8"):
    return [each.identity for each in read(text, encoding)]


@pytest.mark.parametrize(
    ("bank", "account", "amounts", "words"),
    [
        ("alpha", "RO87BUCU1052235283028RON", ["1000.00", "1000.00", "-2.00"], "RO39BUCU2481304266464RON"),
        ("ing", "RO19INGB0000999904621843", ["1000.00"], "RO25INGB0014000031948911"),
        ("raiffeisen", "RO40RZBR0000060001111111", ["1179.87", "-654.96", "-5.70"], "QUEHENBERGER LOGISTICS"),
        ("brd", "RO56BRDE360SV52474653600", ["1000.00", "-2.00"], "PLATA FACT 4603309"),
    ],
)
def test_the_layouts_of_four_banks_are_recognised(shared_data, rules, bank, account, amounts, words):
    content = (shared_data / "bank" / f"{bank}.sta").read_bytes().replace(b"EUR", b"RON")
    reading = read_any(File(bank, content), rules)
    assert (reading.kind, {row["account"] for row in reading.rows}) == ("bank-statement", {account})
    assert [str(row["amount"]) for row in reading.rows] == amounts
    assert words in reading.rows[0]["details"]


def test_an_entry_has_its_booking_day_its_sign_and_only_its_own_text():
    text = (
        mt940((1, "RC5,5", "B1", "000~32Firma~2 \n1001 iulie~20Factura PE4\n-000"), FEE) + ":86:Sold blocat"
    )
    reversal, fee = read(text.replace(":61:240701", ":61:2412310102"))
    assert (reversal.day, str(reversal.amount), reversal.is_reversal) == (date(2025, 1, 2), "-5.50", True)
    assert (reversal.details, fee.details) == ("Factura PE4-000\n001 iulie\nFirma", "Comision bancă")


def test_a_reversed_debit_brings_money_in():
    assert [str(each.amount) for each in read(mt940((1, "RD7,00", "B1", "Retur")))] == ["7.00"]


def test_an_entry_is_the_same_however_it_is_saved_and_whatever_it_comes_with():
    text = mt940(FEE, FEE, PAID)
    known = identities(text)
    assert len(set(known)) == 3
    assert identities(text.replace("\n", " \r\n").replace("Comision ", "COMISI\r\nON  "), "cp1250") == known
    assert identities("{1:F01}{2:I940}{4:" + text.replace(":25:", ":25:BANK/") + "-}", "utf-16") == known
    assert identities(mt940((*PAID[:3], "Other words"), opening="7")) == known[2:]
    assert identities(text + text) == known
    assert read_bank_statement(File("twice", (text + text).encode())).warnings[0].count == 3
    assert identities(mt940(FEE) + mt940(FEE, PAID, opening="998")) == known
    assert identities(mt940(FEE)) + identities(mt940(FEE, PAID, opening="998")) == known


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("D2,00", "D2.00", "line 5, field 61: “240705D2.00NTRFNONREF” does not have the form"),
        ("D2,00", "D2,0,0", "line 5, field 61: “240705D2,0,0NTRFNONREF” does not have the form"),
        ("D2,00", "D2,001", "line 5, field 61: -2.001 has more than 2 decimals"),
        ("240705", "240230", "line 5, field 61: “240230D2,00NTRFNONREF” does not have the form"),
        (
            "D2,00",
            "D3,00",
            "line 7, field 62F: The entries lead to a balance of 997.00, but the statement closes at 998.00",
        ),
        ("RON998,00", "RON998.50", "line 7, field 62F: “C240731RON998.50” does not have the form"),
        ("RON998", "EUR998", "line 7, field 62F: The statement opens in RON but closes in EUR"),
        (":62F:C240731RON998,00", "", "line 1, field 20: The statement that starts here has no field 62"),
        (":28C:", ":25:", "line 3, field 25: A statement has this field only once"),
        (":", ";", "not a bank statement"),
    ],
)
def test_a_fault_is_refused_with_its_line_and_cause(old, new, message):
    with pytest.raises(Refusal, match=message):
        read(mt940(FEE).replace(old, new))
