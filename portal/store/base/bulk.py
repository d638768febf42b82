"""Many rows at a time, without an object for each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import cache
from itertools import repeat
from typing import Any, TypeVar

from sqlalchemy import Column, ColumnElement, Dialect, Select, Table, type_coerce, update
from sqlalchemy.types import NullType, TypeEngine
from sqlmodel import Session, col

from portal.store.base.columns import Scaled
from portal.store.base.footprints import note_added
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
    session.flush()
    connection = session.connection()
    dialect, schema = connection.dialect, Row.metadata.tables[str(table.__tablename__)]

    values = [_converted(column, schema.c[name].type, dialect) for name, column in columns.items()]
    shared = [repeat(*_converted([value], schema.c[name].type, dialect)) for name, value in common.items()]
    statement = _insert_statement(
        schema, [*columns, *common], dialect.identifier_preparer.quote, dialect.paramstyle
    )
    if rows := list(zip(*values, *shared, strict=False)):
        note_added(session, schema, {**columns, **{name: [value] for name, value in common.items()}})
        connection.exec_driver_sql(statement, rows)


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
            yield [list(map(read, column)) if read else column for read, column in batch]


def supersede(session: Session, table: type[Versioned], ids: Sequence[int], now: datetime) -> None:
    for batch in batches(ids):
        session.exec(update(table).where(col(table.id).in_(batch)).values(superseded_at=now))


def _reader(column: ColumnElement[Any], dialect: Dialect) -> Callable[[Any], Any] | None:
    if isinstance(column, Column) and isinstance(column.type, Scaled) and not column.nullable:
        return column.type.scale.step.__mul__
    convert = column.type.dialect_impl(dialect).result_processor(dialect, None)
    return convert and cache(convert)


def _converted(column: Sequence[Any], of_type: TypeEngine[Any], dialect: Dialect) -> Iterable[Any]:
    """Converts each distinct value only once, but for decimals, which are slower to hash than to convert."""
    if isinstance(of_type, Scaled):
        return list(map(of_type.steps_in, column))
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
