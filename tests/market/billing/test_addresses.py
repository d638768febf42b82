import pytest

from portal.core.errors import Refusal
from portal.market.billing.addresses import Address, read_address


@pytest.mark.parametrize(
    ("city", "county", "expected"),
    [
        ("Cluj-Napoca", "cj", ("Cluj-Napoca", "RO-CJ")),
        (" Dej ", "RO-CJ", ("Dej", "RO-CJ")),
        ("Beclean", "Bistriţa Năsăud", ("Beclean", "RO-BN")),
        ("Iași", "IASI", ("Iași", "RO-IS")),
        ("SECTOR1", "Bucharest", ("Sector 1", "RO-B")),
        ("Sectorul 5, București", "București", ("Sector 5", "RO-B")),
    ],
)
def test_a_county_and_a_sector_have_one_stored_form(city, county, expected):
    address = read_address(Address(street="Strada 1", city=city, county=county))
    assert (address.city, address.county) == expected


@pytest.mark.parametrize(
    "wrong",
    [
        {"county": "RO-XX"},
        {"county": ""},
        {"country": "EU"},
        {"country": ""},
        {"city": "Sector 7"},
        {"city": "Sector 12"},
        {"street": "a" * 151},
        {"postal_code": "1234"},
    ],
)
def test_what_the_tax_authority_would_refuse_is_refused(wrong):
    with pytest.raises(Refusal) as refused:
        read_address(Address(**{"street": "Strada 1", "city": "Sector 1", "county": "B"} | wrong))
    assert [each.field for each in refused.value.problems] == list(wrong)


@pytest.mark.parametrize("country", ["ch", "Switzerland", "Elvetia"])
def test_an_address_abroad_needs_no_county_and_has_its_own_postal_code(country):
    address = read_address(Address(street="Weg 1", city="Baden", postal_code="5401", country=country))
    assert (address.country, address.county, address.postal_code) == ("CH", "", "5401")
