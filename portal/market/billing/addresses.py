"""Postal addresses in Romania, in the form that the tax authority takes."""

import re
import unicodedata
from dataclasses import dataclass

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.i18n import msg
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
_LONGEST_STREET, _LONGEST_CITY = 150, 50


@dataclass(frozen=True, kw_only=True)
class Address:
    street: str
    city: str
    """In Bucharest, the sector."""
    county: str
    postal_code: str | None = None


def read_address(typed: Address) -> Address:
    """In its one stored form: a county as `RO-CJ`, and a sector as `Sector 3`."""
    problems = [
        *text_problems("street", typed.street, _LONGEST_STREET),
        *text_problems("city", typed.city, _LONGEST_CITY),
    ]
    county, city = _county(typed.county), typed.city.strip()
    if county is None:
        message = msg(
            "“{value}” is not a county of Romania. Give its name, or a code such as RO-CJ.",
            value=quoted(typed.county),
        )
        problems.append(Problem(Code.INVALID, message, "county"))
    elif county == BUCHAREST and (sector := _SECTOR.fullmatch(_bare(city))):
        city = f"Sector {sector[1]}"
    elif county == BUCHAREST:
        message = msg("In Bucharest, give the sector as the city: from Sector 1 to Sector 6.")
        problems.append(Problem(Code.INVALID, message, "city"))
    postal_code = (typed.postal_code or "").strip() or None
    if postal_code and not _POSTAL_CODE.fullmatch(postal_code):
        problems.append(Problem(Code.INVALID, msg("A postal code has six digits."), "postal_code"))
    refuse_if_any(problems)
    return Address(street=typed.street.strip(), city=city, county=county or "", postal_code=postal_code)


def _county(text: str) -> str | None:
    sought = _bare(text).replace("bucharest", "bucuresti")
    for code, name in _COUNTIES.items():
        if sought in map(_bare, (code, COUNTRY + code, name)):
            return f"{COUNTRY}-{code}"
    return None


def _bare(text: str) -> str:
    """Without capitals, diacritics, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", text.lower())))
