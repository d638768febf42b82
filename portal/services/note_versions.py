"""The versions of one party's note."""

from sqlmodel import select
from sqlmodel.sql.expression import SelectOfScalar

from portal.services.calls import Call
from portal.store.notes import Note


def current_version(call: Call, note: Note) -> Note:
    return call.session.exec(versions_of(note).filter_by(superseded_at=None)).one()


def versions_of(note: Note) -> SelectOfScalar[Note]:
    series = ("month", "party_id", "issuer_id", "subject", "kind")
    return select(Note).filter_by(**{name: getattr(note, name) for name in series})
