"""Problems as a person wants to read them: one message for each fault, however many rows have it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from portal.core.errors import MOST_PROBLEMS, Problem
from portal.core.i18n import Message, msg, msg_count

_MOST_RUNS = 10


class Group(NamedTuple):
    problem: Problem
    """The first, with a message that also tells of the others."""
    size: int


def grouped(problems: Iterable[Problem]) -> list[Group]:
    alike: dict[Hashable, list[Problem]] = defaultdict(list)
    for problem in problems:
        alike[_fault_of(problem)].append(problem)
    return [Group(_as_one(*own), len(own)) for own in list(alike.values())[:MOST_PROBLEMS]]


def _fault_of(problem: Problem) -> Hashable:
    """A rule is one fault whatever values break it. Any other has to say the same, of the same column."""
    column = _stated(problem.place, "column") or (problem.field or "").rpartition(".")[2].strip("0123456789")
    return problem.code, column, problem.rule or repr(problem.cause)


def _as_one(first: Problem, *others: Problem) -> Problem:
    if not others:
        return first
    rows = {_stated(each.place, "row") for each in others} - {_stated(first.place, "row")}
    if rows and len(numbers := sorted(row for row in rows if isinstance(row, int))) == len(rows):
        rest = msg_count(
            "The same fault is in {count} more row: {rows}.",
            "The same fault is in {count} more rows: {rows}.",
            len(rows),
            rows=_listed(numbers),
        )
    else:
        rest = msg_count(
            "The same fault is in {count} more place.",
            "The same fault is in {count} more places.",
            len(others),
        )
    return replace(first, message=msg("{problem} {others}", problem=first.message, others=rest))


def _stated(place: object, part: str) -> object:
    return place.params.get(part) if isinstance(place, Message) else None


def runs_of(rows: Sequence[int]) -> Iterator[str]:
    """Rising numbers as `3–7` and `9`."""
    for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (row for _, row in run)
        yield f"{first}–{rest[-1]}" if rest else str(first)


def _listed(numbers: Sequence[int]) -> list[str]:
    runs = list(runs_of(numbers))
    return runs if len(runs) <= _MOST_RUNS else [*runs[:_MOST_RUNS], f"… {numbers[-1]}"]
