"""A table from CSV or Excel, read a column at a time, with every bad cell noted."""

import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Generic, TypeVar, cast

from xlsxwriter.utility import xl_col_to_name

from portal.core.errors import Code, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.validation import text_problems
from portal.engine.rulebook import Rulebook
from portal.formats.tables.cells import NOTHING, PlainNumbers, TextCells, stripped
from portal.formats.tables.faults import Faults, with_other_rows
from portal.formats.tables.headers import find_header, header_faults
from portal.formats.tables.layouts import Layout, simplified
from portal.formats.tables.meaning.claims import (
    Claim,
    asides,
    check_flow,
    check_units,
    claims_in_titles,
    claims_of,
    qualifier_of,
    remarks_in,
)
from portal.formats.tables.meaning.measures import PRICE
from portal.formats.tables.meaning.statements import Statement, Topic, statements_in_remark
from portal.formats.tables.meaning.time_headings import END, INTERVAL, START
from portal.formats.tables.meaning.timeline import Timeline
from portal.formats.tables.numbers import BadCell, Numbers
from portal.formats.tables.rows import NOTE_LEFT_OUT, TOTAL_LEFT_OUT, Rows

T = TypeVar("T")


@dataclass(frozen=True)
class Imported(Generic[T]):
    rows: list[T]
    warnings: list[Text]
    row_numbers: Sequence[int] = ()
    """Where each row is in its table, for the readers whose rows are checked further."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """What the table calls its columns, for the same."""


class Table:
    def __init__(self, file: File, layout: Layout) -> None:
        self.file, self.layout = file, layout
        self._faults = Faults()
        self.header = header = find_header(file, layout)
        self.warnings: list[Text] = []
        self.claims = list(claims_of(layout, header))
        """What the table states about all its rows."""
        self.asides = list(asides(file.name, header))
        self._is_text = header.grid.delimiter is not None
        rows = Rows(layout, header, self.complain)
        # A column outside the layout goes by its place.
        self._positions = {
            name or f"#{index}": index for index, name in enumerate(header.names[: rows.width])
        }
        self._check_header(rows)
        self.row_numbers: list[int] = []
        self._columns: dict[str, TextCells | list[str]] = {
            name: TextCells() if self._is_text else [] for name in self._positions
        }
        self._read_rows(rows)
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

    @property
    def headings(self) -> dict[str, str]:
        """A start is blamed on whichever column gives the time."""
        found = {name: self.heading(name) for name in self._positions}
        times = [found[name] for name in (START, INTERVAL, END) if name in found]
        return found | {START: times[0]} if times else found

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

    def _check_header(self, rows: Rows) -> None:
        header = self.header
        stated = (
            {"currency"} if any(each.statement.topic is Topic.CURRENCY for each in self.claims) else set()
        )
        for cause in header_faults(self.layout, header, stated):
            self.complain(header.row, None, cause)
        rows.has_errors(header.row, header.cells, range(rows.width))
        self.refuse_if_faulty()
        if header.units_row:
            self.warn(header.units_row[0], None, msg("This row is read as the units of the columns."))

    def _read_rows(self, rows: Rows) -> None:
        for numbers, columns in rows.batches():
            self.row_numbers += numbers
            for name, position in self._positions.items():
                self._columns[name].extend(columns[position])
        for lines, cause in ((rows.totals, TOTAL_LEFT_OUT), (rows.notes, NOTE_LEFT_OUT)):
            self.claims += claims_in_titles(lines)
            if lines:
                self.warn(lines[0][0], None, with_other_rows(cause, [number for number, _ in lines[1:]]))

    def _read_other_columns(self) -> None:
        for name, position in self._positions.items():
            if self.header.names[position]:
                continue
            heading = self.header.cells[position].strip()
            check_flow(self, name)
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
