"""One use case at work: its transaction, its caller, the rules and the moment."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import wraps
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar, cast

from sqlalchemy import update
from sqlmodel import Session, col, select

from portal.core.errors import Code, Problem, Refusal, quoted, refusal
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of
from portal.engine.rulebook import Rulebook
from portal.market.base.blocks import Block
from portal.services.base.access import Action, Caller
from portal.services.base.visibility import visible
from portal.store.base.bulk import batches
from portal.store.base.database import Database
from portal.store.base.events import Event
from portal.store.base.rows import Row, Versioned

P = ParamSpec("P")
R = TypeVar("R", bound=Row)
T = TypeVar("T", covariant=True)
V = TypeVar("V", bound=Versioned)

FEW_ITEMS = 200


@dataclass(frozen=True)
class Call:
    session: Session
    caller: Caller
    rules: Rulebook
    now: datetime
    worked_out: dict[Hashable, Any] = field(default_factory=dict, compare=False, repr=False)
    """Passes from one try of a plan to the next."""

    @property
    def today(self) -> date:
        return day_of(self.now)

    @property
    def user_id(self) -> int:
        return _needed(self.caller.user_id)

    @property
    def organisation_id(self) -> int:
        return _needed(self.caller.organisation_id)

    def remembered(self, inputs: Hashable, work_out: Callable[[], T]) -> T:
        """Spares a plan that starts again a dear calculation whose inputs have stayed the same."""
        if inputs not in self.worked_out:
            self.worked_out[inputs] = work_out()
        return cast(T, self.worked_out[inputs])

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

Step = Callable[[Call], None]


class OutdatedError(Exception):
    """A plan cannot be stored as it is, and must be made again."""


@dataclass(frozen=True)
class Plan(Generic[T]):
    """Work that has been read and worked out, and only waits to be stored. Each part gets a turn.

    The rows that it read belong to another session, so it must get them again to change them.
    """

    period: Block
    """The delivery times that it rests on. A write about other times leaves it standing."""
    finish: Callable[[Call], T]
    steps: Sequence[Step] = ()
    """For what is too much for one turn. They come first, and must be harmless to repeat."""
    provider_id: int | None = None
    """Set if it rests on no row that has another `provider_id`."""
    undo: Callable[[Database], None] | None = None
    """Takes back the steps, if the plan is not finished."""

    def carry_out(self, call: Call) -> T:
        """Within the turn in which it was made."""
        for step in self.steps:
            step(call)
        return self.finish(call)


Planning = Callable[[Call], Plan[R]]
"""What is left of a use case, once its file has been read, for a snapshot."""


@dataclass(frozen=True)
class UseCase(Generic[P, R]):
    """A change to the market. Only `Actor.run` performs one, so none goes unauthorised."""

    action: Action
    perform: Callable[Concatenate[Call, P], R]
    read_ahead: Callable[Concatenate[Rulebook, P], Callable[[Call], Any]] | None = None
    """It returns the rest of `plan` or, with none, of `perform`."""
    plan: Callable[Concatenate[Call, P], Plan[R]] | None = None
    is_short: Callable[[Mapping[str, object]], bool] = lambda arguments: False
    """Whether a plan with these arguments is better made in its own turn."""
    is_heavy: Callable[[Mapping[str, object]], bool] = lambda arguments: False
    """Whether these arguments ask for much work, even in a small request."""
    follows_earlier_requests: bool = False

    def planned(self, call: Call, /, *args: P.args, **kwargs: P.kwargs) -> Plan[R]:
        return cast(Callable[..., Plan[R]], self.plan)(call, *args, **kwargs)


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


def planned_use_case(action: Action) -> Callable[[Callable[Concatenate[Call, P], Plan[R]]], UseCase[P, R]]:
    """For long work. The function only reads, and is called again if what it read changes."""
    return lambda plan: UseCase(action, carried_out(plan), plan=plan)


def bulk_use_case(
    action: Action, *, long_with: str = ""
) -> Callable[[Callable[Concatenate[Call, P], Plan[R]]], UseCase[P, R]]:
    """For a list of items with a `start`. A short one is checked and stored in one turn, which is quicker.

    No list is short if it is wide, or if the argument `long_with` is set.
    """

    def is_short(arguments: Mapping[str, object]) -> bool:
        return not (arguments.get(long_with) or len(_items(arguments)) > FEW_ITEMS or _is_wide(arguments))

    return lambda plan: UseCase(action, carried_out(plan), plan=plan, is_short=is_short, is_heavy=_is_wide)


def _items(arguments: Mapping[str, object]) -> list[Any]:
    return [item for each in arguments.values() if isinstance(each, list | tuple) for item in each]


def _is_wide(arguments: Mapping[str, object]) -> bool:
    """All that is stored between the first item and the last is read, however few the items are."""
    starts = [item.start for item in _items(arguments)]
    return bool(starts) and max(starts) - min(starts) > DAY


def bulk_file_use_case(
    action: Action,
) -> Callable[[Callable[Concatenate[Rulebook, P], Planning[R]]], UseCase[P, R]]:
    """A `file_use_case` for a file that may be long."""

    def declare(read: Callable[Concatenate[Rulebook, P], Planning[R]]) -> UseCase[P, R]:
        @wraps(read)
        def plan(call: Call, /, *args: P.args, **kwargs: P.kwargs) -> Plan[R]:
            return read(call.rules, *args, **kwargs)(call)

        return UseCase(action, carried_out(plan), read_ahead=read, plan=plan)

    return declare


def carried_out(plan: Callable[Concatenate[Call, P], Plan[T]]) -> Callable[Concatenate[Call, P], T]:
    """Plans and stores in the caller's own turn."""

    @wraps(plan)
    def perform(call: Call, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return plan(call, *args, **kwargs).carry_out(call)

    return perform
