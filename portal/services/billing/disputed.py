"""Which corrected notes answer a dispute that their party won. What they add or refund bears interest."""

from collections.abc import Iterator
from datetime import datetime

from sqlmodel import col, func, select

from portal.core.intervals import Month
from portal.market.settlement.notes import NoteSubject
from portal.services.base.calls import Call
from portal.store.capacity.confirmations import CapacityConfirmation
from portal.store.dispatch.confirmations import Confirmation
from portal.store.disputes.disputes import Dispute, DisputeStatus
from portal.store.settlement.notes import Note
from portal.store.settlement.runs import Settlement


def answers_to_disputes(call: Call, party_ids: set[int]) -> set[int]:
    won = select(Dispute).filter_by(status=DisputeStatus.ACCEPTED).where(col(Dispute.party_id).in_(party_ids))
    return {note_id for dispute in call.session.exec(won).all() for note_id in answers_to(call, dispute)}


def answers_to(call: Call, dispute: Dispute) -> Iterator[int]:
    """A confirmation or a regularisation note carries no money: its correction reaches the note that does."""
    if dispute.corrected_note_id:
        note = call.get(Note, dispute.corrected_note_id)
        same_run = note.model_dump(include={"settlement_id", "party_id", "subject"})
        yield from call.session.exec(select(col(Note.id)).filter_by(**same_run))
    if dispute.corrected_confirmation_id:
        confirmation = call.get(Confirmation, dispute.corrected_confirmation_id)
        yield from _following(call, confirmation, NoteSubject.ENERGY)
    if dispute.corrected_capacity_confirmation_id:
        capacity = call.get(CapacityConfirmation, dispute.corrected_capacity_confirmation_id)
        yield from _following(call, capacity, NoteSubject.CAPACITY)


def _following(call: Call, corrected: Confirmation | CapacityConfirmation, subject: NoteSubject) -> list[int]:
    """The versions that came of the first run to end after the confirmation was corrected."""
    month, since = Month.of(corrected.day), corrected.made_available_at
    runs = select(func.min(Settlement.settled_at)).filter_by(month=month, operator_id=None)
    until: datetime = call.session.exec(runs.where(col(Settlement.settled_at) >= since)).one() or call.now
    notes = select(col(Note.id)).filter_by(month=month, party_id=corrected.provider_id, subject=subject)
    return list(call.session.exec(notes.where(col(Note.made_available_at).between(since, until))))
