"""Disputes."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.schema.accounts.parties import Party, party
from portal.schema.base.attachments import Attachment
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.capacity.auctions import CapacityAuction, CapacityOffer
from portal.schema.capacity.confirmations import (
    CapacityConfirmation,
    CapacityConfirmationLine,
    UnavailableCapacityInput,
)
from portal.schema.dispatch.activations import CorrectionInput, OmissionInput
from portal.schema.dispatch.confirmations import Confirmation, ConfirmationLine
from portal.schema.figures.metering import MeterReadingInput
from portal.schema.review.rules import Edition, deciding_edition
from portal.schema.settlement.notes import Note, NoteLine
from portal.store.base import attachments
from portal.store.capacity import auctions
from portal.store.capacity import confirmations as capacity_confirmations
from portal.store.dispatch import confirmations
from portal.store.disputes import disputes as stored
from portal.store.disputes.disputes import DisputeMessageKind, DisputeStatus, DisputeSubject
from portal.store.settlement import notes

publish(
    "What a dispute contests.",
    {
        DisputeSubject.CONFIRMATION: msg("confirmation of transactions"),
        DisputeSubject.AUCTION: msg("result of a capacity auction"),
        DisputeSubject.CAPACITY_CONFIRMATION: msg("confirmation of capacity"),
        DisputeSubject.NOTE: msg("monthly note"),
    },
)
publish(
    "Where a dispute stands.",
    {
        DisputeStatus.OPEN: msg("open"),
        DisputeStatus.ACCEPTED: msg("accepted"),
        DisputeStatus.REJECTED: msg("rejected"),
        DisputeStatus.WITHDRAWN: msg("withdrawn"),
    },
)
publish(
    "What a message in a dispute does.",
    {
        DisputeMessageKind.INFORMATION_REQUESTED: msg("information requested"),
        DisputeMessageKind.INFORMATION_PROVIDED: msg("information provided"),
    },
)


@output
class DisputeMessage(Record[stored.DisputeMessage]):
    """The issuer's question, or the party's further information."""

    kind: DisputeMessageKind = field("Which of the two it is.")
    at: datetime = field("When it arrived.")
    text: str = field("Its words.")


@output
class Dispute(Record[stored.Dispute]):
    """A party's objection to a document, or to one line of it. What the document says stays due meanwhile."""

    issuer: Party = party("issuer_id", "Who issued the document, and decides.")
    party: Party = party("party_id", "Who objects.")
    subject: DisputeSubject = field("The kind of document. Only that kind's fields are filled.")
    confirmation: Confirmation | None = link(
        confirmations.Confirmation, "confirmation_id", "The confirmation that is contested."
    )
    confirmation_line: ConfirmationLine | None = link(
        confirmations.ConfirmationLine, "confirmation_line_id", "Its line, if it is one line."
    )
    auction: CapacityAuction | None = link(
        auctions.CapacityAuction, "auction_id", "The auction whose result is contested."
    )
    offer: CapacityOffer | None = link(auctions.CapacityOffer, "offer_id", "The offer, if it is one offer.")
    capacity_confirmation: CapacityConfirmation | None = link(
        capacity_confirmations.CapacityConfirmation,
        "capacity_confirmation_id",
        "The confirmation of capacity that is contested.",
    )
    capacity_line: CapacityConfirmationLine | None = link(
        capacity_confirmations.CapacityConfirmationLine, "capacity_line_id", "Its line, if it is one line."
    )
    note: Note | None = link(notes.Note, "note_id", "The version of a note that is contested.")
    line: NoteLine | None = link(notes.NoteLine, "line_id", "Its line, if it is one line.")
    reason: str = field("Why, in the party's words.")
    claimed_amount: Decimal | None = field("What the party says the amount should be, in lei.")
    evidence: Connection[Attachment] = children(
        attachments.Attachment, "dispute_id", "The party's documents."
    )
    messages: Connection[DisputeMessage] = children(
        stored.DisputeMessage, "dispute_id", "Requests for information, and the information."
    )
    status: DisputeStatus = field("Where it stands.")
    awaiting_information: bool = field("Whether the issuer's last request has no reply yet.")
    opened_at: datetime = field("When it arrived.")
    answer_by: datetime = field("When the answer is due.")
    overdue: bool = computed(
        lambda dispute, context: (dispute.decided_at or context.now) >= dispute.answer_by,
        "Whether the answer is, or was, late.",
    )
    edition: Edition = deciding_edition("The edition of the delivery, which gives the deadlines.")
    decided_at: datetime | None = field("When it was answered or withdrawn.")
    decision_reason: str | None = field("The answer.")
    corrected_confirmation: Confirmation | None = link(
        confirmations.Confirmation, "corrected_confirmation_id", "The confirmation that an acceptance led to."
    )
    corrected_capacity_confirmation: CapacityConfirmation | None = link(
        capacity_confirmations.CapacityConfirmation,
        "corrected_capacity_confirmation_id",
        "The confirmation of capacity that an acceptance led to.",
    )
    corrected_note: Note | None = link(notes.Note, "corrected_note_id", "The note that an acceptance led to.")


