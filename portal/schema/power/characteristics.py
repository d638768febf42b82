"""The technical data and costs of units."""

from datetime import datetime
from decimal import Decimal

import strawberry

import portal.schema.dispatch.enums  # noqa: F401
from portal.core.quantities import ZERO
from portal.market.dispatch.leeway import Characteristics, PriorityCategory
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Record, link
from portal.schema.joining.units import Unit
from portal.store.joining import units
from portal.store.power import characteristics as stored


@output
class UnitCharacteristics(Record[stored.UnitCharacteristics]):
    """What selection knows of a unit. A figure that is null sets no limit."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    set_at: datetime = field("When the TSO entered them.")
    superseded_at: datetime | None = field("When newer ones replaced them.")
    priority_category: PriorityCategory = field("Its place among bids at the same price.")
    ramp_up_mw_per_minute: Decimal | None = field("How fast it moves upward.")
    ramp_down_mw_per_minute: Decimal | None = field("How fast it moves downward.")
    start_up_minutes: int | None = field("How long it takes to start.")
    reversal_minutes: int | None = field("How long it should wait before it moves the other way.")
    technical_minimum_mw: Decimal = field("The least that it can produce without stopping.")
    secondary_band_mw: Decimal | None = field("Its whole regulating band, both directions together.")
    fcr_mw_per_hz: Decimal | None = field("Its response to the frequency.")
    high_efficiency_mw: Decimal | None = field("Its accredited capacity in high-efficiency cogeneration.")
    heat_bound_mw: Decimal | None = field("The power below which its heat consumers suffer.")
    self_supply: bool = field("Whether its power is used on site and not fed into the network.")
    fuel_cost: Decimal | None = field("Lei of fuel for one MWh.")
    emission_cost: Decimal = field("Lei of emission allowances for one MWh.")
    curtailment_cost: Decimal | None = field(
        "Lei of green certificates lost, or of separate heat, for one MWh not produced."
    )
    storage_mwh: Decimal | None = field("The energy that it can store, in place of the provider's figure.")


@unpacks_to(Characteristics)
@input_type
class CharacteristicsInput:
    """A unit's technical data and costs. A figure that is left out sets no limit."""

    priority_category: PriorityCategory = field(
        "Its place among bids at the same price.", default=PriorityCategory.NONE
    )
    ramp_up_mw_per_minute: Decimal | None = field("How fast it moves upward.", default=None)
    ramp_down_mw_per_minute: Decimal | None = field("How fast it moves downward.", default=None)
    start_up_minutes: int | None = field("How long it takes to start.", default=None)
    reversal_minutes: int | None = field(
        "How long it should wait before it moves the other way.", default=None
    )
    technical_minimum_mw: Decimal = field("The least that it can produce without stopping.", default=ZERO)
    secondary_band_mw: Decimal | None = field(
        "Its whole regulating band, both directions together.", default=None
    )
    fcr_mw_per_hz: Decimal | None = field("Its response to the frequency.", default=None)
    high_efficiency_mw: Decimal | None = field(
        "Its accredited capacity in high-efficiency cogeneration.", default=None
    )
    heat_bound_mw: Decimal | None = field("The power below which its heat consumers suffer.", default=None)
    self_supply: bool = field(
        "Whether its power is used on site and not fed into the network.", default=False
    )
    fuel_cost: Decimal | None = field("Lei of fuel for one MWh.", default=None)
    emission_cost: Decimal = field("Lei of emission allowances for one MWh.", default=ZERO)
    curtailment_cost: Decimal | None = field(
        "Lei of green certificates lost, or of separate heat, for one MWh not produced.", default=None
    )
    storage_mwh: Decimal | None = field(
        "The energy that it can store. Left out, the provider's figure counts.", default=None
    )


@input_type
class UnitCharacteristicsSetInput(Creation):
    """All that is known of a unit, in place of what was known before."""

    unit_id: strawberry.ID = field("The unit or group.")
    characteristics: CharacteristicsInput = field("Its data.")


@output
class UnitCharacteristicsPayload(Payload):
    """The new characteristics, or why they were refused."""

    characteristics: UnitCharacteristics | None = field("Null if refused.")
