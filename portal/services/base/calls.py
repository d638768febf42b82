"""One use case at work: its transaction, its caller, the rules and the moment."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import wraps
from typing import Concatenate, Generic, ParamSpec, TypeVar

from sqlalchemy import update
from sqlmodel import Session, col, select

from portal.core.errors import Code, Problem, Refusal, quoted, refusal
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.engine.rulebook import Rulebook
from portal.services.base.access import Action, Caller
from portal.services.base.visibility import visible
from portal.store.base.bulk import batches
from portal.store.base.events import Event
from portal.store.base.rows import Row, Versioned

P = ParamSpec("P")
R = TypeVar("R", bound=Row)
V = TypeVar("V", bound=Versioned)


@dataclass(frozen=True)
class Call:
    session: Session
    caller: Caller
    rules: Rulebook
    now: datetime

    @property
    def today(self) -> date:
        return day_of(self.now)

    @property
    def user_id(self) -> int:
        return _needed(self.caller.user_id)

    @property
    def organisation_id(self) -> int:
        return _needed(self.caller.organisation_id)

    def find(self, table: type[R], public_id: str, field: str) -> R:
        """A row that the caller names. Another party's reads as one that does not exist."""
        if row := self.find_all(table, [public_id]).get(public_id):
            return row
        raise Refusal(not_found(public_id, field))

    def find_all(self, table: type[R], public_ids: Iterable[str], **equal: object) -> dict[str, R]:
        numbers = list(filter(None, map(table.number_in, set(public_ids))))
        query = select(table).filter_by(**equal).where(visible(self.caller, table, self.now))
        return {
            row.public_id: row
            for batch in batches(numbers)
            for row in self.session.exec(query.where(col(table.id).in_(batch)))
        }

    def get(self, table: type[R], number: int) -> R:
        """A row that another row links to."""
        return self.session.get_one(table, number)

    def add(self, row: R) -> R:
        self.session.add(row)
        self.session.flush()
        return row

    def replace(self, row: V, *key: str) -> V:
        """Adds a row in place of the current one that has the same values in `key`."""
        same = {name: getattr(row, name) for name in key}
        self.session.exec(
            update(type(row)).filter_by(superseded_at=None, **same).values(superseded_at=self.now)
        )
        return self.add(row)

    def record(self, kind: str, subject: Row, concerning: int | None, **details: object) -> None:
        """Adds to the audit trail, for the organisation `concerning` to read. Sealed as its subject is."""
        event = Event(
            at=self.now,
            kind=kind,
            subject=subject.public_id,
            user_id=self.caller.user_id,
            organisation_id=concerning,
            sealed_until=getattr(subject, "sealed_until", None),
            details={name: str(value) for name, value in details.items()},
        )
        self.session.add(event)


def _needed(number: int | None) -> int:
    if number is None:
        raise refusal(Code.FORBIDDEN, msg("Your role does not allow this."))
    return number


def not_found(public_id: str, field: str) -> Problem:
    return Problem(Code.NOT_FOUND, msg("“{id}” was not found.", id=quoted(public_id)), field)


Turn = Callable[[Call], R]
"""What is left of a use case, once its file has been read, for its turn to write."""


@dataclass(frozen=True)
class UseCase(Generic[P, R]):
    """A change to the market. Only `Actor.run` performs one, so none goes unauthorised."""

    action: Action
    perform: Callable[Concatenate[Call, P], R]
    read_ahead: Callable[Concatenate[Rulebook, P], Turn[R]] | None = None


def use_case(action: Action) -> Callable[[Callable[Concatenate[Call, P], R]], UseCase[P, R]]:
    return lambda perform: UseCase(action, perform)


def file_use_case(action: Action) -> Callable[[Callable[Concatenate[Rulebook, P], Turn[R]]], UseCase[P, R]]:
    """For a function that reads a file, with no database and so holding no one up, and returns its `Turn`."""

    def declare(read: Callable[Concatenate[Rulebook, P], Turn[R]]) -> UseCase[P, R]:
        @wraps(read)
        def perform(call: Call, /, *args: P.args, **kwargs: P.kwargs) -> R:
            return read(call.rules, *args, **kwargs)(call)

        return UseCase(action, perform, read_ahead=read)

    return declare
