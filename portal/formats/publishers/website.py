"""Prices as the website of ENTSO-E's Transparency Platform exports them, in its old form or its new."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import Text, msg, msg_count
from portal.formats.publishers.downloads import (
    Download,
    Header,
    Heading,
    Row,
    find_header,
    has_value,
)
from portal.formats.publishers.quotes import Quote, area_named
from portal.formats.tables.grids import Grid
from portal.formats.tables.layouts import simplified
from portal.formats.tables.meaning.measures import PRICE, Measure
from portal.formats.tables.meaning.statements import Topic

_TIMES = ("mtu", "imbalancesettlementperiod", "isp", "balancingtimeunit")
_DAY_AHEAD = "dayaheadprice"
_IMBALANCE = "imbalanceprice"
_SIDES = {"+": "surplus_price", "-": "deficit_price"}
_DESCRIPTIVE = {"area", "sequence", "currency", "status", "intradayperiod"}
_AREA = re.compile(r"\b[A-Z]{3}\|\S+", re.IGNORECASE)
_UNIT = re.compile(r"([A-Z]{3})/MWH")


@dataclass(frozen=True)
class Listed:
    """A price, with the auction or the side that it is for."""

    quote: Quote
    auction: str
    side: str | None


def day_ahead_header(grids: Sequence[Grid]) -> Header | None:
    return find_header(grids, lambda header: header.find(*_TIMES) and header.find(_DAY_AHEAD))


def imbalance_header(grids: Sequence[Grid]) -> Header | None:
    return find_header(grids, lambda header: header.find(*_TIMES) and header.find(_IMBALANCE))


def read_prices(file: File, header: Header, warnings: list[Text]) -> list[Listed]:
    table = Download(file, header, warnings)
    prices = [heading for heading in header.headings if heading.name in (_DAY_AHEAD, _IMBALANCE)]
    [time, *_] = (heading for heading in header.headings if heading.name in _TIMES)
    sequence, status = header.find("sequence"), header.find("status")
    # The old form lists the hour that the clocks skip, with no price.
    rows = [row for row in table.rows if any(has_value(row, price) for price in prices)]
    spans = list(table.spans(rows, time, None, sequence))
    listed = []
    for price in prices:
        currency, side = _currency(table, header, price), _side(table, header, price)
        for row, (start, end) in spans:
            if (amount := table.number(row, price)) is not None:
                area, place = _area(header, price, row), table.place(row.number)
                if side and not area:
                    table.complain(header.row, price, msg("The heading must name the area, such as SCA|RO."))
                    break
                quote = Quote(
                    start=start,
                    end=end,
                    price=amount,
                    currency=currency,
                    area=area,
                    place=place,
                    final=row[status].lower() == "final" if status and has_value(row, status) else None,
                )
                listed.append(Listed(quote, _auction(row, sequence), side))
    table.refuse_if_faulty()
    warnings += table.unused(_unread(table, header, [time, *prices]))
    if empty := len(table.rows) - len(rows):
        warnings.append(
            msg_count(
                "{file}: {count} row has no price.",
                "{file}: {count} rows have no price.",
                empty,
                file=file.name,
            )
        )
    return listed


def _currency(table: Download, header: Header, price: Heading) -> str:
    if not (unit := _UNIT.fullmatch(price.unit)):
        table.complain(header.row, price, msg("The heading must give a unit such as [EUR/MWh]."))
        return ""
    table.require_units(Measure(f"{unit[1]}/MWh", {**PRICE.allowed, Topic.CURRENCY: [unit[1]]}))
    return unit[1]


def _side(table: Download, header: Header, price: Heading) -> str | None:
    if price.name == _IMBALANCE and price.text[0] not in _SIDES:
        table.complain(header.row, price, msg("The heading must begin with + (surplus) or - (deficit)."))
    return _SIDES.get(price.text[0])


def _area(header: Header, price: Heading, row: Row) -> str:
    """From the row or from a heading. Some exports name none."""
    if (column := header.find("area")) and row[column]:
        written = row[column]
    else:
        headings = (_AREA.search(heading.text) for heading in (price, *header.headings))
        written = next((found[0] for found in headings if found), "")
    return area_named(written)


def _auction(row: Row, sequence: Heading | None) -> str:
    """`Sequence 2`, or `Without sequence` where there is only one."""
    written = simplified(row[sequence]).replace("sequence", "") if sequence else ""
    return "1" if written in ("", "without") else quoted(written)


def _unread(table: Download, header: Header, read: Sequence[Heading]) -> Iterator[Heading]:
    for heading in header.headings:
        known = heading in read or heading.name in _DESCRIPTIVE
        if not known and any(has_value(row, heading) for row in table.rows):
            yield heading
