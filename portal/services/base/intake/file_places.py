"""Says where a problem is: in which item of a list, or at which place in the file that it was read from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Protocol

from portal.core.errors import Problem, Refusal, quoted
from portal.core.files import File
from portal.core.i18n import Text, msg

Locate = Callable[[int, Problem], Problem]
"""Takes the index of an item, and its problem."""


class Placed(Protocol):
    @property
    def place(self) -> Text: ...


def in_list(field: str) -> Locate:
    return lambda index, problem: problem.under(f"{field}.{index}")


def at_places(records: Sequence[Placed]) -> Locate:
    return lambda index, problem: replace(problem, field="file").at(records[index].place)


def in_table(file: File, rows: Sequence[int], headings: Mapping[str, str] | None = None) -> Locate:
    """`headings` are the table's own names for its columns."""

    def locate(index: int, problem: Problem) -> Problem:
        place = msg("{file}, row {row}", file=file.name, row=rows[index])
        if problem.field:
            column = problem.field.removesuffix("_id")
            column = quoted((headings or {}).get(column, column))
            place = msg("{file}, row {row}, column {column}", file=file.name, row=rows[index], column=column)
        return replace(problem, field="file").at(place)

    return locate


def in_document(file: File, places: Sequence[tuple[int, str]]) -> Locate:
    """Each place is a line, and the id of its series."""

    def locate(index: int, problem: Problem) -> Problem:
        line, series = places[index]
        place = msg("{file}, line {line}, series {id}", file=file.name, line=line, id=quoted(series))
        return replace(problem, field="file", item=series).at(place)

    return locate


@contextmanager
def located(file: File, locate: Locate) -> Iterator[None]:
    """For a use case that takes a list, and so names fields such as `prices.3.start`."""

    def in_file(problem: Problem) -> Problem:
        _, _, item = (problem.field or "").partition(".")
        if not item:
            return replace(problem, field="file").at(file.name)
        index, _, field = item.partition(".")
        return locate(int(index), replace(problem, field=field or None))

    try:
        yield
    except Refusal as refused:
        raise Refusal(*map(in_file, refused.all_problems)) from None
