"""The one lock on which writes take turns, and what happens when its holder freezes."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import Connection, text
from sqlalchemy.exc import OperationalError
from sqlmodel import Session

from portal.core.i18n import msg
from portal.store.base.faults import Fault, UnfitError, code_of
from portal.store.base.presence import LAPSE_SECONDS

WAIT_SECONDS = 60

_KEY = int.from_bytes(b"portal")
_TRY_MILLISECONDS, _GLANCE_MILLISECONDS = 1000, 50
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
    def __init__(self) -> None:
        # Threads queue here, not on the database's lock, where each would hold a connection.
        self._turn = threading.Lock()
        self.is_elsewhere = False
        """Whether the last try found it with another process."""

    @contextmanager
    def held(self, session: Session, *, patiently: bool = True) -> Iterator[None]:
        """Begins the session's transaction, which the block must commit."""
        give_up = time.monotonic() + WAIT_SECONDS * patiently
        if not self._turn.acquire(blocking=patiently):
            raise LockIsTakenError
        try:
            while not _try_to_take(session, _TRY_MILLISECONDS if patiently else _GLANCE_MILLISECONDS):
                self.is_elsewhere = True
                if time.monotonic() > give_up:
                    raise LockIsTakenError
            self.is_elsewhere = False
            yield
        finally:
            try:
                session.close()
            finally:
                self._turn.release()


def _try_to_take(session: Session, milliseconds: int) -> bool:
    is_sqlite = session.get_bind().dialect.name == "sqlite"
    try:
        (_take_on_sqlite if is_sqlite else _take_on_postgresql)(session.connection(), milliseconds)
    except OperationalError as error:
        if not code_of(error).startswith(_IS_TAKEN):
            raise
        session.rollback()
        # SQLite's lock is the operating system's, and only its holder's end can free it.
        if not is_sqlite:
            _end_frozen_holder(session)
        return False
    return True


def _take_on_sqlite(connection: Connection, milliseconds: int) -> None:
    driver = connection.connection.cursor()
    driver.execute(f"PRAGMA busy_timeout = {milliseconds}")
    try:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    finally:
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
