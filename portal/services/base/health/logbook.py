"""What has happened to the installation, and not in the market. It is kept in the audit trail."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum

from sqlalchemy import bindparam
from sqlmodel import Session, col, select

from portal.services.base.pulse import latest_id
from portal.store.base import counters
from portal.store.base.events import Event

_LAST_ENTRY = (
    select(Event.details).where(Event.subject == bindparam("subject")).order_by(col(Event.id).desc()).limit(1)
)


class Entry(StrEnum):
    """An event's kind. Its family is also its subject."""

    RULES_ADOPTED = "rule_files.adopted"
    CLOCK_SET_BACK = "clock.set_back"
    RESTORED = "database.restored"

    @property
    def subject(self) -> str:
        return self.partition(".")[0]


def enter(session: Session, entry: Entry, now: datetime, **details: str) -> None:
    session.add(
        Event(at=now, kind=entry, subject=entry.subject, user_id=None, organisation_id=None, details=details)
    )
    session.flush()


def last(session: Session, entry: Entry) -> Mapping[str, str]:
    """The details of the latest such entry."""
    return session.connection().scalar(_LAST_ENTRY, {"subject": entry.subject}) or {}


def enter_restore(session: Session, now: datetime) -> None:
    """Nobody knows which ids were issued after the backup, so they go on above all that could have been."""
    last_kept = Event.public_id_of(latest_id(session))
    counters.raise_to(session.connection(), counters.floor_at(now))
    enter(session, Entry.RESTORED, now, after=last_kept)
