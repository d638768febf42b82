"""What the imbalances are worked out from."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, Index

from portal.core.intervals import Month
from portal.core.quantities import ENERGY, MONEY, PRICE
from portal.market.settlement.positions import ExchangeKind
from portal.store.base.rows import (
    Row,
    Versioned,
    choice,
    index_of_some,
    instant,
    link,
    month,
    one_current,
    scaled,
)


class BlockExchange(Versioned, table=True):
    """With no receipt, the portal entered it itself."""

    __tablename__ = "block_exchanges"
    __table_args__ = (
        one_current("block_exchanges", "start", "seller_id", "buyer_id", "kind", "reference"),
        CheckConstraint("mwh >= 0", "size"),
        CheckConstraint("seller_id <> buyer_id", "parties"),
        Index(None, "start"),
    )
    PREFIX = "block_exchange"

    receipt_id: int | None = link("receipts")
    start: datetime = instant()
    seller_id: int = link("organisations")
    buyer_id: int = link("organisations")
    kind: ExchangeKind = choice(ExchangeKind)
    reference: str
    mwh: Decimal = scaled(ENERGY)


class BorderExchange(Versioned, table=True):
    __tablename__ = "border_exchanges"
    __table_args__ = (
        one_current("border_exchanges", "start", "party_id", "zone"),
        CheckConstraint("import_mwh >= 0 AND export_mwh >= 0", "size"),
        Index(None, "start"),
    )
    PREFIX = "border_exchange"

    receipt_id: int = link("receipts")
    start: datetime = instant()
    party_id: int = link("organisations")
    zone: str
    import_mwh: Decimal = scaled(ENERGY)
    export_mwh: Decimal = scaled(ENERGY)


class MeasuredPosition(Versioned, table=True):
    __tablename__ = "measured_positions"
    __table_args__ = (
        one_current("measured_positions", "start", "party_id"),
        CheckConstraint("production_mwh >= 0 AND consumption_mwh >= 0", "size"),
        Index(None, "start"),
        Index(None, "receipt_id", "start"),
    )
    PREFIX = "measured"

    receipt_id: int = link("receipts", index=False)
    start: datetime = instant()
    party_id: int = link("organisations")
    production_mwh: Decimal = scaled(ENERGY)
    consumption_mwh: Decimal = scaled(ENERGY)
    approved: bool | None = None


class SystemFigures(Versioned, table=True):
    __tablename__ = "system_figures"
    __table_args__ = (
        one_current("system_figures", "start"),
        Index(None, "start"),
        index_of_some("system_figures", "start", "deferred", "deferred_to IS NOT NULL"),
    )
    PREFIX = "figures"

    receipt_id: int = link("receipts", index=False)
    start: datetime = instant()
    unintended_exchange_mwh: Decimal = scaled(ENERGY)
    frequency_exchange_mwh: Decimal = scaled(ENERGY)
    netting_mwh: Decimal = scaled(ENERGY)
    platform_exchange_mwh: Decimal | None = scaled(ENERGY)
    consumption_mwh: Decimal | None = scaled(ENERGY)
    netting_cost: Decimal | None = scaled(MONEY)
    netting_revenue: Decimal | None = scaled(MONEY)
    unintended_cost: Decimal | None = scaled(MONEY)
    unintended_revenue: Decimal | None = scaled(MONEY)
    frequency_cost: Decimal | None = scaled(MONEY)
    frequency_revenue: Decimal | None = scaled(MONEY)
    platform_cost: Decimal | None = scaled(MONEY)
    platform_revenue: Decimal | None = scaled(MONEY)
    trial_cost: Decimal | None = scaled(MONEY)
    trial_mwh: Decimal | None = scaled(ENERGY)
    best_up_offer: Decimal | None = scaled(PRICE)
    best_down_offer: Decimal | None = scaled(PRICE)
    deferred_to: Month | None = month()
    """Until that month begins, the row before this one counts."""


class DesignationKind(StrEnum):
    TRANSFER_AGENT = "transfer_agent"
    NETWORK_LOSSES = "network_losses"


class Designation(Row, table=True):
    """Of those for one agent, or for one operator's losses, the last entered that has begun counts."""

    __tablename__ = "designations"
    PREFIX = "designation"

    party_id: int = link("organisations")
    kind: DesignationKind = choice(DesignationKind)
    operator_id: int | None = link("organisations", index=False)
    first_day: date
    last_day: date | None
