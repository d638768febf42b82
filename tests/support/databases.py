"""Throwaway databases: SQLite files, or PostgreSQL where PORTAL_TEST_DATABASE_URL names a server."""

import os
import shutil
from uuid import uuid4

from sqlalchemy import create_engine, make_url, select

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


def contents(database):
    """Every row of every table, to prove that nothing changed."""
    with database.engine.connect() as connection:
        return {
            table.name: connection.execute(select(table).order_by(*table.primary_key)).all()
            for table in metadata().sorted_tables
        }
