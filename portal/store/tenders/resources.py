"""The flexibility register, and the figures behind compensation outside the market."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import UniqueConstraint

from portal.core.intervals import Month
from portal.core.quantities import MONEY, POWER, PRICE, Scale
from portal.market.base.terms import Technology
from portal.market.tenders.selection import Service
from portal.store.base import rows
from portal.store.base.rows import Row, Versioned, choice, instant, json, link, one_current, scaled

YEARS_ENERGY = Scale(places=3, limit=10**10)


class CheckStatus(StrEnum):
    NOT_SOUGHT = "not_sought"
    PENDING = "pending"
    PASSED = "passed"
    WAIVED = "waived"
    FAILED = "failed"


class Resource(Row, table=True):
    """A unit at its node. A group that spans several nodes has a resource at each."""

    __tablename__ = "resources"
    __table_args__ = (UniqueConstraint("unit_id", "node_id"),)
    PREFIX = "resource"

    provider_id: int = link("organisations")
    operator_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    zone_id: int = link("zones")
    node_id: int = link("nodes", index=False)
    name: str
    technology: Technology = choice(Technology)
    balance_party_id: int = link("organisations", index=False)
    supplier_party_id: int | None = link("organisations", index=False)
    """For aggregated demand whose supplier is in another balance responsible party."""
    high_efficiency: bool
    self_supply: bool
    up_mw: Decimal = scaled(POWER)
    down_mw: Decimal = scaled(POWER)
    inductive_mvar: Decimal = scaled(POWER)
    capacitive_mvar: Decimal = scaled(POWER)
    technical_check: CheckStatus = choice(CheckStatus)
    grid_check: CheckStatus = choice(CheckStatus)
    reactive_check: CheckStatus = choice(CheckStatus)
    restricted_use: bool = False
    remark: str | None = None
    registered_at: datetime = instant()
    last_day: date | None = None
    """Once its unit has passed to another provider."""

    def qualified_for(self, service: Service, day: date = date.min) -> Decimal:
        checks = (self.technical_check, self.grid_check) if service.direction else (self.reactive_check,)
        if not {CheckStatus.PASSED, CheckStatus.WAIVED}.issuperset(checks) or day > (self.last_day or day):
            return Decimal(0)
        return dict(
            zip(Service, (self.up_mw, self.down_mw, self.inductive_mvar, self.capacitive_mvar), strict=True)
        )[service]


class ResourceCosts(Versioned, table=True):
    __tablename__ = "resource_costs"
    __table_args__ = (one_current("resource_costs", "resource_id", "month"),)
    PREFIX = "costs"

    provider_id: int = link("organisations")
    operator_id: int = link("organisations")
    resource_id: int = link("resources", index=False)
    month: Month = rows.month()
    received_at: datetime = instant()
    fuel_cost: Decimal = scaled(PRICE)
    emission_cost: Decimal = scaled(PRICE)
    extra_heat_cost: Decimal | None = scaled(MONEY)
    cogeneration_mw: Decimal | None = scaled(POWER)
    generators: list[dict[str, str]] = json()
    """Each has its `name`, its `certificates` for one MWh, and its `mwh` of that month a year before."""


class CurtailmentSplit(Versioned, table=True):
    """How a month's curtailed energy fell on a resource's generators, as metered."""

    __tablename__ = "curtailment_splits"
    __table_args__ = (one_current("curtailment_splits", "resource_id", "month"),)
    PREFIX = "split"

    provider_id: int = link("organisations", index=False)
    operator_id: int = link("organisations")
    resource_id: int = link("resources", index=False)
    month: Month = rows.month()
    generators: list[dict[str, str]] = json()
    """As in the costs, with the `mwh` that each gave up."""


class RenewableOutput(Versioned, table=True):
    __tablename__ = "renewable_outputs"
    __table_args__ = (one_current("renewable_outputs", "operator_id", "year"),)
    PREFIX = "output"

    operator_id: int = link("organisations", index=False)
    year: int
    mwh: Decimal = scaled(YEARS_ENERGY)
