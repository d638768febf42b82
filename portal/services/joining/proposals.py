"""What every change to a unit goes through before it takes effect."""

from datetime import date

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.services.base.calls import Call
from portal.services.base.editions import keep
from portal.services.joining.units import is_in_use, own_unit
from portal.store.joining.changes import UnitChange, UnitChangeStatus
from portal.store.joining.units import Unit


def propose(
    call: Call, unit_id: str, first_day: date, receiver_id: int | None = None
) -> tuple[Unit, UnitChange]:
    """It stays under the edition of the day on which it is proposed."""
    unit = own_unit(call, unit_id)
    if first_day <= call.today:
        raise refusal(Code.INVALID, msg("Give a day after today."), "first_day")
    if first_day < unit.since:
        raise refusal(Code.INVALID, msg("The unit is yours only from {day}.", day=unit.since), "first_day")
    if not is_in_use(call, unit, pending_too=False):
        message = msg("The unit has never been qualified. Describe it afresh in a new application.")
        raise refusal(Code.CONFLICT, message, "unit_id")
    change = UnitChange(
        provider_id=unit.provider_id,
        unit_id=unit.id,
        unit_name=unit.name,
        first_day=first_day,
        status=UnitChangeStatus.AWAITS_RECEIVER if receiver_id else UnitChangeStatus.AWAITS_TSO,
        proposed_at=call.now,
        edition_hash=keep(call, call.rules.on(call.today)),
        receiver_id=receiver_id,
    )
    return unit, tell(call, call.add(change), "proposed")


def open_change(call: Call, change_id: str) -> UnitChange:
    change = call.find(UnitChange, change_id, "change_id")
    if change.decided_at:
        raise refusal(Code.CONFLICT, msg("This has already been decided."), "change_id")
    return change


def tell(call: Call, change: UnitChange, what: str) -> UnitChange:
    for party in filter(None, (change.provider_id, change.receiver_id)):
        call.record(f"unit_change.{what}", change, party)
    return change
