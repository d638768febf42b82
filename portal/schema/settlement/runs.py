"""Runs of a month's settlement."""

from datetime import datetime

from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import NoteSubject
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.jobs import JobProblem
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children
from portal.schema.settlement.notes import Note
from portal.services.settlement import note_deadlines
from portal.store.base.jobs import JobStatus
from portal.store.settlement import notes
from portal.store.settlement import runs as stored
from portal.store.settlement.runs import SettlementPart

publish(
    "What a run of a month's settlement can cover.",
    {
        SettlementPart.REGULARISATION: msg("providers' regularisation notes for energy"),
        SettlementPart.IMBALANCES: msg("imbalance prices and the notes of balance responsible parties"),
        SettlementPart.ENERGY: msg("providers' information notes for energy"),
        SettlementPart.CAPACITY: msg("providers' notes for capacity"),
        SettlementPart.NETWORK_REGULARISATION: msg(
            "a network operator's regularisation notes for congestion"
        ),
        SettlementPart.NETWORK_SERVICES: msg("a network operator's information notes"),
    },
)


@output
class NoteDeadline(View[note_deadlines.NoteDeadline]):
    """By when the TSO must issue one series of providers' notes."""

    subject: NoteSubject = field("What they settle.")
    kind: NoteKind = field("Their kind.")
    rule: str = field("The id of the rule that sets the term.")
    due_by: datetime = field("The end of the term.")
    met_at: datetime | None = field("When the first of them was made available.")


@output
class Settlement(Record[stored.Settlement]):
    """One run of a month's settlement."""

    month: Month = field("The delivery month.")
    operator: Party | None = party("operator_id", "The network operator whose own month this is, if so.")
    parts: list[SettlementPart] = field("What it covers.")
    status: JobStatus = field("Where it stands.")
    requested_at: datetime = field("When it was asked for.")
    settled_at: datetime | None = field("When it was done.")
    steps_done: int = field("Its progress: parts worked out, then notes and prices stored.")
    steps: int = field("The steps known so far. It grows once, when all parts are worked out.")
    problems: list[JobProblem] = computed(
        lambda run, _: JobProblem.each(run.problems), "If it failed, all that it lacked."
    )
    warnings: list[JobProblem] = computed(
        lambda run, _: JobProblem.each(run.warnings or ()), "If it is done, what it had to do without."
    )
    notes: Connection[Note] = children(notes.Note, "settlement_id", "The notes that it issued or corrected.")


@input_type
class MonthSettleInput(Creation):
    """A month that has ended."""

    month: Month = field("The delivery month.")
    parts: list[SettlementPart] | None = field(
        "What to settle, beside all that was settled before. A first run defaults to REGULARISATION, ENERGY "
        "and CAPACITY, or for a distribution operator to NETWORK_SERVICES.",
        default=None,
    )
    adopt_current_rules: bool = field(
        "Settle again under the rule files as they are now, not as they were at the last run.", default=False
    )


@output
class SettlementPayload(Payload):
    """The run, or all that is missing for it."""

    settlement: Settlement | None = field("Null if refused.")
