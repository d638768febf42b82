"""Runs of the merit order, and the transactions that they commit."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import ENERGY, POWER, PRICE, RATE
from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.store.base.rows import Row, Versioned, choice, edition_link, instant, link, scaled


class ActivationMode(StrEnum):
    SCHEDULED = "scheduled"
    DIRECT = "direct"
    RESERVE = "reserve"
    OUTSIDE_MARKET = "outside_market"


class TransactionStatus(StrEnum):
    COMMITTED = "committed"
    CANCELLED = "cancelled"
    VIRTUAL = "virtual"


class Activation(Row, table=True):
    """With no block, it lasts the whole interval."""

    __tablename__ = "activations"
    PREFIX = "activation"

    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    mode: ActivationMode = choice(ActivationMode, default=ActivationMode.SCHEDULED)
    purpose: Purpose = choice(Purpose, default=Purpose.BALANCING)
    reason: str | None = None
    start: datetime = instant(index=True)
    block_start: datetime | None = instant(default=None)
    block_end: datetime | None = instant(default=None)
    need_mw: Decimal = scaled(POWER)
    need_price: Decimal | None = scaled(PRICE, default=None)
    shortfall_mw: Decimal = scaled(POWER)
    marginal_price: Decimal | None = scaled(PRICE)
    currency: Currency | None = choice(Currency)
    exchange_rate: Decimal | None = scaled(RATE, default=None)
    selected_at: datetime = instant()
    edition_hash: str = edition_link()


class Transaction(Versioned, table=True):
    """With no bid, it was made outside the market. With no block, it lasts the whole interval."""

    __tablename__ = "transactions"
    __table_args__ = (
        CheckConstraint("mw >= 0 AND mwh >= 0", "size"),
        # So no sum of energy can ever pay for one that is cancelled or virtual.
        CheckConstraint("status = 'committed' OR mwh = 0", "unpaid"),
        Index(None, "provider_id", "start"),
        Index(None, "unit_id", "start"),
    )
    PREFIX = "transaction"

    activation_id: int = link("activations")
    bid_id: int | None = link("bids")
    rr_auction_id: int | None = link("rr_auctions", default=None)
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    purpose: Purpose = choice(Purpose)
    status: TransactionStatus = choice(TransactionStatus, default=TransactionStatus.COMMITTED)
    start: datetime = instant(index=True)
    block_start: datetime | None = instant(default=None)
    block_end: datetime | None = instant(default=None)
    mw: Decimal = scaled(POWER)
    mwh: Decimal = scaled(ENERGY)
    price: Decimal = scaled(PRICE)
    offer_price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
    price_set_by_hand: bool = False
    order_id: int | None = link("dispatch_orders", default=None)
    replacement_id: int | None = link("activations", index=False, default=None)
    supersedes_id: int | None = link("transactions", default=None)
    correction_reason: str | None = None
