"""Connections and transactions. Writes take turns, so a use case can check and then act."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from sqlite3 import Connection as SqliteConnection

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Engine, create_engine, event, func, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlmodel import Session

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import msg
from portal.core.resources import bundled

_WRITE_LOCK = int.from_bytes(b"portal")
_WAIT_SECONDS = 60
_CONNECTIONS = 10
# At most, for each connection: enough for a month's transactions, to which its lines refer.
_CACHE_KILOBYTES = 48_000


class Database:
    def __init__(self, url: str | URL) -> None:
        self.engine = _engine(_parse(url))
        self._is_sqlite = self.engine.dialect.name == "sqlite"
        # Threads queue here, not on the database's lock, where each would hold a connection.
        self._turn = threading.Lock()

    @classmethod
    def in_file(cls, path: Path) -> "Database":
        return cls(URL.create("sqlite", database=str(path)))

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with Session(self.engine) as session:
            yield session

    @contextmanager
    def snapshot(self) -> Iterator[Session]:
        """For a long read: it sees none of the writes that happen meanwhile, and holds none up."""
        with Session(self.engine) as session:
            if self._is_sqlite:
                session.connection().exec_driver_sql("BEGIN")
            else:
                session.connection(execution_options={"isolation_level": "REPEATABLE READ"})
            yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """Commits when the block ends, or else leaves nothing behind."""
        with self._turn, Session(self.engine, expire_on_commit=False) as session, session.begin():
            if self._is_sqlite:
                session.connection().exec_driver_sql("BEGIN IMMEDIATE")
            else:
                session.connection().execute(select(func.pg_advisory_xact_lock(_WRITE_LOCK)))
            yield session

    def migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        try:
            with self.writing() as session:
                config.attributes["connection"] = connection = session.connection()
                current = MigrationContext.configure(connection).get_current_revision()
                if current and current not in known:
                    message = msg(
                        "The database has format {format}, which only a newer portal can open.",
                        format=quoted(current),
                    )
                    raise refusal(Code.UNSUPPORTED, message)
                command.upgrade(config, "head")
        except DBAPIError as error:
            message = msg(
                "The database {url} cannot be opened: {cause}",
                url=self.engine.url.set(query={}).render_as_string(),
                cause=quoted(str(error.orig).partition("\n")[0], 300),
            )
            raise refusal(Code.UNAVAILABLE, message) from None

    def is_reachable(self) -> bool:
        try:
            with self.engine.connect() as connection:
                connection.execute(select(1))
        except DBAPIError:
            return False
        return True

    def close(self) -> None:
        self.engine.dispose()


def _parse(text: str | URL) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite")
    raise refusal(Code.INVALID, msg("Name the database as sqlite:///FILE or postgresql://USER@HOST/NAME."))


def _engine(url: URL) -> Engine:
    # Parameters are hidden so that a logged error holds no bids and no keys.
    if url.drivername != "sqlite":
        return create_engine(url, pool_size=_CONNECTIONS, pool_pre_ping=True, hide_parameters=True)
    engine = create_engine(
        url, pool_size=_CONNECTIONS, connect_args={"timeout": _WAIT_SECONDS}, hide_parameters=True
    )

    @event.listens_for(engine, "connect")
    def configure(connection: SqliteConnection, record: object) -> None:
        # The driver must not begin transactions itself: `writing` does, and takes the lock at once.
        connection.isolation_level = None
        for pragma in (
            "journal_mode = WAL",
            "foreign_keys = ON",
            "synchronous = FULL",
            f"cache_size = -{_CACHE_KILOBYTES}",
        ):
            connection.execute(f"PRAGMA {pragma}")

    return engine
