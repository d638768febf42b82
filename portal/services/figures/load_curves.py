"""A unit's metering, from the load curve that its distributor exports."""

from decimal import Decimal

from portal.core.files import File
from portal.engine.rulebook import Rulebook
from portal.formats.load_curves import EnergyUnit, read_load_curve
from portal.formats.summaries import summarised
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, Planning, bulk_file_use_case
from portal.services.base.intake.file_places import at_places, located
from portal.services.figures import metering
from portal.services.figures.metering import NewReading
from portal.services.power.availability import Schedules
from portal.store.base.receipts import Receipt
from portal.store.joining.units import Unit


@bulk_file_use_case(Action.SUBMIT_METERING)
def submit_load_curve(
    rules: Rulebook,
    *,
    file: File,
    unit_id: str,
    energy_unit: EnergyUnit | None = None,
    notified_mwh: Decimal | None = None,
    approved: bool = False,
) -> Planning[Receipt]:
    """`notified_mwh` stands only where the unit sent no notification."""
    curve = summarised(rules, file, read_load_curve(file, rules, energy_unit)).rows

    def plan(call: Call) -> Plan[Receipt]:
        unit = call.find(Unit, unit_id, "unit_id")
        schedules = Schedules(call, [unit], curve[0].start, curve[-1].start)
        readings = [
            NewReading(
                unit_id=unit_id,
                start=each.start,
                metered_mwh=each.metered_mwh,
                notified_mwh=notified_mwh if schedules.scheduled_mw(unit, each.start) is None else None,
            )
            for each in curve
        ]
        with located(file, at_places(curve)):
            return metering.submit_metering.planned(call, readings=readings, approved=approved)

    return plan
