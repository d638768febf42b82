"""A large submission goes into its table a few rows at a time, and stays hidden until the last is in.

While its `Staging` exists, every query sees the table as it was before. No query has to ask for that: a
`WITH` clause is put before it, which gives the table's name to those earlier rows. So to delete the
`Staging` is to show the whole submission at once.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from sqlite3 import Connection as SqliteConnection
from typing import Any
from weakref import WeakKeyDictionary

import sqlalchemy
from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    Engine,
    Select,
    and_,
    case,
    event,
    func,
    null,
    or_,
    select,
)
from sqlalchemy.sql.expression import TableClause

from portal.store.base.rows import Row, column, instant, link
from portal.store.base.shadows import is_query, shadow, under

STAGED_TABLES = (
    "bids",
    "block_exchanges",
    "border_exchanges",
    "declarations",
    "measured_positions",
    "meter_readings",
    "notifications",
)
HIDING = "hides_staged_rows"
"""The option of a connection that sees no staged rows. Migrations and copies see them."""

_RECEIPTS = "receipts"
_SEEING_ALL = {HIDING: False}


class Staging(Row, table=True):
    """It also claims its part of the table: no other write goes there meanwhile."""

    __tablename__ = "stagings"
    PREFIX = "staging"

    token: str
    """Unlike an id, it never comes back once its row has gone."""
    receipt_id: int = column(BigInteger())
    """No link: its receipt may be deleted only while this row says that it is abandoned."""
    table_name: str
    provider_id: int | None = link("organisations", index=False)
    """Whose rows it claims, unless it claims everyone's."""
    start: datetime = instant()
    end: datetime = instant()
    replaced_at: datetime = instant()
    """In its part, only the rows that it supersedes have this moment."""
    alive_at: datetime = instant()
    is_abandoned: bool = False

    def claims(self, table: TableClause) -> ColumnElement[bool]:
        owner = [table.c.provider_id == self.provider_id] if self.provider_id else []
        return and_(table.c.start >= self.start, table.c.start < self.end, *owner)

    def replaces(self, table: TableClause) -> ColumnElement[bool]:
        return and_(table.c.superseded_at == self.replaced_at, self.claims(table))


@dataclass(frozen=True)
class _Hidden:
    """What one transaction does not see."""

    stagings: Sequence[Staging]
    clauses: Mapping[str, str]
    """By table."""


_ALL = select(Row.metadata.tables["stagings"])
# A connection lasts for one transaction.
_hidden: WeakKeyDictionary[Connection, _Hidden] = WeakKeyDictionary()


def hide_staged_rows(engine: Engine) -> None:
    @event.listens_for(engine, "before_cursor_execute", retval=True)
    def rewrite(
        connection: Connection, cursor: object, statement: str, parameters: Any, context: Any, many: bool
    ) -> tuple[str, Any]:
        if context and context.execution_options.get(HIDING) and is_query(statement):
            statement = _without_staged_rows(connection, statement)
        return statement, parameters


def look_again(connection: Connection) -> None:
    """After this transaction has itself added or deleted a `Staging`."""
    _hidden.pop(connection, None)


def ids_staged_or_not(connection: Connection, query: Select[Any]) -> Sequence[int]:
    return connection.scalars(query, execution_options=_SEEING_ALL).all()


def first_hidden_id(connection: Connection, table: type[Row], *conditions: ColumnElement[bool]) -> int | None:
    """Of the staged rows that meet the conditions. They will appear behind any row that has a higher id."""
    rows = Row.metadata.tables[name := str(table.__tablename__)]
    if name not in (*STAGED_TABLES, _RECEIPTS):
        return None
    stagings = [each for each in _hidden_from(connection).stagings if not each.is_abandoned]
    if not (receipts := [each.receipt_id for each in stagings if name in (each.table_name, _RECEIPTS)]):
        return None
    is_staged = rows.c["id" if name == _RECEIPTS else "receipt_id"].in_(receipts)
    # Of a bare id, either database may look for the lowest by walking all history.
    return ids_staged_or_not(connection, select(func.min(rows.c.id + 0)).where(is_staged, *conditions))[0]


def _without_staged_rows(connection: Connection, query: str) -> str:
    if not (names := [name for name in (*STAGED_TABLES, _RECEIPTS) if name in query]):
        return query
    clauses = _hidden_from(connection).clauses
    return under((clauses[name] for name in names if name in clauses), query)


def _hidden_from(connection: Connection) -> _Hidden:
    if connection not in _hidden:
        stagings = _stagings(connection)
        _hidden[connection] = _Hidden(stagings, _clauses_for(connection, stagings))
    return _hidden[connection]


def _stagings(connection: Connection) -> list[Staging]:
    """From here on a reader keeps one snapshot, or it could meet the rows of a later staging."""
    driver = connection.connection.driver_connection
    if isinstance(driver, SqliteConnection) and not driver.in_transaction:
        driver.execute("BEGIN")
    return [Staging(**row) for row in connection.execute(_ALL).mappings()]


def _clauses_for(connection: Connection, stagings: Sequence[Staging]) -> dict[str, str]:
    clauses = {}
    for name in {each.table_name for each in stagings} | ({_RECEIPTS} if stagings else set()):
        columns = (sqlalchemy.column(each.name, each.type) for each in Row.metadata.tables[name].c)
        table = sqlalchemy.table(name, *columns, schema=connection.dialect.default_schema_name)
        if name == _RECEIPTS:
            earlier = select(table).where(*(table.c.id != each.receipt_id for each in stagings))
        else:
            own = [each for each in stagings if each.table_name == name]
            is_replaced = or_(*(each.replaces(table) for each in own))
            superseded_at = case((is_replaced, null()), else_=table.c.superseded_at).label("superseded_at")
            earlier = select(*(superseded_at if each.name == "superseded_at" else each for each in table.c))
            earlier = earlier.where(
                *(func.coalesce(table.c.receipt_id, 0) != each.receipt_id for each in own)
            )
        clauses[name] = shadow(connection, name, earlier)
    return clauses
