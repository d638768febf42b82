"""Metering arrives, and later readings supersede earlier ones."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cache, partial

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ENERGY, round_to
from portal.core.validation import list_problems, number_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, bulk_use_case, not_found
from portal.services.base.intake.receipts import (
    MOST_ITEMS,
    new_receipt,
    past_interval_problems,
    plan_versions,
    repeat_problems,
)
from portal.services.joining.units import possession_problems
from portal.services.power.availability import Schedules
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.figures.metering import MeterReading
from portal.store.joining.units import Unit


@dataclass(frozen=True, kw_only=True)
class NewReading:
    unit_id: str
    start: datetime
    metered_mwh: Decimal
    notified_mwh: Decimal | None = None
    """By default, that of the stored notification."""


@bulk_use_case(Action.SUBMIT_METERING)
def submit_metering(call: Call, *, readings: Sequence[NewReading], approved: bool = False) -> Plan[Receipt]:
    refuse_if_any(list_problems("readings", readings, MOST_ITEMS))
    units = call.find_all(Unit, (reading.unit_id for reading in readings))
    return accept_readings(call, readings, units, not_found, approved=approved)


def accept_readings(
    call: Call,
    readings: Sequence[NewReading],
    units: Mapping[str, Unit],
    unknown: Callable[[str, str], Problem],
    *,
    approved: bool,
) -> Plan[Receipt]:
    """`unknown` words the problem of a reading whose unit is not among `units`."""
    time_problems = cache(partial(past_interval_problems, call))
    problems = list(repeat_problems("readings", ((reading.unit_id, reading.start) for reading in readings)))
    readings = _with_notifications(call, readings, units)
    for index, reading in enumerate(readings):
        own = [*time_problems(reading.start), *_figure_problems(reading)]
        if reading.unit_id not in units:
            own.append(unknown(reading.unit_id, "unit_id"))
        elif elsewhere := list(possession_problems(units[reading.unit_id], reading.start)):
            own += elsewhere
        elif reading.notified_mwh is None:
            message = msg("The unit sent no notification for this interval. Give the notified energy.")
            own.append(Problem(Code.MISSING_INPUT, message, "notified_mwh"))
        problems += (problem.under(f"readings.{index}") for problem in own)
    refuse_if_any(problems)

    receipt = new_receipt(call, ReceiptKind.METERING, len(readings))
    rows = [
        {
            "provider_id": units[reading.unit_id].provider_id,
            "unit_id": units[reading.unit_id].id,
            "start": reading.start,
            "notified_mwh": reading.notified_mwh,
            "metered_mwh": reading.metered_mwh,
        }
        for reading in readings
    ]
    return plan_versions(call, receipt, MeterReading, ["start", "unit_id"], rows, approved=approved)


def _with_notifications(
    call: Call, readings: Sequence[NewReading], units: Mapping[str, Unit]
) -> Sequence[NewReading]:
    starts = [each.start for each in readings if each.notified_mwh is None]
    if not starts:
        return readings
    schedules = Schedules(call, list(units.values()), min(starts), max(starts))

    def completed(reading: NewReading) -> NewReading:
        unit = units.get(reading.unit_id) if reading.notified_mwh is None else None
        mw = schedules.scheduled_mw(unit, reading.start) if unit else None
        if mw is None:
            return reading
        day = day_of(reading.start)
        mwh = call.rules.on(day).scope({"day": day, "notified_mw": mw}).number("notified_energy_mwh")
        return replace(reading, notified_mwh=round_to(mwh, ENERGY.step))

    return [completed(reading) for reading in readings]


def _figure_problems(reading: NewReading) -> Iterator[Problem]:
    if reading.notified_mwh is not None:
        yield from number_problems("notified_mwh", reading.notified_mwh, ENERGY)
    yield from number_problems("metered_mwh", reading.metered_mwh, ENERGY)
