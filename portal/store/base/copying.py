"""Every row of a SQLite database, into PostgreSQL."""

from itertools import zip_longest
from typing import cast

import psycopg
from sqlalchemy import Connection, Table, select

from portal.core.errors import Code, Refusal, refusal
from portal.core.i18n import msg
from portal.store.base import counters
from portal.store.base.faults import cause_of
from portal.store.base.tables import metadata


def copy_all(source: Connection, target: Connection) -> None:
    """Both have today's format, and the target has no rows. Each row is read back and compared."""
    # SQLite's moments have no offset.
    target.exec_driver_sql("SET LOCAL TIME ZONE 'UTC'")
    for table in metadata().sorted_tables:
        try:
            _copy(source, target, table)
            _compare(source, target, table)
        except (psycopg.Error, ValueError, TypeError) as error:
            raise _not_copied(table, cause_of(error)) from None
    counters.raise_to(target, counters.sqlite_floor(source))


def _copy(source: Connection, target: Connection, table: Table) -> None:
    """As SQLite holds them: PostgreSQL reads each value from the same text."""
    quote = target.dialect.identifier_preparer.quote
    name, columns = quote(table.name), ", ".join(quote(column.name) for column in table.c)
    driver = cast(psycopg.Connection, target.connection.driver_connection)
    with driver.cursor() as cursor, cursor.copy(f"COPY {name} ({columns}) FROM STDIN") as stream:
        for row in source.exec_driver_sql(f"SELECT {columns} FROM {name}"):
            stream.write_row(row)
    # Or the checks of the next table's links are planned as if this one were empty.
    target.exec_driver_sql(f"ANALYZE {name}")


def _compare(source: Connection, target: Connection, table: Table) -> None:
    query = select(table).order_by(*table.primary_key).execution_options(yield_per=1000)
    with source.execute(query) as originals, target.execute(query) as copies:
        for original, copy in zip_longest(originals, copies):
            if original != copy:
                key = (original or copy)._mapping[table.primary_key.columns[0]]
                raise _not_copied(table, msg("row {id} would change", id=str(key)))


def _not_copied(table: Table, cause: object) -> Refusal:
    message = msg("The table {table} cannot be copied to PostgreSQL: {cause}", table=table.name, cause=cause)
    return refusal(Code.BAD_FILE, message)
