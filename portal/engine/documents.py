"""Reads YAML as text, and remembers the line of everything in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeVar

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from portal.core.errors import Code, Problem, Refusal, quoted
from portal.core.files import File
from portal.core.i18n import Language, Text, msg
from portal.engine.definitions import Definition

MOST_CHARACTERS = 500_000
MOST_VALUES = 50_000
_DEEPEST = 16

Path = tuple[str | int, ...]
D = TypeVar("D", bound=Definition)

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NESTING = {
    yaml.MappingStartEvent: 1,
    yaml.MappingEndEvent: -1,
    yaml.SequenceStartEvent: 1,
    yaml.SequenceEndEvent: -1,
}


@dataclass(frozen=True)
class Place:
    """A spot in a rule file."""

    document: "Document"
    path: Path

    def __truediv__(self, key: str | int) -> "Place":
        return Place(self.document, (*self.path, key))

    def __str__(self) -> str:
        return f"{self.document.name}:{self.document.line_of(self.path)}"

    def problem(self, cause: Text) -> Problem:
        return self.document.problem(self.document.line_of(self.path), cause)


class Document:
    """Scalars stay text, because YAML would read `16:30` as 990 and `5.10` as 5.1."""

    def __init__(self, file: File) -> None:
        self.name = file.name
        self._lines: dict[Path, int] = {(): 1}
        text = file.text()
        if len(text) > MOST_CHARACTERS:
            raise Refusal(
                self.problem(
                    1, msg("A rule file can have at most {limit} characters.", limit=Decimal(MOST_CHARACTERS))
                )
            )
        try:
            events = self._events(text)
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            cause = msg("This is not valid YAML: {cause}.", cause=getattr(error, "problem", error))
            raise Refusal(self.problem(mark.line + 1 if mark else 1, cause)) from None
        first = next(events, None)
        self._data = {} if first is None else self._plain(first, events, ())

    @property
    def top(self) -> Place:
        return Place(self, ())

    def parse(self, shape: type[D]) -> D:
        try:
            return shape.model_validate(self._data)
        except ValidationError as error:
            details = error.errors()
        raise Refusal(*(Place(self, detail["loc"]).problem(_cause(detail)) for detail in details))

    def line_of(self, path: Sequence[str | int]) -> int:
        """The line of the path, or of as much of it as the file has."""
        found: Path = ()
        for step in path:
            # A step may be the index into a list of one that is written without its dash.
            if (*found, step) in self._lines:
                found = (*found, step)
            elif step != 0:
                break
        return self._lines[found]

    def problem(self, line: int, cause: Text) -> Problem:
        return Problem(Code.BAD_RULES, cause, line=line).at(f"{self.name}:{line}")

    def _events(self, text: str) -> Iterator[Any]:
        """Those of the one value in the text. Reading them is twice as quick as PyYAML's tree of nodes."""
        events: list[Any] = []
        depth = values = 0
        for event in yaml.parse(text, _Loader):
            mark: Any = event.start_mark
            depth += _NESTING.get(type(event), 0)
            # Aliases can grow without bound, and deep nesting overflows the stack.
            if type(event) is yaml.AliasEvent or depth > _DEEPEST:
                cause = msg("Write this out plainly, without aliases or deep nesting.")
                raise Refusal(self.problem(mark.line + 1, cause))
            if (values := values + isinstance(event, yaml.NodeEvent)) > MOST_VALUES:
                cause = msg(
                    "A rule file can have at most {limit} keys and values.", limit=Decimal(MOST_VALUES)
                )
                raise Refusal(self.problem(mark.line + 1, cause))
            if type(event) is yaml.DocumentStartEvent and len(events) > 1:
                raise yaml.MarkedYAMLError(problem="but found another document", problem_mark=mark)
            events.append(event)
        return iter(events[2:-2])

    def _plain(self, event: Any, rest: Iterator[Any], path: Path) -> object:
        self._lines.setdefault(path, event.start_mark.line + 1)
        if type(event) is yaml.ScalarEvent:
            return event.value
        if type(event) is yaml.SequenceStartEvent:
            items: list[object] = []
            while type(event := next(rest)) is not yaml.SequenceEndEvent:
                items.append(self._plain(event, rest, (*path, len(items))))
            return items
        mapping: dict[str, object] = {}
        while type(event := next(rest)) is not yaml.MappingEndEvent:
            key, line = str(self._plain(event, rest, path)), event.start_mark.line + 1
            if key in mapping:
                raise Refusal(self.problem(line, msg("“{key}” appears twice.", key=quoted(key))))
            self._lines[inner := (*path, key)] = line
            mapping[key] = self._plain(next(rest), rest, inner)
        return mapping


def _cause(detail: ErrorDetails) -> Text:
    names = [part for part in detail["loc"] if isinstance(part, str) and part != "[key]"]
    if not names:
        return msg("The file must hold keys with their values.")
    key = quoted(names[-1])
    match detail["type"]:
        case "missing" | "string_too_short" if key in list(Language):
            return msg("The “{key}” translation is missing.", key=key)
        case "missing" | "string_too_short":
            return msg("“{key}” is missing.", key=key)
        case "extra_forbidden":
            return msg("“{key}” is not a known key here.", key=key)
        case "enum":
            choices = detail["ctx"]["expected"].replace("'", "").replace(" or ", ", ")
            return msg("“{key}” must be one of {choices}.", key=key, choices=choices)
        case "string_pattern_mismatch" if key == "address":
            return msg("“{key}” must start with https://.", key=key)
        case "string_pattern_mismatch":
            return msg(
                "“{key}” is not a valid name: use small letters and digits.", key=quoted(detail["input"])
            )
        case "value_error":
            return msg("“{key}” must be a day such as 2025-07-31.", key=key)
        case "model_type" | "dict_type":
            return msg("“{key}” must hold keys with their values.", key=key)
    return msg("“{key}” has the wrong form.", key=key)
