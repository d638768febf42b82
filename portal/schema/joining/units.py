"""Units, groups and their members."""

import operator
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Any

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.market.base.terms import AssetKind, Product, Technology, UnitKind
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Context, Info
from portal.schema.base.fields import argument, computed, field, input_type, output, resolver
from portal.schema.base.inputs import unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, Record, children, page
from portal.services.base.listing import Filter, Listing
from portal.services.joining import composition
from portal.services.joining.units import NewMember, NewUnit
from portal.store.joining import prequalification
from portal.store.joining import units as stored
from portal.store.joining.limits import PowerLimit as PowerLimitRow

if TYPE_CHECKING:
    from portal.schema.joining.prequalification import Application, Qualification

publish(
    "A unit has one connection point; a group has several.",
    {UnitKind.UFR: msg("reserve providing unit"), UnitKind.GFR: msg("reserve providing group")},
)
publish(
    "What a member of a group is.",
    {
        AssetKind.GENERATOR: msg("generator"),
        AssetKind.CONSUMER: msg("consumer"),
        AssetKind.STORAGE: msg("storage"),
    },
)
publish(
    "What an asset runs on, or that it consumes or stores.",
    {
        Technology.WIND: msg("wind"),
        Technology.SOLAR: msg("solar"),
        Technology.HYDRO: msg("hydro"),
        Technology.PUMPED_STORAGE: msg("pumped storage"),
        Technology.COGENERATION: msg("cogeneration"),
        Technology.THERMAL: msg("thermal"),
        Technology.NUCLEAR: msg("nuclear"),
        Technology.BIOMASS: msg("biomass"),
        Technology.CONSUMER: msg("consumer"),
        Technology.STORAGE: msg("storage"),
        Technology.MIXED: msg("mixed"),
        Technology.OTHER: msg("other"),
    },
)


@output
class PowerLimit(Record[PowerLimitRow]):
    """What the TSO lets a member or a unit give. The newest that covers a day and a product counts."""

    product: Product | None = field("The product, or null for all.")
    mw: Decimal | None = field("0 excludes the member or suspends the unit, and null lifts that.")
    first_day: date = field("The first delivery day.")
    last_day: date | None = field("The last, if it has one.")
    reason: str = field("The grounds.")


@output
class Member(Record[stored.Member]):
    """One asset of a group."""

    name: str = field("Its name.")
    kind: AssetKind = field("What it is.")
    technology: Technology = field("What it runs on.")
    metering_point: str = field("The code of its meter.")
    installed_mw: Decimal = field("Its installed power.")
    balance_party: Party = party("balance_party_id", "Who answers for its balance.")
    dispatch_centre: str = field("Where it is run from.")
    storage_mwh: Decimal | None = field("The energy that it can store.")
    first_day: date | None = field("The day on which it joins, unless it was there from the start.")
    last_day: date | None = field("Its last day in the group, if it leaves.")
    limits: Connection[PowerLimit] = children(PowerLimitRow, "member_id", "What the TSO lets it give.")


def _has_begun(column: Any, day: date) -> Any:
    return column.is_(None) | (column <= day)


def _has_not_ended(column: Any, day: date) -> Any:
    return column.is_(None) | (column >= day)


async def _installed_mw(unit: stored.Unit, context: Context) -> Decimal:
    return (await _standing(unit, context))[0]


async def _technology(unit: stored.Unit, context: Context) -> Technology:
    return (await _standing(unit, context))[1]


async def _storage_mwh(unit: stored.Unit, context: Context) -> Decimal | None:
    return (await _standing(unit, context))[2]


async def _standing(unit: stored.Unit, context: Context) -> tuple[Decimal, Technology, Decimal | None]:
    if unit.kind is UnitKind.UFR:
        return unit.installed_mw, unit.technology, unit.storage_mwh
    return await context.batched(composition.Composition, unit.id, composition.as_they_stand)


@output
class Unit(Record[stored.Unit]):
    """A reserve providing unit or group."""

    code: str = field("The provider's code for it, as in bid documents.")
    name: str = field("Its name.")
    kind: UnitKind = field("Unit or group.")
    installed_mw: Decimal = computed(_installed_mw, "Its installed power; for a group, today's, in whole kW.")
    technology: Technology = computed(
        _technology, "What it runs on; for a group, what all its members share, or MIXED."
    )
    metering_point: str | None = field("The code of a unit's meter.")
    storage_mwh: Decimal | None = computed(
        _storage_mwh, "The energy that it can store; for a group, today's."
    )
    provider: Party = party("provider_id", "Who runs it.")
    first_day: date | None = field("The day from which this provider has it, if it came from another.")
    last_day: date | None = field("This provider's last day, if it passes to another.")
    suspensions: Connection[PowerLimit] = children(
        PowerLimitRow,
        "unit_id",
        "Its suspensions, and their lifting.",
        Filter("member_id", operator.eq, None),
    )
    applications: Connection[
        Annotated["Application", strawberry.lazy("portal.schema.joining.prequalification")]
    ] = children(prequalification.Application, "unit_id", "Its applications.")
    qualifications: Connection[
        Annotated["Qualification", strawberry.lazy("portal.schema.joining.prequalification")]
    ] = children(
        prequalification.Qualification,
        "unit_id",
        "For each product and direction, the newest that has begun counts.",
    )

    @resolver
    async def members(
        self,
        info: Info,
        first: First = USUAL_PAGE,
        after: After = None,
        day: Annotated[date | None, argument("The delivery day. By default, today.")] = None,
    ) -> Connection[Member]:
        """The members of a group."""
        day = day or composition.nearest_day(self.source, day_of(info.context.now))
        filters = (
            Filter("admitted", operator.eq, True),
            Filter("first_day", _has_begun, day),
            Filter("last_day", _has_not_ended, day),
        )
        return await page(
            info.context, Listing(stored.Member, filters, "unit_id"), self.source.id, first, after
        )


@unpacks_to(NewMember)
@input_type
class MemberInput:
    """One asset of a group."""

    name: str = field("Its name.")
    technology: Technology = field("What it runs on, or CONSUMER or STORAGE.")
    metering_point: str = field("The code of its meter. No asset can be in two units.")
    installed_mw: Decimal = field("Its installed power, to the watt.")
    balance_party_id: strawberry.ID = field("Who answers for its balance: one of `parties`.")
    dispatch_centre: str = field("Where it is run from.")
    storage_mwh: Decimal | None = field("For storage, the energy that it can store.", default=None)


@unpacks_to(NewUnit)
@input_type
class UnitInput:
    """A unit or group that the portal does not know yet."""

    code: str = field("Your code for it, as in your bid documents.")
    name: str = field("Its name.")
    kind: UnitKind = field("Unit or group.")
    installed_mw: Decimal = field("Its installed power; for a group, the sum of its members'.")
    technology: Technology = field("What a unit runs on.", default=Technology.OTHER)
    metering_point: str | None = field(
        "The code of a unit's meter. No asset can be in two units.", default=None
    )
    members: list[MemberInput] | None = field("The members of a group.", default=None)
    storage_mwh: Decimal | None = field(
        "For storage, the energy that it can store; for a group, by default its members' sum.", default=None
    )
