"""What the reports have in common: tables of stored rows, and the API's words for their values."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from sqlalchemy import Select
from sqlmodel import col

from portal.core.i18n import Text, msg
from portal.formats.reports.model import Cell, Column, Kind, Table
from portal.schema.base.labels import label_of
from portal.services.accounts.parties import Party, directory
from portal.services.base.calls import Call
from portal.services.base.visibility import visible
from portal.store.base.rows import Row

IN_LEI = msg("Amounts are in lei, and times are those of Bucharest.")

_BATCH = 5000


@dataclass(frozen=True)
class Field:
    """A column, and how each item gives its cell."""

    title: Text
    read: Callable[[Any], Cell | Enum]
    kind: Kind = Kind.TEXT
    total: Cell = None


def tabulate(key: str, title: Text, items: Iterable[Any], fields: Sequence[Field]) -> Table:
    totals = [field.total for field in fields[1:]]
    return Table(
        key=key,
        title=title,
        columns=[Column(field.title, field.kind) for field in fields],
        rows=([_labelled(field.read(item)) for field in fields] for item in items),
        total=[msg("Total"), *totals] if any(each is not None for each in totals) else None,
    )


def in_batches(call: Call, table: type[Row], query: Select[*tuple[Any, ...]]) -> Iterator[Any]:
    """The rows that the caller may see, with their `id`. No cursor stays open if the reader stops early."""
    number, last = col(table.id), 0
    batch = query.add_columns(number).where(visible(call.caller, table, call.now)).order_by(number)
    while rows := call.session.connection().execute(batch.where(number > last).limit(_BATCH)).all():
        yield from rows
        last = rows[-1].id


def party(call: Call, organisation_id: int) -> Party:
    return directory(call, [organisation_id])[0]


def _labelled(value: Cell | Enum) -> Cell:
    return label_of(value) if isinstance(value, Enum) else value
