"""Turns the refusal of a list into that of the file from which the list was read."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from portal.core.errors import Problem, Refusal
from portal.core.files import File
from portal.core.i18n import Text, msg


def rows_of(file: File, row_numbers: Sequence[int]) -> Callable[[int], Text]:
    return lambda index: msg("{file}, row {row}", file=file.name, row=row_numbers[index])


@contextmanager
def located(file: File, place_of: Callable[[int], Text]) -> Iterator[None]:
    """Moves each problem from a field such as `prices.3.start` to where that item is in the file."""

    def in_file(problem: Problem) -> Problem:
        _, *path = (problem.field or "").split(".")
        return replace(problem, field="file").at(place_of(int(path[0])) if path else file.name)

    try:
        yield
    except Refusal as refused:
        raise Refusal(*map(in_file, refused.all_problems)) from None
