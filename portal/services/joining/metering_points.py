"""So that no plant is sold twice, a metering point counts in one unit on any day."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of
from portal.services.base.calls import Call
from portal.services.base.changes import QualificationChanged, announce
from portal.services.joining.composition import members_of
from portal.services.joining.qualifications import QualifiedPower
from portal.services.joining.register import latest_registration
from portal.services.joining.sanctions import end_unit
from portal.store.base.bulk import batches
from portal.store.joining.prequalification import Application
from portal.store.joining.units import Member, Unit
from portal.store.tenders.resources import CheckStatus, Resource

Asset = Unit | Member


def assets_of(call: Call, unit: Unit) -> dict[str, Asset]:
    """By the field of a unit's description that gives its metering point."""
    members = enumerate(members_of(call, unit.id))
    return {f"members.{index}.metering_point": each for index, each in members} or {"metering_point": unit}


def double_count_problems(call: Call, assets: Mapping[str, Asset], since: date) -> Iterator[Problem]:
    """Assets that stand in another unit, anyone's, which is qualified or awaits a decision."""
    abandoned_on = cache(lambda unit_id: _abandoned_on(call, unit_id))
    taken = {field for field, other in _rivals(call, assets, since) if not abandoned_on(_unit_id(other))}
    for field in filter(taken.__contains__, assets):
        point = assets[field].metering_point
        message = msg("The metering point {point} already counts in another unit or group.", point=point)
        yield Problem(Code.DUPLICATE, message, field)


def take_over(call: Call, assets: Mapping[str, Asset], since: date, reason: str) -> None:
    """Takes them from providers that have left the register, which could otherwise return with them."""
    groups = set()
    for _, other in _rivals(call, assets, since):
        if left_on := _abandoned_on(call, _unit_id(other)):
            last_day = max(left_on, since - DAY)
            if isinstance(other, Unit):
                end_unit(call, other, last_day, reason, "unit.taken_over")
            else:
                other.last_day = min(other.until, last_day)
                groups.add(other.unit_id)
    for unit_id in sorted(groups):
        announce(call, QualificationChanged(unit_id, reason))


def _rivals(call: Call, assets: Mapping[str, Asset], since: date) -> list[tuple[str, Asset]]:
    holders: dict[str | None, list[Asset]] = {}
    for points in batches(list({each.metering_point for each in assets.values()})):
        units = select(Unit).where(col(Unit.metering_point).in_(points))
        members = select(Member).filter_by(admitted=True).where(col(Member.metering_point).in_(points))
        found: Sequence[Asset] = [*call.session.exec(units), *call.session.exec(members)]
        for each in found:
            holders.setdefault(each.metering_point, []).append(each)
    is_live = cache(lambda unit_id, day: _is_live(call, unit_id, day))
    return [
        (field, other)
        for field, own in assets.items()
        for other in holders.get(own.metering_point, ())
        if _unit_id(other) != _unit_id(own)
        and (day := max(since, own.since, other.since)) <= min(own.until, other.until)
        and is_live(_unit_id(other), day)
    ]


def _unit_id(asset: Asset) -> int:
    return asset.id if isinstance(asset, Unit) else asset.unit_id


def _is_live(call: Call, unit_id: int, day: date) -> bool:
    applications = call.session.exec(select(Application).filter_by(unit_id=unit_id))
    is_pending = any(each.is_pending(call.now) for each in applications)
    resources = call.session.exec(select(Resource).filter_by(unit_id=unit_id))
    checks = {each for resource in resources for each in (resource.grid_check, resource.reactive_check)}
    is_resource = bool(checks & {CheckStatus.PENDING, CheckStatus.PASSED})
    return is_pending or is_resource or bool(QualifiedPower(call, [unit_id]).from_day(day))


def _abandoned_on(call: Call, unit_id: int) -> date | None:
    """The last day of its provider's cancelled registration, unless the unit came into use again since."""
    unit = call.get(Unit, unit_id)
    registration = latest_registration(call, unit.provider_id)
    if not (registration and registration.cancelled_at and registration.ends_at):
        return None
    applied = select(Application.id).where(col(Application.submitted_at) > registration.cancelled_at)
    entered = select(Resource.id).where(col(Resource.registered_at) > registration.cancelled_at)
    is_wanted = any(call.session.exec(each.filter_by(unit_id=unit_id)).first() for each in (applied, entered))
    return (
        None if is_wanted or unit.since > day_of(registration.cancelled_at) else day_of(registration.ends_at)
    )
