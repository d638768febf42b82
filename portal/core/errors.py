"""How the portal says no: every problem at once, each with a code that no language changes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import SequenceMatcher, get_close_matches
from enum import StrEnum
from heapq import nlargest

from portal.core.i18n import Language, Message, Text, msg, msg_count

MOST_PROBLEMS = 1000
_MOST_COMPARED = 10


class Code(StrEnum):
    """The portal's own codes. A check of the rules answers with its id in capitals."""

    UNAUTHENTICATED = "UNAUTHENTICATED"
    FORBIDDEN = "FORBIDDEN"
    NOT_FOUND = "NOT_FOUND"
    INVALID = "INVALID"
    DUPLICATE = "DUPLICATE"
    CONFLICT = "CONFLICT"
    UNSUPPORTED = "UNSUPPORTED"
    TOO_LARGE = "TOO_LARGE"
    TOO_MANY_REQUESTS = "TOO_MANY_REQUESTS"
    BAD_FILE = "BAD_FILE"
    BAD_RULES = "BAD_RULES"
    MISSING_INPUT = "MISSING_INPUT"
    NOT_IN_FORCE = "NOT_IN_FORCE"
    UNDEFINED_RESULT = "UNDEFINED_RESULT"
    IDEMPOTENCY_KEY_REUSED = "IDEMPOTENCY_KEY_REUSED"
    MORE_PROBLEMS = "MORE_PROBLEMS"
    UNAVAILABLE = "UNAVAILABLE"
    INTERNAL = "INTERNAL"


@dataclass(frozen=True)
class Problem:
    code: str
    message: Text
    field: str | None = None
    rule: str | None = None
    citation: Text | None = None
    item: str | None = None
    """The sender's own id for the part of a document that is at fault."""
    line: int | None = None
    """In a rule file or a draft, counted from 1."""

    def under(self, path: str) -> "Problem":
        """The same problem, seen from the input that holds its field."""
        return replace(self, field=f"{path}.{self.field}" if self.field else path)

    def at(self, place: object) -> "Problem":
        """The same problem, with its message saying where."""
        return replace(self, message=msg("{place}: {problem}", place=place, problem=self.message))

    @property
    def place(self) -> object:
        """The last that `at` gave it, if any."""
        return self._parts.get("place")

    @property
    def cause(self) -> object:
        """Its message without that place."""
        return self._parts.get("problem", self.message)

    @property
    def _parts(self) -> Mapping[str, object]:
        params = self.message.params if isinstance(self.message, Message) else {}
        return params if params.keys() == {"place", "problem"} else {}

    def render(self, language: Language) -> str:
        message = self.message.render(language)
        return f"{message} ({self.citation.render(language)})" if self.citation else message


class Refusal(Exception):
    """The request was understood and refused. Nothing has changed."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__()
        self.all_problems = problems
        self.problems = problems[:MOST_PROBLEMS]
        if (more := len(problems) - MOST_PROBLEMS) > 0:
            message = msg_count("There is {count} more problem.", "There are {count} more problems.", more)
            self.problems += (Problem(Code.MORE_PROBLEMS, message),)

    def __str__(self) -> str:
        return "\n".join(problem.render(Language.EN) for problem in self.problems)


def refusal(code: Code, message: Text, field: str | None = None) -> Refusal:
    return Refusal(Problem(code, message, field))


def refuse_if_any(problems: Iterable[Problem]) -> None:
    if found := tuple(problems):
        raise Refusal(*found)


class collecting:  # noqa: N801
    """Adds a refusal's problems to a list and goes on, so that one answer can hold them all."""

    def __init__(self, problems: list[Problem], under: str | None = None) -> None:
        self._problems, self._path = problems, under

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if not isinstance(error, Refusal):
            return False
        self._problems += (each.under(self._path) if self._path else each for each in error.problems)
        return True


def quoted(value: object, longest: int = 60) -> str:
    """A user's value, short and printable enough to go into a message."""
    text = str(value)
    shown = "".join(
        letter if letter.isprintable() else "\N{REPLACEMENT CHARACTER}" for letter in text[:longest]
    )
    return f"{shown}…" if len(text) > longest else shown


def with_suggestion(message: Text, name: str, known: Iterable[str]) -> Text:
    sought = SequenceMatcher(b=name[:100])

    def shared_letters(candidate: str) -> float:
        sought.set_seq1(candidate)
        return sought.quick_ratio()

    # A full comparison is slow, and a draft can bring a thousand names that are nearly alike.
    if close := get_close_matches(
        name[:100], nlargest(_MOST_COMPARED, known, key=shared_letters), n=1, cutoff=0.8
    ):
        return msg("{problem} Did you mean {name}?", problem=message, name=close[0])
    return message
