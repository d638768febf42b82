"""The decision on a change to a unit."""

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.validation import REASON_LENGTH, text_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.joining.membership import change_members
from portal.services.joining.moves import move_unit
from portal.services.joining.proposals import open_change, tell
from portal.services.joining.units import require_not_gone
from portal.store.joining.changes import UnitChange, UnitChangeStatus
from portal.store.joining.units import Unit


@use_case(Action.QUALIFY)
def approve_change(call: Call, *, change_id: str, findings: str | None = None) -> UnitChange:
    change = open_change(call, change_id)
    if change.status is UnitChangeStatus.AWAITS_RECEIVER:
        raise refusal(Code.CONFLICT, msg("The new provider has not accepted yet."), "change_id")
    if change.first_day <= call.today:
        message = msg("Its first day has begun. The provider must propose it again.")
        raise refusal(Code.CONFLICT, message, "change_id")
    require_not_gone(call.get(Unit, change.unit_id), "change_id")
    if findings is not None:
        refuse_if_any(text_problems("findings", findings, REASON_LENGTH))
    if change.receiver_id:
        move_unit(call, change, change.receiver_id)
    else:
        scope = kept(call, change.edition_hash).scope({"day": call.today, "group_checked": bool(findings)})
        refuse_if_any(scope.violations("group_change"))
        change_members(call, change)
    return _decide(call, change, UnitChangeStatus.APPROVED, findings)


@use_case(Action.REFUSE_UNIT_CHANGE)
def refuse_change(call: Call, *, change_id: str, reason: str) -> UnitChange:
    """By the TSO or either provider."""
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    return _decide(call, open_change(call, change_id), UnitChangeStatus.REFUSED, reason)


def _decide(call: Call, change: UnitChange, status: UnitChangeStatus, reason: str | None) -> UnitChange:
    change.status, change.decided_at, change.decision_reason = status, call.now, reason and reason.strip()
    return tell(call, change, status)
