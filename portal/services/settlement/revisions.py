"""Stores worked-out rows so that doing it again changes nothing."""

from collections.abc import Mapping, Sequence
from operator import itemgetter

from sqlalchemy import ColumnElement, select
from sqlmodel import col

from portal.services.base.calls import Call
from portal.store.base.bulk import insert_columns, select_rows, supersede
from portal.store.base.rows import Versioned


def revise(
    call: Call,
    table: type[Versioned],
    key: Sequence[str],
    columns: Mapping[str, Sequence[object]],
    *among: ColumnElement[bool],
    withdraw_others: bool = True,
    **stamp: object,
) -> None:
    """Makes these rows the current ones of those that `among` selects.

    Only one that differs gets a new version. `stamp` goes onto each new row, and is not compared.
    """
    columns = columns or dict.fromkeys(key, ())
    query = select(col(table.id), *(getattr(table, name) for name in columns))
    if current := list(select_rows(call.session, query.where(*among, col(table.superseded_at).is_(None)))):
        key_of = itemgetter(*map(list(columns).index, key))
        fresh = {key_of(row): row for row in zip(*columns.values(), strict=True)}
        stale = []
        for number, *values in current:
            own = key_of(values)
            if fresh.get(own) == tuple(values):
                del fresh[own]
            elif withdraw_others or own in fresh:
                stale.append(number)
        supersede(call.session, table, stale, call.now)
        columns = dict(zip(columns, zip(*fresh.values(), strict=True), strict=False))
    insert_columns(call.session, table, columns, **stamp)
