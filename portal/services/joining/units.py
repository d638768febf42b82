"""The unit or group that an application describes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlalchemy import delete
from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import ENERGY, POWER, ZERO
from portal.core.validation import list_problems, positive_problems, text_problems
from portal.market.base.terms import AssetKind, Role, Technology, UnitKind
from portal.services.accounts.parties import party_with_role
from portal.services.base.calls import Call, not_found
from portal.services.base.identifiers import read_code
from portal.services.base.receipts import repeat_problems
from portal.services.joining.qualifications import QualifiedPower
from portal.store.joining.prequalification import Application, ApplicationStatus
from portal.store.joining.units import Member, Unit
from portal.store.tenders.resources import CheckStatus, Resource

MOST_MEMBERS = 5000


@dataclass(frozen=True, kw_only=True)
class NewMember:
    name: str
    technology: Technology
    metering_point: str
    installed_mw: Decimal
    balance_party_id: str
    dispatch_centre: str
    storage_mwh: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class NewUnit:
    code: str
    name: str
    kind: UnitKind
    installed_mw: Decimal
    technology: Technology = Technology.OTHER
    metering_point: str | None = None
    members: Sequence[NewMember] = ()
    storage_mwh: Decimal | None = None


def describe_unit(call: Call, new: NewUnit) -> Unit:
    """Stores the unit. One whose applications all came to nothing can be described afresh."""
    problems = [
        *text_problems("name", new.name),
        *positive_problems("installed_mw", new.installed_mw, POWER),
        *_composition_problems(new),
        *storage_problems(new.storage_mwh, [each.technology for each in new.members] or [new.technology]),
    ]
    unit = None
    with collecting(problems):
        code = read_code(new.code)
        unit = call.session.exec(select(Unit).filter_by(provider_id=call.organisation_id, code=code)).first()
    if unit and _is_in_use(call, unit):
        message = msg(
            "You already have the unit {code}. Apply with its id, {id}.", code=code, id=unit.public_id
        )
        problems.append(Problem(Code.DUPLICATE, message, "code"))
    parties: dict[str, int] = {}
    for index, member in enumerate(new.members[:MOST_MEMBERS]):
        problems += (problem.under(f"members.{index}") for problem in _member_problems(member))
        if (party := member.balance_party_id) not in parties:
            with collecting(problems, under=f"members.{index}"):
                parties[party] = party_with_role(
                    call, party, Role.BALANCE_RESPONSIBLE_PARTY, "balance_party_id"
                ).id
    refuse_if_any(problems)

    mix = {member.technology for member in new.members} or {new.technology}
    description: dict[str, Any] = {
        "name": new.name.strip(),
        "kind": new.kind,
        "technology": mix.pop() if len(mix) == 1 else Technology.MIXED,
        "installed_mw": new.installed_mw,
        "storage_mwh": new.storage_mwh or _stored_by(new.members),
        "metering_point": new.metering_point and read_code(new.metering_point),
    }
    unit = call.add(
        unit.sqlmodel_update(description)
        if unit
        else Unit(provider_id=call.organisation_id, code=code, **description)
    )
    call.session.exec(delete(Member).where(col(Member.unit_id) == unit.id))
    call.session.add_all(
        Member(
            provider_id=unit.provider_id,
            unit_id=unit.id,
            name=member.name.strip(),
            technology=member.technology,
            metering_point=read_code(member.metering_point),
            installed_mw=member.installed_mw,
            balance_party_id=parties[member.balance_party_id],
            dispatch_centre=member.dispatch_centre.strip(),
            storage_mwh=member.storage_mwh,
        )
        for member in new.members
    )
    return unit


def own_unit(call: Call, unit_id: str) -> Unit:
    """A balance responsible party can see a unit that is not its own."""
    if unit := call.find_all(Unit, [unit_id], provider_id=call.organisation_id).get(unit_id):
        return unit
    raise Refusal(not_found(unit_id, "unit_id"))


def double_count_problems(call: Call, unit: Unit) -> Iterator[Problem]:
    """Assets that stand in another unit, anyone's, which is qualified or awaits a decision."""
    members = call.session.exec(select(Member).filter_by(unit_id=unit.id).order_by(col(Member.id)))
    fields = {
        member.metering_point: f"members.{index}.metering_point" for index, member in enumerate(members)
    }
    fields = fields or {unit.metering_point or "": "metering_point"}
    holders = [
        *call.session.exec(
            select(col(Unit.metering_point), col(Unit.id)).where(col(Unit.metering_point).in_(fields))
        ),
        *call.session.exec(
            select(col(Member.metering_point), col(Member.unit_id)).where(
                col(Member.metering_point).in_(fields)
            )
        ),
    ]
    busy = {other for other in {holder for _, holder in holders} - {unit.id} if _is_live(call, other)}
    for point in sorted({point for point, holder in holders if point and holder in busy}):
        message = msg("The metering point {point} already counts in another unit or group.", point=point)
        yield Problem(Code.DUPLICATE, message, fields[point])


