"""Redispatch outside the market, and the figures behind its compensation."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import strawberry

from portal.core.intervals import Month
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Record, link
from portal.schema.tenders.resources import Resource
from portal.schema.tenders.tenders import TenderLot
from portal.services.tenders import redispatch_limits
from portal.services.tenders.resource_costs import Curtailed, Generator
from portal.store.tenders import resources as stored


@output
class CertifiedGenerator(View[Generator]):
    """A generator of a resource that earns green certificates."""

    name: str = field("Its name.")
    certificates: Decimal = field("For one MWh.")
    mwh: Decimal = field("The energy by which it is weighed.")


def _generators(description: str) -> Any:
    return computed(
        lambda row, _: CertifiedGenerator.each(map(Generator.from_stored, row.generators)), description
    )


@output
class ResourceCosts(Record[stored.ResourceCosts]):
    """A resource's costs, from one month until later ones are sent."""

    resource: Resource = link(stored.Resource, "resource_id", "The resource.")
    month: Month = field("The first month in which they apply.")
    received_at: datetime = field("When they arrived.")
    fuel_cost: Decimal = field("In lei for one MWh.")
    emission_cost: Decimal = field("In lei for one MWh.")
    extra_heat_cost: Decimal | None = field("In lei, for an hour's heat made separately.")
    cogeneration_mw: Decimal | None = field("Its greatest power in high-efficiency cogeneration.")
    generators: list[CertifiedGenerator] = _generators("With their energy of that month a year before.")


@output
class CurtailmentSplit(Record[stored.CurtailmentSplit]):
    """How a month's curtailed energy fell on a resource's generators."""

    resource: Resource = link(stored.Resource, "resource_id", "The resource.")
    month: Month = field("The delivery month.")
    generators: list[CertifiedGenerator] = _generators("With the energy that each gave up.")


@output
class RenewableOutput(Record[stored.RenewableOutput]):
    """A year's energy from the renewable plants connected to a network."""

    year: int = field("The year.")
    mwh: Decimal = field("The energy.")


@output
class RedispatchYear(View[redispatch_limits.RedispatchYear]):
    """One operator's curtailment of renewable energy outside the market, against its limit."""

    operator: Party = party("operator_id", "The operator.")
    redispatched_mwh: Decimal = field("What it has curtailed in the year.")
    renewable_output_mwh: Decimal | None = field("What it has recorded as the year's renewable energy.")
    limit_mwh: Decimal | None = field("Null until it has recorded that.")
    exceeded: bool | None = field("Likewise.")


@unpacks_to(Generator)
@input_type
class CertifiedGeneratorInput:
    """A generator that earns green certificates."""

    name: str = field("Unique in the resource.")
    certificates: Decimal = field("For one MWh, as it is accredited.")
    mwh: Decimal = field("Its energy in the same month a year before.")


@input_type
class ResourceCostsSubmitInput(Creation):
    """Costs, due by the fifth of the month before they apply."""

    resource_id: strawberry.ID = field("One of yours.")
    month: Month = field("The first month in which they apply.")
    fuel_cost: Decimal | None = field("In lei for one MWh.", default=None)
    emission_cost: Decimal | None = field("In lei for one MWh.", default=None)
    extra_heat_cost: Decimal | None = field("In lei, for an hour's heat made separately.", default=None)
    cogeneration_mw: Decimal | None = field(
        "Its greatest power in high-efficiency cogeneration.", default=None
    )
    generators: list[CertifiedGeneratorInput] | None = field("Those with certificates.", default=None)


@input_type
class RedispatchOrderInput(Creation):
    """An interval whose offers did not suffice."""

    lot_id: strawberry.ID = field("Its lot in one of your short-term tenders.")
    mw: Decimal | None = field("By default, all that is uncovered.", default=None)
    excluded_resource_ids: list[strawberry.ID] | None = field(
        "Those that would cause another congestion.", default=None
    )
    day_ahead_price: Decimal | None = field("In lei. It stands only while none is stored.", default=None)
    certificate_price: Decimal | None = field("In lei, from the last spot session.", default=None)


@unpacks_to(Curtailed)
@input_type
class CurtailedGeneratorInput:
    """One generator's share."""

    name: str = field("As in the resource's costs.")
    mwh: Decimal = field("What it gave up in the month, as metered.")


@input_type
class CurtailmentSplitRecordInput(Creation):
    """Needed to settle a resource whose generators earn different numbers of certificates."""

    resource_id: strawberry.ID = field("A resource in your network.")
    month: Month = field("The delivery month.")
    generators: list[CurtailedGeneratorInput] = field("Those that gave something up.")


@input_type
class RenewableOutputRecordInput(Creation):
    """It replaces what was recorded for the year."""

    year: int = field("The year.")
    mwh: Decimal = field("The energy of the renewable plants connected directly to your network.")


@output
class TenderLotPayload(Payload):
    """The lot, or why it was refused."""

    lot: TenderLot | None = field("Null if refused.")


@output
class ResourceCostsPayload(Payload):
    """The costs, or why they were refused."""

    costs: ResourceCosts | None = field("Null if refused.")


@output
class CurtailmentSplitPayload(Payload):
    """The split, or why it was refused."""

    split: CurtailmentSplit | None = field("Null if refused.")


@output
class RenewableOutputPayload(Payload):
    """The figure, or why it was refused."""

    output: RenewableOutput | None = field("Null if refused.")
