import re
from datetime import date
from decimal import Decimal

import pytest

from portal.core.i18n import PLACEHOLDER, Language, localise, msg, msg_count, negotiate
from portal.core.intervals import parse_instant
from scripts.messages import catalogue_path, messages_in_code, read_catalogue
from tests.support.files import ROOT


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("language", Language)
def test_the_catalogue_holds_exactly_the_messages_of_the_code(language):
    assert {message.id for message in read_catalogue(language) if message.id} == messages_in_code(), (
        "make messages"
    )


@pytest.mark.parametrize("language", Language)
def test_every_message_is_translated_with_its_placeholders(language):
    catalogue = read_catalogue(language)
    for message in (each for each in catalogue if each.id):
        assert not message.fuzzy
        assert len(forms(message.string)) == (catalogue.num_plurals if message.pluralizable else 1), (
            message.id
        )
        for translation in forms(message.string):
            assert translation, message.id
            assert set(PLACEHOLDER.findall(translation)) == set(PLACEHOLDER.findall(forms(message.id)[-1])), (
                message.id
            )


def test_no_sentence_is_left_in_english():
    copied = [each.id for each in read_catalogue("ro") if each.id == each.string]
    assert [text for text in copied if len(re.findall(r"[a-z]+", PLACEHOLDER.sub("", text))) > 1] == []


def test_every_message_is_a_literal_that_extraction_can_find():
    sources = "".join(
        path.read_text() for kind in ("*.py", "*.html") for path in (ROOT / "portal").rglob(kind)
    )
    assert re.findall(r"(?<!def )\bmsg(?:_count)?\(\s*[^\s\"].{0,40}", sources) == []


def test_romanian_has_commas_below_and_no_cedillas():
    for path in [catalogue_path("ro"), *(ROOT / "rules").glob("*.yaml")]:
        assert not set(path.read_text()) & set("şţŞŢ"), path


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (1, "1 caracter"),
        (2, "2 caractere"),
        (19, "19 caractere"),
        (20, "20 de caractere"),
        (5000, "5.000 de caractere"),
    ],
)
def test_romanian_has_three_plurals(count, expected):
    message = msg_count("Use at most {count} character.", "Use at most {count} characters.", count)
    assert message.render(Language.RO) == f"Folosiți cel mult {expected}."


def test_numbers_and_dates_are_local():
    values = [Decimal("-1234567.50"), date(2025, 3, 1)]
    assert [localise(value, Language.RO) for value in values] == ["-1.234.567,50", "1 martie 2025"]
    assert [localise(value, Language.EN) for value in values] == ["-1,234,567.50", "1 March 2025"]
    assert localise(parse_instant("2025-07-31T21:00Z"), Language.RO).startswith("1 aug. 2025, 00:00")


def test_braces_in_a_users_text_stay_text():
    assert (
        msg("“{id}” was not found.", id="{id} {0.__class__}").render(Language.EN)
        == "“{id} {0.__class__}” was not found."
    )


@pytest.mark.parametrize(
    ("header", "language"),
    [
        ("ro", "ro"),
        ("ro-RO,ro;q=0.9,en;q=0.8", "ro"),
        ("en;q=0.4, RO;q=0.7", "ro"),
        ("de, ro;q=0", "en"),
        ("", "en"),
        (";;q", "en"),
    ],
)
def test_accept_language_chooses(header, language):
    assert negotiate(header) == language
