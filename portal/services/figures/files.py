"""Prices, rates and metering that arrive as files. A refusal names the row or line, not a list's index."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

from sqlmodel import select

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.memory import collector_paused
from portal.engine.rulebook import Rulebook
from portal.formats.publishers.exchange_rates import read_exchange_rates
from portal.formats.publishers.quotes import (
    NO_AREA,
    ROMANIA,
    ImbalanceQuote,
    Quote,
    area_named,
    foreign_areas,
)
from portal.formats.publishers.transparency import read_day_ahead_prices, read_imbalance_prices
from portal.formats.questions import answered
from portal.formats.summaries import summarised
from portal.formats.tables.reading import Imported
from portal.formats.tables.settlement import read_metering, read_prices
from portal.market.base.terms import Currency
from portal.market.settlement.energy import Metering
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, Planning, Turn, bulk_file_use_case, file_use_case
from portal.services.base.intake.file_places import at_places, in_table, located
from portal.services.figures import market_prices, metering, prices
from portal.services.figures.market_prices import NewDayAheadPrice, NewPublishedPrice
from portal.services.figures.metering import NewReading
from portal.services.figures.prices import NewPrice, NewRate
from portal.services.joining.register import parties_by_code
from portal.store.base.receipts import Receipt
from portal.store.joining.units import Unit

Q = TypeVar("Q", Quote, ImbalanceQuote)


@file_use_case(Action.PUBLISH_PRICES)
def submit_day_ahead_price_file(
    rules: Rulebook,
    *,
    file: File,
    auction: int | None = None,
    day: date | None = None,
    currency: Currency | None = None,
    area: str | None = None,
) -> Turn[Receipt]:
    imported = summarised(rules, file, read_day_ahead_prices(file, auction, day=day, currency=currency))
    quotes = _of_our_market(file, imported, area)
    new = [
        NewDayAheadPrice(
            start=quote.start, end=quote.end, price=quote.price, currency=Currency(quote.currency)
        )
        for quote in quotes
    ]
    finals = [quote.final for quote in quotes]

    def store(call: Call) -> Receipt:
        with located(file, at_places(quotes)):
            return market_prices.submit_day_ahead_prices.perform(call, prices=new, finals=finals)

    return store


@file_use_case(Action.PUBLISH_PRICES)
def submit_published_price_file(rules: Rulebook, *, file: File) -> Turn[Receipt]:
    quotes = _of_our_market(file, summarised(rules, file, read_imbalance_prices(file)))
    new = [
        NewPublishedPrice(
            start=quote.start,
            end=quote.end,
            deficit_price=quote.deficit_price,
            surplus_price=quote.surplus_price,
            currency=Currency(quote.currency),
        )
        for quote in quotes
    ]
    finals = [quote.final for quote in quotes]

    def store(call: Call) -> Receipt:
        with located(file, at_places(quotes)):
            return market_prices.submit_published_prices.perform(call, prices=new, finals=finals)

    return store


@file_use_case(Action.PUBLISH_PRICES)
def submit_exchange_rate_file(rules: Rulebook, *, file: File) -> Turn[Receipt]:
    imported = read_exchange_rates(file)
    rates = [rate for rate in imported.rows if rate.currency == Currency.EUR]
    summarised(rules, file, Imported(rates, imported.warnings))
    if not rates:
        raise file.refusal(msg("The file holds no rate for the euro."))
    new = [NewRate(day=rate.date, currency=Currency.EUR, rate=rate.rate) for rate in rates]

    def store(call: Call) -> Receipt:
        with located(file, at_places(rates)):
            return prices.submit_exchange_rates.perform(call, rates=new)

    return store


@file_use_case(Action.PUBLISH_PRICES)
def submit_initial_price_file(rules: Rulebook, *, file: File) -> Turn[Receipt]:
    imported = summarised(rules, file, read_prices(file, rules))
    new, unpriced = [], []
    for index, row in enumerate(imported.rows):
        if row.deficit_price is None or row.surplus_price is None:
            message = msg("This interval is unpriced. Give its prices, or remove the row.")
            unpriced.append(Problem(Code.INVALID, message, f"prices.{index}"))
        else:
            new.append(
                NewPrice(start=row.start, deficit_price=row.deficit_price, surplus_price=row.surplus_price)
            )

    def store(call: Call) -> Receipt:
        with located(file, in_table(file, imported.row_numbers, imported.headings)):
            refuse_if_any(unpriced)
            return prices.submit_initial_prices.perform(call, prices=new)

    return store


@bulk_file_use_case(Action.SUBMIT_METERING)
@collector_paused()
def submit_metering_file(rules: Rulebook, *, file: File, approved: bool = False) -> Planning[Receipt]:
    imported = summarised(rules, file, read_metering(file, rules))

    @collector_paused()
    def plan(call: Call) -> Plan[Receipt]:
        register = _Register(call)
        units = {}
        unknown: dict[str, Text] = {}
        unit_ids: dict[tuple[str, str], str] = {}
        for names, row in {(row.provider, row.unit): row for row in imported.rows}.items():
            if unit := register.unit_of(row):
                unit_ids[names] = unit.public_id
                units[unit.public_id] = unit
            else:
                unit_ids[names] = repr(names)
                unknown[repr(names)] = register.why_unknown(row)
        readings = [
            NewReading(
                unit_id=unit_ids[row.provider, row.unit],
                start=row.start,
                notified_mwh=row.notified_mwh,
                metered_mwh=row.metered_mwh,
            )
            for row in imported.rows
        ]
        with located(file, in_table(file, imported.row_numbers, imported.headings)):
            if not readings:
                raise Refusal(Problem(Code.INVALID, msg("The table has no rows.")))
            return metering.accept_readings(
                call,
                readings,
                units,
                lambda unit_id, field: Problem(Code.NOT_FOUND, unknown[unit_id], field),
                approved=approved,
            )

    return plan


class _Register:
    """Units as files name them: by their provider's market code or EIC, and their own code."""

    def __init__(self, call: Call) -> None:
        self._providers = parties_by_code(call)
        self._units = {(unit.provider_id, unit.code): unit for unit in call.session.exec(select(Unit))}

    def unit_of(self, row: Metering) -> Unit | None:
        return self._units.get((self._providers.get(row.provider.upper(), 0), row.unit.upper()))

    def why_unknown(self, row: Metering) -> Text:
        if row.provider.upper() not in self._providers:
            return msg("No provider has the market code or EIC “{code}”.", code=quoted(row.provider))
        return msg("{provider} has no unit “{code}”.", provider=quoted(row.provider), code=quoted(row.unit))


def _of_our_market(file: File, imported: Imported[Q], area: str | None = None) -> Sequence[Q]:
    """`area` is the sender's word for prices that name none."""
    quotes = imported.rows
    if not quotes:
        raise Refusal(*(Problem(Code.BAD_FILE, warning, "file") for warning in imported.warnings))
    if area is not None and area_named(area) != ROMANIA:
        message = msg("“{value}” is not one of {choices}.", value=quoted(area), choices=["RO", ROMANIA])
        raise Refusal(Problem(Code.INVALID, message, "area"))
    if not all(quote.area for quote in quotes):
        answered(file, "area", None, area, NO_AREA)
    causes = foreign_areas([quote for quote in quotes if quote.area]) + [
        msg("“{value}” is not one of {choices}.", value=currency, choices=list(Currency))
        for currency in sorted({quote.currency for quote in quotes} - set(Currency))
    ]
    refuse_if_any(Problem(Code.INVALID, cause, "file").at(file.name) for cause in causes)
    return quotes
