"""A database as the bytes that are kept."""

import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from sqlalchemy import inspect


def dump(database):
    return (_sqlite_file if database.is_sqlite else _postgresql_statements)(database.engine.url)


def empty_tables(database):
    with database.engine.connect() as connection:
        names = inspect(connection).get_table_names()
        return [name for name in names if not connection.exec_driver_sql(f"SELECT 1 FROM {name}").first()]


def _sqlite_file(url):
    copy = Path(f"{url.database}-copy")
    with closing(sqlite3.connect(url.database)) as connection:
        connection.execute("VACUUM INTO ?", [str(copy)])
    return copy.read_bytes()


def _postgresql_statements(url):
    """Plain SQL, without the commands of psql and the settings that only some versions know."""
    address = url.set(drivername="postgresql").render_as_string(hide_password=False)
    options = ["--no-owner", "--no-privileges", "--rows-per-insert=1000", "--encoding=UTF8"]
    text = subprocess.run(["pg_dump", *options, address], check=True, stdout=subprocess.PIPE).stdout
    left_out = (b"\\restrict ", b"\\unrestrict ", b"SET transaction_timeout ")
    return b"\n".join(line for line in text.split(b"\n") if not line.startswith(left_out))
