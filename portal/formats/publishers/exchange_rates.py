"""The National Bank of Romania's reference rates, for a day, ten days or a year."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.core.errors import Code, quoted
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import parse_day
from portal.formats.tables.reading import Imported
from portal.formats.xml_documents import Node, code, number, parse_xml, wrong_document
from portal.market.base.terms import Currency

ROOT = "DataSet"

_NOT_QUOTED = "-"


@dataclass(frozen=True, kw_only=True)
class PublishedRate:
    date: date
    currency: str
    rate: Decimal
    """Lei for one unit, although the bank quotes some currencies by the hundred."""
    place: Text


def read_exchange_rates(file: File) -> Imported[PublishedRate]:
    return exchange_rates(parse_xml(file))


def exchange_rates(root: Node) -> Imported[PublishedRate]:
    if root.name != ROOT:
        raise wrong_document(root, msg("the National Bank's exchange rates"))
    rates, warnings = [], list[Text]()
    first: dict[tuple[date, str], Node] = {}
    if body := root.one("Body"):
        body.get("OrigCurrency", code({Currency.RON: True}))
    for cube in body.all("Cube", required=True) if body else ():
        cube.allow_only({"Rate"})
        day = _day(cube)
        for node in cube.all("Rate"):
            currency = _attribute(node, "currency", "[A-Z]{3}", "EUR")
            if node.content == _NOT_QUOTED:
                warnings.append(msg("{place}: no rate is quoted.", place=node.place))
            elif (rate := _rate(node)) and day and currency:
                if (earlier := first.setdefault((day, currency), node)) is not node:
                    node.complain(msg("Line {line} already gives this.", line=earlier.line), Code.DUPLICATE)
                rates.append(PublishedRate(date=day, currency=currency, rate=rate, place=node.place))
    root.refuse_if_faulty()
    return Imported(rates, warnings)


def _day(cube: Node) -> date | None:
    written = cube.attributes.get("date", "")
    try:
        return parse_day(written)
    except ValueError:
        cube.complain(_bad_attribute("date", written, "2025-07-31"))
        return None


def _rate(node: Node) -> Decimal | None:
    # A misspelt multiplier would make the rate a hundred times too high.
    node.allow_only((), attributes={"currency", "multiplier"})
    multiplier = _attribute(node, "multiplier", "10{0,9}", "100") if "multiplier" in node.attributes else "1"
    if (lei := number(node)) is not None and lei <= 0:
        node.complain(msg("{value} is not above zero.", value=lei))
    return lei / int(multiplier) if lei and multiplier else None


def _attribute(node: Node, name: str, pattern: str, example: str) -> str | None:
    if re.fullmatch(pattern, value := node.attributes.get(name, "")):
        return value
    node.complain(_bad_attribute(name, value, example))
    return None


def _bad_attribute(name: str, value: str, example: str) -> Text:
    return msg(
        "The attribute {name} is “{value}”, not a value such as {example}.",
        name=name,
        value=quoted(value),
        example=example,
    )
