"""The cells of a table by column. A month's table repeats most of them, so each is kept and read once."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeVar

from portal.formats.grids import Exact

T = TypeVar("T")

_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"


class Cells:
    """One column, trimmed."""

    def __init__(self, cells: Iterable[str] = (), *, of_workbook: bool = False) -> None:
        distinct: list[str] = []

        # In a workbook equal cells can differ: one may be a number and the other text.
        @lru_cache(maxsize=None, typed=of_workbook)
        def position_of(cell: str) -> int:
            distinct.append(cell if isinstance(cell, Exact) else cell.strip().strip(_INVISIBLE))
            return len(distinct) - 1

        self.distinct = distinct
        self._position_of = position_of
        self._positions = list(map(position_of, cells))

    def extend(self, cells: Iterable[str]) -> None:
        self._positions += map(self._position_of, cells)

    def spread(self, values: Sequence[T]) -> list[T]:
        """From a value for each of `distinct` to a value for each row."""
        return list(map(values.__getitem__, self._positions))
