"""JSON read exactly: no number passes through a float, and no key is dropped in silence."""

import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, fields
from decimal import Decimal
from enum import StrEnum
from typing import Any, TypeVar

from portal.core.errors import (
    Code,
    Problem,
    Refusal,
    collecting,
    quoted,
    refusal,
    refuse_if_any,
    with_suggestion,
)
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.quantities import parse_decimal
from portal.formats.containers import Container, container_of

T = TypeVar("T")
Reader = Callable[[object], T]


def parse_json(file: File) -> object:
    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        found = {key.strip().lower(): value for key, value in pairs}
        if len(found) < len(pairs):
            [(key, _)] = Counter(key.strip().lower() for key, _ in pairs).most_common(1)
            raise file.refusal(msg("“{key}” appears twice.", key=quoted(key)))
        return found

    if container_of(file) is not Container.TEXT:
        raise file.refusal(msg("This is not a JSON file."))
    try:
        return json.loads(
            file.text(), parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique
        )
    except json.JSONDecodeError as error:
        cause = msg(
            "This is not valid JSON at line {line}, column {column}: {cause}.",
            line=str(error.lineno),
            column=str(error.colno),
            cause=error.msg,
        )
        raise file.refusal(cause) from None
    except RecursionError:
        raise file.refusal(msg("This JSON is nested too deeply.")) from None


def text(value: object) -> str:
    if not isinstance(value, str):
        raise _wrong(value, msg("text"))
    return value.strip()


def decimal(value: object) -> Decimal:
    try:
        return parse_decimal(value.strip() if isinstance(value, str) else "")
    except ValueError:
        raise _wrong(value, msg("a number such as 1250.5")) from None


def whole(value: object) -> int:
    if (number := decimal(value)) != int(number):
        raise _wrong(value, msg("a whole number"))
    return int(number)


def one_of(choices: type[StrEnum]) -> Reader[StrEnum]:
    def read(value: object) -> StrEnum:
        try:
            return choices(text(value).lower())
        except ValueError:
            message = msg(
                "“{key}” must be one of {choices}.", key=quoted(value), choices=list(map(str, choices))
            )
            raise refusal(Code.BAD_FILE, message) from None

    return read


def list_of(item: Reader[T]) -> Reader[Sequence[T]]:
    def read(value: object) -> Sequence[T]:
        if not isinstance(value, list):
            raise _wrong(value, msg("a list"))
        items, problems = [], list[Problem]()
        for index, each in enumerate(value):
            with collecting(problems, under=str(index)):
                items.append(item(each))
        refuse_if_any(problems)
        return items

    return read


def record(
    shape: type[T], readers: Mapping[str, Reader[Any]], names: Mapping[str, str] | None = None
) -> Reader[T]:
    """An object as a dataclass. `names` gives the field of a key that is called otherwise. Null is absent."""
    field_of = {key: (names or {}).get(key, key) for key in readers}
    needed = {each.name for each in fields(shape) if each.default is MISSING}  # type: ignore[arg-type]
    required = [key for key in readers if field_of[key] in needed]

    def read(value: object) -> T:
        if not isinstance(value, dict):
            raise _wrong(value, msg("an object with keys and values"))
        given = {}
        problems = [
            Problem(Code.BAD_FILE, msg("“{key}” is missing.", key=key))
            for key in required
            if value.get(key) is None
        ]
        for key, content in value.items():
            if key not in readers:
                unknown = msg("“{key}” is not a known key here.", key=quoted(key))
                problems.append(Problem(Code.BAD_FILE, with_suggestion(unknown, key, readers)))
            elif content is not None:
                try:
                    given[field_of[key]] = readers[key](content)
                except Refusal as refused:
                    problems += (problem.under(key) for problem in refused.problems)
        refuse_if_any(problems)
        return shape(**given)

    return read


def _wrong(value: object, expected: Text) -> Refusal:
    shown = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return refusal(Code.BAD_FILE, msg("“{text}” must be {expected}.", text=quoted(shown), expected=expected))
