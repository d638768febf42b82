"""Steps that many tests begin with run once through the API. After that, their rows are copied in."""

from copy import deepcopy
from functools import wraps

from sqlalchemy import func, insert, select, update

from portal.store.base.tables import metadata
from tests.support.databases import contents


def remembered(step):
    """For a step whose first argument is the market, and that leaves its mark only in rows and the clock.

    It counts as the same step when the arguments, the rules, the time and every row are the same.
    """
    known = {}

    @wraps(step)
    def run(market, *args, **kwargs):
        portal = market.portal
        before = contents(portal.database)
        key = hash(repr((args, kwargs, portal.clock.now, portal.settings, before))), id(portal.rules)
        if key in known:
            _, changes, portal.clock.now, result = known[key]
            _write(portal.database, changes)
        else:
            result = step(market, *args, **kwargs)
            # The rules are kept too, or others could be given their id.
            known[key] = portal.rules, _changes(before, contents(portal.database)), portal.clock.now, result
        return deepcopy(result)

    return run


def _changes(before, after):
    """By table: the rows that are new, and those that are changed."""
    changes = {}
    for name, rows in after.items():
        if rows != before[name]:
            keys = metadata().tables[name].primary_key.columns.keys()
            old, now = (
                {tuple(getattr(row, each) for each in keys): row for row in own}
                for own in (before[name], rows)
            )
            assert old.keys() <= now.keys(), "a remembered step cannot delete rows"
            new = [row._asdict() for key, row in now.items() if key not in old]
            changes[metadata().tables[name]] = (
                new,
                [now[key]._asdict() for key in old if now[key] != old[key]],
            )
    return changes


def _write(database, changes):
    with database.writing() as session:
        connection = session.connection()
        for table, (new, _) in changes.items():
            if new:
                connection.execute(insert(table), new)
            if new and not database.is_sqlite and "id" in table.c:
                counter = func.pg_get_serial_sequence(table.name, "id")
                connection.execute(select(func.setval(counter, new[-1]["id"])))
        for table, (_, changed) in changes.items():
            for row in changed:
                connection.execute(update(table).filter_by(id=row["id"]).values(row))
