"""Postal addresses, in the form that the tax authority takes."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from babel import Locale

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.i18n import Language, msg
from portal.core.validation import text_problems

COUNTRY = "RO"
BUCHAREST = "RO-B"
# By their codes in ISO 3166-2.
_COUNTIES = {
    "AB": "Alba", "AG": "Argeș", "AR": "Arad", "B": "București", "BC": "Bacău", "BH": "Bihor",
    "BN": "Bistrița-Năsăud", "BR": "Brăila", "BT": "Botoșani", "BV": "Brașov", "BZ": "Buzău", "CJ": "Cluj",
    "CL": "Călărași", "CS": "Caraș-Severin", "CT": "Constanța", "CV": "Covasna", "DB": "Dâmbovița",
    "DJ": "Dolj", "GJ": "Gorj", "GL": "Galați", "GR": "Giurgiu", "HD": "Hunedoara", "HR": "Harghita",
    "IF": "Ilfov", "IL": "Ialomița", "IS": "Iași", "MH": "Mehedinți", "MM": "Maramureș", "MS": "Mureș",
    "NT": "Neamț", "OT": "Olt", "PH": "Prahova", "SB": "Sibiu", "SJ": "Sălaj", "SM": "Satu Mare",
    "SV": "Suceava", "TL": "Tulcea", "TM": "Timiș", "TR": "Teleorman", "VL": "Vâlcea", "VN": "Vrancea",
    "VS": "Vaslui",
}  # fmt: skip
_SECTOR = re.compile(r"(?:bucuresti|bucharest)?sector(?:ul)?([1-6])(?:bucuresti|bucharest)?")
_POSTAL_CODE = re.compile(r"[0-9]{6}")
_LONGEST_STREET, _LONGEST_CITY, _LONGEST_REGION, _LONGEST_POSTAL_CODE = 150, 50, 50, 20
# Babel also names these territories and groups, which have no code of their own in ISO 3166-1.
_NOT_COUNTRIES = {"AC", "CP", "CQ", "DG", "EA", "EU", "EZ", "IC", "QO", "TA", "UN", "XA", "XB", "XK", "ZZ"}


@dataclass(frozen=True, kw_only=True)
class Address:
    street: str
    city: str
    """In Bucharest, the sector."""
    county: str = ""
    """Abroad, any region."""
    postal_code: str | None = None
    country: str = COUNTRY


def read_address(typed: Address) -> Address:
    """In its one stored form: a country as `RO`, a county as `RO-CJ`, and a sector as `Sector 3`."""
    problems = [
        *text_problems("street", typed.street, _LONGEST_STREET),
        *text_problems("city", typed.city, _LONGEST_CITY),
    ]
    country, county, city = _country(typed.country), typed.county.strip(), typed.city.strip()
    postal_code = (typed.postal_code or "").strip() or None
    if country is None:
        message = msg(
            "“{value}” is not a country. Give its name, or a code such as AT.", value=quoted(typed.country)
        )
        problems.append(Problem(Code.INVALID, message, "country"))
    elif country == COUNTRY:
        county = _county(county) or county
        if county == BUCHAREST and (sector := _SECTOR.fullmatch(_bare(city))):
            city = f"Sector {sector[1]}"
        problems += _romanian_problems(county, city, postal_code)
    else:
        problems += text_problems("county", county, _LONGEST_REGION) if county else ()
        problems += text_problems("postal_code", postal_code, _LONGEST_POSTAL_CODE) if postal_code else ()
    refuse_if_any(problems)
    return Address(
        street=typed.street.strip(), city=city, county=county, postal_code=postal_code, country=country or ""
    )


def _romanian_problems(county: str, city: str, postal_code: str | None) -> Iterator[Problem]:
    if not _county(county):
        message = msg(
            "“{value}” is not a county of Romania. Give its name, or a code such as RO-CJ.",
            value=quoted(county),
        )
        yield Problem(Code.INVALID, message if county else msg("This cannot be empty."), "county")
    elif county == BUCHAREST and not _SECTOR.fullmatch(_bare(city)):
        message = msg("In Bucharest, give the sector as the city: from Sector 1 to Sector 6.")
        yield Problem(Code.INVALID, message, "city")
    if postal_code and not _POSTAL_CODE.fullmatch(postal_code):
        yield Problem(Code.INVALID, msg("A postal code has six digits."), "postal_code")


def _country(text: str) -> str | None:
    sought = _bare(text)
    for language in Language:
        for code, name in Locale(language).territories.items():
            if code.isalpha() and code not in _NOT_COUNTRIES and sought in (code.lower(), _bare(name)):
                return str(code)
    return None


def _county(text: str) -> str | None:
    sought = _bare(text).replace("bucharest", "bucuresti")
    for code, name in _COUNTIES.items():
        if sought in map(_bare, (code, COUNTRY + code, name)):
            return f"{COUNTRY}-{code}"
    return None


def _bare(text: str) -> str:
    """Without capitals, diacritics, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", text.lower())))
