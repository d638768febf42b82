"""Shows a query a table otherwise than it is stored, by a `WITH` clause that takes the table's name."""

from collections.abc import Iterable, Iterator
from typing import Any

import sqlalchemy
from sqlalchemy import Connection, Select, cast, event, false, inspect, null, select

from portal.store.base.rows import Row


def is_query(statement: str) -> bool:
    return statement.startswith(("SELECT", "WITH", "("))


def shadow(connection: Connection, name: str, rows: Select[Any]) -> str:
    """`rows` must name the real table with its schema."""
    text = rows.compile(dialect=connection.dialect, compile_kwargs={"literal_binds": True})
    return f"{name} AS NOT MATERIALIZED ({text})"


def under(shadows: Iterable[str], query: str) -> str:
    if not (clauses := ", ".join(shadows)):
        return query
    for opening in ("WITH RECURSIVE ", "WITH "):
        if query.startswith(opening):
            return f"{opening}{clauses}, {query.removeprefix(opening)}"
    return f"WITH {clauses} {query}"


def fill_in_later_formats(connection: Connection) -> None:
    """For reading a database that is not migrated: later columns read as null, and later tables as empty."""
    shadows = dict(_missing_parts(connection))

    @event.listens_for(connection, "before_cursor_execute", retval=True)
    def rewrite(_: Connection, cursor: object, statement: str, parameters: Any, *rest: object) -> Any:
        needed = (each for name, each in shadows.items() if name in statement and is_query(statement))
        return under(needed, statement), parameters


def _missing_parts(connection: Connection) -> Iterator[tuple[str, str]]:
    stored = {name: columns for (_, name), columns in inspect(connection).get_multi_columns().items()}
    for name, table in Row.metadata.tables.items():
        columns: list[Any] = [sqlalchemy.column(each["name"]) for each in stored.get(name, ())]
        real = sqlalchemy.table(name, *columns, schema=connection.dialect.default_schema_name).c
        if not set(real.keys()).issuperset(table.c.keys()):
            rows = select(
                *(real.get(each.name, cast(null(), each.type).label(each.name)) for each in table.c)
            )
            yield name, shadow(connection, name, rows if name in stored else rows.where(false()))
