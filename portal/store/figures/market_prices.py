"""Prices that others publish, each for a period of the publisher's choosing.

`final` is the status that its document gave a price, and None if it gave none.
"""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import PRICE
from portal.market.base.terms import Currency
from portal.store.base.rows import Versioned, choice, instant, link, one_current, scaled


class DayAheadPrice(Versioned, table=True):
    __tablename__ = "day_ahead_prices"
    __table_args__ = (
        one_current("day_ahead_prices", "start"),
        CheckConstraint('"end" > start', "period"),
        Index(None, "start"),
    )
    PREFIX = "dayahead"

    receipt_id: int = link("receipts", index=False)
    start: datetime = instant()
    end: datetime = instant()
    price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
    final: bool | None = None


class PublishedPrice(Versioned, table=True):
    """Imbalance prices as the public sees them. Settlement rests on the initial ones."""

    __tablename__ = "published_prices"
    __table_args__ = (
        one_current("published_prices", "start"),
        CheckConstraint('"end" > start', "period"),
        Index(None, "start"),
    )
    PREFIX = "published"

    receipt_id: int = link("receipts", index=False)
    start: datetime = instant()
    end: datetime = instant()
    deficit_price: Decimal = scaled(PRICE)
    surplus_price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
    final: bool | None = None
