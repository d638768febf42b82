"""How the time and memory of a note's export grow with its lines: `python -m benchmarks.exports`."""

import os
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import cycle, islice
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlmodel import select

from portal.core.i18n import Language
from portal.demo.story import play
from portal.engine.loading import load_rules
from portal.exports.downloads import download
from portal.market.base.terms import Role
from portal.resolvers.root import schema  # noqa: F401 (it publishes the words for the enums)
from portal.services.base.access import Caller
from portal.services.base.calls import Call
from portal.store.base.bulk import insert_all
from portal.store.base.database import Database
from portal.store.settlement.notes import Note, NoteLine

NOW = datetime(2026, 3, 11, 8, tzinfo=UTC)
SIZES = (10_000, 100_000)
SUFFIXES = ("csv", "xlsx", "pdf", "zip")
QUARTER_HOUR = timedelta(minutes=15)


def lengthen(path: Path, size: int) -> str:
    """Repeats the lines of one of the demo's notes over its month, and returns its id."""
    with closing(Database.in_file(path)) as database:
        database.migrate()
        play(database, load_rules(), NOW)
        with database.writing() as session:
            note = next(each for each in session.exec(select(Note)).all() if each.has_settlement_files)
            own = session.exec(select(NoteLine).filter_by(note_id=note.id))
            lines = [line.model_dump(exclude={"id"}) for line in own]
            quarters = (note.month.end - note.month.start) // QUARTER_HOUR
            further = [
                line | {"start": note.month.start + index * quarters // size * QUARTER_HOUR}
                for index, line in enumerate(islice(cycle(lines), size - len(lines)))
            ]
            insert_all(session, NoteLine, further)
            return note.public_id


def measure(path: Path, name: str) -> tuple[float, float, float]:
    """Seconds of processor time, then peak memory and file size in MB. Typst's process counts too."""
    with closing(Database.in_file(path)) as database, database.reading() as session:
        call = Call(session, Caller(None, None, frozenset([Role.REGULATOR])), load_rules(), NOW)
        started = sum(os.times()[:4])
        file = download(call, name, {}, Language.RO)
        seconds = sum(os.times()[:4]) - started
    peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    peak *= 1 if sys.platform == "darwin" else 2**10
    return seconds, peak / 2**20, len(file.content) / 2**20


def main() -> None:
    # A process for each task, so that one's peak does not hide the next one's.
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with TemporaryDirectory() as folder, pool:
        paths = [Path(folder) / f"{size}.sqlite3" for size in SIZES]
        notes = list(pool.map(lengthen, paths, SIZES))
        for suffix in SUFFIXES:
            small, large = pool.map(measure, paths, [f"{note}.{suffix}" for note in notes])
            seconds, peak, size = large
            print(
                f"{suffix:5}{SIZES[1]:,} lines: {seconds:.1f} s, peak {peak:.0f} MB, file {size:.1f} MB. "
                f"Against {SIZES[0]:,}: time × {seconds / small[0]:.1f}, memory × {peak / small[1]:.1f}"
            )


if __name__ == "__main__":
    main()
