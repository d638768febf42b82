"""Tells a table's data from the rows around it: blank ones, repeated headers, totals and notes."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from portal.core.i18n import Text, msg
from portal.formats.tables.batches import batches_of
from portal.formats.tables.cells import NOTHING
from portal.formats.tables.grids import Broken, Exact, Line
from portal.formats.tables.layouts import Header, Layout
from portal.formats.tables.meaning.measures import ENERGY, MONEY
from portal.formats.tables.meaning.statements import folded
from portal.formats.tables.meaning.time_headings import DAY, END, INTERVAL, START

TOTAL_LEFT_OUT = msg("This row is a total, and is left out.")
NOTE_LEFT_OUT = msg("This row is a note, and is left out.")

_SUMMARY = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?total(?:s|uri|ul)?|suma?|medi[ea]|average)\b(?: generala?)?(?P<more>.*)",
    re.DOTALL,
)
# As Excel labels a subtotal: `U1 Total`.
_SUBTOTAL = re.compile(r"(?P<more>.+) total", re.DOTALL)
_SERIAL = re.compile(r"\d{5}(?:\.\d+)?")
_NOTE = re.compile(r"[*#]|[^\d\s]\S*\s|\S+:")


class Rows:
    def __init__(
        self, layout: Layout, header: Header, complain: Callable[[int, str | None, Text], None]
    ) -> None:
        self._layout, self._header, self._complain = layout, header, complain
        self._is_text = header.grid.delimiter is not None
        named = max(place for place, cell in enumerate(header.cells, 1) if cell.strip())
        self.width = named if self._is_text else len(header.cells)
        self.totals: list[Line] = []
        """With only the cells that label them. Like `notes`, known once the batches are gone through."""
        self.notes: list[Line] = []
        own = next(cells for row, cells in header.grid.head if row == header.row)
        self._repeated = [_trimmed(own), *([_trimmed(header.units_row[1])] if header.units_row else [])]
        self._places = {name: place for place, name in enumerate(header.names) if name}
        self._times = [self._places[name] for name in (START, INTERVAL, END) if name in self._places]
        self.dated = self._times[:1] + ([self._places[DAY]] if self._times and DAY in self._places else [])
        """The places of the cells that begin with a digit in data alone."""
        self._names = [
            self._places[name]
            for name, column in layout.by_name.items()
            if name in self._places and not column.numeric and (column.required or name == DAY)
        ]

    def batches(self) -> Iterator[tuple[Sequence[int], Sequence[Sequence[str]]]]:
        """The rows of data, some at a time: their numbers, and their cells by column."""
        grid = self._header.grid
        lines = self._unmerged(grid.lines()) if grid.merged else grid.lines()
        last: Line | None = None
        for numbers, columns, own in batches_of(grid, self.width, lines):
            if self._are_all_data(numbers[0], columns):
                last = numbers[-1], [column[-1] for column in columns]
            elif data := list(self._data(own)):
                numbers, last = [number for number, _ in data], data[-1]
                columns = list(zip(*(self._padded(cells) for _, cells in data), strict=True))
            else:
                continue
            yield numbers, columns
        if last and grid.ends_abruptly:
            self._check_end(last)

    def has_errors(self, row: int, cells: Sequence[str], places: Iterable[int]) -> bool:
        """Complains of each."""
        broken = [place for place in places if place < len(cells) and isinstance(cells[place], Broken)]
        for place in broken:
            cause = msg(
                "The cell {cell} holds an error, or a formula with no result. Mend it and save.",
                cell=xl_rowcol_to_cell(row - 1, place),
            )
            self._complain(row, self._header.names[place], cause)
        return bool(broken)

    def _are_all_data(self, first: int, columns: Sequence[Sequence[str]]) -> bool:
        """Spares most batches a look at each row."""
        if self.notes or not (self._is_text and self._times and columns) or first <= self._header.first_row:
            return False
        return all(min(columns[place]) >= "0" and max(columns[place])[0] <= "9" for place in self.dated)

    def _data(self, lines: Iterable[Line]) -> Iterator[Line]:
        for number, cells in lines:
            if self._is_filler(number, cells):
                continue
            if labels := self._labels_of_a_total(self._padded(cells)):
                self.totals.append((number, labels))
            elif is_note(cells):
                self.notes.append((number, cells))
            elif self._is_text and "".join(cells[self.width :]).strip():
                cause = msg("The row has more cells than the header. A value may hold an unquoted separator.")
                self._complain(number, None, cause)
            elif self._is_text or not self.has_errors(number, cells, self._places.values()):
                # Words between rows of data may head a section, with a meaning that would be lost.
                yield from self.notes
                self.notes.clear()
                if self._header.grid.counts_from_1904:
                    self._check_serials(number, cells)
                yield number, cells

    def _check_serials(self, number: int, cells: Sequence[str]) -> None:
        """A bare number may have been typed there, or pasted from an ordinary workbook."""
        for name in (DAY, START, END):
            cell = cells[place] if (place := self._places.get(name, len(cells))) < len(cells) else ""
            if isinstance(cell, Exact) and _SERIAL.fullmatch(cell):
                cause = msg(
                    "This workbook counts its days from 1904. Format the cell as a date, and check it."
                )
                self._complain(number, name, cause)

    def _is_filler(self, number: int, cells: list[str]) -> bool:
        if number < self._header.first_row or all(map(_is_blank, cells)):
            return True
        own = _trimmed(cells)
        # Romanian forms number their columns under the headings.
        counts = ([str(first + place) for place in range(len(own))] for first in (0, 1))
        if number == self._header.first_row and self._times and len(own) > 2 and own in counts:
            return True
        return own in self._repeated

    def _labels_of_a_total(self, cells: Sequence[str]) -> list[str]:
        """A provider may be called Total, but then its row has a time."""
        if self._times and all(cells[place][:1].isdigit() for place in self.dated):
            return []
        labels = {
            place: found
            for place, cell in enumerate(cells)
            if (found := _SUMMARY.match(text := folded(cell).lower().strip()) or _SUBTOTAL.fullmatch(text))
        }
        has_time = any(not _is_blank(cells[place]) and place not in labels for place in self._times)
        # Under a label in place of its day, the numbers of the intervals may have been summed too.
        if has_time and self._places.get(DAY) not in labels:
            return []
        is_bare = any(place in self.dated or not found["more"].strip(" :") for place, found in labels.items())
        is_total = (self._times and is_bare) or any(_is_blank(cells[place]) for place in self._names)
        return [cells[place] for place in labels] if is_total else []

    def _check_end(self, last: Line) -> None:
        """For a text whose last line has no end. A row cut short in its first cell looks like a note."""
        number, cells = max([last, *self.totals[-1:], *self.notes[-1:]])
        if number == last[0]:
            is_cut = len(cells) < self.width
        else:
            is_cut = (
                (number, cells) in self.notes[-1:] and len(cells) == 1 and last[1][0].startswith(cells[0])
            )
        if is_cut:
            self._complain(number, None, msg("The file ends in the middle of this row."))

    def _unmerged(self, lines: Iterator[Line]) -> Iterator[Line]:
        """A cell that is merged down a column holds for each of its rows, unless it could be their sum."""
        amounts = {
            self._places[name]: name
            for name, column in self._layout.by_name.items()
            if name in self._places and column.numeric and column.measure in (ENERGY, MONEY, None)
        }
        reach: dict[int, dict[int, int]] = {}
        for rows, columns in self._header.grid.merged:
            if len(rows) > 1 and rows[0] >= self._header.first_row:
                reach.setdefault(rows[0], {})[columns.start - 1] = rows[-1]
        held: dict[int, tuple[int, str]] = {}
        for number, cells in lines:
            held = {place: each for place, each in held.items() if number <= each[0] and place < len(cells)}
            for place, (_, cell) in held.items() if "".join(cells).strip() else ():
                cells[place] = cell
            for place, end in reach.get(number, {}).items():
                if place >= len(cells) or not cells[place]:
                    continue
                if place in amounts:
                    cause = msg("This amount is merged over several rows. Give each its own.")
                    self._complain(number, amounts[place], cause)
                held[place] = end, cells[place]
            yield number, cells

    def _padded(self, cells: list[str]) -> list[str]:
        return cells[: self.width] + [""] * (self.width - len(cells))


def is_note(cells: Sequence[str]) -> bool:
    """Words alone in their row, such as `Întocmit de`. They count as a note only below the last data."""
    filled = [cell for cell in cells if cell.strip()]
    return len(filled) == 1 and not isinstance(filled[0], Broken) and bool(_NOTE.match(filled[0].strip()))


def _is_blank(cell: str) -> bool:
    return cell.strip() in ("", *NOTHING)


def _trimmed(cells: Sequence[str]) -> list[str]:
    found = [cell.strip() for cell in cells]
    while found and not found[-1]:
        found.pop()
    return found
