"""Disputes on notes."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.quantities import MONEY
from portal.store.rows import Row, choice, edition_link, instant, link, scaled


class DisputeStatus(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"
    REJECTED = "rejected"


class Dispute(Row, table=True):
    __tablename__ = "disputes"
    PREFIX = "dispute"

    party_id: int = link("organisations")
    note_id: int = link("notes")
    line_id: int | None = link("note_lines", index=False)
    reason: str
    claimed_amount: Decimal | None = scaled(MONEY)
    status: DisputeStatus = choice(DisputeStatus)
    opened_at: datetime = instant()
    answer_by: datetime = instant()
    edition_hash: str = edition_link()
    decided_at: datetime | None = instant(default=None)
    decision_reason: str | None = None
    corrected_note_id: int | None = link("notes", index=False, default=None)
