"""Disputes on confirmations, auction results and notes."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.quantities import MONEY
from portal.store.base.rows import Row, choice, edition_link, instant, link, scaled


class DisputeSubject(StrEnum):
    """Each is also the stem of a dispute's columns for that kind of document."""

    CONFIRMATION = "confirmation"
    AUCTION = "auction"
    CAPACITY_CONFIRMATION = "capacity_confirmation"
    NOTE = "note"


class DisputeStatus(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"


class Dispute(Row, table=True):
    __tablename__ = "disputes"
    PREFIX = "dispute"

    party_id: int = link("organisations")
    issuer_id: int = link("organisations")
    """Who issued the document, and so decides."""
    subject: DisputeSubject = choice(DisputeSubject)
    confirmation_id: int | None = link("confirmations", default=None)
    confirmation_line_id: int | None = link("confirmation_lines", index=False, default=None)
    auction_id: int | None = link("capacity_auctions", default=None)
    offer_id: int | None = link("capacity_offers", index=False, default=None)
    capacity_confirmation_id: int | None = link("capacity_confirmations", default=None)
    capacity_line_id: int | None = link("capacity_confirmation_lines", index=False, default=None)
    note_id: int | None = link("notes", default=None)
    line_id: int | None = link("note_lines", index=False, default=None)
    reason: str
    claimed_amount: Decimal | None = scaled(MONEY)
    status: DisputeStatus = choice(DisputeStatus)
    opened_at: datetime = instant()
    answer_by: datetime = instant()
    edition_hash: str = edition_link()
    awaiting_information: bool = False
    decided_at: datetime | None = instant(default=None)
    """Also the moment of a withdrawal."""
    decision_reason: str | None = None
    corrected_confirmation_id: int | None = link("confirmations", index=False, default=None)
    corrected_capacity_confirmation_id: int | None = link("capacity_confirmations", index=False, default=None)
    corrected_note_id: int | None = link("notes", index=False, default=None)


class DisputeMessageKind(StrEnum):
    INFORMATION_REQUESTED = "information_requested"
    INFORMATION_PROVIDED = "information_provided"


class DisputeMessage(Row, table=True):
    __tablename__ = "dispute_messages"
    PREFIX = "dispute_message"

    dispute_id: int = link("disputes")
    party_id: int = link("organisations", index=False)
    issuer_id: int = link("organisations", index=False)
    kind: DisputeMessageKind = choice(DisputeMessageKind)
    at: datetime = instant()
    text: str