@input_type
class DisputeOpenInput(Creation):
    """An objection to exactly one document, before its `contestBy`."""

    note_id: strawberry.ID | None = field("The current version of one of your notes.", default=None)
    invoice_id: strawberry.ID | None = field(
        "An invoice, which stands for its note. Its term may be shorter, and it stays due in full.",
        default=None,
    )
    confirmation_id: strawberry.ID | None = field("A confirmation of your transactions.", default=None)
    capacity_confirmation_id: strawberry.ID | None = field("A confirmation of your capacity.", default=None)
    auction_id: strawberry.ID | None = field("A capacity auction that has been cleared.", default=None)
    line_id: strawberry.ID | None = field(
        "The document's line, or your offer in the auction, if only that is contested.", default=None
    )
    reason: str = field("What is wrong.")
    claimed_amount: Decimal | None = field("What the amount should be, in lei.", default=None)
    evidence: list[FileInput] | None = field("Documents in its support.", default=None)


@input_type
class DisputeInformationRequestInput(Creation):
    """A question to the party."""

    dispute_id: strawberry.ID = field("An open dispute on a document of yours.")
    text: str = field("What you need.")


@input_type
class DisputeInformationProvideInput(Creation):
    """Further information, asked for or not."""

    dispute_id: strawberry.ID = field("An open dispute of yours.")
    text: str = field("The information.")
    evidence: list[FileInput] | None = field("Further documents.", default=None)


@input_type
class DisputeWithdrawInput:
    """A withdrawal."""

    dispute_id: strawberry.ID = field("An open dispute of yours.")


@input_type
class Amending(Creation):
    """The corrected figures that have not been entered already. Only the TSO may send them."""

    readings: list[MeterReadingInput] | None = field("Corrected metering.", default=None)
    transactions: list[CorrectionInput] | None = field("Corrected transactions.", default=None)
    omitted_transactions: list[OmissionInput] | None = field("Transactions to add.", default=None)


@input_type
class DisputeAcceptInput(Amending):
    """An acceptance, with the corrections that have not been made already."""

    dispute_id: strawberry.ID = field("The dispute.")
    reason: str = field("Shown to the party.")
    unavailable_capacity: list[UnavailableCapacityInput] | None = field(
        "What was really missing of the party's capacity.", default=None
    )
    excluded_offer_ids: list[strawberry.ID] | None = field(
        "For an auction: the offers that should not have taken part.", default=None
    )


@input_type
class DisputeRejectInput:
    """A rejection."""

    dispute_id: strawberry.ID = field("The dispute.")
    reason: str = field("Shown to the party.")


@output
class DisputePayload(FilePayload):
    """The dispute, or why it was refused."""

    dispute: Dispute | None = field("Null if refused.")
