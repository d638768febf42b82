"""Changes to a unit that wait for the TSO: other members, or another provider."""

from datetime import date, datetime
from enum import StrEnum

from portal.store.base.rows import Row, choice, edition_link, instant, link


class UnitChangeStatus(StrEnum):
    AWAITS_RECEIVER = "awaits_receiver"
    AWAITS_TSO = "awaits_tso"
    APPROVED = "approved"
    REFUSED = "refused"


class UnitChange(Row, table=True):
    """One with a receiver is a move; any other has lines."""

    __tablename__ = "unit_changes"
    PREFIX = "unit_change"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    unit_name: str
    """For a receiver, which cannot see the unit."""
    first_day: date
    status: UnitChangeStatus = choice(UnitChangeStatus)
    proposed_at: datetime = instant()
    edition_hash: str = edition_link()
    receiver_id: int | None = link("organisations", default=None)
    new_code: str | None = None
    new_unit_id: int | None = link("units", index=False, default=None)
    decided_at: datetime | None = instant(default=None)
    decision_reason: str | None = None


class UnitChangeLine(Row, table=True):
    __tablename__ = "unit_change_lines"
    PREFIX = "unit_change_line"

    provider_id: int = link("organisations", index=False)
    change_id: int = link("unit_changes")
    member_id: int = link("members", index=False)
    joins: bool
