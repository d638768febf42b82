"""What history costs: the same day's work in a national market with 1 day stored, and with 30.

The two markets take turns at each step. A cost is the median CPU time of this process and of PostgreSQL.
"""

import shutil
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

from sqlalchemy import create_engine, event, make_url

from benchmarks.harness import postgresql, postgresql_programs
from benchmarks.national_day import Country
from benchmarks.national_market import FIRST_DAY, NATIONAL_UNITS, play, repeat
from benchmarks.national_work import Work
from portal import load_rules
from portal.core.intervals import DAY, start_of
from portal.demo.stage import Stage
from portal.store.base.database import Database

TARGET = 1.5
ROUNDS = 5

Twins = tuple[str, Callable[[], str]]
"""The URL of an empty database, and a function that copies it and gives the copy's."""


@contextmanager
def on_sqlite() -> Iterator[Twins]:
    with TemporaryDirectory(dir=".") as folder:
        first = Path(folder, "first.sqlite3")
        yield f"sqlite:///{first}", lambda: f"sqlite:///{shutil.copy(first, Path(folder, 'copy.sqlite3'))}"


@contextmanager
def on_postgresql() -> Iterator[Twins]:
    if (programs := postgresql_programs()) is None:
        raise SystemExit("PostgreSQL is not installed.")
    with postgresql(programs) as server:
        url = make_url(server.url).set(drivername="postgresql+psycopg")

        def create(name: str, template: str) -> str:
            engine = create_engine(url, isolation_level="AUTOCOMMIT")
            with engine.connect() as connection:
                connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE {template}")
                # The time of a parallel worker could not be counted.
                connection.exec_driver_sql(f"ALTER DATABASE {name} SET max_parallel_workers_per_gather = 0")
            engine.dispose()
            return url.set(database=name).render_as_string()

        yield create("first", "template0"), lambda: create("copy", "first")


def cpu_meter(database: Database) -> Callable[[], float]:
    """In seconds. Linux tells how long each of the server's processes has run."""
    servers: dict[Path, int] = {}

    def follow(connection: Any, record: object) -> None:
        servers[Path(f"/proc/{connection.info.backend_pid}/schedstat")] = 0

    def spent() -> float:
        servers.update({file: int(file.read_text().split()[0]) for file in servers if file.exists()})
        return process_time() + sum(servers.values()) / 1e9

    if not database.is_sqlite:
        database.close()
        event.listen(database.engine, "connect", follow)
    return spent


def compare(twins: Twins, units: int, days: int) -> dict[str, tuple[float, float]]:
    (url, copy), rules, began = twins, load_rules(), start_of(FIRST_DAY)
    with closing(Database(url)) as database:
        founded = Country(Stage(database, rules, began), units)
        ids = play(founded, FIRST_DAY)
    with ExitStack() as opened:
        works = []
        for own_url, stored in (url, 1), (copy(), days):
            database = opened.enter_context(closing(Database(own_url)))
            country = replace(founded, stage=Stage(database, rules, began))
            repeat(country, FIRST_DAY, stored, ids)
            works.append(Work(country, FIRST_DAY + stored * DAY, cpu_meter(database), ROUNDS))
        for _ in zip(*(work.steps() for work in works), strict=True):
            pass
    young, old = (work.costs for work in works)
    return {name: (median(young[name]), median(old[name])) for name in young}


def report(title: str, costs: Mapping[str, tuple[float, float]]) -> None:
    print(title)
    ratios = {name: old / young for name, (young, old) in costs.items()}
    for name in sorted(ratios, key=ratios.__getitem__):
        young, old = costs[name]
        verdict = "  MISSED" if ratios[name] > TARGET else ""
        print(f"  {name:52} {young * 1000:8.1f} ms {old * 1000:8.1f} ms {ratios[name]:6.2f} times{verdict}")
    met = sum(ratio <= TARGET for ratio in ratios.values())
    print(f"  {met} of {len(ratios)} are within {TARGET} times. The median is {median(ratios.values()):.2f}.")


def main() -> None:
    databases = {"sqlite": on_sqlite, "postgresql": on_postgresql}
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=NATIONAL_UNITS)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--only", choices=databases)
    asked = parser.parse_args()
    for name in [asked.only] if asked.only else databases:
        with databases[name]() as twins:
            costs = compare(twins, asked.units, asked.days)
        report(f"{name}, {asked.units} units: 1 day stored, and {asked.days}", costs)


if __name__ == "__main__":
    main()
