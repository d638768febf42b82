"""Reads on a caller's behalf. Each takes the keys of many parents, so a page costs one statement."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, cast

from sqlalchemy import ColumnElement, false, func, literal_column
from sqlmodel import col, select
from sqlmodel.sql.expression import SelectOfScalar

from portal.core.validation import is_storable
from portal.services.base.calls import Call, R
from portal.services.base.visibility import visible
from portal.store.base.rows import Row
from portal.store.base.staging import first_hidden_id

_NEARBY_PAGES = 10


@dataclass(frozen=True)
class Filter:
    column: str
    test: Callable[[Any, Any], Any]
    value: object
    confines: bool = False
    """Whether it leaves only a part of history, such as a day or an auction."""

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

    @property
    def is_confined(self) -> bool:
        return self.parent is not None or any(each.confines for each in self.filters)

    def order(self, place: Any) -> Any:
        return place.desc() if self.newest_first else place.asc()

    def conditions(self, call: Call, keys: Sequence[int | None]) -> list[ColumnElement[bool]]:
        found = [each.condition(self.table) for each in self.filters]
        if self.parent:
            found.append(getattr(self.table, self.parent).in_(keys))
        return [visible(call.caller, self.table, call.now), *found]


def rows(
    call: Call, listing: Listing[R], keys: Sequence[int | None], limit: int | None = None, after: int = 0
) -> list[list[R]]:
    """For each key, its rows in the order of their creation or its reverse."""
    number, found = col(listing.table.id), None
    conditions = listing.conditions(call, keys)
    if after:
        conditions.append(number < after if listing.newest_first else number > after)
    if limit is not None and not listing.newest_first:
        # A page ends before a submission that is being stored, or a kept cursor would pass it by.
        hidden = first_hidden_id(call.session.connection(), listing.table, *conditions)
        conditions += [number + literal_column("0") < hidden] if hidden else []
    if limit is not None and len(keys) == 1 and listing.is_confined and (after or not listing.parent):
        nearby = _nearby(listing, after, _NEARBY_PAGES * limit)
        found = call.session.exec(_first(listing, number, [*conditions, nearby], limit)).all()
    if found is None or len(found) != limit:
        # In the order of a bare id, either database may walk all history for the rows of one day.
        place = number + literal_column("0") if listing.is_confined else number
        first = _first_of_each if limit is not None and listing.parent and len(keys) > 1 else _first
        found = call.session.exec(first(listing, place, conditions, limit)).all()
    grouped: dict[int | None, list[R]] = {key: [] for key in keys}
    for row in found:
        grouped[getattr(row, listing.parent) if listing.parent else None].append(row)
    return [grouped[key] for key in keys]


def _nearby(listing: Listing[R], after: int, count: int) -> ColumnElement[bool]:
    """The next few ids. A long list mostly has its page among them, and need not be sorted again for it."""
    number = col(listing.table.id)
    edge = select((func.max if listing.newest_first else func.min)(number)).correlate(None).scalar_subquery()
    here = after or edge
    return number.between(here - count, here) if listing.newest_first else number.between(here, here + count)


def _first(
    listing: Listing[R], place: Any, conditions: Sequence[ColumnElement[bool]], limit: int | None
) -> SelectOfScalar[R]:
    return select(listing.table).where(*conditions).order_by(listing.order(place)).limit(limit)


def _first_of_each(
    listing: Listing[R], place: Any, conditions: Sequence[ColumnElement[bool]], limit: int | None
) -> SelectOfScalar[R]:
    table, number, order = listing.table, col(listing.table.id), listing.order(place)
    position = func.row_number().over(partition_by=getattr(table, str(listing.parent)), order_by=order)
    ranked = select(number, position.label("position")).where(*conditions).subquery()
    return select(table).join(ranked, ranked.c.id == number).where(ranked.c.position <= limit).order_by(order)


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
