"""Units, groups and their members."""

from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.i18n import msg
from portal.market.base.terms import AssetKind, Product, Technology, UnitKind
from portal.schema.accounts.parties import Party, party
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children
from portal.services.joining.units import NewMember, NewUnit
from portal.store.joining import prequalification
from portal.store.joining import units as stored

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
class MemberLimit(Record[prequalification.MemberLimit]):
    """What the TSO lets a member give of a product."""

    product: Product = field("The product.")
    mw: Decimal | None = field("0 excludes the member, and null lifts its limit.")
    valid_from: date = field("The first delivery day.")
    reason: str = field("The technical grounds.")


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
    limits: Connection[MemberLimit] = children(
        prequalification.MemberLimit, "member_id", "For each product, the newest counts."
    )


@output
class Unit(Record[stored.Unit]):
    """A reserve providing unit or group."""

    code: str = field("The provider's code for it, as in bid documents.")
    name: str = field("Its name.")
    kind: UnitKind = field("Unit or group.")
    installed_mw: Decimal = field("Its installed power.")
    technology: Technology = field("What it runs on; for a group, what all its members share, or MIXED.")
    metering_point: str | None = field("The code of a unit's meter.")
    storage_mwh: Decimal | None = field("The energy that it can store, as its provider gave it.")
    provider: Party = party("provider_id", "Who runs it.")
    members: Connection[Member] = children(stored.Member, "unit_id", "The members of a group.")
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


@unpacks_to(NewMember)
@input_type
class MemberInput:
    """One asset of a group."""

    name: str = field("Its name.")
    technology: Technology = field("What it runs on, or CONSUMER or STORAGE.")
    metering_point: str = field("The code of its meter. No asset can be in two units.")
    installed_mw: Decimal = field("Its installed power.")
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
