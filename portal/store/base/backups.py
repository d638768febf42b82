"""A database as one file, and back."""

import os
import shutil
import sqlite3
import subprocess
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import URL, inspect
from sqlmodel import Session

from portal.core.errors import Code, Refusal, quoted, refusal
from portal.core.i18n import msg
from portal.store.base.copying import copy_all
from portal.store.base.database import Database

_SQLITE_START, _POSTGRESQL_START = b"SQLite format 3\0", b"PGDMP"
_VERSION_TABLE = "alembic_version"


def back_up(database: Database, file: Path) -> None:
    """One moment's state, while servers go on writing. The file appears whole or not at all."""
    url = database.engine.url
    if file.exists():
        raise refusal(Code.CONFLICT, msg("{file} exists already. Name a new file.", file=str(file)))
    require_market(database)
    with _appearing(file) as draft:
        if database.is_sqlite:
            _copy_sqlite(Path(url.database or ""), draft)
        else:
            # The schedule's own tables are made afresh by the next server.
            _run("pg_dump", url, "--format=custom", "--exclude-schema=dbos", f"--file={draft}")


def restore(database: Database, file: Path, finish: Callable[[Session], None]) -> None:
    """Only into an empty database, which stays empty if the file turns out to be damaged.

    The market is brought to today's format, and `finish` is its first write.
    """
    if _tables(database):
        message = msg("The database {url} is not empty. Restore into a new one.", url=database.name)
        raise refusal(Code.CONFLICT, message)
    with _naming_failures(file), file.open("rb") as stream:
        start = stream.read(len(_SQLITE_START))
    if start == _SQLITE_START:
        _restore_from_sqlite(database, file, finish)
    elif not start.startswith(_POSTGRESQL_START):
        raise _not_a_backup(file)
    elif database.is_sqlite:
        raise refusal(Code.UNSUPPORTED, msg("A backup of PostgreSQL restores only into PostgreSQL."))
    else:
        _restore_from_postgresql(database, file, finish)


def require_market(database: Database) -> None:
    if _VERSION_TABLE not in _tables(database):
        raise refusal(Code.NOT_FOUND, msg("The database {url} holds no market.", url=database.name))


def _restore_from_sqlite(database: Database, file: Path, finish: Callable[[Session], None]) -> None:
    """Through a working copy, so that the backup stays as it is and the market appears all at once."""
    target = Path(database.engine.url.database or "")
    with (
        _naming_failures(file),
        TemporaryDirectory(dir=target.parent if database.is_sqlite else None, prefix=".restore-") as folder,
        closing(Database.in_file(draft := Path(folder, "market.sqlite3"))) as copy,
    ):
        with closing(_read_only(file)) as source:
            names = [name for (name,) in source.execute("SELECT name FROM sqlite_master")]
            if _VERSION_TABLE not in names or source.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                raise _not_a_backup(file)
        _fill_sqlite(draft, file)
        with copy.migrating() as session:
            finish(session)
        if database.is_sqlite:
            _fill_sqlite(target, draft)
        else:
            with copy.engine.connect() as rows, database.migrating() as session:
                copy_all(rows, session.connection())


def _restore_from_postgresql(database: Database, file: Path, finish: Callable[[Session], None]) -> None:
    path = str(file.absolute())
    if _VERSION_TABLE not in _run("pg_restore", None, "--list", path):
        raise _not_a_backup(file)
    _run("pg_restore", database.engine.url, "--single-transaction", "--no-owner", "--no-privileges", path)
    with database.migrating() as session:
        finish(session)


def _fill_sqlite(target: Path, source: Path) -> None:
    with closing(_read_only(source)) as original, closing(sqlite3.connect(target)) as copy:
        original.backup(copy)


def _tables(database: Database) -> list[str]:
    # Merely looking would create a SQLite file.
    if database.is_sqlite and not Path(database.engine.url.database or "").exists():
        return []
    with database.naming_failures():
        return inspect(database.engine).get_table_names()


def _copy_sqlite(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(source)) as connection:
        connection.execute("VACUUM INTO ?", [str(target)])


def _read_only(file: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{file.absolute().as_uri()}?mode=ro", uri=True)


@contextmanager
def _appearing(file: Path) -> Iterator[Path]:
    with _naming_failures(file), TemporaryDirectory(dir=file.parent, prefix=".backup-") as folder:
        draft = Path(folder, file.name).absolute()
        # It holds every party's bids.
        draft.touch(mode=0o600)
        yield draft
        with draft.open("r+b") as stream:
            os.fsync(stream.fileno())
        draft.rename(file)


@contextmanager
def _naming_failures(file: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error)
        message = msg("{file} cannot be used: {cause}", file=str(file), cause=cause)
        raise refusal(Code.BAD_FILE, message) from None


def _not_a_backup(file: Path) -> Refusal:
    return refusal(Code.BAD_FILE, msg("{file} is not a sound backup of a portal.", file=str(file)))


def _run(tool: str, url: URL | None, *arguments: str) -> str:
    if (program := shutil.which(tool)) is None:
        message = msg("{tool} was not found. Install PostgreSQL's client programs.", tool=tool)
        raise refusal(Code.UNAVAILABLE, message)
    command, environment = [program], dict(os.environ)
    if url:
        # Any user of the machine can read a command's arguments, but not its environment.
        if password := url.password or url.query.get("password"):
            environment["PGPASSWORD"] = str(password)
        query = url.difference_update_query(["password"]).query
        plain = URL.create("postgresql", url.username, None, url.host, url.port, url.database, query)
        command += ["--no-password", f"--dbname={plain.render_as_string().replace('+', '%20')}"]
    done = subprocess.run([*command, *arguments], env=environment, capture_output=True, text=True)
    if done.returncode:
        message = msg("{tool} failed: {cause}", tool=tool, cause=quoted(done.stderr.strip(), 500))
        raise refusal(Code.UNAVAILABLE, message)
    return done.stdout
