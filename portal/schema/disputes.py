"""Disputes."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.schema.activations import CorrectionInput
from portal.schema.errors import Payload
from portal.schema.fields import computed, field, input_type, output
from portal.schema.inputs import Creation
from portal.schema.metering import MeterReadingInput
from portal.schema.notes import Note, NoteLine
from portal.schema.parties import Party, party
from portal.schema.records import Record, link
from portal.schema.rules import Edition, deciding_edition
from portal.store import disputes as stored
from portal.store import notes
from portal.store.disputes import DisputeStatus


@output
class Dispute(Record[stored.Dispute]):
    """A party's objection to a note, or to one line of it."""

    party: Party = party("party_id", "Who objects.")
    note: Note = link(notes.Note, "note_id", "The version that is contested.")
    line: NoteLine | None = link(notes.NoteLine, "line_id", "The line, if it is one line.")
    reason: str = field("Why, in the party's words.")
    claimed_amount: Decimal | None = field("What the party says the amount should be, in lei.")
    status: DisputeStatus = field("Where it stands.")
    opened_at: datetime = field("When it arrived.")
    answer_by: datetime = field("When the answer is due.")
    overdue: bool = computed(
        lambda dispute, context: (dispute.decided_at or context.now) >= dispute.answer_by,
        "Whether the answer is, or was, late.",
    )
    edition: Edition = deciding_edition("The edition of the delivery, which gives the deadlines.")
    decided_at: datetime | None = field("When it was answered.")
    decision_reason: str | None = field("The answer.")
    corrected_note: Note | None = link(
        notes.Note, "corrected_note_id", "The version that an accepted dispute led to."
    )


@input_type
class DisputeOpenInput(Creation):
    """An objection, before the note's `contestBy`."""

    note_id: strawberry.ID = field("The current version of one of your notes.")
    reason: str = field("What is wrong.")
    line_id: strawberry.ID | None = field("The line, if it is one line.", default=None)
    claimed_amount: Decimal | None = field("What the amount should be, in lei.", default=None)


@input_type
class DisputeAcceptInput(Creation):
    """An acceptance, with the corrections that have not been made already."""

    dispute_id: strawberry.ID = field("The dispute.")
    reason: str = field("Shown to the party.")
    readings: list[MeterReadingInput] | None = field("Corrected metering.", default=None)
    transactions: list[CorrectionInput] | None = field("Corrected transactions.", default=None)


@input_type
class DisputeRejectInput:
    """A rejection."""

    dispute_id: strawberry.ID = field("The dispute.")
    reason: str = field("Shown to the party.")


@output
class DisputePayload(Payload):
    """The dispute, or why it was refused."""

    dispute: Dispute | None = field("Null if refused.")
