"""Initial imbalance prices and exchange rates as their publishers send them, and the figures in force."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal

from sqlmodel import col, func, select

from portal.core.errors import Code, Problem, Refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of, end_of, start_of
from portal.core.quantities import ONE, PRICE, RATE, trimmed
from portal.core.validation import list_problems, number_problems, positive_problems
from portal.engine.editions import Edition
from portal.market.base.terms import Currency
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.intake.receipts import (
    MOST_ITEMS,
    issue_receipt,
    repeat_problems,
    start_problems,
    store_versions,
)
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.stale_marks import Figure
from portal.store.figures.market_prices import DayAheadPrice
from portal.store.figures.prices import ExchangeRate, InitialPrice


@dataclass(frozen=True, kw_only=True)
class NewPrice:
    start: datetime
    deficit_price: Decimal
    surplus_price: Decimal


@dataclass(frozen=True, kw_only=True)
class NewRate:
    day: date
    currency: Currency
    rate: Decimal


@use_case(Action.PUBLISH_PRICES)
def submit_initial_prices(call: Call, *, prices: Sequence[NewPrice]) -> Receipt:
    refuse_if_any(list_problems("prices", prices, MOST_ITEMS))
    problems = list(repeat_problems("prices", (price.start for price in prices)))
    for index, price in enumerate(prices):
        problems += (problem.under(f"prices.{index}") for problem in _price_problems(call, price))
    refuse_if_any(problems)
    receipt = issue_receipt(call, ReceiptKind.INITIAL_PRICES, len(prices))
    store_versions(call, receipt, InitialPrice, ["start"], [asdict(price) for price in prices])
    return receipt


@use_case(Action.PUBLISH_PRICES)
def submit_exchange_rates(call: Call, *, rates: Sequence[NewRate]) -> Receipt:
    refuse_if_any(list_problems("rates", rates, MOST_ITEMS))
    problems = list(repeat_problems("rates", ((rate.day, rate.currency) for rate in rates)))
    for index, rate in enumerate(rates):
        problems += (problem.under(f"rates.{index}") for problem in _rate_problems(call, rate))
    refuse_if_any(problems)
    receipt = issue_receipt(call, ReceiptKind.EXCHANGE_RATES, len(rates))
    news = store_versions(call, receipt, ExchangeRate, ["day", "currency"], [asdict(rate) for rate in rates])
    starts = {start_of(day) for row in news for day in _days_at(call, row["day"], row["currency"])}
    announce(call, FiguresCorrected(starts, figure=Figure.EXCHANGE_RATE))
    return receipt


class Rates:
    """Lei for one unit of a currency. A day with no rate takes the last one published, if that is recent."""

    def __init__(self, call: Call) -> None:
        self._call = call
        self._published: dict[tuple[date, Currency], tuple[date, Decimal] | None] = {}

    def on(self, day: date, currency: Currency, edition: Edition) -> Decimal | None:
        if currency is Currency.RON:
            return ONE
        if (day, currency) not in self._published:
            query = select(col(ExchangeRate.day), col(ExchangeRate.rate)).where(ExchangeRate.day <= day)
            query = query.filter_by(currency=currency, superseded_at=None).order_by(
                col(ExchangeRate.day).desc()
            )
            self._published[day, currency] = self._call.session.exec(query.limit(1)).first()
        if last := self._published[day, currency]:
            since, rate = last
            if (day - since).days <= edition.scope({"day": day}).number("exchange_rate_validity_days"):
                return trimmed(rate)
        return None


def no_rate(day: date, currency: Currency, field: str | None = None) -> Problem:
    message = msg("There is no rate of {currency} for {day}.", currency=currency, day=day)
    return Problem(Code.MISSING_INPUT, message, field)


class DayAheadPrices:
    """The day-ahead price that covers a moment, in the currency in which it was published."""

    def __init__(self, call: Call) -> None:
        self._call = call
        self._rates = Rates(call)
        self._by_day: dict[date, Sequence[DayAheadPrice]] = {}

    def at(self, start: datetime) -> tuple[Decimal, Currency] | None:
        if (day := day_of(start)) not in self._by_day:
            starts = col(DayAheadPrice.start)
            query = select(DayAheadPrice).filter_by(superseded_at=None).order_by(starts)
            of_day = query.where(starts >= start_of(day), starts < end_of(day))
            self._by_day[day] = self._call.session.exec(of_day).all()
        prices = self._by_day[day]
        position = bisect_right(prices, start, key=lambda price: price.start)
        if position and start < (found := prices[position - 1]).end:
            return found.price, found.currency
        return None

    def in_lei(self, start: datetime, rate_day: date, edition: Edition) -> Decimal | None:
        """Not rounded. None without a price, or without the rate that it needs."""
        if (price := self.at(start)) and (rate := self._rates.on(rate_day, price[1], edition)):
            return price[0] * rate
        return None


def _days_at(call: Call, day: date, currency: Currency) -> Iterator[date]:
    """Those that can take this day's rate, and one more, since some prices take that of the day before."""
    later = select(func.min(ExchangeRate.day)).filter_by(currency=currency, superseded_at=None)
    last = call.session.exec(later.where(ExchangeRate.day > day)).one() or call.today
    for each in (day + number * DAY for number in range((last - day).days + 1)):
        try:
            validity = call.rules.on(each).scope({"day": each}).number("exchange_rate_validity_days")
        except Refusal:
            # No rules were in force, so nothing was settled.
            continue
        yield each
        if (each - day).days > validity:
            return


def _price_problems(call: Call, price: NewPrice) -> Iterator[Problem]:
    yield from start_problems(call, price.start)
    yield from number_problems("deficit_price", price.deficit_price, PRICE)
    yield from number_problems("surplus_price", price.surplus_price, PRICE)


def _rate_problems(call: Call, rate: NewRate) -> Iterator[Problem]:
    yield from positive_problems("rate", rate.rate, RATE)
    if rate.currency is Currency.RON:
        yield Problem(Code.INVALID, msg("Rates are in lei, so the leu has none."), "currency")
    if rate.day > call.today:
        yield Problem(Code.INVALID, msg("{day} is in the future.", day=rate.day), "day")
