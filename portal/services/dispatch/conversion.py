"""The one currency of each merit order, and what a bid's price is in it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache

from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of
from portal.core.quantities import PRICE, round_to, trimmed
from portal.engine.editions import Edition
from portal.market.base.terms import Currency, Direction, Product
from portal.services.base.calls import Call
from portal.services.figures.prices import Rates
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, ActivationMode


@dataclass(frozen=True)
class Quotation:
    """`rate` is lei for a euro, where a bid needs it. It is `final` once a run has used it."""

    currency: Currency
    rate: Decimal | None = None
    final: bool = False

    def of(self, price: Decimal, currency: Currency) -> tuple[Decimal, Currency]:
        """With no rate, a price stays as it was bid."""
        if currency is self.currency or self.rate is None:
            return price, currency
        converted = price * self.rate if self.currency is Currency.RON else price / self.rate
        return round_to(converted, PRICE.step), self.currency


class Quotations:
    """Those of the merit orders from `first` to `last`.

    A merit order's first run fixes its currency and rate, so a rate that comes later reorders nothing.
    """

    def __init__(self, call: Call, first: datetime, last: datetime) -> None:
        self._call, self._rates = call, Rates(call)
        self._by_rule, self._usual = cache(self._from_the_rules), cache(self.of)
        runs = select(Activation).where(
            col(Activation.start).between(first, last),
            col(Activation.mode) != ActivationMode.OUTSIDE_MARKET,
            col(Activation.currency).is_not(None),
        )
        self._fixed = {
            (run.start, run.product, run.direction): Quotation(
                run.currency, run.exchange_rate and trimmed(run.exchange_rate), final=True
            )
            for run in call.session.exec(runs.order_by(col(Activation.id).desc()))
            if run.currency
        }

    def of(
        self, start: datetime, product: Product, direction: Direction, edition: Edition | None = None
    ) -> Quotation | None:
        """None where the edition, by default that of the day, converts no bid and no run has had to."""
        day = day_of(start)
        by_rule = self._by_rule(edition or self._call.rules.on(day), day, product)
        fixed = self._fixed.get((start, product, direction))
        return fixed if fixed and (by_rule or fixed.rate) else by_rule

    def price(
        self, start: datetime, product: Product, direction: Direction, price: Decimal, currency: Currency
    ) -> tuple[Decimal, Currency]:
        quotation = self._usual(start, product, direction)
        return quotation.of(price, currency) if quotation else (price, currency)

    def _from_the_rules(self, edition: Edition, day: date, product: Product) -> Quotation | None:
        scope = edition.scope({"day": day, "product": product})
        return _quoted(self._rates, edition, day, product) if scope.holds("euro_bids_converted") else None


def quotation_for_run(call: Call, edition: Edition, bids: Collection[Bid]) -> Quotation | None:
    """Of one merit order's bids, if it has any. Those in a single currency can do without a rate."""
    if (bid := next(iter(bids), None)) is None:
        return None
    currencies = {each.currency for each in bids}
    quotation = Quotations(call, bid.start, bid.start).of(bid.start, bid.product, bid.direction, edition)
    if quotation and quotation.rate and currencies != {quotation.currency}:
        return quotation
    if len(currencies) == 1:
        return Quotation(currencies.pop())
    # Even an edition that converts nothing meets the bids that were taken before a swap to it.
    quotation = _quoted(Rates(call), edition, day_of(bid.start), bid.product)
    if quotation.rate:
        return quotation
    message = msg(
        "Bids in euro meet bids in lei, and there is no rate of EUR for {day}. "
        "Enter it with exchangeRatesSubmit, and run this again.",
        day=_rate_day(edition, day_of(bid.start)),
    )
    raise refusal(Code.MISSING_INPUT, message)


@dataclass(frozen=True)
class Conversion:
    price: Decimal
    currency: Currency
    rate: Decimal
    final: bool


def conversions_of(call: Call, bid_ids: Sequence[int]) -> list[Conversion | None]:
    """For bids that the caller may see."""
    bids = {bid.id: bid for bid in call.session.exec(select(Bid).where(col(Bid.id).in_(bid_ids)))}
    starts = [bid.start for bid in bids.values()]
    quotations = Quotations(call, min(starts), max(starts))

    def conversion(bid: Bid) -> Conversion | None:
        found = quotations.of(bid.start, bid.product, bid.direction)
        if not (found and found.rate) or found.currency is bid.currency:
            return None
        return Conversion(*found.of(bid.price, bid.currency), found.rate, found.final)

    return [conversion(bids[each]) for each in bid_ids]


def _quoted(rates: Rates, edition: Edition, day: date, product: Product) -> Quotation:
    currency = Currency(edition.scope({"day": day, "product": product}).choice("bid_currency"))
    return Quotation(currency, rates.on(_rate_day(edition, day), Currency.EUR, edition))


def _rate_day(edition: Edition, day: date) -> date:
    """An edition that does not say takes the day before, as it does for the limits on prices."""
    if "conversion_rate_days_before" not in edition.rules:
        return day - DAY
    return day - int(edition.scope({"day": day}).number("conversion_rate_days_before")) * DAY
