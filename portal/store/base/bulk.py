"""Many rows at a time, without an object for each."""

import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import cache, lru_cache
from itertools import chain, repeat
from operator import is_
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from sqlalchemy import ColumnElement, Dialect, Select, Table, type_coerce, update
from sqlalchemy.types import NullType, TypeEngine
from sqlmodel import Session, col

from portal.store.base.columns import Instant, NamedTexts, Scaled
from portal.store.base.footprints import note_added, telling_times
from portal.store.base.rows import Row, Versioned

T = TypeVar("T")

# Well within what either database takes as parameters of one statement.
_BATCH = 5000
# Few enough to stay in the processor's cache while they are turned into columns.
_ROWS_FETCHED = 1000
# SQLite spends more on running a statement than on adding a row. PostgreSQL's driver pipelines them.
_ROWS_OF_A_STATEMENT = {"sqlite": (400, 20, 1)}

_unconverted: WeakKeyDictionary[Select[Any], Any] = WeakKeyDictionary()


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[first : first + _BATCH] for first in range(0, len(items), _BATCH))


def insert_all(session: Session, table: type[Row], rows: Sequence[Mapping[str, object]]) -> None:
    if rows:
        insert_columns(session, table, as_columns(rows))


def as_columns(rows: Sequence[Mapping[str, object]]) -> dict[str, list[object]]:
    return {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}


def insert_columns(
    session: Session, table: type[Row], columns: Mapping[str, Sequence[Any]], **common: object
) -> None:
    """`common` holds the values that all rows share. A column that is left out is NULL.

    This goes straight to the driver.
    """
    _insert(session, table, _Ready.of(session, table, columns), common)


class _Ready(NamedTuple):
    """Rows as the driver takes them. A value that all share is sent once for each statement."""

    size: int
    same: dict[str, object]
    varied: dict[str, Sequence[Any]]
    times: dict[str, list[Any]]
    """For the footprint."""

    @classmethod
    def of(cls, session: Session, table: type[Row], columns: Mapping[str, Sequence[Any]]) -> "_Ready":
        size = max(map(len, columns.values()), default=0)
        dialect, schema = session.get_bind().dialect, _schema(table)
        same, varied = {}, {}
        for name, own in columns.items() if size else ():
            if _is_uniform(own):
                (same[name],) = _converted(own[:1], schema.c[name].type, dialect)
            else:
                varied[name] = _converted(own, schema.c[name].type, dialect)
        return cls(size, same, varied, telling_times(schema, columns))


class PackedRows:
    """Rows made ready for the driver before their turn, in a fraction of the memory that objects take."""

    def __init__(self, session: Session, table: type[Row], columns: Mapping[str, Sequence[Any]]) -> None:
        self._table, self._packed = table, pickle.dumps(_Ready.of(session, table, columns))

    def insert(self, session: Session, **common: object) -> None:
        _insert(session, self._table, pickle.loads(self._packed), common)


def _insert(session: Session, table: type[Row], rows: _Ready, common: Mapping[str, object]) -> None:
    session.flush()
    if not rows.size:
        return
    connection, schema = session.connection(), _schema(table)
    shared = _Ready.of(session, table, {name: [value] for name, value in common.items()})
    note_added(session, schema, rows.times | shared.times)
    same, width = rows.same | shared.same, len(rows.varied)
    cells = list(chain.from_iterable(zip(*rows.varied.values(), strict=True)))
    done = 0
    for size in _ROWS_OF_A_STATEMENT.get(connection.dialect.name, (1,)):
        if firsts := range(done, rows.size - size + 1, size):
            connection.exec_driver_sql(
                _insert_statement(schema, list(same), list(rows.varied), size, connection.dialect),
                [(*same.values(), *cells[first * width : (first + size) * width]) for first in firsts],
            )
            done += size * len(firsts)


def _is_uniform(column: Sequence[Any]) -> bool:
    """By identity, since equal values may be stored differently."""
    return all(map(is_, column, repeat(column[0])))


def _schema(table: type[Row]) -> Table:
    return Row.metadata.tables[str(table.__tablename__)]


def select_rows(session: Session, query: Select[Any], **parameters: object) -> Iterator[Any]:
    """Plain tuples, several times faster than the usual rows."""
    found = select_columns(session, query, **parameters)
    return chain.from_iterable(zip(*columns, strict=True) for columns in found)


def select_columns(
    session: Session, query: Select[Any], **parameters: object
) -> Iterator[list[Sequence[Any]]]:
    """The result in batches, each as its columns."""
    session.flush()
    connection = session.connection()
    columns, readers = query.selected_columns, list[Callable[[Sequence[Any]], Sequence[Any]]]()
    if query not in _unconverted:
        _unconverted[query] = query.with_only_columns(*(type_coerce(each, NullType()) for each in columns))
    with connection.execute(_unconverted[query], parameters) as result:
        while rows := result.cursor.fetchmany(_ROWS_FETCHED):
            readers = readers or [_reader(column, connection.dialect) for column in columns]
            batch = zip(readers, zip(*rows, strict=True), strict=True)
            yield [read(column) for read, column in batch]


def supersede(session: Session, table: type[Versioned], ids: Sequence[int], now: datetime) -> None:
    for batch in batches(ids):
        session.exec(update(table).where(col(table.id).in_(batch)).values(superseded_at=now))


def _reader(column: ColumnElement[Any], dialect: Dialect) -> Callable[[Sequence[Any]], Sequence[Any]]:
    """Converts each distinct value only once, but for a batch of decimals of which few are alike."""
    if (convert := column.type.dialect_impl(dialect).result_processor(dialect, None)) is None:
        return lambda values: values
    once = cache(convert)
    if isinstance(column.type, Scaled) and column.type.scale.usual_places is None:
        scale = column.type.scale.step.__mul__

        def read(values: Sequence[Any]) -> Sequence[Any]:
            distinct = set(values)
            return list(map(once if None in distinct or 2 * len(distinct) < len(values) else scale, values))

        return read
    return lambda values: list(map(once, values))


def _converted(column: Sequence[Any], of_type: TypeEngine[Any], dialect: Dialect) -> Sequence[Any]:
    """Converts each distinct value only once, but for decimals, which are slower to hash than to convert."""
    if isinstance(of_type, Scaled):
        return of_type.steps_in_each(column)
    if isinstance(of_type, NamedTexts) and set(map(type, column)) == {str}:
        return column
    if (convert := _binder(of_type, dialect)) is None:
        return column
    try:
        converted = {value: convert(value) for value in set(column)}
    except TypeError:
        return [convert(value) for value in column]
    return list(map(converted.__getitem__, column))


@lru_cache(maxsize=64)
def _binder(of_type: TypeEngine[Any], dialect: Dialect) -> Callable[[Any], Any] | None:
    convert = of_type.dialect_impl(dialect).bind_processor(dialect)
    # All the notes of a month have the same few thousand starts.
    return lru_cache(maxsize=4096)(convert) if convert and isinstance(of_type, Instant) else convert


def _insert_statement(
    table: Table, same: Sequence[str], varied: Sequence[str], rows: int, dialect: Dialect
) -> str:
    quote, is_numbered = dialect.identifier_preparer.quote, dialect.paramstyle == "qmark"
    marks = [f"?{number}" if is_numbered else "%s" for number in range(1, len(same) + 1)]
    row = f"({', '.join(marks + ['?' if is_numbered else '%s'] * len(varied))})"
    names = ", ".join(map(quote, [*same, *varied]))
    return f"INSERT INTO {quote(table.name)} ({names}) VALUES {', '.join([row] * rows)}"
