"""Runs of the merit order, and the transactions that they commit."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint

from portal.core.quantities import ENERGY, POWER, PRICE
from portal.market.terms import Currency, Direction, Product, Purpose
from portal.store.rows import Row, Versioned, choice, edition_link, instant, link, scaled


class Activation(Row, table=True):
    __tablename__ = "activations"
    PREFIX = "activation"

    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    start: datetime = instant(index=True)
    need_mw: Decimal = scaled(POWER)
    shortfall_mw: Decimal = scaled(POWER)
    marginal_price: Decimal | None = scaled(PRICE)
    currency: Currency | None = choice(Currency)
    selected_at: datetime = instant()
    edition_hash: str = edition_link()


class Transaction(Versioned, table=True):
    __tablename__ = "transactions"
    __table_args__ = (CheckConstraint("mw >= 0 AND mwh >= 0", "size"),)
    PREFIX = "transaction"

    activation_id: int = link("activations")
    rr_auction_id: int | None = link("rr_auctions", default=None)
    bid_id: int = link("bids")
    provider_id: int = link("organisations")
    unit_id: int = link("units")
    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    purpose: Purpose = choice(Purpose)
    start: datetime = instant(index=True)
    mw: Decimal = scaled(POWER)
    mwh: Decimal = scaled(ENERGY)
    price: Decimal = scaled(PRICE)
    offer_price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
    supersedes_id: int | None = link("transactions", index=False, default=None)
    correction_reason: str | None = None
