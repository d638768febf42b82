"""Which tables each write touched, and for what times, so that a long read can tell whether it still stands.

Statements are watched as they run, so no use case has to say what it reads or writes.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Delete, Insert, Table, Update, delete, event, func, insert, select
from sqlmodel import Session, col

from portal.store.base.rows import Row, json

KEPT = 20_000

_Span = tuple[datetime, datetime]
"""The first and the last moment on which some rows bear."""
_ALWAYS: _Span = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)
TIMES = ("start", "end", "month")
# A new row of these changes no result, unless a row of another table refers to it.
_INERT = frozenset(["answered_requests", "editions", "events", "receipts"])
# These have no time of their own, and take that of the row to which they belong.
_BELONGING = {
    "bid_restrictions": ("bid_id", "bids"),
    "dispatch_lines": ("order_id", "dispatch_orders"),
    "merit_order_entries": ("activation_id", "activations"),
}
# An offer lasts as long as its lot, where any other row with no end lasts for one interval.
_OPEN_ENDED = frozenset(["tender_offers"])
_PROVIDER = "provider_id"
_TRAIL = "trail"


class Footprint(Row, table=True):
    """One write. Writes take turns, so ids are in the order of their commits."""

    __tablename__ = "footprints"
    PREFIX = "footprint"

    spans: dict[str, list[str]] = json()
    """By table: the first and the last moment, then the provider if all the rows are known to be one's."""


@contextmanager
def leaving_footprint(session: Session) -> Iterator[None]:
    """Around all that a turn writes."""
    connection = session.connection()
    session.info[_TRAIL] = trail = _Trail(connection)
    event.listen(connection, "before_execute", trail.watch)
    yield
    session.flush()
    if spans := trail.written():
        number = connection.execute(
            insert(Footprint).returning(col(Footprint.id)), {"spans": spans}
        ).scalar_one()
        if number > KEPT:
            connection.execute(delete(Footprint).where(col(Footprint.id) <= number - KEPT))
        session.info[Footprint] = number


def telling_times(table: Table, columns: Mapping[str, Sequence[Any]]) -> dict[str, list[Any]]:
    """Of some rows, all that `note_added` needs."""
    link, _ = _BELONGING.get(table.name, ("", ""))
    distinct = {name: set(columns[name]) for name in (*TIMES, _PROVIDER, link) if columns.get(name)}
    return {name: list(own) if None in own else [min(own), max(own)] for name, own in distinct.items()}


def note_added(session: Session, table: Table, columns: Mapping[str, Sequence[Any]]) -> None:
    """For rows that go straight to the driver, and so past the watch."""
    if (trail := session.info.get(_TRAIL)) and trail.is_watching:
        trail.added(table, columns)


@contextmanager
def unnoticed(session: Session) -> Iterator[None]:
    """Around writes that no reader can see yet, or that the writer will itself tell `note_written` of."""
    session.flush()
    trail = session.info[_TRAIL]
    trail.is_watching = False
    try:
        yield
    finally:
        trail.is_watching = True


def note_written(
    session: Session, table: type[Row], first: datetime, last: datetime, provider_id: int | None
) -> None:
    session.info[_TRAIL].widen(str(table.__tablename__), [(first, last)], provider_id)


@dataclass
class Reading:
    """The tables that were read, as they stood after the write `seen`."""

    seen: int
    tables: set[str]

    def stands(self, session: Session, since: datetime, until: datetime, provider_id: int | None) -> bool:
        """Whether no write since has touched their rows of that period. Ask during a turn.

        With a provider, rows that are known to be another's do not count.
        """
        later = select(col(Footprint.id), col(Footprint.spans)).where(col(Footprint.id) > self.seen)
        found = session.connection().execute(later.order_by(col(Footprint.id))).all()
        for number, spans in found:
            if number - self.seen > KEPT:
                return False
            for first, last, *owner in (spans[name] for name in self.tables.intersection(spans)):
                is_anothers = provider_id and owner and owner != [str(provider_id)]
                overlaps = datetime.fromisoformat(first) < until and datetime.fromisoformat(last) >= since
                if overlaps and not is_anothers:
                    return False
        self.seen = found[-1].id if found else self.seen
        return True

    def follow(self, session: Session) -> None:
        """Takes in the reader's own turn, once it has committed."""
        self.seen = session.info.get(Footprint, self.seen)


