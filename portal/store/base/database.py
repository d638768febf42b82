"""Connections and transactions. Writes take turns, so a use case can check and then act."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from sqlite3 import Connection as SqliteConnection

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Engine, create_engine, event, func, make_url, select
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlmodel import Session

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import msg
from portal.core.resources import bundled
from portal.store.base.planning import state_statistics
from portal.store.base.presence import LockedFiles, Presence, SessionLocks

_WRITE_LOCK = int.from_bytes(b"portal")
_WAIT_SECONDS = 60
_CONNECTIONS = 10
# Each role reads each table with a statement of its own, so the usual 500 would be compiled over and over.
_STATEMENTS = 5000
# At most, for each connection: enough for a month's transactions, to which its lines refer.
_CACHE_KILOBYTES = 48_000
# Either end notices within about half a minute that the other's host has gone, and so frees its locks.
_CLIENT_PATIENCE = {"connect_timeout": 10, "keepalives_idle": 10, "keepalives_interval": 5}
_CLIENT_PATIENCE |= {"keepalives_count": 4, "tcp_user_timeout": 30_000}
_SERVER_PATIENCE = (
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4;"
    " SET tcp_user_timeout = 30000"
)


class Database:
    def __init__(self, url: str | URL) -> None:
        self.engine = _engine(_parse(url))
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self.presence: Presence = (
            LockedFiles(Path(f"{Path(self.engine.url.database or '').resolve()}-locks"))
            if self.is_sqlite
            else SessionLocks(self.engine)
        )
        # Threads queue here, not on the database's lock, where each would hold a connection.
        self._turn = threading.Lock()

    @classmethod
    def in_file(cls, path: Path) -> "Database":
        return cls(URL.create("sqlite", database=str(path)))

    @property
    def name(self) -> str:
        """Without its password."""
        return self.engine.url.set(query={}).render_as_string()

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with Session(self.engine) as session:
            yield session

    @contextmanager
    def snapshot(self) -> Iterator[Session]:
        """For a long read: it sees none of the writes that happen meanwhile, and holds none up."""
        with Session(self.engine) as session:
            if self.is_sqlite:
                session.connection().exec_driver_sql("BEGIN")
            else:
                session.connection(execution_options={"isolation_level": "REPEATABLE READ"})
            yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """Commits when the block ends, or else leaves nothing behind."""
        with self._turn, Session(self.engine, expire_on_commit=False) as session, session.begin():
            if self.is_sqlite:
                session.connection().exec_driver_sql("BEGIN IMMEDIATE")
            else:
                session.connection().execute(select(func.pg_advisory_xact_lock(_WRITE_LOCK)))
            yield session

    def migrate(self) -> None:
        config = _migrations()
        with self.naming_failures(), self.writing() as session:
            config.attributes["connection"] = connection = session.connection()
            current = MigrationContext.configure(connection).get_current_revision()
            if current and current not in _formats():
                message = msg(
                    "The database has format {format}, which only a newer portal can open.",
                    format=quoted(current),
                )
                raise refusal(Code.UNSUPPORTED, message)
            command.upgrade(config, "head")
            if self.is_sqlite:
                state_statistics(connection)

    @contextmanager
    def naming_failures(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            message = msg(
                "The database {url} cannot be opened: {cause}",
                url=self.name,
                cause=quoted(str(error.orig).partition("\n")[0], 300),
            )
            raise refusal(Code.UNAVAILABLE, message) from None

    def is_ready(self) -> bool:
        """It answers, and no newer portal has migrated it since this one started."""
        try:
            with self.engine.connect() as connection:
                return MigrationContext.configure(connection).get_current_revision() in _formats()
        except (DBAPIError, PoolTimeoutError):
            return False

    def close(self) -> None:
        self.engine.dispose()


def is_outage(error: BaseException) -> bool:
    """The database is away or overwhelmed, through no fault of the request."""
    return isinstance(error, OperationalError | PoolTimeoutError)


def _migrations() -> Config:
    config = Config()
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    return config


@cache
def _formats() -> set[str]:
    return {script.revision for script in ScriptDirectory.from_config(_migrations()).walk_revisions()}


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
        return _postgresql_engine(url)
    engine = create_engine(
        url,
        pool_size=_CONNECTIONS,
        query_cache_size=_STATEMENTS,
        connect_args={"timeout": _WAIT_SECONDS},
        hide_parameters=True,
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


def _postgresql_engine(url: URL) -> Engine:
    patience = {name: value for name, value in _CLIENT_PATIENCE.items() if name not in url.query}
    engine = create_engine(
        url,
        pool_size=_CONNECTIONS,
        query_cache_size=_STATEMENTS,
        pool_pre_ping=True,
        connect_args=patience,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: DBAPIConnection, record: object) -> None:
        connection.cursor().execute(_SERVER_PATIENCE)
        connection.commit()

    return engine
