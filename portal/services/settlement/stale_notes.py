"""Marks the notes that rest on a changed figure, until a run has worked them out again."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime

from sqlmodel import col, func, select
from sqlmodel.sql.expression import SelectOfScalar

from portal.market.settlement.notes import NoteSubject
from portal.services.base.calls import Call
from portal.services.base.changes import FiguresCorrected
from portal.services.base.duties import Duty
from portal.services.base.editions import kept
from portal.services.settlement.notes import current_version
from portal.store.base.stale_marks import Figure, StaleMark
from portal.store.disputes.corrections import NoteCorrection
from portal.store.settlement.notes import Note
from portal.store.settlement.runs import Settlement

# Each of these notes rests on the figures of all parties, through the imbalance prices.
_SHARED = (NoteSubject.IMBALANCE, NoteSubject.REDISTRIBUTION)
_RESTING_ON: Mapping[Figure, Sequence[NoteSubject]] = {
    Figure.TRANSACTION: (NoteSubject.ENERGY, *_SHARED),
    Figure.UNAVAILABILITY: (NoteSubject.CAPACITY,),
    Figure.METERING: (NoteSubject.ENERGY, *_SHARED),
    Figure.FCR_ENERGY: _SHARED,
    Figure.POSITION: _SHARED,
    Figure.EXCHANGE: _SHARED,
    Figure.SYSTEM_FIGURES: _SHARED,
    Figure.INITIAL_PRICE: (NoteSubject.ENERGY,),
    Figure.DAY_AHEAD_PRICE: (NoteSubject.CONGESTION, *_SHARED),
    Figure.EXCHANGE_RATE: (NoteSubject.ENERGY, NoteSubject.CONGESTION, *_SHARED),
    Figure.CONTRACT: (NoteSubject.CONGESTION, NoteSubject.RESERVATION, NoteSubject.REACTIVE, *_SHARED),
    Figure.REACTIVE_METERING: (NoteSubject.REACTIVE,),
}
# New values of these are no error of the issuer's, and the notes that take them in have terms of their own.
_WITH_OWN_TERMS = (Figure.POSITION, Figure.SYSTEM_FIGURES)


def mark(call: Call, change: FiguresCorrected) -> None:
    for month, days in change.days_by_month.items():
        notes = select(Note).filter_by(month=month, superseded_at=None)
        notes = notes.where(col(Note.subject).in_(_RESTING_ON[change.figure]))
        if not change.is_for_every_operator:
            notes = notes.join(Settlement).filter_by(operator_id=change.operator_id)
        for note in call.session.exec(notes.order_by(col(Note.id))).all():
            if note.subject in _SHARED or change.party_ids is None or note.party_id in change.party_ids:
                _mark(call, note, change, days)


def is_marked(call: Call, note: Note) -> bool:
    return call.session.exec(_standing().filter_by(note_id=note.id)).first() is not None


def latest(call: Call) -> int:
    """A run that reads the figures now answers the marks up to this one."""
    return call.session.exec(select(func.max(StaleMark.id))).one() or 0


def clear(call: Call, settlement: Settlement, answered: int) -> None:
    """A change that came while the run worked passes to the version that the run issued."""
    of_run = _standing().join(Note).filter_by(month=settlement.month)
    for each in call.session.exec(
        of_run.join(Settlement).filter_by(operator_id=settlement.operator_id)
    ).all():
        if each.id <= answered:
            each.cleared_at = call.now
        else:
            each.note_id = current_version(call, call.get(Note, each.note_id or 0)).id


def correction_duties(call: Call) -> Iterator[Duty]:
    """A note that a run left as it was had no error. One corrected by `correct_note` has its own record."""
    query = (
        select(Note, func.min(StaleMark.due_by))
        .join(StaleMark)
        .where(col(StaleMark.due_by) <= call.now, col(Note.id).not_in(select(NoteCorrection.note_id)))
        .where(col(StaleMark.cleared_at).is_(None) | (col(Note.superseded_at) <= StaleMark.cleared_at))
    )
    for note, due_by in call.session.exec(query.group_by(col(Note.id))):
        yield Duty(
            subject=note.public_id,
            operator_id=note.issuer_id,
            party_id=note.party_id,
            due_by=due_by or call.now,
            met_at=note.superseded_at,
        )


def _standing() -> SelectOfScalar[StaleMark]:
    return select(StaleMark).filter_by(cleared_at=None)


def _mark(call: Call, note: Note, change: FiguresCorrected, days: Sequence[date]) -> None:
    has_term = not (change.provisional or change.heard or change.figure in _WITH_OWN_TERMS)
    call.add(
        StaleMark(
            note_id=note.id,
            party_id=note.party_id,
            issuer_id=note.issuer_id,
            figure=change.figure,
            first_day=days[0],
            last_day=days[-1],
            provisional=change.provisional,
            marked_at=call.now,
            due_by=correction_due_by(call, note) if has_term else None,
        )
    )


def correction_due_by(call: Call, note: Note) -> datetime:
    return kept(call, note.edition_hash).scope(note.facts).instant("own_correction_by")
