"""Throwaway databases: SQLite files, or PostgreSQL where PORTAL_TEST_DATABASE_URL names a server."""

import os
import shutil
from functools import cache
from uuid import uuid4

from sqlalchemy import create_engine, event, make_url, select

from portal.store.base.database import Database
from portal.store.base.tables import metadata


class SqliteFiles:
    def __init__(self, folder):
        self._folder = folder

    def create(self, template=None, url=None):
        file = url.database if url else self._folder / f"{uuid4().hex}.sqlite3"
        if template:
            shutil.copy(make_url(template).database, file)
        return f"sqlite:///{file}"

    def drop(self, url):
        for file in self._folder.glob(make_url(url).database.rpartition("/")[2] + "*"):
            shutil.rmtree(file) if file.is_dir() else file.unlink()


class PostgresqlServer:
    def __init__(self, url):
        self._url = make_url(url).set(drivername="postgresql+psycopg")
        self._engine = create_engine(self._url, isolation_level="AUTOCOMMIT")

    def create(self, template=None, url=None):
        name = url.database if url else f"test_{uuid4().hex}"
        self._run(
            f"CREATE DATABASE {name}" + (f" TEMPLATE {make_url(template).database}" if template else "")
        )
        return self._url.set(database=name).render_as_string(hide_password=False)

    def drop(self, url):
        self._run(f"DROP DATABASE {make_url(url).database} WITH (FORCE)")

    def _run(self, statement):
        with self._engine.connect() as connection:
            connection.exec_driver_sql(statement)


def database_source(folder):
    url = os.environ.get("PORTAL_TEST_DATABASE_URL")
    return PostgresqlServer(url) if url else SqliteFiles(folder)


def throwaway(url):
    """It need not outlive a power cut, so its commits do not wait for the disk."""
    database = Database(url)
    if database.is_sqlite:
        event.listen(
            database.engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous = OFF")
        )
    return database


def url_of(market):
    return market.portal.database.engine.url.render_as_string(hide_password=False)


def contents(database):
    """Every row of every table, to prove that nothing changed."""
    with database.engine.connect() as connection:
        filled = set(connection.exec_driver_sql(_naming_filled_tables()).scalars())
        return {
            name: connection.execute(query).all() if name in filled else []
            for name, query in _whole_tables().items()
        }


@cache
def _whole_tables():
    """Footprints only say that the others were written to."""
    tables = (table for table in metadata().sorted_tables if table.name != "footprints")
    return {table.name: select(table).order_by(*table.primary_key) for table in tables}


@cache
def _naming_filled_tables():
    """Most are empty, and one statement finds that out sooner than one for each."""
    return " UNION ALL ".join(
        f"""SELECT '{name}' WHERE EXISTS (SELECT 1 FROM "{name}")""" for name in _whole_tables()
    )
