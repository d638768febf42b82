"""Fills a database with a national market: one day is really played, and SQL copies it to the days after.

With 300 units, a day has 75 providers, 100 balance parties, 288,000 bids and about 9,800 transactions.
"""

from argparse import ArgumentParser
from collections.abc import Mapping
from contextlib import closing
from datetime import date, timedelta
from typing import Any

from sqlalchemy import BigInteger, Column, ColumnElement, Date, String, Table, case, cast, func, select, text
from sqlmodel import Session

from benchmarks.national_day import Country, Day
from portal import load_rules
from portal.core.intervals import DAY, end_of, start_of
from portal.demo.stage import Stage
from portal.store.base.columns import Instant
from portal.store.base.database import Database
from portal.store.base.tables import metadata, row_class

NATIONAL_UNITS = 300
# A month of 30 days, with one edition and no change of the clocks.
FIRST_DAY = date(2025, 9, 1)

Ids = Mapping[Table, range]


def build(
    database: Database,
    units: int = NATIONAL_UNITS,
    days: int = 30,
    first_day: date = FIRST_DAY,
    *,
    confirmed: bool = True,
) -> Country:
    """Every day is delivered, metered and priced. The clock is left just after the last."""
    country = Country(Stage(database, load_rules(), start_of(first_day)), units)
    repeat(country, first_day, days, play(country, first_day, confirmed=confirmed))
    return country


def play(country: Country, first_day: date, *, confirmed: bool = True) -> Ids:
    """Founds the market in an empty database, and returns the rows of its first day."""
    database = country.stage.portal.database
    database.migrate()
    country.stage.clock.now = start_of(first_day - 30 * DAY)
    country.found()
    founded = _ids(database)
    day = Day(country, first_day)
    day.prepare()
    day.deliver()
    day.measure(day.starts)
    if confirmed:
        day.confirm()
    return _ids(database, founded)


def _ids(database: Database, since: Ids | None = None) -> Ids:
    """Of the rows that each table has gained."""
    found = {}
    with database.reading() as session:
        for table in (
            each for each in metadata().sorted_tables if "id" in each.c and each.name != "footprints"
        ):
            ends = select(func.min(table.c.id), func.max(table.c.id))
            known = since[table].stop if since and table in since else 0
            lowest, highest = session.connection().execute(ends.where(table.c.id >= known)).one()
            if highest:
                found[table] = range(lowest, highest + 1)
    return found


def repeat(country: Country, first_day: date, days: int, ids: Ids) -> None:
    database, rules = country.stage.portal.database, country.stage.portal.rules
    played = Day(country, first_day)
    for later in range(1, days):
        day = Day(country, first_day + later * DAY)
        if rules.on(day.day) is not played.edition or day.starts[-1] != played.starts[-1] + later * DAY:
            raise ValueError(f"{day.day} has another edition or other hours than {first_day}.")
    copier = _Copier(database.is_sqlite, ids)
    for later in range(1, days):
        with database.writing() as session:
            copier.copy(session, later)
    if not database.is_sqlite:
        with database.writing() as session:
            for table in ids:
                sequence = func.pg_get_serial_sequence(table.name, "id")
                session.scalar(select(func.setval(sequence, func.max(table.c.id))))
        # As autovacuum would have, in that many days.
        with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            connection.execute(text("VACUUM ANALYZE"))
    country.stage.clock.now = end_of(first_day + (days - 1) * DAY) + timedelta(hours=3)


class _Copier:
    """Copies rows, with their times and their links to one another moved on."""

    def __init__(self, is_sqlite: bool, ids: Ids) -> None:
        self._is_sqlite, self._ids = is_sqlite, ids

    def copy(self, session: Session, days: int) -> None:
        for table in self._ids:
            rows = select(*(self._moved(column, days) for column in table.c))
            rows = rows.where(table.c.id.between(self._ids[table][0], self._ids[table][-1]))
            session.connection().execute(table.insert().from_select(list(table.c), rows.order_by(table.c.id)))

    def _moved(self, column: Column[Any], days: int) -> ColumnElement[Any]:
        linked = (
            column.table
            if column.primary_key
            else next((key.column.table for key in column.foreign_keys), None)
        )
        if linked is not None and linked in self._ids:
            return self._renumbered(column, linked, days)
        if isinstance(column.type, Instant | Date):
            if not self._is_sqlite:
                return column + text(f"interval '{24 * days} hours'")
            return func.date(func.substr(column, 1, 10), f"+{days} days").concat(func.substr(column, 11))
        if (column.table.name, column.name) == ("events", "subject"):
            return case(*(self._subject(column, table, days) for table in self._ids), else_=column)
        return column

    def _renumbered(self, number: ColumnElement[int], table: Table, days: int) -> ColumnElement[int]:
        ids = self._ids[table]
        return case((number >= ids.start, number + days * len(ids)), else_=number)

    def _subject(
        self, subject: Column[str], table: Table, days: int
    ) -> tuple[ColumnElement[bool], ColumnElement[str]]:
        prefix = f"{row_class(table.name).PREFIX}_"
        number = self._renumbered(cast(func.substr(subject, len(prefix) + 1), BigInteger), table, days)
        return func.rtrim(subject, "0123456789") == prefix, prefix + cast(number, String)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("url", help="of an empty database")
    parser.add_argument("--units", type=int, default=NATIONAL_UNITS)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--first-day", type=date.fromisoformat, default=FIRST_DAY)
    parser.add_argument("--unconfirmed", action="store_true", help="issue no daily confirmations")
    asked = parser.parse_args()
    with closing(Database(asked.url)) as database:
        build(database, asked.units, asked.days, asked.first_day, confirmed=not asked.unconfirmed)


if __name__ == "__main__":
    main()
