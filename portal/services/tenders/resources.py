"""The flexibility register: a participant enters a resource, and its operator prequalifies it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.engine.editions import Edition
from portal.market.base.terms import Direction, Product, Role, Technology
from portal.market.tenders.selection import Service
from portal.services.accounts.parties import party_with_role
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.joining.composition import installed_today, members_of
from portal.services.joining.metering_points import assets_of, double_count_problems, take_over
from portal.services.joining.qualifications import QualifiedPower
from portal.services.joining.register import Responsibility
from portal.services.joining.units import NewUnit, describe_unit, own_unit
from portal.services.tenders.networks import edition_of_register, effects_on, own
from portal.store.joining.units import Unit
from portal.store.tenders.networks import Congestion, Node
from portal.store.tenders.resources import CheckStatus, Resource


class ResourceCheck(StrEnum):
    TECHNICAL = "technical"
    GRID = "grid"
    REACTIVE = "reactive"


@dataclass(frozen=True)
class Influence:
    resource: Resource
    direction: Direction
    mw: Decimal
    relief: Decimal
    """For each MW activated. Negative where the congestion gets worse."""


@use_case(Action.APPLY)
def register_resource(
    call: Call,
    *,
    node_id: str,
    unit_id: str | None = None,
    unit: NewUnit | None = None,
    technology: Technology | None = None,
    up_mw: Decimal = ZERO,
    down_mw: Decimal = ZERO,
    inductive_mvar: Decimal = ZERO,
    capacitive_mvar: Decimal = ZERO,
    balance_party_id: str | None = None,
    supplier_party_id: str | None = None,
    high_efficiency: bool = False,
    self_supply: bool = False,
) -> Resource:
    """Entering a unit at the same node again replaces its figures, and its checks start afresh."""
    edition = edition_of_register(call, call.today)
    node = call.find(Node, node_id, "node_id")
    powers = {"up_mw": up_mw, "down_mw": down_mw}
    reactive = {"inductive_mvar": inductive_mvar, "capacitive_mvar": capacitive_mvar}
    problems = [
        problem
        for name, size in (powers | reactive).items()
        for problem in unsigned_problems(name, size, POWER)
    ]
    if node.operator_id == call.organisation_id:
        problems.append(
            Problem(Code.FORBIDDEN, msg("An operator cannot sell to its own network."), "node_id")
        )
    if not any((powers | reactive).values()):
        problems.append(Problem(Code.INVALID, msg("Give the power of at least one service."), "up_mw"))
    refuse_if_any(problems)
    row = _unit(call, unit_id, unit)
    siblings = call.session.exec(select(Resource).filter_by(unit_id=row.id)).all()
    others = [each for each in siblings if each.node_id != node.id]
    problems += _placement_problems(call, row, others, powers)
    balance_party = supplier_party = None
    with collecting(problems):
        balance_party = _balance_party(call, balance_party_id)
    with collecting(problems):
        supplier_party = _supplier_party(call, row, supplier_party_id)
    refuse_if_any(problems)

    def sought(sizes: dict[str, Decimal]) -> CheckStatus:
        return CheckStatus.PENDING if any(sizes.values()) else CheckStatus.NOT_SOUGHT

    is_waived = any(powers.values()) and _is_proved(call, edition, row, others, up_mw, down_mw)
    description = {
        **powers,
        **reactive,
        "name": row.name,
        "technology": technology or (Technology.CONSUMER if supplier_party else row.technology),
        "balance_party_id": balance_party,
        "supplier_party_id": supplier_party,
        "high_efficiency": high_efficiency,
        "self_supply": self_supply,
        "technical_check": CheckStatus.WAIVED if is_waived else sought(powers),
        "grid_check": sought(powers),
        "reactive_check": sought(reactive),
        "registered_at": call.now,
    }
    place: dict[str, Any] = {"operator_id": node.operator_id, "zone_id": node.zone_id, "node_id": node.id}
    blank = Resource(provider_id=call.organisation_id, unit_id=row.id, **place)
    earlier = next((each for each in siblings if each.node_id == node.id), blank)
    resource = call.add(earlier.sqlmodel_update(description))
    call.record("resource.registered", resource, node.operator_id)
    return resource


@use_case(Action.OPERATE_NETWORK)
def record_check(
    call: Call,
    *,
    resource_id: str,
    check: ResourceCheck,
    passed: bool,
    restricted_use: bool | None = None,
    remark: str | None = None,
) -> Resource:
    """A failure recorded later withdraws the prequalification. Contracts already made stand."""
    resource, column = own(call, Resource, resource_id, "resource_id"), f"{check}_check"
    if getattr(resource, column) is CheckStatus.NOT_SOUGHT:
        raise refusal(Code.CONFLICT, msg("The resource offers nothing that needs this check."), "check")
    if remark is not None or not passed:
        refuse_if_any(text_problems("remark", remark or "", REASON_LENGTH))
    if passed:
        take_over(call, assets_of(call, call.get(Unit, resource.unit_id)), call.today, resource.public_id)
    setattr(resource, column, CheckStatus.PASSED if passed else CheckStatus.FAILED)
    resource.remark = remark and remark.strip()
    if restricted_use is not None:
        resource.restricted_use = restricted_use
    call.record("resource.checked", resource, resource.provider_id, check=check, passed=passed)
    return resource


def influences(call: Call, congestion_ids: Sequence[int]) -> list[list[Influence]]:
    """For congestions that the caller may see: prequalified resources, the most helpful first."""
    edition, lists = edition_of_register(call, call.today), []
    for number in congestion_ids:
        effects = effects_on(call, number)
        query = select(Resource).filter_by(operator_id=call.get(Congestion, number).operator_id)
        found = [
            Influence(resource, direction, mw, relief)
            for resource in call.session.exec(query.order_by(col(Resource.id)))
            for direction in Direction
            if (mw := resource.qualified_for(Service(direction)))
            and (relief := relief_of(edition, direction, effects.get(resource.node_id, ZERO)))
        ]
        lists.append(sorted(found, key=lambda each: -each.relief))
    return lists


def relief_of(edition: Edition, direction: Direction, effect: Decimal) -> Decimal:
    return edition.scope({"direction": direction, "node_effect": effect}).number("congestion_relief")


def _unit(call: Call, unit_id: str | None, new: NewUnit | None) -> Unit:
    if unit_id is not None and new is None:
        return own_unit(call, unit_id)
    if new is None or unit_id is not None:
        raise refusal(Code.INVALID, msg("Give either unit or unitId."), "unit_id")
    try:
        return describe_unit(call, new)
    except Refusal as refused:
        raise Refusal(*(problem.under("unit") for problem in refused.problems)) from None


def _placement_problems(
    call: Call, unit: Unit, others: Sequence[Resource], powers: dict[str, Decimal]
) -> Iterator[Problem]:
    yield from (
        problem.under("unit") for problem in double_count_problems(call, assets_of(call, unit), call.today)
    )
    installed_mw = installed_today(call, unit)
    if others and unit.metering_point:
        yield Problem(Code.DUPLICATE, msg("Only a group can be at more than one node."), "node_id")
    for name, mw in powers.items():
        if mw + sum(getattr(each, name) for each in others) > installed_mw:
            message = msg(
                "The unit's resources would come to more than the {mw} MW installed.", mw=installed_mw
            )
            yield Problem(Code.INVALID, message, name)


def _balance_party(call: Call, named: str | None) -> int:
    if assignment := Responsibility(call, [call.organisation_id]).on(call.today, call.organisation_id):
        return assignment.balance_party_id
    if named is None:
        message = msg("You are not in the register of providers, so name your balance responsible party.")
        raise refusal(Code.MISSING_INPUT, message, "balance_party_id")
    return party_with_role(call, named, Role.BALANCE_RESPONSIBLE_PARTY, "balance_party_id").id


def _supplier_party(call: Call, unit: Unit, named: str | None) -> int | None:
    if named is None:
        return None
    party = party_with_role(call, named, Role.BALANCE_RESPONSIBLE_PARTY, "supplier_party_id")
    consumers = members_of(call, unit.id, balance_party_id=party.id, technology=Technology.CONSUMER)
    if not any(each.until >= call.today for each in consumers):
        message = msg("No consumer of this group is in that balance responsible party.")
        raise refusal(Code.INVALID, message, "supplier_party_id")
    return party.id


def _is_proved(
    call: Call, edition: Edition, unit: Unit, others: Sequence[Resource], up_mw: Decimal, down_mw: Decimal
) -> bool:
    qualified = QualifiedPower(call, [unit.id])
    asked = {
        Direction.UP: up_mw + sum(each.up_mw for each in others),
        Direction.DOWN: down_mw + sum(each.down_mw for each in others),
    }
    unproved = max(
        mw - max(qualified.on(call.today, unit.id, product, direction) for product in Product)
        for direction, mw in asked.items()
    )
    return bool(edition.scope({"resource_unproved_mw": unproved})["technical_test_waived"])
