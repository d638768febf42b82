"""Runs of a month's settlement."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import JSON

from portal.core.intervals import Month
from portal.store.base import rows
from portal.store.base.jobs import Job
from portal.store.base.rows import choices, column, instant, json, link


class SettlementPart(StrEnum):
    """In the order in which they are worked out: the imbalances give the prices that penalties need."""

    REGULARISATION = "regularisation"
    IMBALANCES = "imbalances"
    ENERGY = "energy"
    CAPACITY = "capacity"
    NETWORK_REGULARISATION = "network_regularisation"
    NETWORK_SERVICES = "network_services"


class Settlement(Job, table=True):
    __tablename__ = "settlements"
    PREFIX = "settlement"

    month: Month = rows.month(index=True)
    operator_id: int | None = link("organisations", index=False)
    """The network operator whose own month this is. The balancing market's has none."""
    parts: tuple[SettlementPart, ...] = choices(SettlementPart)
    editions: dict[str, str] = json()
    """The hash of each day's edition."""
    warnings: list[dict[str, str]] | None = column(JSON(none_as_null=True), default=None)
    settled_at: datetime | None = instant(default=None)
