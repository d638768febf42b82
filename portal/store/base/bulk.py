"""Many rows at a time, without an object for each."""

import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import cache
from itertools import chain, repeat
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Dialect, Select, Table, type_coerce, update
from sqlalchemy.types import NullType, TypeEngine
from sqlmodel import Session, col

from portal.store.base.columns import Scaled
from portal.store.base.footprints import TIMES, note_added
from portal.store.base.rows import Row, Versioned

T = TypeVar("T")

# Well within what either database takes as parameters of one statement.
_BATCH = 5000


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[first : first + _BATCH] for first in range(0, len(items), _BATCH))


def insert_all(session: Session, table: type[Row], rows: Sequence[Mapping[str, object]]) -> None:
    if rows:
        insert_columns(session, table, {name: [row[name] for row in rows] for name in rows[0]})


def insert_columns(
    session: Session, table: type[Row], columns: Mapping[str, Sequence[Any]], **common: object
) -> None:
    """`common` holds the values that all rows share. A column that is left out is NULL.

    This goes straight to the driver's `executemany`.
    """
    _insert(session, table, columns, _for_driver(session, table, columns), common)


class PackedRows:
    """Rows made ready for the driver before their turn, in a fraction of the memory that objects take."""

    def __init__(self, session: Session, table: type[Row], columns: Mapping[str, Sequence[Any]]) -> None:
        self._table, self._packed = table, pickle.dumps(_for_driver(session, table, columns))
        self._extremes = {name: [min(own), max(own)] for name in TIMES if (own := columns.get(name))}

    def insert(self, session: Session, **common: object) -> None:
        _insert(session, self._table, self._extremes, pickle.loads(self._packed), common)


def _for_driver(
    session: Session, table: type[Row], columns: Mapping[str, Sequence[Any]]
) -> dict[str, Sequence[Any]]:
    dialect, schema = session.get_bind().dialect, _schema(table)
    return {name: _converted(column, schema.c[name].type, dialect) for name, column in columns.items()}


def _insert(
    session: Session,
    table: type[Row],
    given: Mapping[str, Sequence[Any]],
    converted: Mapping[str, Sequence[Any]],
    common: Mapping[str, object],
) -> None:
    session.flush()
    connection, schema = session.connection(), _schema(table)
    shared = {name: [value] for name, value in common.items()}
    repeated = [repeat(*each) for each in _for_driver(session, table, shared).values()]
    if rows := list(zip(*converted.values(), *repeated, strict=False)):
        note_added(session, schema, {**given, **shared})
        quote, paramstyle = connection.dialect.identifier_preparer.quote, connection.dialect.paramstyle
        connection.exec_driver_sql(_insert_statement(schema, [*converted, *common], quote, paramstyle), rows)


def _schema(table: type[Row]) -> Table:
    return Row.metadata.tables[str(table.__tablename__)]


def select_rows(session: Session, query: Select[Any]) -> Iterator[Any]:
    """Plain tuples, several times faster than the usual rows."""
    return chain.from_iterable(zip(*columns, strict=True) for columns in select_columns(session, query))


def select_columns(session: Session, query: Select[Any]) -> Iterator[list[Sequence[Any]]]:
    """The result in batches, each as its columns."""
    session.flush()
    connection = session.connection()
    dialect, columns = connection.dialect, query.selected_columns
    readers = [_reader(column, dialect) for column in columns]
    unconverted = query.with_only_columns(*(type_coerce(column, NullType()) for column in columns))
    with connection.execute(unconverted) as result:
        while rows := result.cursor.fetchmany(_BATCH):
            batch = zip(readers, zip(*rows, strict=True), strict=True)
            yield [read(column) for read, column in batch]


def supersede(session: Session, table: type[Versioned], ids: Sequence[int], now: datetime) -> None:
    for batch in batches(ids):
        session.exec(update(table).where(col(table.id).in_(batch)).values(superseded_at=now))


def _reader(column: ColumnElement[Any], dialect: Dialect) -> Callable[[Sequence[Any]], Sequence[Any]]:
    """Converts each distinct value only once, but for decimals, of which few are alike."""
    if (convert := column.type.dialect_impl(dialect).result_processor(dialect, None)) is None:
        return lambda values: values
    once = cache(convert)
    if isinstance(column.type, Scaled) and column.type.scale.usual_places is None:
        scale = column.type.scale.step.__mul__
        return lambda values: list(map(once if None in values else scale, values))
    return lambda values: list(map(once, values))


def _converted(column: Sequence[Any], of_type: TypeEngine[Any], dialect: Dialect) -> Sequence[Any]:
    """Converts each distinct value only once, but for decimals, which are slower to hash than to convert."""
    if isinstance(of_type, Scaled):
        return of_type.steps_in_each(column)
    convert = of_type.dialect_impl(dialect).bind_processor(dialect)
    if convert is None:
        return column
    try:
        converted = {value: convert(value) for value in set(column)}
    except TypeError:
        return [convert(value) for value in column]
    return list(map(converted.__getitem__, column))


def _insert_statement(
    table: Table, names: Sequence[str], quote: Callable[[str], str], paramstyle: str
) -> str:
    marks = ", ".join(["?" if paramstyle == "qmark" else "%s"] * len(names))
    return f"INSERT INTO {quote(table.name)} ({', '.join(map(quote, names))}) VALUES ({marks})"
