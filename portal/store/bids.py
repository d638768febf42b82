"""Energy bids."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import POWER, PRICE
from portal.market.terms import Currency, Direction, Product
from portal.store.rows import Versioned, choice, edition_link, instant, link, one_current, scaled


class Bid(Versioned, table=True):
    """A bid of 0 MW records a cancellation."""

    __tablename__ = "bids"
    __table_args__ = (
        one_current("bids", "provider_id", "reference", "start"),
        Index(None, "start", "unit_id"),
        CheckConstraint("min_mw >= 0 AND min_mw <= mw", "size"),
    )
    PREFIX = "bid"

    receipt_id: int = link("receipts")
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    reference: str
    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    mw: Decimal = scaled(POWER)
    min_mw: Decimal = scaled(POWER)
    price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
    edition_hash: str = edition_link()
