"""OPCOM's day-ahead results: a day's table in Romanian or English, its hourly means, or the XML."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.feedback import note_time_zone
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import CET, DAY, YEARS, parse_day
from portal.formats.publishers.quotes import ROMANIA, Quote
from portal.formats.questions import answered, require_agreement
from portal.formats.tables.grids import Grid, grids_of
from portal.formats.tables.layouts import Column, Layout, number_column, simplified
from portal.formats.tables.meaning.claims import disagreement
from portal.formats.tables.meaning.statements import Statement, Topic
from portal.formats.tables.meaning.zones import CENTRAL_EUROPE
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.reading import Imported, Table, choice
from portal.formats.tables.times import Times
from portal.formats.xml_documents import Node, number
from portal.market.base.terms import Currency

ROOT = "resultset"

_NO_CURRENCY = msg("The file names no currency. Give the option “currency”: RON or EUR.")
_STEPS = {"PT15M": timedelta(minutes=15), "PT30M": timedelta(minutes=30), "PT60M": timedelta(hours=1)}
_CURRENCIES = {
    "leimwh": Currency.RON,
    "ronmwh": Currency.RON,
    "euromwh": Currency.EUR,
    "eurmwh": Currency.EUR,
}
_UNIT = re.compile(r"\[([^\[\]]*)\]")
_TITLE = re.compile(r"(?:(?P<english>delivery\s+day)|livrare)\W*(?P<day>\d[\d./-]*\d)", re.IGNORECASE)

_zone = choice({"Romania": ()})
_resolution = choice({"PT15M": (), "PT30M": (), "PT60M": ("PT1H",)})


class _LayoutWithUnits(Layout):
    def name_of(self, cell: str) -> str | None:
        return super().name_of(_UNIT.sub("", cell))


LAYOUT: Layout = _LayoutWithUnits(
    (
        Column("trading_zone", ("zona de tranzacționare",), required=False),
        Column("interval"),
        number_column("market_clearing_price", "preț de închidere a pieței", "market clearing price (MCP)"),
        number_column("traded_volume", "volum tranzacționat", required=False),
        number_column("traded_buy_volume", "volum tranzacționat pe cumpărare", required=False),
        number_column("traded_sell_volume", "volum tranzacționat pe vânzare", required=False),
        Column("resolution", ("rezoluție",), required=False),
    )
)
_MEANS: Layout = _LayoutWithUnits(
    (
        Column("interval"),
        number_column("market_clearing_price", "preț mediu", "average price"),
        Column("resolution", ("rezoluție",)),
    )
)


class _Numbered(NamedTuple):
    number: Decimal
    price: Decimal
    place: Text


def recognises(grids: Sequence[Grid]) -> bool:
    return _has_results(grids) or _has_means(grids)


def read_opcom_prices(file: File, given_day: date | None = None) -> Imported[Quote]:
    grids = grids_of(file)
    are_means = _has_means(grids) and not _has_results(grids)
    table = Table(file, _MEANS if are_means else LAYOUT)
    question = msg(
        "The title row that names the delivery day is missing. "
        "Give the option “day”, or send OPCOM's 15-minute export, which has it."
    )
    day, currency = answered(file, "day", _delivery_day(table), given_day, question), _currency(table)
    _check_statements(table, currency)
    if not table.row_numbers:
        raise file.refusal(msg("The file holds no prices. They may not have been published yet."))
    numbers = table.required("interval", table.numbers.unsigned)
    prices = table.required("market_clearing_price", table.numbers.signed)
    resolutions = set(table.required("resolution", _resolution) if "resolution" in table else ())
    table.optional("trading_zone", _zone)
    table.refuse_if_faulty()
    if len(resolutions) > 1:
        raise file.refusal(msg("The rows mix the resolutions {names}.", names=sorted(resolutions)))
    table.require_unique(numbers, "interval")
    table.refuse_if_faulty()
    places = (table.place(row, "interval") for row in table.row_numbers)
    step = _STEPS[resolutions.pop()] if resolutions else None
    quotes = _whole_day(file, day, list(map(_Numbered, numbers, prices, places)), step, currency)
    if are_means:
        warning = msg("{file}: these are hourly means, not the prices of each quarter-hour.", file=file.name)
        table.warnings.append(warning)
    return Imported(quotes, table.warnings)


def document_prices(root: Node, given_day: date | None, given_currency: str | None) -> Iterator[Quote]:
    days: dict[date, list[_Numbered]] = defaultdict(list)
    first: dict[tuple[date, Decimal], Node] = {}
    root.allow_only({"Detail"})
    for detail in root.all("Detail"):
        detail.allow_only({"Interval", "Price", "ClearedEnergy", "Date"})
        day, position, price = (
            detail.get("Date", _day),
            detail.get("Interval", number),
            detail.get("Price", number),
        )
        if day and position is not None and price is not None:
            if (earlier := first.setdefault((day, position), detail)) is not detail:
                detail.complain(msg("Line {line} already gives this.", line=earlier.line), Code.DUPLICATE)
            days[day].append(_Numbered(position, price, detail.place))
    root.refuse_if_faulty()
    for day, prices in days.items():
        require_agreement(root.file, "day", day, given_day)
        currency = answered(root.file, "currency", None, given_currency, _NO_CURRENCY)
        yield from _whole_day(root.file, day, prices, None, currency)


def _has_results(grids: Sequence[Grid]) -> bool:
    return any(header.known & {"trading_zone", "market_clearing_price"} for header in LAYOUT.headers(grids))


def _has_means(grids: Sequence[Grid]) -> bool:
    return any(not _MEANS.missing(header.known) for header in _MEANS.headers(grids))


def _day(node: Node) -> date | None:
    try:
        return parse_day(node.content)
    except ValueError:
        node.complain(msg("“{value}” is not a day such as 2025-07-31.", value=quoted(node.content)))
        return None


def _delivery_day(table: Table) -> date | None:
    titles = (" ".join(cells) for row, cells in table.header.grid.head if row < table.header.row)
    title = next(filter(None, map(_TITLE.search, titles)), None)
    if title is None:
        return None
    written = title["day"]
    # The title's language says whether the month or the day comes first.
    if slashed := re.fullmatch(r"(\d+)/(\d+)/(\d{4})", written):
        written = slashed.expand(r"\3-\1-\2" if title["english"] else r"\3-\2-\1")
    with suppress(BadCell):
        return Times([]).day(written)
    cause = msg(
        "“{value}” in the title is not a day: 26/10/2025 in Romanian, or 10/26/2025 in English.",
        value=quoted(title["day"]),
    )
    raise table.file.refusal(cause)


def _currency(table: Table) -> Currency:
    heading = table.heading("market_clearing_price")
    unit = _UNIT.search(heading)
    if unit and (currency := _CURRENCIES.get(simplified(unit[1]))):
        return currency
    raise table.file.refusal(
        msg("The column “{cell}” must say [lei/MWh] or [Euro/MWh].", cell=quoted(heading))
    )


def _check_statements(table: Table, currency: Currency) -> None:
    """Someone may have added a title or a column. The summary above the table has units of its own."""
    expected = {
        Topic.CURRENCY: (currency, str(currency)),
        Topic.ENERGY: ("mwh", "MWh"),
        Topic.PER: ("mwh", "MWh"),
        Topic.ZONE: (CENTRAL_EUROPE, "CET"),
    }
    summary = {row for row, cells in table.header.grid.head if len(list(filter(None, cells))) > 2}
    found: list[tuple[int, str | None, Statement]] = [
        (claim.row, None, claim.statement) for claim in table.claims if claim.row not in summary
    ]
    for name, remarks in table.remarks.items():
        cells = zip(table.row_numbers, table.cells(name), strict=True)
        found += [(row, name, each) for row, cell in cells for each in remarks.get(cell, ())]
    for row, column, stated in found:
        value, words = expected.get(stated.topic, (stated.value, ""))
        if stated.value != value and stated.words != words:
            table.complain(row, column, disagreement(stated.words, words))


def _whole_day(
    file: File, day: date, prices: Sequence[_Numbered], step: timedelta | None, currency: str
) -> list[Quote]:
    """Intervals are numbered in CET. Where no step is stated, their count gives it."""
    if day.year not in YEARS:
        raise file.refusal(msg("“{value}” is not a day such as 2025-07-31.", value=day.isoformat()))
    note_time_zone(CET)
    first, end = (datetime.combine(each, time.min, CET).astimezone(UTC) for each in (day, day + DAY))
    step = step or _STEPS["PT15M" if len(prices) > (end - first) // _STEPS["PT30M"] else "PT60M"]
    last = (end - first) // step
    expected = set(range(1, last + 1))
    refuse_if_any(
        Problem(
            Code.BAD_FILE,
            msg(
                "The intervals of {day} run from 1 to {last}; there is no {number}.",
                day=day,
                last=last,
                number=each.number,
            ),
        ).at(each.place)
        for each in prices
        if each.number not in expected
    )
    if absent := expected - {int(each.number) for each in prices}:
        cause = msg(
            "Only {given} of the {last} intervals of {day} are given. The first one missing is {number}.",
            given=len(prices),
            last=last,
            day=day,
            number=min(absent),
        )
        raise file.refusal(cause)
    return [
        Quote(
            start=first + (int(each.number) - 1) * step,
            end=first + int(each.number) * step,
            price=each.price,
            currency=currency,
            area=ROMANIA,
            place=each.place,
        )
        for each in prices
    ]
