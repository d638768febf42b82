"""Something that an operator had to do by a deadline, and when it did it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import select

from portal.services.base.calls import Call
from portal.store.base.rows import Row


@dataclass(frozen=True, kw_only=True)
class Duty:
    subject: str
    """An id, a day or a month, which no other duty of its kind has."""
    operator_id: int | None = None
    """None for the TSO."""
    party_id: int | None = None
    due_by: datetime
    met_at: datetime | None


Source = Callable[[Call], Iterable[Duty]]
"""It may leave out the duties that were met in time."""


def stored(
    table: type[Row],
    *,
    due: str,
    met: str,
    operator: str | None = None,
    party: str | None = None,
    **equal: object,
) -> Source:
    """For a table with these columns. With no `operator` column, the duty is the TSO's."""

    def source(call: Call) -> Iterator[Duty]:
        due_by, met_at = getattr(table, due), getattr(table, met)
        late = (
            select(table).filter_by(**equal).where(due_by <= call.now, met_at.is_(None) | (met_at >= due_by))
        )
        for row in call.session.exec(late).all():
            yield Duty(
                subject=row.public_id,
                operator_id=getattr(row, operator) if operator else None,
                party_id=getattr(row, party) if party else None,
                due_by=getattr(row, due),
                met_at=getattr(row, met),
            )

    return source
