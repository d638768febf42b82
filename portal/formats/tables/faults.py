"""A table's faults. Many rows with the same one make one message."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import islice
from operator import itemgetter

from portal.core.error_groups import runs_of
from portal.core.errors import Problem
from portal.core.i18n import Filled, Message, Text, msg_count

_MOST_TOLD_APART = 3
_MOST_RUNS_LISTED = 10


class Faults:
    def __init__(self) -> None:
        self._causes: dict[tuple[str | None, str, Hashable], list[tuple[int, Text]]] = defaultdict(list)

    def add(self, row: int, column: str | None, cause: Text, code: str) -> None:
        causes = self._causes[column, code, _wording(cause)]
        if causes[-1:] != [(row, cause)]:
            causes.append((row, cause))

    def problems(self, place: Callable[[int, str | None], Text]) -> list[Problem]:
        """In the order of the rows."""
        found = []
        for (column, code, _), causes in self._causes.items():
            first, *others = sorted({row for row, _ in causes})
            told = causes
            if len(others) >= _MOST_TOLD_APART:
                told = [(first, with_other_rows(min(causes, key=itemgetter(0))[1], others))]
            found += [(row, Problem(code, cause).at(place(row, column))) for row, cause in told]
        return [problem for _, problem in sorted(found, key=itemgetter(0))]


def with_other_rows(cause: Text, rows: Sequence[int]) -> Text:
    if not rows:
        return cause
    runs = list(islice(runs_of(rows), _MOST_RUNS_LISTED + 1))
    runs[_MOST_RUNS_LISTED:] = ["…"] if runs[_MOST_RUNS_LISTED:] else []
    return msg_count(
        "{problem} The same goes for {count} more row: {rows}.",
        "{problem} The same goes for {count} more rows: {rows}.",
        len(rows),
        problem=cause,
        rows=runs,
    )


def _wording(cause: Text) -> Hashable:
    """The same for messages that differ only in the values that they quote."""
    if isinstance(cause, Message):
        return cause.singular
    return id(cause.template if isinstance(cause, Filled) else cause)
