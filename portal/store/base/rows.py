"""What every table has in common. Table models skip validation, so constraints go into the schema."""

import re
from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from typing import Any, ClassVar, Self

from pydantic import ConfigDict
from sqlalchemy import JSON, BigInteger, Index, Integer, MetaData, text
from sqlalchemy.types import TypeEngine
from sqlmodel import Field, SQLModel

from portal.core.quantities import Scale
from portal.store.base.columns import Choice, Choices, Instant, MonthText, Scaled

# SQLite numbers rows itself only for a plain INTEGER, which there has 64 bits anyway.
_ID = BigInteger().with_variant(Integer(), "sqlite")
_PUBLIC_ID = re.compile(r"(.+)_([1-9][0-9]{0,17})")


def column(of_type: TypeEngine[Any], **options: Any) -> Any:
    return Field(sa_type=of_type, **options)


class Base(SQLModel):
    model_config = ConfigDict(arbitrary_types_allowed=True)  # type: ignore[assignment]
    # Its own, so that a program's other SQLModel tables stay out of the migrations.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )


class Row(Base):
    """Known outside by an id such as `unit_12`, so that the id of one thing never finds another."""

    PREFIX: ClassVar[str]

    id: int = column(_ID, default=None, primary_key=True)

    @property
    def public_id(self) -> str:
        return self.public_id_of(self.id)

    def copied(self, **changes: Any) -> Self:
        """A new row, not stored yet."""
        return type(self)(**self.model_dump(exclude={"id"}) | changes)

    @classmethod
    def public_id_of(cls, number: int) -> str:
        return f"{cls.PREFIX}_{number}"

    @classmethod
    def public_ids_of(cls, numbers: Iterable[int]) -> list[str]:
        prefix = cls.PREFIX
        return [f"{prefix}_{number}" for number in numbers]

    @classmethod
    def number_in(cls, public_id: str) -> int | None:
        found = _PUBLIC_ID.fullmatch(public_id)
        return int(found[2]) if found and found[1] == cls.PREFIX else None


class Versioned(Row):
    """Never edited: a newer row takes its place, and it only gets the moment of that."""

    superseded_at: datetime | None = column(Instant(), default=None)


def one_current(table: str, *columns: str) -> Index:
    """At most one row with these values is not superseded."""
    current = text("superseded_at IS NULL")
    return Index(f"uq_{table}_current", *columns, unique=True, sqlite_where=current, postgresql_where=current)


def index_of_some(table: str, column: str, name: str, condition: str) -> Index:
    """Of the few rows that meet a condition, for a query that states the same one."""
    some = text(condition)
    return Index(f"ix_{table}_{name}", column, sqlite_where=some, postgresql_where=some)


def link(table: str, *, index: bool = True, **options: Any) -> Any:
    return column(_ID, foreign_key=f"{table}.id", index=index, **options)


def edition_link() -> Any:
    return Field(foreign_key="editions.hash")


def scaled(scale: Scale, **options: Any) -> Any:
    return column(Scaled(scale), **options)


def instant(**options: Any) -> Any:
    return column(Instant(), **options)


def month(**options: Any) -> Any:
    return column(MonthText(), **options)


def choice(of: type[StrEnum], **options: Any) -> Any:
    return column(Choice(of), **options)


def choices(of: type[StrEnum]) -> Any:
    return column(Choices(of))


def json() -> Any:
    return column(JSON())
