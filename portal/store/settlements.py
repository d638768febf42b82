"""Runs of a month's settlement."""

from datetime import datetime
from enum import StrEnum

from portal.core.intervals import Month
from portal.store import rows
from portal.store.rows import Row, choice, choices, instant, json, link


class SettlementPart(StrEnum):
    """In the order in which they are worked out: the imbalances give the prices that penalties need."""

    REGULARISATION = "regularisation"
    IMBALANCES = "imbalances"
    ENERGY = "energy"
    CAPACITY = "capacity"
    NETWORK_REGULARISATION = "network_regularisation"
    NETWORK_SERVICES = "network_services"


class SettlementStatus(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    OVERTAKEN = "overtaken"


class Settlement(Row, table=True):
    __tablename__ = "settlements"
    PREFIX = "settlement"

    month: Month = rows.month(index=True)
    operator_id: int | None = link("organisations", index=False)
    """The network operator whose own month this is. The balancing market's has none."""
    parts: tuple[SettlementPart, ...] = choices(SettlementPart)
    editions: dict[str, str] = json()
    """The hash of each day's edition."""
    status: SettlementStatus = choice(SettlementStatus, index=True)
    requested_at: datetime = instant()
    settled_at: datetime | None = instant(default=None)
    steps_done: int = 0
    steps: int = 0
    attempts: int = 0
    alive_at: datetime | None = instant(default=None)
    """When the process that runs it last said so."""
    problems: list[dict[str, str]] = json()
    """Each has its `code`, and its message under each language's."""
