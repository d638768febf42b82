"""A table from CSV or Excel, read a column at a time, with every bad cell noted."""

import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import islice
from typing import Generic, TypeVar, cast

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from portal.core.errors import Code, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.validation import text_problems
from portal.engine.rulebook import Rulebook
from portal.formats.tables.cells import NOTHING, PlainNumbers, TextCells, stripped
from portal.formats.tables.faults import Faults, with_other_rows
from portal.formats.tables.grids import Broken, Line
from portal.formats.tables.headers import find_header, header_faults
from portal.formats.tables.layouts import Layout, simplified
from portal.formats.tables.meaning.claims import (
    Claim,
    check_units,
    claims_in_titles,
    claims_of,
    qualifier_of,
    remarks_in,
)
from portal.formats.tables.meaning.measures import ENERGY, MONEY, PRICE
from portal.formats.tables.meaning.statements import Statement, Topic, statements_in_remark
from portal.formats.tables.meaning.timeline import Timeline
from portal.formats.tables.numbers import BadCell, Numbers
from portal.formats.tables.rows import Rows

T = TypeVar("T")

# Rows that are split into columns at a time: few enough to stay in the processor's cache.
_BATCH = 256


@dataclass(frozen=True)
class Imported(Generic[T]):
    rows: list[T]
    warnings: list[Text]
    row_numbers: Sequence[int] = ()
    """Where each row is in its table, for the readers whose rows are checked further."""


