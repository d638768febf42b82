"""The TSO keeps each unit's technical data and costs."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, fields
from datetime import datetime
from decimal import Decimal
from functools import cache

from sqlmodel import col, select
from sqlmodel.sql.expression import SelectOfScalar

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import POWER, PRICE, Scale
from portal.core.validation import positive_problems, unsigned_problems
from portal.market.dispatch.leeway import Characteristics
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import QualificationChanged, announce
from portal.services.joining.composition import Composition, nearest_day
from portal.services.joining.units import storage_problems
from portal.store.base.parameters import UNIT_IDS
from portal.store.joining.units import Unit
from portal.store.power.characteristics import UnitCharacteristics

_MINUTES = Scale(places=0, limit=10**5)
_RATES = ("ramp_up_mw_per_minute", "ramp_down_mw_per_minute", "fcr_mw_per_hz")
_LEVELS = ("technical_minimum_mw", "high_efficiency_mw", "heat_bound_mw")
_UNSIGNED = {
    **dict.fromkeys((*_LEVELS, "secondary_band_mw"), POWER),
    **dict.fromkeys(("start_up_minutes", "reversal_minutes"), _MINUTES),
    **dict.fromkeys(("fuel_cost", "emission_cost", "curtailment_cost"), PRICE),
}


@use_case(Action.QUALIFY)
def set_characteristics(call: Call, *, unit_id: str, characteristics: Characteristics) -> UnitCharacteristics:
    """Replaces all that was known of the unit. Runs already made keep their archived merit orders."""
    unit = call.find(Unit, unit_id, "unit_id")
    composition, day = Composition(call, [unit.id]), nearest_day(unit, call.today)
    problems = [
        *_problems(composition.installed_mw(day, unit), characteristics),
        *storage_problems(characteristics.storage_mwh, composition.technologies(day, unit)),
    ]
    refuse_if_any(problem.under("characteristics") for problem in problems)
    row = UnitCharacteristics(
        provider_id=unit.provider_id, unit_id=unit.id, set_at=call.now, **asdict(characteristics)
    )
    call.record("unit.characterised", call.replace(row, "unit_id"), unit.provider_id)
    if characteristics.storage_mwh:
        announce(call, QualificationChanged(unit.id, row.public_id))
    return row


def characteristics_of(call: Call, unit_ids: Iterable[int]) -> dict[int, Characteristics]:
    known = dict.fromkeys(unit_ids, Characteristics())
    return known | {unit: history[0][1] for unit, history in characteristics_over_time(call, known).items()}


def characteristics_over_time(
    call: Call, unit_ids: Iterable[int]
) -> dict[int, list[tuple[datetime, Characteristics]]]:
    """Each with the moment at which it was set, the newest first."""
    names = [field.name for field in fields(Characteristics)]
    found: dict[int, list[tuple[datetime, Characteristics]]] = {}
    for row in call.session.exec(_newest_first(), params={"unit_ids": list(unit_ids)}):
        own = Characteristics(**{name: getattr(row, name) for name in names})
        found.setdefault(row.unit_id, []).append((row.set_at, own))
    return found


@cache
def _newest_first() -> SelectOfScalar[UnitCharacteristics]:
    query = select(UnitCharacteristics).where(col(UnitCharacteristics.unit_id).in_(UNIT_IDS))
    return query.order_by(col(UnitCharacteristics.id).desc())


def _problems(installed_mw: Decimal, characteristics: Characteristics) -> Iterator[Problem]:
    for name, value in asdict(characteristics).items():
        if value is None:
            continue
        if name in _RATES:
            yield from positive_problems(name, value, POWER)
        elif name in _LEVELS and value > installed_mw:
            message = msg("This is more than the {mw} MW installed.", mw=installed_mw)
            yield Problem(Code.INVALID, message, name)
        elif name in _UNSIGNED:
            yield from unsigned_problems(name, Decimal(value), _UNSIGNED[name])
