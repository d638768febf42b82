"""Start dates given to editions while the portal runs, and the open bids that each would have refused."""

from datetime import date, datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import CheckConstraint, UniqueConstraint

from portal.store.base.rows import Row, choice, edition_link, instant, json, link


class EditionSwapStatus(StrEnum):
    PROPOSED = "proposed"
    APPROVED = "approved"
    REJECTED = "rejected"


class EditionSwap(Row, table=True):
    __tablename__ = "edition_swaps"
    __table_args__ = (
        UniqueConstraint("approval_number"),
        CheckConstraint("approval_number IS NULL OR decider_id <> proposer_id", "two_people"),
    )
    PREFIX = "edition_swap"

    edition_hash: str = edition_link()
    draft_version_id: int | None = link("draft_versions", index=False)
    starts_on: date
    reason: str
    status: EditionSwapStatus = choice(EditionSwapStatus)
    proposer_id: int = link("users", index=False)
    proposed_at: datetime = instant()
    decider_id: int | None = link("users", index=False, default=None)
    decided_at: datetime | None = instant(default=None)
    rejection_reason: str | None = None
    approval_number: int | None = None
    """Counts approvals, so the highest tells a process whether its rules are up to date."""
    published_at: datetime | None = instant(default=None)
    """An approval is public at once; a proposal and a rejection never are."""


class SwapConflict(Row, table=True):
    __tablename__ = "swap_conflicts"
    PREFIX = "swap_conflict"

    swap_id: int = link("edition_swaps")
    bid_id: int = link("bids")
    provider_id: int = link("organisations")
    problems: list[dict[str, Any]] = json()
    """Each has its `code`, `field` and `rule`, and its `message` and `citation` by language."""
