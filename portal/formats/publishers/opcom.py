"""OPCOM's day-ahead results for one day, exported in Romanian or English."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

from portal.core.errors import quoted
from portal.core.feedback import note_time_zone
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import CET, DAY
from portal.formats.publishers.quotes import ROMANIA, Quote
from portal.formats.tables.grids import Grid
from portal.formats.tables.layouts import Column, Layout, number_column, simplified
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.reading import Imported, Table, choice
from portal.formats.tables.times import Times
from portal.market.base.terms import Currency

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


def recognises(grids: Sequence[Grid]) -> bool:
    return any(header.known & {"trading_zone", "market_clearing_price"} for header in LAYOUT.headers(grids))


def read_opcom_prices(file: File) -> Imported[Quote]:
    table = Table(file, LAYOUT)
    day, currency = _delivery_day(table), _currency(table)
    if not table.row_numbers:
        raise file.refusal(msg("The file holds no prices. They may not have been published yet."))
    numbers = table.required("interval", table.numbers.unsigned)
    prices = table.required("market_clearing_price", table.numbers.signed)
    resolutions = set(table.required("resolution", _resolution) if "resolution" in table else ())
    table.optional("trading_zone", _zone)
    table.refuse_if_faulty()
    if len(resolutions) > 1:
        raise file.refusal(msg("The rows mix the resolutions {names}.", names=sorted(resolutions)))

    note_time_zone(CET)
    first, end = (datetime.combine(each, time.min, CET).astimezone(UTC) for each in (day, day + DAY))
    step = _STEPS[resolutions.pop()] if resolutions else _unstated_step(end - first, len(numbers))
    _require_whole_day(table, day, numbers, (end - first) // step)
    quotes = [
        Quote(
            start=first + (int(number) - 1) * step,
            end=first + int(number) * step,
            price=price,
            currency=currency,
            area=ROMANIA,
            place=table.place(row),
        )
        for row, number, price in zip(table.row_numbers, numbers, prices, strict=True)
    ]
    return Imported(quotes, table.warnings)


def _delivery_day(table: Table) -> date:
    titles = (" ".join(cells) for row, cells in table.header.grid.head if row < table.header.row)
    title = next(filter(None, map(_TITLE.search, titles)), None)
    if title is None:
        raise table.file.refusal(msg("The title row that names the delivery day is missing."))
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


def _unstated_step(day_length: timedelta, rows: int) -> timedelta:
    """Hourly files have no resolution column, but a quarter-hourly one may have lost it."""
    return _STEPS["PT15M" if rows > day_length // _STEPS["PT30M"] else "PT60M"]


def _require_whole_day(table: Table, day: date, numbers: Sequence[Decimal], last: int) -> None:
    expected = set(range(1, last + 1))
    for row, number in zip(table.row_numbers, numbers, strict=True):
        if number not in expected:
            cause = msg(
                "The intervals of {day} run from 1 to {last}; there is no {number}.",
                day=day,
                last=last,
                number=number,
            )
            table.complain(row, "interval", cause)
    table.require_unique(numbers, "interval")
    table.refuse_if_faulty()
    if absent := expected - set(map(int, numbers)):
        cause = msg(
            "Only {given} of the {last} intervals of {day} are given. The first one missing is {number}.",
            given=len(numbers),
            last=last,
            day=day,
            number=min(absent),
        )
        raise table.file.refusal(cause)
