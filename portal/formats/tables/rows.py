"""Tells a table's data from the rows around it: blank ones, repeated headers, totals and notes."""

import re
from collections.abc import Iterator, Sequence

from portal.formats.tables.cells import NOTHING
from portal.formats.tables.grids import Broken, Line
from portal.formats.tables.layouts import Header, Layout
from portal.formats.tables.meaning.statements import folded
from portal.formats.tables.meaning.time_headings import DAY, END, INTERVAL, START

_SUMMARY = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?total(?:s|uri|ul)?|suma?|medi[ea]|average)\b(?: general[a]?)?(?P<more>.*)",
    re.DOTALL,
)
# As Excel labels a subtotal: `U1 Total`.
_SUBTOTAL = re.compile(r"(?P<more>.+) total", re.DOTALL)
_NOTE = re.compile(r"[*#]|[^\d\s]\S*\s|\S+:")


class Rows:
    def __init__(self, layout: Layout, header: Header) -> None:
        self._header = header
        self.first = header.first_row
        own = next(cells for row, cells in header.grid.head if row == header.row)
        self._repeated = [_trimmed(own), *([_trimmed(header.units_row[1])] if header.units_row else [])]
        self.times = [header.names.index(name) for name in (START, INTERVAL, END) if name in header.names]
        """The places of the columns that say when. A row of data has a digit first in one."""
        self._day = header.names.index(DAY) if DAY in header.names else None
        self._names = [
            index
            for index, name in enumerate(header.names)
            if (column := layout.by_name.get(name or ""))
            and (column.required or name == DAY)
            and not column.numeric
        ]

    def is_filler(self, number: int, cells: list[str]) -> bool:
        if number < self.first or all(map(_is_blank, cells)) or (own := _trimmed(cells)) in self._repeated:
            return True
        # Romanian forms number their columns under the headings.
        counts = ([str(first + place) for place in range(len(own))] for first in (0, 1))
        return number == self.first and bool(self.times) and len(own) > 2 and own in counts

    def is_total(self, cells: Sequence[str]) -> bool:
        """A provider may be called Total, but then its row has a time."""
        labels = {
            index: found
            for index, cell in enumerate(cells)
            if (found := _SUMMARY.match(text := folded(cell).lower().strip()) or _SUBTOTAL.fullmatch(text))
        }
        # The numbers of the intervals may have been summed too.
        if self._day in labels:
            return True
        if not labels or any(not _is_blank(cells[at]) and at not in labels for at in self.times):
            return False
        lacks_a_name = any(_is_blank(cells[at]) for at in self._names)
        is_bare = any(at in self.times or not found["more"].strip(" :") for at, found in labels.items())
        return lacks_a_name or (bool(self.times) and is_bare)

    def is_note(self, cells: Sequence[str]) -> bool:
        """Words alone in their row, such as `Întocmit de`. They count as a note only below the last data."""
        filled = _trimmed([cell for cell in cells if cell.strip()])
        return (
            len(filled) == 1
            and bool(_NOTE.match(filled[0]))
            and not any(isinstance(cell, Broken) for cell in cells)
        )

    def with_merged_cells(self, lines: Iterator[Line], places: Sequence[int]) -> Iterator[Line]:
        """A cell that is merged down one of these columns holds for each of its rows."""
        reach = {
            (rows[0], columns[0] - 1): rows[-1]
            for rows, columns in self._header.grid.merged
            if len(rows) > 1 and columns and rows[0] >= self.first
        }
        held: dict[int, tuple[int, str]] = {}
        for number, cells in lines:
            is_blank = not "".join(cells).strip()
            for place in places:
                if place < len(cells) and (number, place) in reach:
                    held[place] = reach[number, place], cells[place]
                elif place < len(cells) and place in held and number <= held[place][0] and not is_blank:
                    cells[place] = held[place][1]
            yield number, cells


def _is_blank(cell: str) -> bool:
    return cell.strip() in ("", *NOTHING)


def _trimmed(cells: Sequence[str]) -> list[str]:
    found = [cell.strip() for cell in cells]
    while found and not found[-1]:
        found.pop()
    return found
