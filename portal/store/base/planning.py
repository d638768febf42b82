"""Tells SQLite's planner what a market looks like after years, so that it reads by time and not by owner.

With no statistics, it takes one provider to have ten rows, and reads that provider's whole history to find
one day. These are stated and not measured, so a query has the same plan in a test as in the largest market.
"""

from datetime import UTC, datetime

from sqlalchemy import Boolean, Column, Connection, Table

from portal.store.base.columns import Choice
from portal.store.base.tables import metadata

_ROWS = 10_000_000
# SQLite takes a period to hold 1 row in 64. Whatever gathers rows for ever must seem to hold more.
_OWNERS, _CHOICES = 8, 16
_ROWS_OF_ONE_VALUE = 10
LASTING = ("organisations", "units", "users")
"""The tables whose rows gather others for ever."""
END_OF_TIME = datetime(9999, 1, 1, tzinfo=UTC)
"""Closes an open period, which SQLite would take to be a quarter of history."""

_INDEXES = """
    SELECT tables.name, indexes.name, indexes."unique", indexes.partial, columns.name
    FROM sqlite_master AS tables, pragma_index_list(tables.name) AS indexes,
        pragma_index_info(indexes.name) AS columns
    WHERE tables.type = 'table' ORDER BY tables.name, indexes.name, columns.seqno
"""


def state_statistics(connection: Connection) -> None:
    """In place of any that `ANALYZE` has measured."""
    indexes: dict[tuple[str, str, bool, bool], list[str]] = {}
    for table, index, is_unique, is_partial, column in connection.exec_driver_sql(_INDEXES):
        indexes.setdefault((table, index, is_unique, is_partial), []).append(column)
    tables = metadata().tables
    stated = {
        (table, index, _statistic(tables[table], columns, is_unique=is_unique, is_partial=is_partial))
        for (table, index, is_unique, is_partial), columns in indexes.items()
        if table in tables and all(name in tables[table].c for name in columns)
    }
    # Analysing only the catalogue makes the table of statistics the first time, and loads it the second.
    connection.exec_driver_sql("ANALYZE sqlite_master")
    connection.exec_driver_sql("DELETE FROM sqlite_stat1")
    connection.exec_driver_sql("INSERT INTO sqlite_stat1 VALUES (?, ?, ?)", sorted(stated))
    connection.exec_driver_sql("ANALYZE sqlite_master")


def _statistic(table: Table, columns: list[str], *, is_unique: bool, is_partial: bool) -> str:
    """All the rows, then those that share the first column, the first two, and so on."""
    # A partial index that is unique has all the current versions. Any other has rare rows.
    counts = [_ROWS_OF_ONE_VALUE if is_partial and not is_unique else _ROWS]
    for name in columns:
        values = _few_values(table.c[name])
        counts.append(max(counts[-1] // values, 1) if values else min(counts[-1], _ROWS_OF_ONE_VALUE))
    if is_unique:
        counts[-1] = 1
    return " ".join(map(str, counts))


def _few_values(column: Column[object]) -> int | None:
    if any(key.column.table.name in LASTING for key in column.foreign_keys):
        return _OWNERS
    return _CHOICES if isinstance(column.type, Choice | Boolean) else None
