import pytest

from portal.core.errors import Refusal
from portal.core.intervals import Month, parse_day
from portal.services.base.identifiers import read_code, read_cui, read_eic, read_email, read_iban
from portal.store.accounts.parties import User

IBAN = "RO49AAAA1B31007593840000"
# Arabic-Indic, Devanagari, full-width and bold. Python reads them all as numbers.
ZEROS = (0x660, 0x966, 0xFF10, 0x1D7CE)


def with_one_foreign_digit(text):
    places = [place for place, sign in enumerate(text) if sign.isdigit()]
    return [text[:at] + chr(zero + int(text[at])) + text[at + 1 :] for at in places for zero in ZEROS]


@pytest.mark.parametrize(
    ("read", "valid"),
    [
        (read_iban, IBAN),
        (read_iban, "DE89370400440532013000"),
        (read_cui, "18547290"),
        (read_eic, "10YRO-TEL------P"),
        (read_code, "CHE-12"),
        (Month.parse, "2024-06"),
        (parse_day, "2024-06-12"),
    ],
)
def test_no_digit_of_another_script_passes_in_any_place(read, valid):
    assert str(read(valid)) == valid
    for text in with_one_foreign_digit(valid):
        with pytest.raises((Refusal, ValueError)):
            read(text)


def test_an_id_with_a_foreign_digit_names_nothing():
    assert User.number_in("user_12") == 12
    assert {User.number_in(text) for text in with_one_foreign_digit("user_12")} == {None}


@pytest.mark.parametrize(
    ("text", "named"), [(IBAN.replace("49", "4\u0669"), "U+0669"), (IBAN.replace("R", "\u0420"), "U+0420")]
)
def test_the_refusal_names_the_character_that_only_looks_right(market, text, named):
    refused = market.refuses(
        market.admin.do, "organisationCreate", name="New", roles=["REGULATOR"], cui="18547290", iban=text
    )
    assert [(each["field"], named in each["message"]) for each in refused.errors] == [("iban", True)]


def test_an_iban_may_be_pasted_with_any_spaces():
    assert read_iban("ro49\u00a0AAAA\u202f1B31 0075 9384 0000") == IBAN


def test_an_address_may_have_diacritics_if_its_domain_can_exist():
    assert read_email(" Ana@Brașov.example") == "ana@brașov.example"
    for domain in ("-ș.example", "ș" * 64 + ".example", "ș_a.example"):
        with pytest.raises(Refusal):
            read_email(f"ana@{domain}")
