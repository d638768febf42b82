"""The technical data and costs of units that selection needs."""

from datetime import datetime
from decimal import Decimal

from portal.core.quantities import ENERGY, POWER, PRICE
from portal.market.dispatch.leeway import PriorityCategory
from portal.store.base.rows import Versioned, choice, instant, link, one_current, scaled


class UnitCharacteristics(Versioned, table=True):
    __tablename__ = "unit_characteristics"
    __table_args__ = (one_current("unit_characteristics", "unit_id"),)
    PREFIX = "characteristics"

    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    set_at: datetime = instant()
    priority_category: PriorityCategory = choice(PriorityCategory)
    ramp_up_mw_per_minute: Decimal | None = scaled(POWER)
    ramp_down_mw_per_minute: Decimal | None = scaled(POWER)
    start_up_minutes: int | None
    reversal_minutes: int | None
    technical_minimum_mw: Decimal = scaled(POWER)
    secondary_band_mw: Decimal | None = scaled(POWER)
    fcr_mw_per_hz: Decimal | None = scaled(POWER)
    high_efficiency_mw: Decimal | None = scaled(POWER)
    heat_bound_mw: Decimal | None = scaled(POWER)
    self_supply: bool
    fuel_cost: Decimal | None = scaled(PRICE)
    emission_cost: Decimal = scaled(PRICE)
    curtailment_cost: Decimal | None = scaled(PRICE)
    storage_mwh: Decimal | None = scaled(ENERGY, default=None)
