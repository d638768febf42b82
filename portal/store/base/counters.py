"""Where each table's ids go on. A restore moves them up, past all that were issued after its backup."""

from datetime import UTC, datetime

from sqlalchemy import Connection, Table, func, select, text

from portal.store.base.rows import Row
from portal.store.base.tables import metadata

_IDS_A_SECOND = 10**6
# No table gets this far by counting from one.
_LEAST_FLOOR = 10**15


def floor_at(moment: datetime) -> int:
    """Above every id that was issued before, in any copy of the market: no table grows as fast as this."""
    return int(moment.timestamp()) * _IDS_A_SECOND


def counting_since(row_id: int) -> datetime | None:
    """The moment of the restore whose floor lies under this id, for the first million rows after it."""
    return datetime.fromtimestamp(row_id // _IDS_A_SECOND, UTC) if row_id > _LEAST_FLOOR else None


def raise_to(connection: Connection, floor: int) -> None:
    """Every new id will lie above the floor, and above those in its table."""
    tables = [table for table in metadata().tables.values() if "id" in table.c]
    if connection.dialect.name == "sqlite":
        _give_counters(connection, tables)
    for table in tables:
        if last := max(floor, _last_id(connection, table)):
            _set(connection, table, last)


def next_id(connection: Connection, table: type[Row]) -> int:
    """For a row that must know its id before it is stored. Ask during a turn to write."""
    return _last_id(connection, metadata().tables[str(table.__tablename__)]) + 1


def sqlite_floor(connection: Connection) -> int:
    """The lowest counter. A migration that rebuilds a table drops its counter, which is then put back."""
    if not _has_sqlite_counters(connection):
        return 0
    return connection.scalar(text("SELECT min(seq) FROM sqlite_sequence")) or 0


def _last_id(connection: Connection, table: Table) -> int:
    counted = None
    if connection.dialect.name != "sqlite":
        counted = connection.scalar(
            text(f"SELECT last_value FROM {_sequence(connection, table)} WHERE is_called")
        )
    elif _has_sqlite_counters(connection):
        counted = connection.scalar(
            text("SELECT seq FROM sqlite_sequence WHERE name = :name"), {"name": table.name}
        )
    return max(counted or 0, connection.scalar(select(func.max(table.c.id))) or 0)


def _set(connection: Connection, table: Table, last: int) -> None:
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("DELETE FROM sqlite_sequence WHERE name = ?", (table.name,))
        connection.exec_driver_sql("INSERT INTO sqlite_sequence VALUES (?, ?)", (table.name, last))
    else:
        connection.exec_driver_sql(f"SELECT setval('{_sequence(connection, table)}', {last})")


def _sequence(connection: Connection, table: Table) -> str:
    return str(connection.scalar(select(func.pg_get_serial_sequence(table.name, "id"))))


def _has_sqlite_counters(connection: Connection) -> bool:
    query = text("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")
    return connection.dialect.name == "sqlite" and bool(connection.scalar(query))


def _give_counters(connection: Connection, tables: list[Table]) -> None:
    """Without AUTOINCREMENT, SQLite goes on from a table's highest id, and cannot be told otherwise.

    The word changes no stored row, so it is put into the tables' definitions, and nothing is rebuilt.
    """
    run = connection.exec_driver_sql
    # The first such table brings `sqlite_sequence` with it.
    run("CREATE TABLE counted (id INTEGER PRIMARY KEY AUTOINCREMENT)")
    run("PRAGMA writable_schema = ON")
    try:
        run(
            "UPDATE sqlite_master"
            " SET sql = replace(sql, 'PRIMARY KEY (id)', 'PRIMARY KEY (id AUTOINCREMENT)')"
            " WHERE type = 'table' AND name = ?",
            [(table.name,) for table in tables],
        )
    finally:
        run("PRAGMA writable_schema = RESET")
    # This changes the schema's version, so every connection reads the definitions afresh.
    run("DROP TABLE counted")
