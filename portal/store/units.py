"""Units and groups, and the members of a group."""

from decimal import Decimal

from sqlalchemy import CheckConstraint, UniqueConstraint

from portal.core.quantities import POWER
from portal.market.terms import AssetKind, UnitKind
from portal.store.rows import Row, choice, link, scaled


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
    installed_mw: Decimal = scaled(POWER)


class Member(Row, table=True):
    __tablename__ = "members"
    __table_args__ = (CheckConstraint("installed_mw > 0", "installed"),)
    PREFIX = "member"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    name: str
    kind: AssetKind = choice(AssetKind)
    installed_mw: Decimal = scaled(POWER)
    balance_party_id: int = link("organisations")
    dispatch_centre: str
