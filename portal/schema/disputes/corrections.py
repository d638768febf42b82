"""An issuer's own corrections, and the private side of late ones."""

from datetime import datetime

import strawberry

from portal.core.intervals import Month
from portal.schema.accounts.parties import Party, party
from portal.schema.base.attachments import Attachment
from portal.schema.base.errors import Payload
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.capacity.confirmations import UnavailableCapacityInput
from portal.schema.disputes.correction_cases import CorrectionCase
from portal.schema.disputes.disputes import Amending
from portal.schema.settlement.notes import Note
from portal.schema.settlement.runs import Settlement
from portal.store.base import attachments
from portal.store.disputes import corrections as stored
from portal.store.disputes.corrections import CorrectionGround
from portal.store.settlement import notes, runs


@output
class NoteCorrection(Record[stored.NoteCorrection]):
    """An error that a note's issuer found and put right by itself."""

    issuer: Party = party("issuer_id", "Who corrected it.")
    note: Note = link(notes.Note, "note_id", "The wrong version.")
    corrected_note: Note = link(notes.Note, "corrected_note_id", "The version that replaced it.")
    reason: str = field("What was wrong.")
    due_by: datetime = field("The end of the issuer's term to correct that version.")
    corrected_at: datetime = field("When it did.")
    late: bool = computed(lambda row, _: row.corrected_at >= row.due_by, "Whether that was after the term.")


@output
class CorrectionRequest(Record[stored.CorrectionRequest]):
    """A party's request to correct a note that it can no longer contest."""

    party: Party = party("party_id", "Who asks.")
    note: Note = link(notes.Note, "note_id", "The note.")
    ground: CorrectionGround = field("The cause of the error.")
    arguments: str = field("The party's words.")
    evidence: Connection[Attachment] = children(
        attachments.Attachment, "correction_request_id", "The party's documents, which are not published."
    )
    requested_at: datetime = field("When it arrived.")
    publish_by: datetime = field("When the TSO must have published it.")
    case: CorrectionCase | None = link(stored.CorrectionCase, "case_id", "Its public course, once published.")
    corrected_note: Note | None = link(notes.Note, "corrected_note_id", "The version that it led to.")


@output
class CorrectionRun(Record[stored.CorrectionRun]):
    """A delivery month, settled again for the corrections that were granted."""

    month: Month = field("The delivery month.")
    ran_at: datetime = field("When it ran.")
    settlement: Settlement = link(runs.Settlement, "settlement_id", "That settlement.")
    cases: Connection[CorrectionCase] = children(stored.CorrectionCase, "run_id", "Those that it corrected.")


@input_type
class NoteCorrectInput(Amending):
    """An error in a note of yours, with the corrections that have not been made already."""

    note_id: strawberry.ID = field("The note's current version.")
    reason: str = field("Shown to the party.")
    unavailable_capacity: list[UnavailableCapacityInput] | None = field(
        "What was really missing of the party's capacity.", default=None
    )


@input_type
class CorrectionRequestInput(Creation):
    """A request, after the note's `contestBy`."""

    note_id: strawberry.ID = field("The current version of one of your notes.")
    ground: CorrectionGround = field("The cause of the error.")
    arguments: str = field("The TSO publishes these words, with your name.")
    evidence: list[FileInput] | None = field("Documents in its support.", default=None)


@input_type
class CorrectionsRunInput(Amending):
    """A run, with the corrections that have not been made already."""

    month: Month = field("The delivery month.")


@output
class NoteCorrectionPayload(Payload):
    """The correction, or why it was refused."""

    correction: NoteCorrection | None = field("Null if refused.")


@output
class CorrectionRequestPayload(FilePayload):
    """The request, or why it was refused."""

    request: CorrectionRequest | None = field("Null if refused.")


@output
class CorrectionRunPayload(Payload):
    """The run, or why it was refused."""

    run: CorrectionRun | None = field("Null if refused.")
