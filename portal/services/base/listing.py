"""Reads on a caller's behalf. Each takes the keys of many parents, so a page costs one statement."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, cast

from sqlalchemy import ColumnElement, false, func
from sqlmodel import col, select

from portal.core.validation import is_storable
from portal.services.base.calls import Call, R
from portal.services.base.visibility import visible
from portal.store.base.rows import Row


@dataclass(frozen=True)
class Filter:
    column: str
    test: Callable[[Any, Any], Any]
    value: object

    def condition(self, table: type[Row]) -> ColumnElement[bool]:
        if isinstance(self.value, str) and not is_storable(self.value):
            return false()
        return cast(ColumnElement[bool], self.test(getattr(table, self.column), self.value))


@dataclass(frozen=True)
class Listing(Generic[R]):
    """Rows of one table. With a `parent` column, there is one list for each value of it."""

    table: type[R]
    filters: tuple[Filter, ...] = ()
    parent: str | None = None
    newest_first: bool = False

    def conditions(self, call: Call, keys: Sequence[int | None]) -> list[ColumnElement[bool]]:
        found = [each.condition(self.table) for each in self.filters]
        if self.parent:
            found.append(getattr(self.table, self.parent).in_(keys))
        return [visible(call.caller, self.table, call.now), *found]


def rows(
    call: Call, listing: Listing[R], keys: Sequence[int | None], limit: int | None = None, after: int = 0
) -> list[list[R]]:
    """For each key, its rows in the order of their creation or its reverse."""
    table, number = listing.table, col(listing.table.id)
    order, beyond = (
        (number.desc(), number < after) if listing.newest_first else (number.asc(), number > after)
    )
    conditions = [*listing.conditions(call, keys), *([beyond] if after else [])]
    query = select(table).order_by(order)
    if limit is not None and listing.parent and len(keys) > 1:
        position = func.row_number().over(partition_by=getattr(table, listing.parent), order_by=order)
        ranked = select(number, position.label("position")).where(*conditions).subquery()
        query = query.join(ranked, ranked.c.id == number).where(ranked.c.position <= limit)
    else:
        query = query.where(*conditions).limit(limit)
    grouped: dict[int | None, list[R]] = {key: [] for key in keys}
    for row in call.session.exec(query):
        grouped[getattr(row, listing.parent) if listing.parent else None].append(row)
    return [grouped[key] for key in keys]


def aggregates(
    call: Call, listing: Listing[R], keys: Sequence[int | None], summed: str | None = None
) -> list[Any]:
    """For each key, the number of its rows, or the sum of one column. None where there are no rows."""
    table, conditions = listing.table, listing.conditions(call, keys)
    measure = func.sum(getattr(table, summed)) if summed else func.count(col(table.id))
    if listing.parent is None:
        return [call.session.exec(select(measure).where(*conditions)).one()]
    parent = getattr(table, listing.parent)
    found = dict(call.session.exec(select(parent, measure).where(*conditions).group_by(parent)).all())
    return [found.get(key) for key in keys]
