"""A column of a table, kept compactly: a month's metering has millions of cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, compress

from portal.formats.tables.grids import Exact

# What people type where there is nothing to give.
NOTHING = ("-", "--", "\N{EN DASH}", "\N{EM DASH}")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
# A file that holds it is not taken for text.
_SEPARATOR = "\0"
_PLAIN_NUMBERS = re.compile(r"(?:-?[0-9]{1,12}+(?:\.[0-9]{1,24}+)?+\0)*+")


class TextCells:
    """The cells of a text file's column, as they were written. Each batch of them is one string."""

    def __init__(self) -> None:
        self._batches: list[str] = []

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(batch.split(_SEPARATOR) for batch in self._batches)

    def extend(self, cells: Sequence[str]) -> None:
        self._batches.append(_SEPARATOR.join(cells))

    def are_plain_numbers(self) -> bool:
        """Such as -1250.5, each within the limit for numbers, and none empty."""
        return all(_PLAIN_NUMBERS.fullmatch(batch + _SEPARATOR) for batch in self._batches)

    def has_minus(self) -> bool:
        return any("-" in batch for batch in self._batches)


@dataclass(frozen=True)
class PlainNumbers:
    """Cells known to be numbers. They become decimals only when they are gone through."""

    cells: TextCells

    def __iter__(self) -> Iterator[Decimal]:
        return map(Decimal, self.cells)


def chosen(numbers: Iterable[Decimal], wanted: Iterable[bool]) -> Iterator[Decimal]:
    if isinstance(numbers, PlainNumbers):
        return map(Decimal, compress(numbers.cells, wanted))
    return compress(numbers, wanted)


def stripped(cell: str) -> str:
    return cell if isinstance(cell, Exact) else cell.strip().strip(_INVISIBLE)
