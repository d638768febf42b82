"""The unit or group that an application describes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import delete
from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ENERGY, MEMBER_POWER, POWER, ZERO
from portal.core.validation import list_problems, positive_problems, text_problems
from portal.market.base.terms import AssetKind, Role, Technology, UnitKind
from portal.services.accounts.parties import party_with_role
from portal.services.base.calls import Call, not_found
from portal.services.base.identifiers import read_code
from portal.services.base.intake.receipts import repeat_problems
from portal.services.joining.composition import shared_technology, tradable
from portal.store.joining.changes import UnitChange
from portal.store.joining.limits import PowerLimit
from portal.store.joining.prequalification import Application, ApplicationStatus
from portal.store.joining.units import Member, Unit
from portal.store.tenders.resources import Resource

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
    mix = [each.technology for each in new.members] or [new.technology]
    problems = [
        *text_problems("name", new.name),
        *_power_problems(new),
        *_composition_problems(new),
        *storage_problems(new.storage_mwh, mix),
    ]
    unit = None
    with collecting(problems):
        code = read_code(new.code)
        unit = call.session.exec(select(Unit).filter_by(provider_id=call.organisation_id, code=code)).first()
    if unit and is_in_use(call, unit):
        message = msg(
            "You already have the unit {code}. Apply with its id, {id}.", code=code, id=unit.public_id
        )
        problems.append(Problem(Code.DUPLICATE, message, "code"))
    members = read_new_members(call, new.members[:MOST_MEMBERS], "members", problems)
    refuse_if_any(problems)

    description: dict[str, Any] = {
        "name": new.name.strip(),
        "kind": new.kind,
        "technology": shared_technology(mix),
        "installed_mw": tradable(new.installed_mw),
        "storage_mwh": new.storage_mwh,
        "metering_point": new.metering_point and read_code(new.metering_point),
    }
    unit = call.add(
        unit.sqlmodel_update(description)
        if unit
        else Unit(provider_id=call.organisation_id, code=code, **description)
    )
    call.session.exec(delete(PowerLimit).where(col(PowerLimit.unit_id) == unit.id))
    call.session.exec(delete(Member).where(col(Member.unit_id) == unit.id))
    for member in members:
        member.provider_id, member.unit_id = unit.provider_id, unit.id
    call.session.add_all(members)
    call.session.flush()
    return unit


def read_new_members(
    call: Call, new: Sequence[NewMember], field: str, problems: list[Problem]
) -> list[Member]:
    """Rows that belong to no group yet. They are of use only if nothing was added to `problems`."""
    parties: dict[str, int] = {}
    for index, member in enumerate(new):
        problems += (problem.under(f"{field}.{index}") for problem in _member_problems(member))
        if (party := member.balance_party_id) not in parties:
            with collecting(problems, under=f"{field}.{index}"):
                parties[party] = party_with_role(
                    call, party, Role.BALANCE_RESPONSIBLE_PARTY, "balance_party_id"
                ).id
    members = [
        Member(
            name=member.name.strip(),
            technology=member.technology,
            metering_point=member.metering_point.strip().upper(),
            installed_mw=member.installed_mw,
            balance_party_id=parties.get(member.balance_party_id, 0),
            dispatch_centre=member.dispatch_centre.strip(),
            storage_mwh=member.storage_mwh,
        )
        for member in new
    ]
    problems += repeat_problems(field, (each.metering_point for each in members))
    return members


def own_unit(call: Call, unit_id: str, *, gone_too: bool = False) -> Unit:
    """A balance responsible party can see a unit that is not its own."""
    if unit := call.find_all(Unit, [unit_id], provider_id=call.organisation_id).get(unit_id):
        if not gone_too:
            require_not_gone(unit, "unit_id")
        return unit
    raise Refusal(not_found(unit_id, "unit_id"))


def possession_problems(unit: Unit, start: datetime) -> Iterator[Problem]:
    """What is measured of a unit counts for its provider, so a unit that has moved has an id for each."""
    if (unit.first_day or unit.last_day) and not unit.covers(day := day_of(start)):
        message = msg("Another provider has this unit on {day}, under another id and code.", day=day)
        yield Problem(Code.CONFLICT, message, "unit_id")


def require_not_gone(unit: Unit, field: str) -> None:
    if unit.last_day:
        message = msg("The unit belongs to another provider after {day}.", day=unit.last_day)
        raise refusal(Code.CONFLICT, message, field)


def successor_of(call: Call, unit: Unit) -> Unit | None:
    """What it became, or will become, by a move."""
    moves = select(col(UnitChange.new_unit_id)).filter_by(unit_id=unit.id)
    return call.session.exec(select(Unit).where(col(Unit.id).in_(moves))).first()


def is_in_use(call: Call, unit: Unit, *, pending_too: bool = True) -> bool:
    """One that was ever qualified may have bids and notes, which must keep their meaning."""
    if call.session.exec(select(Resource).filter_by(unit_id=unit.id)).first():
        return True
    applications = call.session.exec(select(Application).filter_by(unit_id=unit.id)).all()
    return bool(unit.first_day) or any(
        (pending_too and each.is_pending(call.now)) or each.status is ApplicationStatus.QUALIFIED
        for each in applications
    )


def period_problems(call: Call, first: date, last: date | None, fields: tuple[str, str]) -> Iterator[Problem]:
    if first < call.today:
        yield Problem(Code.INVALID, msg("{day} is in the past.", day=first), fields[0])
    if last and last < first:
        yield Problem(Code.INVALID, msg("The end must be after the start."), fields[1])


def _power_problems(new: NewUnit) -> Iterable[Problem]:
    malformed = list(
        positive_problems("installed_mw", new.installed_mw, MEMBER_POWER if new.members else POWER)
    )
    return malformed or positive_problems("installed_mw", tradable(new.installed_mw), POWER)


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
    if new.kind is UnitKind.UFR and new.members:
        yield Problem(Code.INVALID, msg("Only a group has members."), "members")


def _member_problems(member: NewMember) -> Iterator[Problem]:
    yield from text_problems("name", member.name)
    yield from positive_problems("installed_mw", member.installed_mw, MEMBER_POWER)
    yield from text_problems("dispatch_centre", member.dispatch_centre)
    yield from _code_problems(member.metering_point)
    yield from storage_problems(member.storage_mwh, [member.technology])


def storage_problems(mwh: Decimal | None, mix: Iterable[Technology]) -> Iterator[Problem]:
    if mwh is not None:
        yield from positive_problems("storage_mwh", mwh, ENERGY)
        if not any(each.asset_kind is AssetKind.STORAGE for each in mix):
            yield Problem(Code.INVALID, msg("Only storage has an energy in MWh."), "storage_mwh")


def _code_problems(metering_point: str) -> list[Problem]:
    problems: list[Problem] = []
    with collecting(problems):
        read_code(metering_point, "metering_point")
    return problems
