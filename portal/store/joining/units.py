"""Units and groups, and the members of a group."""

from datetime import date
from decimal import Decimal

from sqlalchemy import CheckConstraint, UniqueConstraint
from sqlmodel import Field

from portal.core.quantities import ENERGY, MEMBER_POWER, POWER
from portal.market.base.terms import AssetKind, Technology, UnitKind
from portal.store.base.rows import Row, choice, link, scaled


class Dated(Row):
    """Holds from its first delivery day to its last. Either may be open."""

    first_day: date | None = None
    last_day: date | None = None

    @property
    def since(self) -> date:
        return self.first_day or date.min

    @property
    def until(self) -> date:
        return self.last_day or date.max

    def covers(self, day: date) -> bool:
        return self.since <= day <= self.until


class Unit(Dated, table=True):
    """Its days are those on which this provider has it.

    A group's power and technology are as first described: `Composition` has those of a day.
    """

    __tablename__ = "units"
    __table_args__ = (
        UniqueConstraint("provider_id", "code"),
        CheckConstraint("installed_mw > 0", "installed"),
    )
    PREFIX = "unit"

    provider_id: int = link("organisations", index=False)
    code: str
    name: str
    kind: UnitKind = choice(UnitKind)
    technology: Technology = choice(Technology)
    installed_mw: Decimal = scaled(POWER)
    metering_point: str | None = Field(index=True)
    """A group has none of its own."""
    storage_mwh: Decimal | None = scaled(ENERGY, default=None)


class Member(Dated, table=True):
    __tablename__ = "members"
    __table_args__ = (CheckConstraint("installed_mw > 0", "installed"),)
    PREFIX = "member"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    name: str
    technology: Technology = choice(Technology)
    metering_point: str = Field(index=True)
    installed_mw: Decimal = scaled(MEMBER_POWER)
    balance_party_id: int = link("organisations")
    dispatch_centre: str
    storage_mwh: Decimal | None = scaled(ENERGY, default=None)
    admitted: bool = True
    """Not while the change that brings it is undecided, nor if that is refused."""

    @property
    def kind(self) -> AssetKind:
        return self.technology.asset_kind
