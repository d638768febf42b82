"""What running processes tell each other. It takes no turn among the writes, and ends with its process.

PostgreSQL keeps it as advisory locks of a session. Beside SQLite it is a folder of locked files.
"""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from enum import IntEnum
from pathlib import Path
from typing import Protocol
from uuid import uuid4

from filelock import FileLock, Timeout
from sqlalchemy import BigInteger, Connection, Engine, cast, func, select, text

LAPSE_SECONDS = 20
"""A notice that has not been written for this long is taken down: its process is frozen or cut off."""

_POSTED = text(
    "SELECT classid::bigint << 32 | objid::bigint FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1"
    " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
)


class Board(IntEnum):
    """Where a notice hangs. Its lock's key is its number plus this, which is greater than any number."""

    HORIZONS = 1 << 62
    RULE_FILES = 1 << 61


_SUFFIXES = {Board.HORIZONS: "notice", Board.RULE_FILES: "rules"}


class Notice(Protocol):
    def write(self, number: int) -> None:
        """A reader finds the old number or the new one, never neither. Fails if the notice is gone."""

    def close(self) -> None: ...


class Presence(Protocol):
    def new_notice(self, board: Board = Board.HORIZONS) -> Notice: ...

    def notices(self, board: Board = Board.HORIZONS) -> list[int]:
        """The numbers that the living processes have written."""


class SessionLocks:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def new_notice(self, board: Board = Board.HORIZONS) -> Notice:
        return _LockNotice(self._own_session(), board)

    def notices(self, board: Board = Board.HORIZONS) -> list[int]:
        with self._engine.connect() as connection:
            return [key - board for key in connection.scalars(_POSTED) if board <= key < 2 * board]

    def _own_session(self) -> Connection:
        """Out of the pool, so that closing it frees its locks."""
        connection = self._engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        connection.detach()
        return connection


class _LockNotice:
    def __init__(self, connection: Connection, board: Board) -> None:
        self._connection, self._board, self._key = connection, board, 0

    def write(self, number: int) -> None:
        old, self._key = self._key, self._board + number
        if not old:
            self._connection.exec_driver_sql(f"SET idle_session_timeout = '{LAPSE_SECONDS}s'")
        self._connection.execute(select(func.pg_advisory_lock_shared(cast(self._key, BigInteger))))
        if old:
            self._connection.execute(select(func.pg_advisory_unlock_shared(cast(old, BigInteger))))

    def close(self) -> None:
        self._connection.invalidate()
        self._connection.close()


class LockedFiles:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def new_notice(self, board: Board = Board.HORIZONS) -> Notice:
        self._folder.mkdir(exist_ok=True)
        return _FileNotice(self._folder / f"{uuid4().hex}.{_SUFFIXES[board]}")

    def notices(self, board: Board = Board.HORIZONS) -> list[int]:
        numbers = []
        for file in self._folder.glob(f"*.{_SUFFIXES[board]}"):
            with suppress(FileNotFoundError), _locking(file.with_suffix(".lock")) as is_abandoned:
                if is_abandoned:
                    _remove(file)
                elif time.time() - file.stat().st_mtime < LAPSE_SECONDS:
                    numbers.append(int(file.read_bytes() or 0))
        return numbers


class _FileNotice:
    def __init__(self, file: Path) -> None:
        self._held = ExitStack()
        self._held.callback(_remove, file)
        self._held.enter_context(FileLock(file.with_suffix(".lock"), thread_local=False))
        self._path, self._stream = file, self._held.enter_context(file.open("wb", buffering=0))

    def write(self, number: int) -> None:
        # Readers would no longer find a file that has been deleted.
        self._path.stat()
        self._stream.seek(0)
        self._stream.write(b"%020d" % number)

    def close(self) -> None:
        self._held.close()


@contextmanager
def _locking(file: Path) -> Iterator[bool]:
    lock = FileLock(file, blocking=False)
    with suppress(Timeout):
        lock.acquire()
    try:
        yield lock.is_locked
    finally:
        lock.release()


def _remove(notice: Path) -> None:
    for file in (notice, notice.with_suffix(".lock")):
        with suppress(OSError):
            file.unlink()
