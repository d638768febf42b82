"""Who answers for a provider's balance, over time."""

from datetime import date, datetime
from enum import StrEnum

from portal.store.base.rows import Row, choice, instant, link


class AssignmentStatus(StrEnum):
    PROPOSED = "proposed"
    ACCEPTED = "accepted"
    APPROVED = "approved"
    REFUSED = "refused"


class BalanceAssignment(Row, table=True):
    """Of the approved ones, the last to have begun counts."""

    __tablename__ = "balance_assignments"
    PREFIX = "assignment"

    provider_id: int = link("organisations")
    balance_party_id: int = link("organisations")
    first_day: date
    mandated: bool
    """Whether the party may send the provider's declarations and notifications."""
    status: AssignmentStatus = choice(AssignmentStatus)
    proposed_at: datetime = instant()
    refusal_reason: str | None = None
