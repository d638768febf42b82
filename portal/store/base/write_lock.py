"""The one lock on which writes take turns: who goes first, and what happens when its holder freezes."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path

from filelock import BaseFileLock, FileLock
from sqlalchemy import Connection, text
from sqlalchemy.exc import OperationalError
from sqlmodel import Session

from portal.core.i18n import msg
from portal.store.base.faults import Fault, UnfitError, code_of
from portal.store.base.presence import LAPSE_SECONDS

WAIT_SECONDS = 60

_KEY = int.from_bytes(b"portal")
_TRY_MILLISECONDS, _GLANCE_MILLISECONDS = 1000, 50
_LOOKING_SECONDS = 0.001
# So that long work ends, however many others keep coming, and even if one of them is frozen.
_MOST_COURTESY_SECONDS = 0.1
_IS_TAKEN = ("SQLITE_BUSY", "55P03")
# A process gives all its sessions one name, and a living server or worker uses one of them every second. So
# a turn that is merely slow is left alone, which `idle_in_transaction_session_timeout` would cut off. That
# setting also misses a process that freezes in the middle of a statement.
_END_FROZEN_HOLDER = text(
    """
    SELECT application_name, pg_terminate_backend(pid)
    FROM pg_locks JOIN pg_stat_activity holder USING (pid)
    WHERE locktype = 'advisory' AND (classid::bigint << 32 | objid::bigint) = :key AND objsubid = 1
        AND granted AND datname = current_database() AND usename = current_user
        AND wait_event_type = 'Client'
        AND NOT EXISTS (
            SELECT FROM pg_stat_activity
            WHERE application_name = holder.application_name AND state_change > now() - :silence
        )
    """
)

_log = logging.getLogger("portal")


class LockIsTakenError(UnfitError):
    def __init__(self) -> None:
        super().__init__(Fault.WRITE_LOCK, msg("Another process has held the write lock for too long."))


class WriteLock:
    """PostgreSQL serves those who wait in order. SQLite keeps no queue, so it needs a `folder` for a bell."""

    def __init__(self, folder: Path | None) -> None:
        # Threads queue here, not on the database's lock, where each would hold a connection.
        self._turn = threading.Lock()
        self._bell = _Bell(folder / "waiting.bell") if folder else None
        self.is_elsewhere = False
        """Whether the last try found it with another process."""

    @contextmanager
    def held(self, session: Session, *, patiently: bool = True, giving_way: bool = False) -> Iterator[None]:
        """Begins the session's transaction, which the block must commit."""
        give_up = time.monotonic() + WAIT_SECONDS * patiently
        if not self._turn.acquire(blocking=patiently):
            raise LockIsTakenError
        try:
            if giving_way and self._bell:
                self._bell.wait_for_silence()
            milliseconds = _TRY_MILLISECONDS if patiently else _GLANCE_MILLISECONDS
            while not self._try_to_take(session, milliseconds, rings=not giving_way):
                self.is_elsewhere = True
                if time.monotonic() > give_up:
                    raise LockIsTakenError
            self.is_elsewhere, taken_at = False, time.monotonic()
            yield
        finally:
            try:
                session.close()
            finally:
                self._turn.release()
        if giving_way:
            _rest(time.monotonic() - taken_at)

    def _try_to_take(self, session: Session, milliseconds: int, *, rings: bool) -> bool:
        try:
            if self._bell:
                _take_on_sqlite(session.connection(), milliseconds, self._bell if rings else None)
            else:
                _take_on_postgresql(session.connection(), milliseconds)
        except OperationalError as error:
            if not code_of(error).startswith(_IS_TAKEN):
                raise
            session.rollback()
            # SQLite's lock is the operating system's, and only its holder's end can free it.
            if not self._bell:
                _end_frozen_holder(session)
            return False
        return True


class _Bell:
    """A file that a process keeps locked while it waits for a turn. Writes go on even if it is broken."""

    def __init__(self, file: Path) -> None:
        self._file = file
        # Made for each use, as a FileLock must not cross a fork.
        self._lock: BaseFileLock | None = None

    def ring(self, patience_seconds: float = 0) -> None:
        """It does nothing while another process rings."""
        self._lock = self._lock or FileLock(self._file, thread_local=False)
        with suppress(OSError):
            self._lock.acquire(patience_seconds, _LOOKING_SECONDS)

    def stop(self) -> None:
        lock, self._lock = self._lock, None
        if lock:
            lock.release(force=True)

    def wait_for_silence(self) -> None:
        self.ring(_MOST_COURTESY_SECONDS)
        self.stop()


def _rest(seconds_held: float) -> None:
    """Lets in this process's own threads, and those that queue in others behind the one that rang."""
    time.sleep(seconds_held / 2)


def _take_on_sqlite(connection: Connection, milliseconds: int, bell: _Bell | None) -> None:
    """SQLite's own way of waiting looks ever more seldom, and would miss the gaps between short turns."""
    driver, give_up = connection.connection.cursor(), time.monotonic() + milliseconds / 1000
    driver.execute("PRAGMA busy_timeout = 0")
    try:
        while time.monotonic() < give_up:
            try:
                driver.execute("BEGIN IMMEDIATE")
                return
            except sqlite3.Error as error:
                if not error.sqlite_errorname.startswith(_IS_TAKEN):
                    break
            if bell:
                bell.ring()
            time.sleep(_LOOKING_SECONDS)
        # If it fails here, it does so as any other statement would.
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    finally:
        if bell:
            bell.stop()
        driver.execute(f"PRAGMA busy_timeout = {WAIT_SECONDS * 1000}")
        driver.close()


def _take_on_postgresql(connection: Connection, milliseconds: int) -> None:
    connection.exec_driver_sql(
        f"SET LOCAL lock_timeout = {milliseconds}; SELECT pg_advisory_xact_lock({_KEY});"
        " SET LOCAL lock_timeout = DEFAULT"
    )


def _end_frozen_holder(session: Session) -> None:
    """Its transaction is rolled back, so if it wakes it can commit nothing."""
    limits = {"key": _KEY, "silence": timedelta(seconds=LAPSE_SECONDS)}
    for name in session.connection().scalars(_END_FROZEN_HOLDER, limits):
        _log.warning("The write lock was taken from a frozen process", extra={"facts": {"process": name}})
    session.rollback()
