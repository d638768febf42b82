"""Stores worked-out rows so that doing it again changes nothing."""

from collections.abc import Mapping, Sequence
from operator import itemgetter

from sqlalchemy import ColumnElement, select
from sqlmodel import col

from portal.services.base.calls import Call
from portal.store.base.bulk import insert_columns, supersede
from portal.store.base.rows import Versioned


def revise(
    call: Call,
    table: type[Versioned],
    key: Sequence[str],
    rows: Sequence[Mapping[str, object]],
    *among: ColumnElement[bool],
    withdraw_others: bool = True,
    **stamp: object,
) -> None:
    """Makes `rows` the current ones of those that `among` selects. Only one that differs gets a new version.

    `stamp` goes onto each new row, and is not compared.
    """
    key_of = itemgetter(*key)
    fresh = {key_of(row): row for row in rows}
    names = list(rows[0] if rows else key)
    query = select(col(table.id), *(getattr(table, name) for name in names))
    stale = []
    for number, *values in call.session.connection().execute(
        query.where(*among, col(table.superseded_at).is_(None))
    ):
        current = dict(zip(names, values, strict=True))
        own = key_of(current)
        if fresh.get(own) == current:
            del fresh[own]
        elif withdraw_others or own in fresh:
            stale.append(number)
    supersede(call.session, table, stale, call.now)
    columns = {name: list(map(itemgetter(name), fresh.values())) for name in names}
    if fresh:
        insert_columns(call.session, table, columns, **stamp)
