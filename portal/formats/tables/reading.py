"""A table from CSV or Excel, read a column at a time, with every bad cell noted."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache, cached_property, lru_cache
from typing import Generic, TypeVar, cast

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import MARKET_ZONE, day_of
from portal.core.validation import text_problems
from portal.engine.rulebook import Rulebook
from portal.formats.tables.batches import batches_of
from portal.formats.tables.cells import PlainNumbers, TextCells, stripped
from portal.formats.tables.headers import find_header, header_faults, unused_columns
from portal.formats.tables.layouts import Layout, simplified, stated_unit
from portal.formats.tables.numbers import BadCell, Numbers
from portal.formats.tables.times import Times, is_bare_day
from portal.market.base.calendar import alignment_problems, interval_starts

T = TypeVar("T")

_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")


@dataclass(frozen=True)
class Imported(Generic[T]):
    rows: list[T]
    warnings: list[Text]
    row_numbers: Sequence[int] = ()
    """Where each row is in its table, for the readers whose rows are checked further."""


class Table:
    def __init__(self, file: File, layout: Layout) -> None:
        self.file = file
        self._faults: list[tuple[int, Problem]] = []
        self.header = find_header(file, layout)
        self.warnings = unused_columns(file, self.header)
        self._positions = {name: index for index, name in enumerate(self.header.names) if name}
        for cause in header_faults(layout, self.header):
            self.complain(self.header.row, None, cause)
        self.refuse_if_faulty()
        self.row_numbers: list[int] = []
        self._is_text = self.header.grid.delimiter is not None
        self._columns: dict[str, TextCells | list[str]] = {
            name: TextCells() if self._is_text else [] for name in self._positions
        }
        self._read_rows()
        self._numeric = [column.name for column in layout.columns if column.numeric and column.name in self]
        self.numbers = Numbers(
            lambda: (cell for name in self._numeric for cell in self.cells(name)), self.header.grid.delimiter
        )

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def cells(self, name: str) -> list[str]:
        return list(map(stripped, self._cells(name)))

    def heading(self, name: str) -> str:
        """What the file calls a column."""
        return self.header.cells[self._positions[name]].strip() if name in self else name

    def optional(self, name: str, read: Callable[[str], T]) -> list[T | None]:
        if name not in self:
            return [None] * len(self.row_numbers)
        return self._column(name, self._cells(name), read, required=False)

    def required(self, name: str, read: Callable[[str], T]) -> list[T]:
        """Call `refuse_if_faulty` before using the values: a bad cell stands as None."""
        return cast(list[T], self._column(name, self._cells(name), read, required=True))

    def decimals(self, name: str, *, signed: bool = True) -> Iterable[Decimal]:
        """A required column of numbers."""
        cells = self._plain_numbers.get(name)
        if cells and (signed or not cells.has_minus()):
            return PlainNumbers(cells)
        return self.required(name, self.numbers.signed if signed else self.numbers.unsigned)

    def starts(self, rules: Rulebook) -> list[datetime]:
        starts = self._given_starts() if "start" in self else self._numbered_starts(rules)
        self._check_alignment(starts, rules)
        return starts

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
        self._faults.append((row, Problem(code, cause).at(self.place(row, name))))

    def refuse_if_faulty(self) -> None:
        refuse_if_any(problem for _, problem in sorted(self._faults, key=lambda fault: fault[0]))

    def _read_rows(self) -> None:
        header = self.header
        width = max(index for index, cell in enumerate(header.cells, 1) if cell.strip())
        is_short = False
        for numbers, columns, lines in batches_of(header.grid, width, header.grid.lines()):
            if self._are_all_data(numbers, columns):
                is_short = False
            elif batch := [line for line in lines if self._is_data(*line, width)]:
                is_short, numbers = len(batch[-1][1]) < width, [number for number, _ in batch]
                rows = (cells[:width] + [""] * (width - len(cells)) for _, cells in batch)
                columns = list(zip(*rows, strict=True))
            else:
                continue
            self.row_numbers += numbers
            for name, position in self._positions.items():
                self._columns[name].extend(columns[position])
        if is_short and header.grid.ends_abruptly:
            self.complain(self.row_numbers[-1], None, msg("The file ends in the middle of this row."))

    def _are_all_data(self, numbers: Sequence[int], columns: Sequence[Sequence[str]]) -> bool:
        """Spares most batches a look at each row."""
        if numbers[0] <= self.header.row or not columns:
            return False
        return all(first.strip() and first != self.header.cells[0] for first in set(columns[0]))

    def _is_data(self, number: int, cells: list[str], width: int) -> bool:
        if number <= self.header.row or cells == self.header.cells or not "".join(cells).strip():
            return False
        if self._is_text and "".join(cells[width:]).strip():
            cause = msg("The row has more cells than the header. A value may hold an unquoted separator.")
            self.complain(number, None, cause)
            return False
        return True

    def _cells(self, name: str) -> Iterable[str]:
        return self._columns[name] if name in self else [""] * len(self.row_numbers)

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
                if text := stripped(cell):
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

    def _given_starts(self) -> list[datetime]:
        cells = self._cells("start")
        if "day" in self:
            cells = [
                f"{day.partition('T')[0]} {start}" if day and _TIME_OF_DAY.match(start) else start
                for day, start in zip(self.cells("day"), self.cells("start"), strict=True)
            ]
        if "interval" in self:
            self._check_bare_days(cells)
        in_utc = any(stated_unit(self.heading(each)) == "utc" for each in ("start", "day"))
        times = Times(map(stripped, set(cells)), UTC if in_utc else MARKET_ZONE)
        return cast(list[datetime], self._column("start", cells, times.instant, required=True))

    def _check_bare_days(self, starts: Iterable[str]) -> None:
        """A day alone stands for its midnight, which only the first interval does."""
        for row, start, number in zip(self.row_numbers, starts, self.cells("interval"), strict=True):
            if number.isdigit() and number.lstrip("0") != "1" and is_bare_day(stripped(start)):
                cause = msg(
                    "This is a day with no time. To use the interval's number, call the column “day”."
                )
                self.complain(row, "start", cause)

    def _numbered_starts(self, rules: Rulebook) -> list[datetime]:
        @cache
        def intervals_of(day: date) -> list[datetime]:
            return interval_starts(rules.on(day), day)

        days = self.required("day", Times(self.cells("day")).day)
        numbers = self.required("interval", self.numbers.signed)
        starts: list[datetime | None] = [None] * len(days)
        for index, (row, day, number) in enumerate(zip(self.row_numbers, days, numbers, strict=True)):
            if day is None or number is None:
                continue
            try:
                intervals = intervals_of(day)
            except Refusal as refused:
                self.complain(row, "day", refused.problems[0].message, refused.problems[0].code)
                continue
            if number == int(number) and 1 <= number <= len(intervals):
                starts[index] = intervals[int(number) - 1]
            else:
                cause = msg(
                    "The intervals of {day} run from 1 to {last}; there is no {number}.",
                    day=day,
                    last=len(intervals),
                    number=number,
                )
                self.complain(row, "interval", cause)
        return cast(list[datetime], starts)

    def _check_alignment(self, starts: Sequence[datetime | None], rules: Rulebook) -> None:
        """Quarter-hours can be tried under an hourly edition, with a warning; other times fit no edition."""
        warned = False
        for start, row in dict(zip(starts[::-1], self.row_numbers[::-1], strict=True)).items():
            edition = rules.governing(day_of(start)) if start else None
            if start and edition is None:
                cause = msg("No edition governs {day}.", day=day_of(start))
                self.complain(row, "start", cause, Code.NOT_IN_FORCE)
            for problem in alignment_problems(edition, start) if start and edition else ():
                if all(any(alignment_problems(other, start)) for other in rules.editions.values() if start):
                    self.complain(row, "start", problem.message)
                elif not warned:
                    warned = True
                    cause = msg(
                        "{problem} Each row is taken as an interval of its own.", problem=problem.message
                    )
                    self.warnings.append(Problem(problem.code, cause).at(self.place(row, "start")))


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