def _applications(call: Call, unit_id: int) -> Sequence[Application]:
    return call.session.exec(select(Application).filter_by(unit_id=unit_id)).all()


def _resources(call: Call, unit_id: int) -> Sequence[Resource]:
    return call.session.exec(select(Resource).filter_by(unit_id=unit_id)).all()


def _is_live(call: Call, unit_id: int) -> bool:
    is_pending = any(each.is_pending(call.now) for each in _applications(call, unit_id))
    checks = {
        each
        for resource in _resources(call, unit_id)
        for each in (resource.grid_check, resource.reactive_check)
    }
    is_resource = bool(checks & {CheckStatus.PENDING, CheckStatus.PASSED})
    return is_pending or is_resource or bool(QualifiedPower(call, [unit_id]).from_day(call.today))


def _is_in_use(call: Call, unit: Unit) -> bool:
    """One that was ever qualified may have bids and notes, which must keep their meaning."""
    applications = _applications(call, unit.id)
    return bool(_resources(call, unit.id)) or any(
        each.is_pending(call.now) or each.status is ApplicationStatus.QUALIFIED for each in applications
    )


def _composition_problems(new: NewUnit) -> Iterator[Problem]:
    if new.kind is UnitKind.GFR:
        yield from list_problems("members", new.members, MOST_MEMBERS)
    total = sum((member.installed_mw for member in new.members), ZERO)
    if new.members and total != new.installed_mw:
        message = msg(
            "The members add up to {total} MW, not {installed} MW.", total=total, installed=new.installed_mw
        )
        yield Problem(Code.INVALID, message, "installed_mw")
    if (new.kind is UnitKind.UFR) != (new.metering_point is not None):
        message = msg("A unit has a metering point of its own; in a group, each member has one.")
        yield Problem(Code.INVALID, message, "metering_point")
    elif new.metering_point is not None:
        yield from _code_problems(new.metering_point)
    points = [member.metering_point.strip().upper() for member in new.members]
    yield from repeat_problems("members", points)
    if new.kind is UnitKind.UFR and new.members:
        yield Problem(Code.INVALID, msg("Only a group has members."), "members")


def _member_problems(member: NewMember) -> Iterator[Problem]:
    yield from text_problems("name", member.name)
    yield from positive_problems("installed_mw", member.installed_mw, POWER)
    yield from text_problems("dispatch_centre", member.dispatch_centre)
    yield from _code_problems(member.metering_point)
    yield from storage_problems(member.storage_mwh, [member.technology])


def storage_problems(mwh: Decimal | None, mix: Iterable[Technology]) -> Iterator[Problem]:
    if mwh is not None:
        yield from positive_problems("storage_mwh", mwh, ENERGY)
        if not any(each.asset_kind is AssetKind.STORAGE for each in mix):
            yield Problem(Code.INVALID, msg("Only storage has an energy in MWh."), "storage_mwh")


def _stored_by(members: Sequence[NewMember]) -> Decimal | None:
    """Known only if every member that stores gives its own."""
    stored = [each.storage_mwh for each in members if each.technology.asset_kind is AssetKind.STORAGE]
    return sum(filter(None, stored), ZERO) if stored and all(stored) else None


def _code_problems(metering_point: str) -> list[Problem]:
    problems: list[Problem] = []
    with collecting(problems):
        read_code(metering_point, "metering_point")
    return problems
