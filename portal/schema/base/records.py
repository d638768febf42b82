"""Views of stored rows, and the links and lists between them. All go through the caller's filter."""

import operator
from collections.abc import Awaitable, Callable, Mapping
from datetime import date, datetime
from typing import Annotated, Any, Generic, TypeVar, get_args

import strawberry

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.schema.base.context import Context, Info
from portal.schema.base.fields import View, argument, computed, field, output, resolver, taken_from
from portal.services.base.access import signed_in
from portal.services.base.calls import R
from portal.services.base.listing import Filter, Listing
from portal.services.base.visibility import authorise_listing
from portal.store.base.planning import END_OF_TIME, LASTING
from portal.store.base.rows import Row

USUAL_PAGE = 50
LARGEST_PAGE = 1000

N = TypeVar("N")
V = TypeVar("V", bound="Record[Any]")

_VIEWS: dict[type[Row], type["Record[Any]"]] = {}
_TABLES: dict[type, type[Row]] = {}

First = Annotated[int, argument(f"How many to return, at most {LARGEST_PAGE}.")]
After = Annotated[str | None, argument("The `endCursor` of the page before.")]
Id = Annotated[strawberry.ID, argument("Its id.")]
Since = Annotated[datetime | None, argument("Only intervals that start at this moment or later.")]
Until = Annotated[datetime | None, argument("Only intervals that start before this moment.")]
NewestFirst = Annotated[bool, argument("Start from the latest, and page backwards.")]
WithSuperseded = Annotated[bool, argument("Include the versions that newer ones have replaced.")]


@output
class Record(View[R]):
    """A stored row."""

    id: strawberry.ID = taken_from("public_id", "Never changes, and is never used again.")

    def __init_subclass__(cls) -> None:
        (table,) = get_args(vars(cls)["__orig_bases__"][0])
        _VIEWS[table], _TABLES[cls] = cls, table
        super().__init_subclass__()


def view_of(row: Row | None) -> Any:
    return None if row is None else _VIEWS[type(row)].of(row)


@output
class PageInfo:
    """Where a page ends."""

    has_next_page: bool = field("Whether more follow.")
    end_cursor: str | None = field("Pass it as `after` to get them.")


@output
class Edge(Generic[N]):
    """An item with its place in the list."""

    cursor: str = field("Pass it as `after` to get what follows.")
    node: N = field("The item.")


@output
class Connection(Generic[N]):
    """One page of a list, oldest first unless asked otherwise."""

    nodes: list[N] = field("The items.")
    edges: list[Edge[N]] = field("The items, each with its cursor.")
    page_info: PageInfo = field("Where the page ends.")
    count: strawberry.Private[Callable[[], Awaitable[int | None]]]

    @resolver
    async def total_count(self) -> int:
        """The number of items on all pages."""
        return await self.count() or 0


async def page(
    context: Context, of: Listing[R], key: int | None, first: int, after: str | None
) -> Connection[Any]:
    check_page_size(first)
    number = 0 if after is None else of.table.number_in(after)
    if number is None:
        raise refusal(
            Code.INVALID, msg("“{value}” is not a cursor of this list.", value=quoted(after)), "after"
        )
    found = await context.rows(of, key, first + 1, number)
    edges = [Edge(cursor=row.public_id, node=view_of(row)) for row in found[:first]]
    return _connection(edges, len(found) > first, lambda: context.aggregate(of, key))


def sorted_page(by_cursor: Mapping[str, N], first: int, after: str | None) -> Connection[N]:
    """A page of items that are worked out, not stored, in the order of their cursors."""

    async def count() -> int:
        return len(by_cursor)

    check_page_size(first)
    left = sorted(cursor for cursor in by_cursor if cursor > (after or ""))
    return _connection(
        [Edge(cursor=each, node=by_cursor[each]) for each in left[:first]], len(left) > first, count
    )


def check_page_size(first: int) -> None:
    if not 0 <= first <= LARGEST_PAGE:
        raise refusal(Code.INVALID, msg("A page holds from 0 to {limit} items.", limit=LARGEST_PAGE), "first")


def _connection(
    edges: list[Edge[N]], more: bool, count: Callable[[], Awaitable[int | None]]
) -> Connection[N]:
    info = PageInfo(has_next_page=more, end_cursor=edges[-1].cursor if edges else None)
    return Connection(nodes=[edge.node for edge in edges], edges=edges, page_info=info, count=count)


async def root_page(
    info: Info, view: type[V], first: int, after: str | None, *filters: Filter, newest_first: bool = False
) -> Connection[V]:
    authorise_listing(signed_in(info.context.caller), _TABLES[view])
    return await public_page(info, view, first, after, *filters, newest_first=newest_first)


async def public_page(
    info: Info, view: type[V], first: int, after: str | None, *filters: Filter, newest_first: bool = False
) -> Connection[V]:
    return await page(
        info.context, Listing(_TABLES[view], filters, newest_first=newest_first), None, first, after
    )


async def by_id(info: Info, view: type[V], public_id: str) -> V | None:
    """Another party's row reads as null, like one that does not exist."""
    authorise_listing(signed_in(info.context.caller), _TABLES[view])
    return await public_by_id(info, view, public_id)


async def public_by_id(info: Info, view: type[V], public_id: str) -> V | None:
    table = _TABLES[view]
    return view.maybe(await info.context.row(table, table.number_in(public_id)))


def where(**equal: object) -> list[Filter]:
    """An argument that was left out filters nothing."""
    return [
        Filter(column, operator.eq, value, confines=isinstance(value, date | Month))
        for column, value in equal.items()
        if value is not None
    ]


def linked_to(table: type[Row], column: str, public_id: str | None) -> list[Filter]:
    if public_id is None:
        return []
    number = table.number_in(public_id) or 0
    return [Filter(column, operator.eq, number, confines=table.__tablename__ not in LASTING)]


def between(since: object, until: object, column: str = "start") -> list[Filter]:
    if since is None:
        return [] if until is None else [Filter(column, operator.lt, until)]
    end = until or (END_OF_TIME if isinstance(since, datetime) else END_OF_TIME.date())
    return [Filter(column, operator.ge, since, confines=True), Filter(column, operator.lt, end)]


def current(with_superseded: bool = False) -> list[Filter]:
    return [] if with_superseded else [Filter("superseded_at", operator.eq, None)]


def link(table: type[Row], column: str, description: str) -> Any:
    """The row that `column` points to."""

    async def load(row: Row, context: Context) -> Any:
        return view_of(await context.row(table, getattr(row, column)))

    return computed(load, description)


def backlink(table: type[Row], column: str, description: str) -> Any:
    """The latest row whose `column` points here."""

    async def load(row: Row, context: Context) -> Any:
        return view_of(await context.row(table, row.id, column))

    return computed(load, description)


def children(table: type[Row], column: str, description: str, *filters: Filter) -> Any:
    """Pages of the rows whose `column` points here."""

    async def resolve(root: Any, info: Info, first: First = USUAL_PAGE, after: After = None):  # type: ignore[no-untyped-def]
        return await page(info.context, Listing(table, filters, column), root.source.id, first, after)

    return strawberry.field(resolver=resolve, description=description)
