"""The TSO holds power back: it limits or excludes a member of a group, or suspends a whole unit."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import POWER, ZERO, trimmed
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.market.base.terms import Product
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import QualificationChanged, announce
from portal.services.joining.composition import members_of
from portal.services.joining.qualifications import Limits
from portal.services.joining.units import period_problems, successor_of
from portal.store.joining.limits import PowerLimit
from portal.store.joining.units import Member, Unit


@use_case(Action.QUALIFY)
def limit_member(
    call: Call,
    *,
    member_id: str,
    reason: str,
    product: Product | None = None,
    mw: Decimal | None = None,
    first_day: date | None = None,
    last_day: date | None = None,
) -> Unit:
    """0 MW excludes the member, and no figure lifts its limit."""
    member, edition = call.find(Member, member_id, "member_id"), call.rules.on(call.today)
    edition.rule("member_limits")
    problems = [
        *(() if mw is None else unsigned_problems("mw", mw, POWER)),
        *edition.scope({"day": call.today, "member_partly_limited": bool(mw)}).violations("member_limit"),
    ]
    if mw is not None and mw >= member.installed_mw:
        message = msg("A limit must be below the member's {mw} MW.", mw=trimmed(member.installed_mw))
        problems.append(Problem(Code.INVALID, message, "mw"))
    if not member.admitted:
        problems.append(Problem(Code.CONFLICT, msg("The TSO has not admitted this member."), "member_id"))
    limit = PowerLimit(product=product, mw=mw, first_day=first_day, last_day=last_day, reason=reason)
    unit = call.get(Unit, member.unit_id)
    return _set(call, unit, member, limit, "unit.member_limited", problems)


@use_case(Action.QUALIFY)
def suspend_unit(
    call: Call,
    *,
    unit_id: str,
    reason: str,
    product: Product | None = None,
    first_day: date | None = None,
    last_day: date | None = None,
) -> Unit:
    unit = call.find(Unit, unit_id, "unit_id")
    call.rules.on(call.today).rule("unit_suspension")
    limit = PowerLimit(product=product, mw=ZERO, first_day=first_day, last_day=last_day, reason=reason)
    return _set(call, unit, None, limit, "unit.suspended", [])


@use_case(Action.QUALIFY)
def reinstate_unit(
    call: Call, *, unit_id: str, reason: str, product: Product | None = None, first_day: date | None = None
) -> Unit:
    limit = PowerLimit(product=product, mw=None, first_day=first_day, reason=reason)
    return _set(call, call.find(Unit, unit_id, "unit_id"), None, limit, "unit.reinstated", [])


def _set(
    call: Call, unit: Unit, member: Member | None, limit: PowerLimit, event: str, problems: list[Problem]
) -> Unit:
    limit.first_day = limit.first_day or call.today
    problems += text_problems("reason", limit.reason, REASON_LENGTH)
    problems += period_problems(call, limit.first_day, limit.last_day, ("first_day", "last_day"))
    refuse_if_any(problems or _idle_problems(call, unit, member, limit))
    limit.reason = limit.reason.strip()
    _impose(call, unit, member, limit, event)
    return unit


def _impose(call: Call, unit: Unit, member: Member | None, limit: PowerLimit, event: str) -> None:
    """It follows a unit that is about to move."""
    owner = {"provider_id": unit.provider_id, "unit_id": unit.id, "member_id": member and member.id}
    call.add(limit.copied(**owner, set_at=call.now))
    announce(call, QualificationChanged(unit.id, limit.reason))
    named = {"member": member.public_id} if member else {}
    call.record(event, unit, unit.provider_id, product=limit.product, mw=limit.mw, **named)
    if (successor := successor_of(call, unit)) and successor.since <= limit.until:
        same = members_of(call, successor.id, metering_point=member.metering_point) if member else [None]
        for each in same[:1]:
            _impose(call, successor, each, limit, event)


def _idle_problems(call: Call, unit: Unit, member: Member | None, new: PowerLimit) -> Iterator[Problem]:
    limits, point = Limits(call, [unit.id]), member.metering_point if member else None
    days = {new.since, *filter(new.covers, limits.turning_days(unit.id))}
    products = [new.product] if new.product else list(Product)
    if all(limits.on(day, unit.id, each).get(point) == new.mw for day in days for each in products):
        yield Problem(Code.INVALID, msg("This changes nothing."), "mw" if member else "unit_id")
