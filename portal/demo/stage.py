"""The demo's cast, and the clock that it acts by."""

from datetime import datetime
from typing import TypeVar

from sqlmodel import select

from portal.core.clock import ManualClock
from portal.demo.companies import Company
from portal.engine.rulebook import Rulebook
from portal.services.base.access import Caller
from portal.services.base.running import Actor, Portal
from portal.store.accounts.parties import User
from portal.store.base.database import Database
from portal.store.base.rows import Row

R = TypeVar("R", bound=Row)

ADMINISTRATOR = "administrator"


def email_of(handle: str) -> str:
    return f"{handle}@demo.example"


class Stage:
    def __init__(self, database: Database, rules: Rulebook, start: datetime) -> None:
        self.clock = ManualClock(start)
        self.portal = Portal(database, rules, self.clock)

    def user(self, handle: str) -> User:
        return self.all(User, email=email_of(handle))[0]

    def acting(self, who: Company | str, at: datetime | None = None) -> Actor:
        self.clock.now = at or self.clock.now
        return self.portal.acting_as(Caller.of(self.user(who if isinstance(who, str) else who.handle)))

    def all(self, table: type[R], **equal: object) -> list[R]:
        with self.portal.database.reading() as session:
            return sorted(session.exec(select(table).filter_by(**equal)), key=lambda row: row.id)
