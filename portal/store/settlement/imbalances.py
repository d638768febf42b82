"""What settling the imbalances gives, beside the notes."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import Index

from portal.core.intervals import Month
from portal.core.quantities import ENERGY, MONEY, PRICE, UNIT_PRICE, Scale
from portal.market.settlement.pricing import PriceMethod, Stage
from portal.market.settlement.residue import Recovery
from portal.store.base import rows
from portal.store.base.rows import Versioned, choice, edition_link, instant, json, link, one_current, scaled

# A cost spread over imbalances that nearly cancel out gives a price far above any bid's.
IMBALANCE_PRICE = Scale(PRICE.places, UNIT_PRICE.limit)


class IntervalPrice(Versioned, table=True):
    __tablename__ = "interval_prices"
    __table_args__ = (one_current("interval_prices", "start", "stage"),)
    PREFIX = "interval_price"

    start: datetime = instant(index=True)
    stage: Stage = choice(Stage)
    method: PriceMethod = choice(PriceMethod)
    deficit_price: Decimal = scaled(IMBALANCE_PRICE)
    surplus_price: Decimal = scaled(IMBALANCE_PRICE)
    deficit_component: Decimal | None = scaled(IMBALANCE_PRICE)
    surplus_component: Decimal | None = scaled(IMBALANCE_PRICE)
    system_imbalance_mwh: Decimal = scaled(ENERGY)
    edition_hash: str = edition_link()
    inputs: dict[str, str] = json()
    stored_at: datetime = instant()


class SystemBalance(Versioned, table=True):
    __tablename__ = "system_balances"
    __table_args__ = (one_current("system_balances", "start"),)
    PREFIX = "system_balance"

    start: datetime = instant(index=True)
    system_imbalance_mwh: Decimal = scaled(ENERGY)
    unclosed_mwh: Decimal = scaled(ENERGY)
    surplus_mwh: Decimal = scaled(ENERGY)
    deficit_mwh: Decimal = scaled(ENERGY)
    cost: Decimal = scaled(MONEY)
    revenue: Decimal = scaled(MONEY)
    congestion_cost: Decimal = scaled(MONEY)
    balancing_cost: Decimal = scaled(MONEY)
    penalties: Decimal = scaled(MONEY)
    net_payment: Decimal = scaled(MONEY)
    residue: Decimal = scaled(MONEY)
    price_limited: bool
    edition_hash: str = edition_link()
    inputs: dict[str, str] = json()
    stored_at: datetime = instant()


class PartyPosition(Versioned, table=True):
    __tablename__ = "party_positions"
    __table_args__ = (one_current("party_positions", "start", "party_id"), Index(None, "start"))
    PREFIX = "position"

    start: datetime = instant()
    party_id: int = link("organisations")
    sold_mwh: Decimal = scaled(ENERGY)
    bought_mwh: Decimal = scaled(ENERGY)
    export_mwh: Decimal = scaled(ENERGY)
    import_mwh: Decimal = scaled(ENERGY)
    balancing_net_mwh: Decimal = scaled(ENERGY)
    congestion_net_mwh: Decimal = scaled(ENERGY)
    fcr_net_mwh: Decimal = scaled(ENERGY)
    contractual_mwh: Decimal = scaled(ENERGY)
    measured_mwh: Decimal = scaled(ENERGY)
    imbalance_mwh: Decimal = scaled(ENERGY)
    stored_at: datetime = instant()


class MonthlyImbalance(Versioned, table=True):
    __tablename__ = "monthly_imbalances"
    __table_args__ = (one_current("monthly_imbalances", "month", "party_id"),)
    PREFIX = "monthly_imbalance"

    month: Month = rows.month()
    party_id: int = link("organisations")
    surplus_mwh: Decimal = scaled(ENERGY)
    deficit_mwh: Decimal = scaled(ENERGY)
    stored_at: datetime = instant()

    @property
    def net_mwh(self) -> Decimal:
        return self.surplus_mwh - self.deficit_mwh


class ImbalanceReport(Versioned, table=True):
    """One for each run, even where no amount has changed: it also records when the notes were due."""

    __tablename__ = "imbalance_reports"
    __table_args__ = (one_current("imbalance_reports", "month"),)
    PREFIX = "imbalance_report"

    month: Month = rows.month()
    settlement_id: int = link("settlements")
    issuer_id: int = link("organisations", index=False)
    balancing_cost: Decimal = scaled(MONEY)
    congestion_cost: Decimal = scaled(MONEY)
    net_payment: Decimal = scaled(MONEY)
    penalties: Decimal = scaled(MONEY)
    residue: Decimal = scaled(MONEY)
    price_limit_residue: Decimal = scaled(MONEY)
    recovery: Recovery = choice(Recovery)
    redistributed: Decimal = scaled(MONEY)
    positions_received_at: datetime | None = instant()
    notes_due_by: datetime | None = instant()
    issued_at: datetime = instant()
    report_due_by: datetime | None = instant()
    edition_hash: str = edition_link()

    @property
    def left_with_tso(self) -> Decimal:
        return self.residue - self.redistributed
