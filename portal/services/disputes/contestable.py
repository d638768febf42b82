"""The documents that can be contested: who issued each, what its deadlines need, and where it stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.errors import Refusal
from portal.core.intervals import Month, day_of, last_moment_before
from portal.engine.values import Value
from portal.services.capacity.auctions import uncleared_problems
from portal.store.base.rows import Row
from portal.store.capacity.auctions import CapacityAuction, CapacityOffer
from portal.store.capacity.confirmations import CapacityConfirmation, CapacityConfirmationLine
from portal.store.dispatch.confirmations import Confirmation, ConfirmationLine
from portal.store.disputes.disputes import Dispute, DisputeStatus, DisputeSubject
from portal.store.settlement.notes import Note, NoteLine

Document = Confirmation | CapacityAuction | CapacityConfirmation | Note


@dataclass(frozen=True)
class Contestable:
    """The rules know a subject by the occasion `SUBJECT_dispute` and the deadline `SUBJECT_answer_by`."""

    table: type[Document]
    item_table: type[Row]
    item_parent: str
    """The item's column that names its document."""
    item_column: str
    """The dispute's column that names the item."""


CONTESTABLE: Mapping[DisputeSubject, Contestable] = {
    DisputeSubject.CONFIRMATION: Contestable(
        Confirmation, ConfirmationLine, "confirmation_id", "confirmation_line_id"
    ),
    DisputeSubject.AUCTION: Contestable(CapacityAuction, CapacityOffer, "auction_id", "offer_id"),
    DisputeSubject.CAPACITY_CONFIRMATION: Contestable(
        CapacityConfirmation, CapacityConfirmationLine, "confirmation_id", "capacity_line_id"
    ),
    DisputeSubject.NOTE: Contestable(Note, NoteLine, "note_id", "line_id"),
}


class Acceptance(StrEnum):
    CONTESTABLE = "contestable"
    CONTESTED = "contested"
    DEEMED_ACCEPTED = "deemed_accepted"
    UPHELD = "upheld"
    SUPERSEDED = "superseded"


def acceptance(
    contest_by: datetime, superseded: bool, disputes: Sequence[Dispute], now: datetime
) -> Acceptance:
    statuses = {dispute.status for dispute in disputes}
    if superseded:
        return Acceptance.SUPERSEDED
    if DisputeStatus.OPEN in statuses:
        return Acceptance.CONTESTED
    if now < contest_by:
        return Acceptance.CONTESTABLE
    return Acceptance.UPHELD if DisputeStatus.REJECTED in statuses else Acceptance.DEEMED_ACCEPTED


def facts_of(document: Document) -> dict[str, Value]:
    if isinstance(document, Note):
        # The term that the note states, which may be that of an earlier edition of its month.
        terms = dict.fromkeys(("note_contest_by", "imbalance_note_contest_by"), document.contest_by)
        return document.facts | terms
    if not isinstance(document, CapacityAuction):
        return {"day": document.day, "made_available_at": document.made_available_at}
    if document.cleared_at is None:
        raise Refusal(*uncleared_problems(document))
    first, last = day_of(document.start), day_of(last_moment_before(document.end))
    return {
        "day": first,
        "capacity_period_days": Decimal((last - first).days + 1),
        "capacity_month_days": Decimal(len(Month.of(first).days)),
        "made_available_at": document.corrected_at or document.cleared_at,
    }
