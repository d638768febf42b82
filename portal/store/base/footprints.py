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
_TRAIL = "trail"


class Footprint(Row, table=True):
    """One write. Writes take turns, so ids are in the order of their commits."""

    __tablename__ = "footprints"
    PREFIX = "footprint"

    spans: dict[str, list[str]] = json()
    """By table."""


@contextmanager
def leaving_footprint(session: Session) -> Iterator[None]:
    """Around all that a turn writes."""
    connection = session.connection()
    session.info[_TRAIL] = trail = _Trail(connection)
    event.listen(connection, "before_execute", trail.watch)
    yield
    session.flush()
    if spans := {name: [each.isoformat() for each in span] for name, span in trail.spans.items()}:
        number = connection.execute(
            insert(Footprint).returning(col(Footprint.id)), {"spans": spans}
        ).scalar_one()
        if number > KEPT:
            connection.execute(delete(Footprint).where(col(Footprint.id) <= number - KEPT))
        session.info[Footprint] = number


def telling_times(table: Table, columns: Mapping[str, Sequence[Any]]) -> dict[str, list[Any]]:
    """Of some rows, all that `note_added` needs."""
    link, _ = _BELONGING.get(table.name, ("", ""))
    distinct = {name: set(columns[name]) for name in (*TIMES, link) if columns.get(name)}
    return {name: list(own) if None in own else [min(own), max(own)] for name, own in distinct.items()}


def note_added(session: Session, table: Table, columns: Mapping[str, Sequence[Any]]) -> None:
    """For rows that go straight to the driver, and so past the watch."""
    if trail := session.info.get(_TRAIL):
        trail.added(table, columns)


@dataclass
class Reading:
    """The tables that were read, as they stood after the write `seen`."""

    seen: int
    tables: set[str]

    def stands(self, session: Session, since: datetime, until: datetime) -> bool:
        """Whether no write since has touched their rows of that period. Ask during a turn."""
        later = select(col(Footprint.id), col(Footprint.spans)).where(col(Footprint.id) > self.seen)
        for number, spans in session.connection().execute(later).all():
            touched = (map(datetime.fromisoformat, spans[name]) for name in self.tables.intersection(spans))
            if number - self.seen > KEPT or any(first < until and last >= since for first, last in touched):
                return False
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
        self.spans: dict[str, _Span] = {}

    def watch(
        self,
        connection: Connection,
        statement: object,
        many: Sequence[Mapping[str, Any]],
        one: Mapping[str, Any],
        options: object,
    ) -> None:
        if not isinstance(statement, Insert | Update | Delete):
            return
        # A migration writes to tables of its own making.
        if getattr(statement.table, "metadata", None) is not Row.metadata:
            return
        table = Row.metadata.tables[statement.table.description]
        if isinstance(statement, Insert):
            rows = many or [one]
            self.added(table, {name: [row.get(name) for row in rows] for name in rows[0]})
        elif many or _moves(statement, one) or statement.whereclause is None:
            self._widen(table, [_ALWAYS])
        else:
            self._widen(table, self._stored(table, statement.whereclause, one))

    def added(self, table: Table, columns: Mapping[str, Sequence[Any]]) -> None:
        if table.name in _INERT:
            return
        link, owner = _BELONGING.get(table.name, ("", ""))
        if link in columns:
            owners = Row.metadata.tables[owner]
            among = owners.c.id.between(min(columns[link]), max(columns[link]))
            self._widen(table, self._stored(owners, among, {}))
        else:
            self._widen(table, [_span(table, {name: set(columns.get(name, ())) for name in TIMES})])

    def _stored(self, table: Table, condition: Any, parameters: Mapping[str, Any]) -> list[_Span]:
        if not (names := [name for name in TIMES if name in table.c]):
            return [_ALWAYS]
        extremes = [each(table.c[name]) for name in names for each in (func.min, func.max)]
        found = self._connection.execute(select(*extremes).where(condition), parameters).one()
        times = {name: set(found[2 * place : 2 * place + 2]) for place, name in enumerate(names)}
        return [_span(table, times)] if any(found) else []

    def _widen(self, table: Table, spans: Iterable[_Span]) -> None:
        for first, last in spans:
            known = self.spans.get(table.name, (first, last))
            self.spans[table.name] = min(known[0], first), max(known[1], last)


def _moves(statement: Update | Delete, parameters: Mapping[str, Any]) -> bool:
    """Whether it gives rows another time."""
    assigned = (getattr(column, "key", column) for column in getattr(statement, "_values", None) or ())
    return not {*assigned, *parameters}.isdisjoint(TIMES)


def _span(table: Table, times: Mapping[str, set[Any]]) -> _Span:
    starts, ends, months = (times.get(name, set()) for name in TIMES)
    if starts and None not in starts | ends:
        if table.name in _OPEN_ENDED:
            return min(starts), _ALWAYS[1]
        return min(starts), max(ends) - datetime.resolution if ends else max(starts)
    # A month's figures may hold for the months after it.
    return (min(each.start for each in months), _ALWAYS[1]) if months and None not in months else _ALWAYS
