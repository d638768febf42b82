import pytest

from portal.core.i18n import Language
from portal.formats.recognition import read_any
from tests.support.files import complaint
from tests.support.samples.downloads import sample

NAME = "damas-capacity-offer.xml"


def offers(rules, *changes):
    return read_any(sample(NAME, *changes), rules).plain_rows(Language.EN)


def test_each_position_is_an_offer_for_its_hour(rules):
    assert [
        (row["start"], row["end"], row["mw"], row["price"], row["reference"]) for row in offers(rules)
    ] == [
        ("2026-12-28T05:00Z", "2026-12-28T06:00Z", "10", "45.5", "offer-1"),
        ("2026-12-28T06:00Z", "2026-12-28T07:00Z", "12", "46.5", "offer-1"),
    ]


@pytest.mark.parametrize(
    ("service", "product", "direction"),
    [("X01", "aFRR", "up"), ("X02", "aFRR", "down"), ("X03", "mFRR", "up"), ("X04", "mFRR", "down"), ("X05", "FCR", None)],
)  # fmt: skip
def test_the_service_gives_the_product_and_direction(rules, service, product, direction):
    row = offers(rules, ("X03", service))[0]
    assert (row["product"], row["direction"], row["indivisible"]) == (product, direction, False)


def test_an_offer_can_be_indivisible(rules):
    assert offers(rules, ('di="A01"', 'di="A02"'))[0]["indivisible"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"LEI"', '"EUR"', "line 4, element Currency/@v: “EUR” is not one of LEI, RON"),
        ('"MAW"', '"KWT"', "“KWT” is not one of MAW"),
        ('<Currency v="LEI"/>', "", "The element Currency is missing"),
        ('q="10"', 'q="QUANTITY"', "element I/@q: “QUANTITY” is not a number"),
        ('q="10"', 'q="-10"', "-10 is negative"),
        (' p="45.5"', "", "The attribute p is missing"),
        (' p="45.5"', ' p="45.5" min="2"', "The attribute “min” is not known"),
        ('o="2"', 'o="3"', "from 1 to 2, not 3"),
        ('o="2"', 'o="1"', "already gives this"),
        ("05:00Z/", "05:00/", "is not a period"),
        ("07:00Z", "07:30Z", "not a multiple of its resolution"),
    ],
)
def test_a_fault_is_named(rules, old, new, cause):
    assert cause in complaint(offers, rules, (old, new))
