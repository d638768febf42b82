"""Many rows at a time, without an object for each."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import TypeVar

from sqlalchemy import insert, update
from sqlmodel import Session, col

from portal.store.rows import Row, Versioned

T = TypeVar("T")

# Well within what either database takes as parameters of one statement.
_BATCH = 5000


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[first : first + _BATCH] for first in range(0, len(items), _BATCH))


def insert_all(session: Session, table: type[Row], rows: Sequence[Mapping[str, object]]) -> None:
    session.flush()
    for batch in batches(rows):
        session.connection().execute(insert(table), batch)


def supersede(session: Session, table: type[Versioned], ids: Sequence[int], now: datetime) -> None:
    for batch in batches(ids):
        session.exec(update(table).where(col(table.id).in_(batch)).values(superseded_at=now))
