"""Metering."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.formats.load_curves import EnergyUnit
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.records import Record, link
from portal.schema.joining.units import Unit
from portal.services.figures.metering import NewReading
from portal.store.figures import metering as stored
from portal.store.joining import units

_APPROVED = "Whether these values are approved. If so, a month that was settled on others is settled again."


@output
class MeterReading(Record[stored.MeterReading]):
    """One unit's energy in one interval. Production is positive and consumption negative."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    start: datetime = field("The start of the interval.")
    notified_mwh: Decimal = field("What was notified before any activation.")
    metered_mwh: Decimal = field("What the meters read.")
    superseded_at: datetime | None = field("When a later reading replaced it.")


@unpacks_to(NewReading)
@input_type
class MeterReadingInput:
    """One unit's energy in an interval that has ended. Production is positive and consumption negative."""

    unit_id: strawberry.ID = field("The unit or group.")
    start: datetime = field("The start of the interval.")
    metered_mwh: Decimal = field("What the meters read.")
    notified_mwh: Decimal | None = field(
        "By default, the energy of the unit's stored notification.", default=None
    )


@input_type
class MeteringSubmitInput(Creation):
    """Readings, each of which replaces any earlier one for its unit and interval."""

    readings: list[MeterReadingInput] = field("The readings.")
    approved: bool = field(_APPROVED, default=False)


@input_type
class MeteringFileSubmitInput(Creation):
    """A table of readings."""

    file: FileInput = field("CSV or Excel.")
    approved: bool = field(_APPROVED, default=False)


@input_type
class LoadCurveSubmitInput(Creation):
    """A distributor's export of one meter, which names neither its unit nor kWh or MWh."""

    file: FileInput = field("CSV or Excel: a row for each day and register.")
    unit_id: strawberry.ID = field("The unit that the meter measures.")
    energy_unit: EnergyUnit | None = field(
        "What the values are in. Needed unless the file says.", default=None
    )
    notified_mwh: Decimal | None = field(
        "The notified energy of each interval for which the unit sent no notification.", default=None
    )
    approved: bool = field(_APPROVED, default=False)
