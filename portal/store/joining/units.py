"""Units and groups, and the members of a group."""

from decimal import Decimal

from sqlalchemy import CheckConstraint, UniqueConstraint
from sqlmodel import Field

from portal.core.quantities import ENERGY, POWER
from portal.market.base.terms import AssetKind, Technology, UnitKind
from portal.store.base.rows import Row, choice, link, scaled


class Unit(Row, table=True):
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


class Member(Row, table=True):
    __tablename__ = "members"
    __table_args__ = (CheckConstraint("installed_mw > 0", "installed"),)
    PREFIX = "member"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    name: str
    technology: Technology = choice(Technology)
    metering_point: str = Field(index=True)
    installed_mw: Decimal = scaled(POWER)
    balance_party_id: int = link("organisations")
    dispatch_centre: str
    storage_mwh: Decimal | None = scaled(ENERGY, default=None)

    @property
    def kind(self) -> AssetKind:
        return self.technology.asset_kind