class Table:
    def __init__(self, file: File, layout: Layout) -> None:
        self.file, self.layout = file, layout
        self._faults = Faults()
        self.header = header = find_header(file, layout)
        self.warnings: list[Text] = []
        self.claims = list(claims_of(layout, header))
        """What the table states about all its rows."""
        self._is_text = header.grid.delimiter is not None
        self._width = len(header.cells)
        if self._is_text:
            self._width = max(index for index, cell in enumerate(header.cells, 1) if cell.strip())
        # A column outside the layout goes by its place.
        self._positions = {
            name or f"#{index}": index for index, name in enumerate(header.names[: self._width])
        }
        self._check_header()
        self.row_numbers: list[int] = []
        self._columns: dict[str, TextCells | list[str]] = {
            name: TextCells() if self._is_text else [] for name in self._positions
        }
        self._read_rows()
        self._numeric = [column.name for column in layout.columns if column.numeric and column.name in self]
        self.numbers = Numbers(
            lambda: (cell for name in self._numeric for cell in self.cells(name)), header.grid.delimiter
        )
        self.remarks: dict[str, Mapping[str, Sequence[Statement]]] = {}
        """What the cells of columns outside the layout state about their rows."""
        self._read_other_columns()
        check_units(self, self.claims)

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def cells(self, name: str) -> list[str]:
        return list(map(stripped, self.written(name)))

    def distinct(self, name: str) -> set[str]:
        return set(map(stripped, set(self.written(name))))

    def written(self, name: str) -> Iterable[str]:
        """A column's cells, with any spaces around them."""
        return self._columns[name] if name in self else [""] * len(self.row_numbers)

    def heading(self, name: str) -> str:
        """What the file calls a column."""
        if name not in self:
            return name
        return self.header.cells[self._positions[name]].strip() or xl_col_to_name(self._positions[name])

    def optional(self, name: str, read: Callable[[str], T]) -> list[T | None]:
        if name not in self:
            return [None] * len(self.row_numbers)
        return self._column(name, self.written(name), read, required=False)

    def required(self, name: str, read: Callable[[str], T]) -> list[T]:
        """Call `refuse_if_faulty` before using the values: a bad cell stands as None."""
        return cast(list[T], self._column(name, self.written(name), read, required=True))

    def decimals(self, name: str, *, signed: bool = True) -> Iterable[Decimal]:
        """A required column of numbers."""
        cells = self._plain_numbers.get(name)
        if cells and (signed or not cells.has_minus()):
            return PlainNumbers(cells)
        return self.required(name, self.numbers.signed if signed else self.numbers.unsigned)

    def starts(self, rules: Rulebook) -> list[datetime]:
        """Each row must be one interval. `timeline` has the other ways to take a row that lasts longer."""
        return self.timeline(rules).starts()

    def timeline(self, rules: Rulebook) -> Timeline:
        return Timeline(self, rules)

    def require_unique(self, keys: Iterable[Hashable], name: str) -> None:
        first_rows: dict[Hashable, int] = {}
        for row, key in zip(self.row_numbers, keys, strict=True):
            if first_rows.setdefault(key, row) != row:
                cause = msg("Row {row} already gives this.", row=first_rows[key])
                self.complain(row, name, cause, Code.DUPLICATE)

    def place(self, row: int, name: str | None = None) -> Text:
        if name is None:
            return msg("{file}, row {row}", file=self.file.name, row=row)
        shown = self.heading(name)
        return msg("{file}, row {row}, column {column}", file=self.file.name, row=row, column=quoted(shown))

    def complain(self, row: int, name: str | None, cause: Text, code: str = Code.BAD_FILE) -> None:
        self._faults.add(row, name, cause, code)

    def warn(self, row: int, name: str | None, cause: Text) -> None:
        self.warnings.append(msg("{place}: {problem}", place=self.place(row, name), problem=cause))

    def refuse_if_faulty(self) -> None:
        refuse_if_any(self._faults.problems(self.place))

    def _check_header(self) -> None:
        header = self.header
        stated = (
            {"currency"} if any(each.statement.topic is Topic.CURRENCY for each in self.claims) else set()
        )
        for cause in header_faults(self.layout, header, stated):
            self.complain(header.row, None, cause)
        self._complain_of_errors(header.row, header.cells, range(self._width))
        self.refuse_if_faulty()
        if header.units_row:
            self.warn(header.units_row[0], None, msg("This row is read as the units of the columns."))

    def _read_rows(self) -> None:
        header, lines, width = self.header, self.header.grid.lines(), self._width
        sorter = Rows(self.layout, header)
        if header.grid.merged:
            lines = sorter.with_merged_cells(lines, self._mergeable(sorter))
        totals: list[int] = []
        notes: list[Line] = []
        last: list[str] = []
        while batch := list(islice(lines, _BATCH)):
            numbers, rows = zip(*batch, strict=True)
            columns = list(zip(*rows, strict=False))
            if notes or not self._are_all_data(sorter, numbers[0], rows, columns):
                if not (batch := list(self._data(sorter, batch, totals, notes))):
                    continue
                numbers = tuple(number for number, _ in batch)
                columns = list(zip(*(_padded(cells, width) for _, cells in batch), strict=True))
            last = batch[-1][1]
            self.row_numbers += numbers
            for name, position in self._positions.items():
                self._columns[name].extend(columns[position])
        # A last row that was cut short in its first cell looks like a note.
        if notes and last and header.grid.ends_abruptly and last[0].startswith(notes[-1][1][0] or "\0"):
            self.complain(notes[-1][0], None, msg("The file ends in the middle of this row."))
        elif (
            last
            and len(last) < width
            and header.grid.ends_abruptly
            and not notes
            and totals[-1:] < self.row_numbers[-1:]
        ):
            self.complain(self.row_numbers[-1], None, msg("The file ends in the middle of this row."))
        self.claims += claims_in_titles(notes)
        for skipped, cause in (
            (totals, msg("This row is a total, and is left out.")),
            ([number for number, _ in notes], msg("This row is a note, and is left out.")),
        ):
            if skipped:
                self.warn(skipped[0], None, with_other_rows(cause, skipped[1:]))

    def _are_all_data(
        self, sorter: Rows, first: int, rows: Sequence[list[str]], columns: Sequence[Sequence[str]]
    ) -> bool:
        """Spares most batches a look at each row: only data has a time that begins with a digit."""
        if (
            not self._is_text
            or first < sorter.first
            or not sorter.times
            or set(map(len, rows)) != {self._width}
        ):
            return False
        times = columns[sorter.times[0]]
        return min(times) >= "0" and max(times)[0] <= "9"

    def _data(
        self, sorter: Rows, lines: Sequence[Line], totals: list[int], notes: list[Line]
    ) -> Iterator[Line]:
        used = [place for place, name in enumerate(self.header.names) if name]
        for number, cells in lines:
            if sorter.is_filler(number, cells):
                continue
            if sorter.is_total(_padded(cells, self._width)):
                totals.append(number)
            elif sorter.is_note(cells):
                notes.append((number, cells))
            elif self._is_text and "".join(cells[self._width :]).strip():
                cause = msg("The row has more cells than the header. A value may hold an unquoted separator.")
                self.complain(number, None, cause)
            elif self._is_text or not self._complain_of_errors(number, cells, used):
                # Words between rows of data may head a section, with a meaning that would be lost.
                yield from notes
                notes.clear()
                yield number, cells

    def _complain_of_errors(self, row: int, cells: Sequence[str], places: Iterable[int]) -> bool:
        broken = [place for place in places if place < len(cells) and isinstance(cells[place], Broken)]
        for place in broken:
            cause = msg(
                "The cell {cell} holds an error, or a formula with no result. Mend it and save.",
                cell=xl_rowcol_to_cell(row - 1, place),
            )
            self.complain(row, self.header.names[place], cause)
        return bool(broken)

    def _mergeable(self, sorter: Rows) -> list[int]:
        """The columns in which one cell can hold for several rows. An amount might be their sum."""
        amounts = {
            self._positions[name]: name
            for name, column in self.layout.by_name.items()
            if name in self and column.numeric and column.measure in (ENERGY, MONEY, None)
        }
        for rows, columns in self.header.grid.merged:
            if len(rows) > 1 and rows[0] >= sorter.first and (name := amounts.get(columns.start - 1)):
                self.complain(
                    rows[0], name, msg("This amount is merged over several rows. Give each its own.")
                )
        return [place for place in range(self._width) if place not in amounts]

    def _read_other_columns(self) -> None:
        for name, position in self._positions.items():
            if self.header.names[position]:
                continue
            heading = self.header.cells[position].strip()
            if remarks := remarks_in(self, name):
                self.remarks[name] = remarks
            if heading and not self.distinct(name) - {""} and (stated := list(statements_in_remark(heading))):
                self.claims += (Claim(each, self.header.row) for each in stated)
            elif heading and not (remarks and qualifier_of(heading)):
                unused = msg(
                    "{file}: the column “{cell}” is not used.", file=self.file.name, cell=quoted(heading)
                )
                self.warnings.append(unused)

    @cached_property
    def _plain_numbers(self) -> dict[str, TextCells]:
        """All the columns of numbers, or none: one odd cell could change what `1.250` means in another."""
        plain = {
            name: cells
            for name in self._numeric
            if isinstance(cells := self._columns[name], TextCells) and cells.are_plain_numbers()
        }
        return plain if self.header.grid.delimiter == "," and len(plain) == len(self._numeric) else {}

    def _column(
        self, name: str, cells: Iterable[str], read: Callable[[str], T], *, required: bool
    ) -> list[T | None]:
        causes: dict[tuple[type, str], Text] = {}

        # In a workbook equal cells can differ: one may be a number and the other text.
        @lru_cache(maxsize=None, typed=not self._is_text)
        def value_of(cell: str) -> T | None:
            try:
                if (text := stripped(cell)) and (required or not self._means_none(name, text)):
                    return read(text)
                if required:
                    raise BadCell(msg("This cannot be empty."))
            except BadCell as bad:
                causes[type(cell), cell] = bad.cause
            return None

        values = list(map(value_of, cells))
        if causes:
            for row, cell in zip(self.row_numbers, cells, strict=True):
                if (type(cell), cell) in causes:
                    self.complain(row, name, causes[type(cell), cell])
        return values

    def _means_none(self, name: str, text: str) -> bool:
        """A dash, in a column of numbers. `N/A` only for a price: an energy that is not known is not nil."""
        column = self.layout.by_name.get(name)
        if not (column and column.numeric):
            return False
        return text in NOTHING or (column.measure is PRICE and simplified(text) == "na")


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))


def name(cell: str) -> str:
    for problem in text_problems("", cell):
        raise BadCell(problem.message)
    return unicodedata.normalize("NFC", cell).replace("\N{NO-BREAK SPACE}", " ")


def choice(meanings: Mapping[T, Sequence[str]]) -> Callable[[str], T]:
    """Reads a value by its own name or by another, in any letter case."""
    by_word = {simplified(word): value for value, words in meanings.items() for word in (str(value), *words)}

    def read(cell: str) -> T:
        if simplified(cell) not in by_word:
            raise BadCell(
                msg("“{value}” is not one of {choices}.", value=quoted(cell), choices=list(meanings))
            )
        return by_word[simplified(cell)]

    return read