@contextmanager
def watching_reads(snapshot: Session) -> Iterator[Reading]:
    connection, statements = snapshot.connection(), set[str]()
    reading = Reading(connection.execute(select(func.max(Footprint.id))).scalar() or 0, set())

    @event.listens_for(connection, "before_cursor_execute")
    def watch(connection: Connection, cursor: object, statement: str, *_: object) -> None:
        if statement.startswith(("INSERT", "UPDATE", "DELETE")):
            raise RuntimeError("Nothing may be written on a snapshot")
        statements.add(statement)

    yield reading
    snapshot.flush()
    reading.tables = set(re.findall(r"\w+", " ".join(statements))).intersection(Row.metadata.tables)


class _Trail:
    """When in doubt, it takes a write to bear on all times."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._spans: dict[str, _Span] = {}
        self._providers: dict[str, int | None] = {}
        self.is_watching = True

    def written(self) -> dict[str, list[str]]:
        return {
            name: [
                first.isoformat(),
                last.isoformat(),
                *([str(own)] if (own := self._providers[name]) else []),
            ]
            for name, (first, last) in self._spans.items()
        }

    def watch(
        self,
        connection: Connection,
        statement: object,
        many: Sequence[Mapping[str, Any]],
        one: Mapping[str, Any],
        options: object,
    ) -> None:
        if not (self.is_watching and isinstance(statement, Insert | Update | Delete)):
            return
        # A migration writes to tables of its own making.
        if getattr(statement.table, "metadata", None) is not Row.metadata:
            return
        table = Row.metadata.tables[statement.table.description]
        if isinstance(statement, Insert):
            rows = many or [one]
            self.added(table, {name: [row.get(name) for row in rows] for name in rows[0]})
        elif many or _moves(statement, one) or statement.whereclause is None:
            self.widen(table.name, [_ALWAYS])
        else:
            self.widen(table.name, *self._stored(table, statement.whereclause, one))

    def added(self, table: Table, columns: Mapping[str, Sequence[Any]]) -> None:
        if table.name in _INERT:
            return
        link, owner = _BELONGING.get(table.name, ("", ""))
        if link in columns:
            owners = Row.metadata.tables[owner]
            among = owners.c.id.between(min(columns[link]), max(columns[link]))
            spans, _ = self._stored(owners, among, {})
        else:
            spans = [_span(table, {name: set(columns.get(name, ())) for name in TIMES})]
        self.widen(table.name, spans, _sole(set(columns.get(_PROVIDER, ()))))

    def _stored(
        self, table: Table, condition: Any, parameters: Mapping[str, Any]
    ) -> tuple[list[_Span], int | None]:
        """With their provider, if they have only one."""
        names = [name for name in TIMES if name in table.c]
        names += [_PROVIDER] if _PROVIDER in table.c and not table.c[_PROVIDER].nullable else []
        if not names:
            return [_ALWAYS], None
        extremes = [each(table.c[name]) for name in names for each in (func.min, func.max)]
        found = self._connection.execute(select(*extremes).where(condition), parameters).one()
        values = {name: set(found[2 * place : 2 * place + 2]) for place, name in enumerate(names)}
        return [_span(table, values)] if any(found) else [], _sole(values.get(_PROVIDER, set()))

    def widen(self, name: str, spans: Iterable[_Span], provider_id: int | None = None) -> None:
        for first, last in spans:
            known = self._spans.get(name, (first, last))
            self._spans[name] = min(known[0], first), max(known[1], last)
            if self._providers.setdefault(name, provider_id) != provider_id:
                self._providers[name] = None


def _sole(providers: set[int | None]) -> int | None:
    return next(iter(providers)) if len(providers) == 1 else None


def _moves(statement: Update | Delete, parameters: Mapping[str, Any]) -> bool:
    """Whether it gives rows another time or provider."""
    assigned = (getattr(column, "key", column) for column in getattr(statement, "_values", None) or ())
    return not {*assigned, *parameters}.isdisjoint([*TIMES, _PROVIDER])


def _span(table: Table, times: Mapping[str, set[Any]]) -> _Span:
    starts, ends, months = (times.get(name, set()) for name in TIMES)
    if starts and None not in starts | ends:
        if table.name in _OPEN_ENDED:
            return min(starts), _ALWAYS[1]
        return min(starts), max(ends) - datetime.resolution if ends else max(starts)
    # A month's figures may hold for the months after it.
    return (min(each.start for each in months), _ALWAYS[1]) if months and None not in months else _ALWAYS
