"""A table's rows, some at a time: few enough to stay in the processor's cache while they become columns."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from portal.formats.tables.grids import Grid, Line

_ROWS = 256
_CHARACTERS = 16_000


class Batch(NamedTuple):
    numbers: Sequence[int]
    columns: Sequence[Sequence[str]]
    """None at all, unless each row is as wide as the table."""
    lines: Iterable[Line]


def batches_of(grid: Grid, width: int, lines: Iterator[Line]) -> Iterator[Batch]:
    """`lines` are those of the grid. They are gone through only if its text needs a parser."""
    split = characters = 0
    for piece, cells in _split(grid.text, grid.delimiter or "", width):
        numbers = range(split + 1, split + 1 + len(cells) // width)
        columns = [cells[place::width] for place in range(width)]
        yield Batch(numbers, columns, zip(numbers, map(list, zip(*columns, strict=True)), strict=True))
        split, characters = numbers[-1], characters + len(piece)
    if split and characters == len(grid.text):
        return
    rest = islice(lines, split, None)
    while batch := list(islice(rest, _ROWS)):
        own, rows = zip(*batch, strict=True)
        yield Batch(own, list(zip(*rows, strict=True)) if set(map(len, rows)) == {width} else [], batch)


def _split(text: str, delimiter: str, width: int) -> Iterator[tuple[str, list[str]]]:
    """Pieces of the text with their cells, for as long as it has no quotes, no padding and no odd line."""
    newline = "\r\n" if text.endswith("\r\n", 0, text.find("\n") + 1) else "\n"
    # All that a whole line has of the characters that mean something to the parser.
    skeleton = (delimiter * (width - 1) + newline).encode()
    others = bytes(set(range(256)).difference(f'{delimiter}"\r\n'.encode()))
    first = 0
    while piece := text[first : text.find("\n", first + _CHARACTERS) + 1 or len(text)]:
        joined = piece.removesuffix(newline).replace(newline, delimiter)
        cells = joined.split(delimiter)
        if (
            piece.encode().translate(None, others) != skeleton * (len(cells) // width)
            or not piece.endswith(newline)
            or len(piece) > csv.field_size_limit()
            or (" " in joined and f"{delimiter} " in delimiter + joined)
        ):
            return
        yield piece, cells
        first += len(piece)
