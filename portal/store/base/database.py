"""Connections and transactions. Writes take turns, so a use case can check and then act."""

import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from pathlib import Path
from sqlite3 import Connection as SqliteConnection
from uuid import uuid4

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Engine, create_engine, event, func, make_url, select, text
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlmodel import Session

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import Text, msg
from portal.core.resources import bundled
from portal.store.base import counters
from portal.store.base.faults import Fault, UnfitError, cause_of, storage_fault
from portal.store.base.footprints import leaving_footprint
from portal.store.base.planning import state_statistics
from portal.store.base.presence import LockedFiles, Presence, SessionLocks
from portal.store.base.shadows import fill_in_later_formats
from portal.store.base.staging import HIDING, hide_staged_rows
from portal.store.base.write_lock import WAIT_SECONDS, WriteLock

_FORMAT = text("SELECT version_num FROM alembic_version")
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
        locks = Path(f"{Path(self.engine.url.database or '').resolve()}-locks") if self.is_sqlite else None
        self.presence: Presence = LockedFiles(locks) if locks else SessionLocks(self.engine)
        self.write_lock = WriteLock(locks)
        hide_staged_rows(self.engine)
        isolation = {} if self.is_sqlite else {"isolation_level": "REPEATABLE READ"}
        self._for_reading = self.engine.execution_options(**isolation, **{HIDING: True})
        self.conditions: list[Callable[[Session], None]] = []
        """Each raises `UnfitError` while this process must not write."""
        self.storage_fault: UnfitError | None = None
        """What the last write that the storage failed said, until a trial has succeeded."""

    @classmethod
    def in_file(cls, path: Path) -> "Database":
        return cls(URL.create("sqlite", database=str(path)))

    @property
    def name(self) -> str:
        """Without its password."""
        return self.engine.url.set(query={}).render_as_string()

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with Session(self._for_reading) as session:
            yield session

    @contextmanager
    def snapshot(self) -> Iterator[Session]:
        """For a long read: it sees none of the writes that happen meanwhile, and holds none up."""
        with self.reading() as session:
            if self.is_sqlite:
                session.connection().exec_driver_sql("BEGIN")
            yield session

    @contextmanager
    def snapshot_unmigrated(self) -> Iterator[Session]:
        """The same for an auditor, who may be given an older format and must not change it."""
        with self.snapshot() as session:
            connection = session.connection()
            if connection.scalar(_FORMAT) in _formats() - {max(_formats())}:
                fill_in_later_formats(connection)
            yield session

    @contextmanager
    def writing(self, *, patiently: bool = True, giving_way: bool = False) -> Iterator[Session]:
        """Commits when the block ends, or else leaves nothing behind. An unfit process gets no turn.

        Work that takes many turns in a row is `giving_way`, so that others get in between them.
        """
        with self.turn(patiently=patiently, giving_way=giving_way) as session:
            self.require_fit(session)
            session.connection().execution_options(**{HIDING: True})
            with leaving_footprint(session):
                yield session

    @contextmanager
    def migrating(self) -> Iterator[Session]:
        """A turn that begins by bringing the tables up to date."""
        with self.naming_failures(), self.turn() as session:
            config = _migrations()
            config.attributes["connection"] = connection = session.connection()
            current = MigrationContext.configure(connection).get_current_revision()
            if current and current not in _formats():
                raise refusal(Code.UNSUPPORTED, _only_for_a_newer_portal(current))
            floor = counters.sqlite_floor(connection)
            command.upgrade(config, "head")
            if floor and connection.scalar(_FORMAT) != current:
                counters.raise_to(connection, floor)
            if self.is_sqlite:
                state_statistics(connection)
            yield session

    def migrate(self) -> None:
        with self.migrating():
            pass

    def require_fit(self, session: Session) -> None:
        """Asked in every turn, so that nothing can change between the answer and the write."""
        if (current := session.connection().scalar(_FORMAT)) not in _formats():
            raise UnfitError(Fault.FORMAT, _only_for_a_newer_portal(current))
        for require in self.conditions:
            require(session)

    def time(self, session: Session) -> datetime | None:
        """By the database's own clock, if it has one."""
        return None if self.is_sqlite else session.connection().scalar(select(func.clock_timestamp()))

    @contextmanager
    def naming_failures(self) -> Iterator[None]:
        try:
            yield
        except UnfitError as error:
            raise refusal(Code.UNAVAILABLE, error.message) from None
        except DBAPIError as error:
            message = msg(
                "The database {url} cannot be opened: {cause}", url=self.name, cause=cause_of(error)
            )
            raise refusal(Code.UNAVAILABLE, message) from None

    @contextmanager
    def turn(self, *, patiently: bool = True, giving_way: bool = False) -> Iterator[Session]:
        """Fit or not: only for the work that makes a process fit."""
        session = Session(self.engine, expire_on_commit=False)
        try:
            with self.write_lock.held(session, patiently=patiently, giving_way=giving_way):
                yield session
                session.commit()
        except DBAPIError as error:
            if fault := storage_fault(error):
                self.storage_fault = fault
                raise fault from error
            raise

    def close(self) -> None:
        self.engine.dispose()


def is_outage(error: BaseException) -> bool:
    """The database is away or overwhelmed, through no fault of the request."""
    return isinstance(error, OperationalError | PoolTimeoutError | UnfitError)


def _only_for_a_newer_portal(its_format: object) -> Text:
    return msg(
        "The database has format {format}, which only a newer portal can open.", format=quoted(its_format)
    )


def _migrations() -> Config:
    config = Config()
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    return config


@cache
def _formats() -> set[str]:
    return {script.revision for script in ScriptDirectory.from_config(_migrations()).walk_revisions()}


def _parse(given: str | URL) -> URL:
    try:
        url = make_url(given)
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
        connect_args={"timeout": WAIT_SECONDS},
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: SqliteConnection, record: object) -> None:
        # The driver must not begin transactions itself: `writing` does, and takes the lock at once.
        connection.isolation_level = None
        # A trigger asks for it, to stop a release that would write whatever the format.
        connection.create_function("newer_portal", 0, lambda: None)
        for pragma in (
            "journal_mode = WAL",
            "foreign_keys = ON",
            "synchronous = FULL",
            f"cache_size = -{_CACHE_KILOBYTES}",
        ):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def client_patience(url: URL) -> dict[str, int]:
    return {name: value for name, value in _CLIENT_PATIENCE.items() if name not in url.query}


def _postgresql_engine(url: URL) -> Engine:
    patience = client_patience(url)
    # By this the others tell which sessions are one process's. PostgreSQL cuts off the end of a long name.
    name = (
        f"portal {uuid4().hex[:8]} {url.query.get('application_name') or socket.gethostname()}:{os.getpid()}"
    )
    engine = create_engine(
        url,
        pool_size=_CONNECTIONS,
        query_cache_size=_STATEMENTS,
        pool_pre_ping=True,
        connect_args={**patience, "application_name": name},
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: DBAPIConnection, record: object) -> None:
        connection.cursor().execute(_SERVER_PATIENCE)
        # As `newer_portal` on SQLite.
        connection.cursor().execute("SET portal.is_newer = on")
        connection.commit()

    return engine
