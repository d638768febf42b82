"""What compensation outside the market rests on: costs sent in advance, and the metered split afterwards."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month, start_of
from portal.core.quantities import ENERGY, POWER, PRICE, RATE, ZERO, format_decimal
from portal.core.validation import list_problems, positive_problems, text_problems, unsigned_problems
from portal.engine.values import Value
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.intake.receipts import repeat_problems
from portal.services.joining.units import MOST_MEMBERS
from portal.services.tenders.networks import edition_of_register, own
from portal.store.tenders.resources import CurtailmentSplit, Resource, ResourceCosts


@dataclass(frozen=True, kw_only=True)
class Generator:
    name: str
    certificates: Decimal
    mwh: Decimal

    @classmethod
    def from_stored(cls, stored: Mapping[str, str]) -> "Generator":
        return cls(
            name=stored["name"], certificates=Decimal(stored["certificates"]), mwh=Decimal(stored["mwh"])
        )

    def stored(self) -> dict[str, str]:
        return {
            "name": self.name.strip(),
            "certificates": format_decimal(self.certificates),
            "mwh": format_decimal(self.mwh),
        }


@dataclass(frozen=True, kw_only=True)
class Curtailed:
    name: str
    mwh: Decimal


@use_case(Action.BID)
def submit_resource_costs(
    call: Call,
    *,
    resource_id: str,
    month: Month,
    fuel_cost: Decimal = ZERO,
    emission_cost: Decimal = ZERO,
    extra_heat_cost: Decimal | None = None,
    cogeneration_mw: Decimal | None = None,
    generators: Sequence[Generator] = (),
) -> ResourceCosts:
    resource = call.find_all(Resource, [resource_id], provider_id=call.organisation_id).get(resource_id)
    if resource is None:
        raise Refusal(not_found(resource_id, "resource_id"))
    scope = edition_of_register(call, month.first_day).scope(
        {"first_delivery_day": month.first_day, "received_at": call.now}
    )
    refuse_if_any(
        [
            *unsigned_problems("fuel_cost", fuel_cost, PRICE),
            *unsigned_problems("emission_cost", emission_cost, PRICE),
            *_heat_problems(resource, extra_heat_cost, cogeneration_mw),
            *(_generator_problems(generators) if generators else ()),
            *scope.violations("cost_data"),
        ]
    )
    costs = ResourceCosts(
        **_key(resource, month),
        received_at=call.now,
        fuel_cost=fuel_cost,
        emission_cost=emission_cost,
        extra_heat_cost=extra_heat_cost,
        cogeneration_mw=cogeneration_mw,
        generators=[each.stored() for each in generators],
    )
    call.record("resource_costs.received", call.replace(costs, "resource_id", "month"), resource.operator_id)
    return costs


@use_case(Action.OPERATE_NETWORK)
def record_curtailment_split(
    call: Call, *, resource_id: str, month: Month, generators: Sequence[Curtailed]
) -> CurtailmentSplit:
    resource = own(call, Resource, resource_id, "resource_id")
    costs = costs_in_force(call, resource.id, month)
    certificates = {
        each["name"]: Decimal(each["certificates"]) for each in (costs.generators if costs else ())
    }
    refuse_if_any(
        Problem(
            Code.NOT_FOUND,
            msg("The resource's costs name no generator “{name}”.", name=quoted(each.name)),
            f"generators.{index}.name",
        )
        for index, each in enumerate(generators)
        if each.name not in certificates
    )
    metered = [
        Generator(name=each.name, certificates=certificates[each.name], mwh=each.mwh) for each in generators
    ]
    refuse_if_any(_generator_problems(metered))
    split = CurtailmentSplit(**_key(resource, month), generators=[each.stored() for each in metered])
    call.record("curtailment.split", call.replace(split, "resource_id", "month"), resource.provider_id)
    days = [start_of(day) for day in month.days]
    announce(call, FiguresCorrected(days, resource.operator_id, party_ids={resource.provider_id}))
    return split


def costs_in_force(call: Call, resource_id: int, month: Month) -> ResourceCosts | None:
    query = select(ResourceCosts).filter_by(resource_id=resource_id, superseded_at=None)
    return call.session.exec(
        query.where(ResourceCosts.month <= month).order_by(col(ResourceCosts.month).desc())
    ).first()


def certificate_facts(stored: Sequence[Mapping[str, str]]) -> dict[str, Value]:
    generators = list(map(Generator.from_stored, stored))
    return {
        "certificate_count": sum((each.certificates * each.mwh for each in generators), ZERO),
        "certificate_mwh": sum((each.mwh for each in generators), ZERO),
    }


def _key(resource: Resource, month: Month) -> dict[str, Any]:
    return resource.model_dump(include={"provider_id", "operator_id"}) | {
        "resource_id": resource.id,
        "month": month,
    }


def _heat_problems(resource: Resource, cost: Decimal | None, mw: Decimal | None) -> Iterator[Problem]:
    if {cost is not None, mw is not None} != {resource.high_efficiency}:
        message = msg(
            "Give the cost of heat and its power if, and only if, this is high-efficiency cogeneration."
        )
        yield Problem(Code.INVALID, message, "extra_heat_cost")
    elif cost is not None and mw is not None:
        yield from unsigned_problems("extra_heat_cost", cost, PRICE)
        yield from positive_problems("cogeneration_mw", mw, POWER)


def _generator_problems(generators: Sequence[Generator]) -> Iterator[Problem]:
    yield from list_problems("generators", generators, MOST_MEMBERS)
    yield from repeat_problems("generators", (each.name.strip() for each in generators))
    for index, each in enumerate(generators):
        own_problems = [
            *text_problems("name", each.name),
            *unsigned_problems("certificates", each.certificates, RATE),
            *unsigned_problems("mwh", each.mwh, ENERGY),
        ]
        yield from (problem.under(f"generators.{index}") for problem in own_problems)
    if generators and not any(each.mwh for each in generators):
        yield Problem(
            Code.INVALID,
            msg("The generators are weighed by their energy, so it cannot all be zero."),
            "generators",
        )
