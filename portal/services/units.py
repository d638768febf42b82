"""The unit or group that an application describes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlalchemy import delete
from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import POWER, ZERO
from portal.core.validation import list_problems, positive_problems, text_problems
from portal.market.terms import AssetKind, Role, UnitKind
from portal.services.calls import Call
from portal.services.identifiers import read_code
from portal.services.parties import party_with_role
from portal.store.prequalification import Application, ApplicationStatus
from portal.store.units import Member, Unit

MOST_MEMBERS = 5000


@dataclass(frozen=True, kw_only=True)
class NewMember:
    name: str
    kind: AssetKind
    installed_mw: Decimal
    balance_party_id: str
    dispatch_centre: str


@dataclass(frozen=True, kw_only=True)
class NewUnit:
    code: str
    name: str
    kind: UnitKind
    installed_mw: Decimal
    members: Sequence[NewMember] = ()


def describe_unit(call: Call, new: NewUnit) -> Unit:
    """Stores the unit. One whose applications all came to nothing can be described afresh."""
    problems = [
        *text_problems("name", new.name),
        *positive_problems("installed_mw", new.installed_mw, POWER),
        *_composition_problems(new),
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

    description: dict[str, Any] = {
        "name": new.name.strip(),
        "kind": new.kind,
        "installed_mw": new.installed_mw,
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
            kind=member.kind,
            installed_mw=member.installed_mw,
            balance_party_id=parties[member.balance_party_id],
            dispatch_centre=member.dispatch_centre.strip(),
        )
        for member in new.members
    )
    return unit


def _is_in_use(call: Call, unit: Unit) -> bool:
    statuses = call.session.exec(select(Application.status).filter_by(unit_id=unit.id))
    return any(status is not ApplicationStatus.REJECTED for status in statuses)


def _composition_problems(new: NewUnit) -> Iterator[Problem]:
    if new.kind is UnitKind.GFR:
        yield from list_problems("members", new.members, MOST_MEMBERS)
    total = sum((member.installed_mw for member in new.members), ZERO)
    if new.members and total != new.installed_mw:
        message = msg(
            "The members add up to {total} MW, not {installed} MW.", total=total, installed=new.installed_mw
        )
        yield Problem(Code.INVALID, message, "installed_mw")
    if new.kind is UnitKind.UFR and new.members:
        yield Problem(Code.INVALID, msg("Only a group has members."), "members")


def _member_problems(member: NewMember) -> Iterator[Problem]:
    yield from text_problems("name", member.name)
    yield from positive_problems("installed_mw", member.installed_mw, POWER)
    yield from text_problems("dispatch_centre", member.dispatch_centre)
