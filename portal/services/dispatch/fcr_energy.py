"""The energy that units realise in frequency containment. It is not paid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, Refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ENERGY, Scale, round_to
from portal.core.validation import list_problems, number_problems, unsigned_problems
from portal.market.dispatch.leeway import Characteristics
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import keep, postponement
from portal.services.base.intake.receipts import (
    MOST_ITEMS,
    issue_receipt,
    repeat_problems,
    start_problems,
    store_versions,
)
from portal.services.base.periods import interval_at
from portal.services.joining.units import possession_problems
from portal.services.power.characteristics import characteristics_of
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.dispatch.secondary_reserve import FcrEnergy
from portal.store.joining.units import Unit

_FINE = Scale(places=6, limit=10**3)
# No grid runs this far from its nominal frequency, so such a figure is a slip: a deviation, or mHz.
_PLAUSIBLE_SHARE = Decimal("0.1")


@dataclass(frozen=True, kw_only=True)
class Containment:
    """With no `minutes`, the unit took part for the whole interval."""

    unit_id: str
    minutes: Decimal | None = None


@use_case(Action.SUBMIT_METERING)
def record_fcr_energy(
    call: Call, *, start: datetime, mean_frequency_hz: Decimal, units: Sequence[Containment]
) -> Receipt:
    refuse_if_any([*start_problems(call, start), *list_problems("units", units, MOST_ITEMS)])
    day, interval = day_of(start), interval_at(call, start)
    edition = call.rules.on(day)
    if "fcr_realised_mwh" not in edition.rules and (
        put_off := postponement(call.rules, "fcr_realised_mwh", day)
    ):
        raise Refusal(put_off[1].under("start"))
    edition.rule("fcr_realised_mwh")
    found = call.find_all(Unit, (each.unit_id for each in units))
    known = characteristics_of(call, (unit.id for unit in found.values()))

    problems = [
        *number_problems("mean_frequency_hz", mean_frequency_hz, _FINE),
        *repeat_problems("units", (each.unit_id for each in units)),
    ]
    nominal = edition.scope({"day": day}).number("nominal_frequency_hz")
    if abs(mean_frequency_hz - nominal) > nominal * _PLAUSIBLE_SHARE:
        message = msg("Give the frequency itself, which is close to {nominal} Hz.", nominal=nominal)
        problems.append(Problem(Code.INVALID, message, "mean_frequency_hz"))
    if call.now < interval.end:
        problems.append(Problem(Code.CONFLICT, msg("This interval has not ended yet."), "start"))
    for index, each in enumerate(units):
        own = known[found[each.unit_id].id] if each.unit_id in found else None
        faults = [*_problems(each, own, interval.minutes)]
        faults += possession_problems(found[each.unit_id], start) if own else ()
        problems += (problem.under(f"units.{index}") for problem in faults)
    refuse_if_any(problems)

    rows = []
    for each in units:
        unit = found[each.unit_id]
        facts = {
            "mean_frequency_hz": mean_frequency_hz,
            "fcr_mw_per_hz": known[unit.id].fcr_mw_per_hz,
            "fcr_minutes": interval.minutes if each.minutes is None else each.minutes,
        }
        mwh = round_to(edition.scope({"day": day, **facts}).number("fcr_realised_mwh"), ENERGY.step)
        rows.append({"provider_id": unit.provider_id, "unit_id": unit.id, "start": start, "mwh": mwh})
    receipt, edition_hash = issue_receipt(call, ReceiptKind.FCR_ENERGY, len(rows)), keep(call, edition)
    store_versions(
        call, receipt, FcrEnergy, ("start", "unit_id"), [row | {"edition_hash": edition_hash} for row in rows]
    )
    return receipt


def _problems(each: Containment, known: Characteristics | None, longest: Decimal) -> Iterator[Problem]:
    if known is None:
        yield not_found(each.unit_id, "unit_id")
    elif known.fcr_mw_per_hz is None:
        yield Problem(Code.MISSING_INPUT, msg("The unit's characteristics have no fcrMwPerHz."), "unit_id")
    if each.minutes is not None:
        yield from unsigned_problems("minutes", each.minutes, _FINE)
        if each.minutes > longest:
            yield Problem(
                Code.INVALID, msg("The interval has only {minutes} min.", minutes=longest), "minutes"
            )
