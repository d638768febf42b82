"""Column types that give back exactly what was put in, on SQLite and PostgreSQL alike."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from enum import StrEnum
from operator import itemgetter

from pydantic_core import from_json, to_json
from sqlalchemy import BigInteger, DateTime, Dialect, String, TypeDecorator

from portal.core.intervals import Month
from portal.core.quantities import Scale


class Scaled(TypeDecorator[Decimal]):
    """A decimal as a whole number of its smallest step. SQLite would keep a NUMERIC as a float."""

    impl = BigInteger
    cache_ok = True

    def __init__(self, scale: Scale) -> None:
        super().__init__()
        self.scale = scale
        self._steps_in_one = Decimal(10**scale.places)

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> int | None:
        return self.steps_in(value)

    def steps_in(self, value: Decimal | None) -> int | None:
        if value is None:
            return None
        steps = value * self._steps_in_one
        if steps != (whole := int(steps)):
            raise ValueError(f"{value} has more than {self.scale.places} decimals")
        return whole

    def steps_in_each(self, values: Sequence[Decimal | None]) -> list[int | None]:
        """The same for a column, with no call in Python for each value."""
        steps = list(map(self._steps_in_one.__mul__, filter(None, values)))
        whole: list[int | None] = list(map(int, steps))
        if steps != whole:
            return list(map(self.steps_in, values))
        if len(whole) == len(values):
            return whole
        others = iter(whole)
        return [next(others) if value else None if value is None else 0 for value in values]

    def process_result_value(self, value: int | None, dialect: Dialect) -> Decimal | None:
        if value is None:
            return None
        number = Decimal(value).scaleb(-self.scale.places)
        if (usual := self.scale.usual_places) is None:
            return number
        return short if (short := round(number, usual)) == number else number.normalize()


class Instant(TypeDecorator[datetime]):
    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is not None and value.tzinfo is None:
            raise ValueError(f"{value} has no offset")
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class NamedTexts(TypeDecorator[Mapping[str, str]]):
    """A flat JSON object. In bulk, it may be given as the text that a `writer` made."""

    impl = String
    cache_ok = True

    @staticmethod
    def writer(names: Sequence[str]) -> Callable[[Mapping[str, object]], str]:
        """Only for numbers, times and the portal's own terms: it escapes nothing."""
        form = to_json(dict.fromkeys(names, "%s")).decode()
        values_of = itemgetter(*names) if names else lambda _: ()
        return lambda values: form % values_of(values)

    def process_bind_param(self, value: Mapping[str, str] | None, dialect: Dialect) -> str:
        return to_json(value).decode()

    def process_result_value(self, value: str | None, dialect: Dialect) -> Mapping[str, str] | None:
        return from_json(value) if value else None


class MonthText(TypeDecorator[Month]):
    impl = String
    cache_ok = True

    def process_bind_param(self, value: Month | None, dialect: Dialect) -> str | None:
        return str(value) if value else None

    def process_result_value(self, value: str | None, dialect: Dialect) -> Month | None:
        return Month.parse(value) if value else None


class Choice(TypeDecorator[StrEnum]):
    """Plain text, so that a new choice needs no migration."""

    impl = String
    cache_ok = True

    def __init__(self, choices: type[StrEnum]) -> None:
        super().__init__()
        self.choices = choices

    def process_bind_param(self, value: StrEnum | None, dialect: Dialect) -> str | None:
        return value and value.value

    def process_result_value(self, value: str | None, dialect: Dialect) -> StrEnum | None:
        return self.choices(value) if value else None


class Choices(TypeDecorator[tuple[StrEnum, ...]]):
    """A few choices, in the order of their declaration."""

    impl = String
    cache_ok = True

    def __init__(self, choices: type[StrEnum]) -> None:
        super().__init__()
        self.choices = choices

    def process_bind_param(self, value: Iterable[StrEnum] | None, dialect: Dialect) -> str:
        chosen = set(value or ())
        return " ".join(choice for choice in self.choices if choice in chosen)

    def process_result_value(self, value: str | None, dialect: Dialect) -> tuple[StrEnum, ...]:
        return tuple(map(self.choices, (value or "").split()))
