"""Finds rows by their time with a few looks at an index, however much history there is."""

from collections.abc import Container, Iterator
from datetime import date, datetime
from typing import Any

from sqlalchemy import ColumnElement, Select, and_
from sqlmodel import col, select
from sqlmodel.sql.expression import SelectOfScalar

from portal.core.intervals import DAY, Month, day_of, start_of
from portal.market.base.blocks import Block
from portal.market.base.calendar import interval_length
from portal.services.base.calls import Call
from portal.store.base.planning import END_OF_TIME
from portal.store.base.receipts import Receipt, ReceiptKind

Condition = ColumnElement[bool]


def interval_at(call: Call, start: datetime) -> Block:
    day = day_of(start)
    return Block(start, start + interval_length(call.rules.on(day), day))


def past_days(call: Call, table: Any, *conditions: Condition, but: Container[date]) -> Iterator[date]:
    """The days that have ended in which some row starts. A run of days left out costs nothing."""
    start = first_start(call, table, *conditions)
    while start and (day := day_of(start)) < call.today:
        if day not in but:
            yield day
        day += DAY
        while day in but:
            day += DAY
        start = first_start(call, table, table.start >= start_of(day), *conditions)


def months(call: Call, table: Any, *conditions: Condition) -> Iterator[Month]:
    """Those in which some row starts."""
    start = first_start(call, table, *conditions)
    while start:
        yield (month := Month.of(day_of(start)))
        start = first_start(call, table, table.start >= month.end, *conditions)


def first_start(call: Call, table: Any, *conditions: Condition) -> datetime | None:
    return call.session.exec(_earliest(table, *conditions)).first()


def during(table: Any, month: Month) -> tuple[Condition, Condition]:
    return table.start >= month.start, table.start < month.end


def onward(column: Any, moment: datetime) -> Condition:
    return and_(column >= moment, column < END_OF_TIME)


def ending_after(table: Any, moment: datetime) -> Condition:
    """For rows of one interval each, whose index has only their starts."""
    return and_(onward(table.start, moment - DAY), table.end > moment)


def has_row(table: Any, *conditions: Condition) -> Condition:
    """As EXISTS, which PostgreSQL would be free to answer by reading all such rows."""
    return _earliest(table, *conditions).scalar_subquery().is_not(None)


def distinct_starts(table: Any, *conditions: Condition, since: datetime) -> Select[tuple[datetime]]:
    """Leaps from each start to the next, over the rows that share it."""
    earliest = _earliest(table, table.start >= since, *conditions).scalar_subquery()
    first = select(earliest.label("start")).cte(recursive=True)
    following = _earliest(table, table.start > first.c.start, *conditions).correlate(first).scalar_subquery()
    found = first.union_all(select(following).where(first.c.start.is_not(None)))
    return select(found.c.start).where(found.c.start.is_not(None))


def last_received(call: Call, kind: ReceiptKind, table: Any, *conditions: Condition) -> datetime | None:
    """When the last of such rows arrived."""
    brought = has_row(table, table.receipt_id == Receipt.id, *conditions)
    query = select(Receipt.received_at).filter_by(kind=kind).where(brought)
    return call.session.exec(query.order_by(col(Receipt.received_at).desc()).limit(1)).first()


def _earliest(table: Any, *conditions: Condition) -> SelectOfScalar[datetime]:
    return select(col(table.start)).where(*conditions).order_by(table.start).limit(1)
