"""Published figures that settlement needs."""

from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint

from portal.core.quantities import PRICE, RATE
from portal.market.base.terms import Currency
from portal.store.base.rows import Versioned, choice, instant, link, one_current, scaled


class InitialPrice(Versioned, table=True):
    """With no receipt, settling the imbalances gave it."""

    __tablename__ = "initial_prices"
    __table_args__ = (one_current("initial_prices", "start"),)
    PREFIX = "price"

    receipt_id: int | None = link("receipts", index=False)
    start: datetime = instant()
    deficit_price: Decimal = scaled(PRICE)
    surplus_price: Decimal = scaled(PRICE)


class ExchangeRate(Versioned, table=True):
    __tablename__ = "exchange_rates"
    __table_args__ = (one_current("exchange_rates", "day", "currency"), CheckConstraint("rate > 0", "rate"))
    PREFIX = "rate"

    receipt_id: int = link("receipts", index=False)
    day: date
    currency: Currency = choice(Currency)
    rate: Decimal = scaled(RATE)
