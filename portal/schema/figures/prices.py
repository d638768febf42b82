"""Initial imbalance prices and exchange rates."""

from datetime import date, datetime
from decimal import Decimal

from portal.market.base.terms import Currency
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Record
from portal.services.figures.prices import NewPrice, NewRate
from portal.store.figures import prices as stored


@output
class InitialPrice(Record[stored.InitialPrice]):
    """An interval's imbalance prices before the neutrality component. Penalties rest on them."""

    start: datetime = field("The start of the interval.")
    deficit_price: Decimal = field("In lei for one MWh.")
    surplus_price: Decimal = field("In lei for one MWh. Under a single price, the two are equal.")


@output
class ExchangeRate(Record[stored.ExchangeRate]):
    """The National Bank's rate on one day."""

    day: date = field("The day of its publication.")
    currency: Currency = field("The currency.")
    rate: Decimal = field("Lei for one unit of it.")


@unpacks_to(NewPrice)
@input_type
class InitialPriceInput:
    """An interval's initial imbalance prices."""

    start: datetime = field("The start of the interval.")
    deficit_price: Decimal = field("In lei for one MWh.")
    surplus_price: Decimal = field("In lei for one MWh. Under a single price, the two are equal.")


@input_type
class InitialPricesSubmitInput(Creation):
    """Prices, each of which replaces any earlier one for its interval."""

    prices: list[InitialPriceInput] = field("The prices.")


@unpacks_to(NewRate)
@input_type
class ExchangeRateInput:
    """The National Bank's rate on one day."""

    day: date = field("The day of its publication.")
    currency: Currency = field("The currency.")
    rate: Decimal = field("Lei for one unit of it.")


@input_type
class ExchangeRatesSubmitInput(Creation):
    """Rates, each of which replaces any earlier one for its day and currency."""

    rates: list[ExchangeRateInput] = field("The rates.")
