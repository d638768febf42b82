"""Whether anything new has happened, for all who wait for events."""

import threading
from collections.abc import Collection

from sqlmodel import Session, func, select

from portal.store.base.database import Database
from portal.store.base.events import Event


def family_of(kind: str) -> str:
    return kind.partition(".")[0]


def latest_id(session: Session) -> int:
    return session.exec(select(func.max(Event.id))).one() or 0


class Pulse:
    """The latest event of each family, looked up once for all of a process's followers."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._taking = threading.Lock()
        self._at_first: int | None = None
        self._since: dict[str, int] = {}

    def take(self) -> None:
        with self._taking, self._database.reading() as session:
            if self._at_first is None:
                self._at_first = latest_id(session)
            known = max([self._at_first, *self._since.values()])
            newest = func.max(Event.id)
            query = select(Event.kind, newest).where(Event.id > known).group_by(Event.kind).order_by(newest)
            self._since |= {family_of(kind): number for kind, number in session.exec(query)}

    def has_news(self, families: Collection[str], after_id: int) -> bool:
        """Whether a read from there could find anything, as of the last `take`."""
        return any(self._since.get(family, self._at_first or 0) > after_id for family in families)
