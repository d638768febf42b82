"""A table as DAMAS or ENTSO-E's website hands it out: a span of time in each row, and units in headings."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, tzinfo
from decimal import Decimal
from functools import cached_property

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.feedback import note_time_zone
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.formats.publishers.spans import Span, Spans, zones_named
from portal.formats.tables.cells import stripped
from portal.formats.tables.grids import Grid
from portal.formats.tables.layouts import simplified
from portal.formats.tables.numbers import BadCell, Numbers

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NO_VALUE = {"", "-", "n/a", "n/e"}


@dataclass(frozen=True)
class Heading:
    """Such as `+ Imbalance Price [EUR/MWh] - SCA|RO`."""

    index: int
    text: str

    @cached_property
    def name(self) -> str:
        """What comes before the brackets, simplified."""
        return simplified(_BRACKETS.split(self.text)[0])

    @property
    def unit(self) -> str:
        found = _BRACKETS.search(self.text)
        return "".join(found[1].split()).upper() if found else ""


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int
    headings: Sequence[Heading]
    sheets: Sequence[str] = ()
    """All those of its workbook that have such a header."""

    def find(self, *names: str) -> Heading | None:
        return next((heading for heading in self.headings if heading.name in names), None)


@dataclass(frozen=True)
class Row:
    number: int
    cells: Sequence[str]

    def __getitem__(self, heading: Heading) -> str:
        return stripped(self.cells[heading.index])


def find_header(grids: Sequence[Grid], fits: Callable[[Header], object]) -> Header | None:
    found = [header for grid in grids if (header := next(filter(fits, _rows_as_headers(grid)), None))]
    sheets = [quoted(header.grid.sheet) for header in found if header.grid.sheet]
    return replace(found[0], sheets=sheets) if found else None


def _rows_as_headers(grid: Grid) -> Iterator[Header]:
    for row, cells in grid.head:
        yield Header(
            grid, row, [Heading(at, text) for at, cell in enumerate(cells) if (text := stripped(cell))]
        )


class Download:
    """Reads the rows under a header, and notes every fault."""

    def __init__(self, file: File, header: Header, warnings: list[Text]) -> None:
        if len(header.sheets) > 1:
            cause = msg("Several sheets hold such a table: {names}. Keep only one.", names=header.sheets)
            raise file.refusal(cause)
        self.file, self._header = file, header
        self._faults: list[tuple[int, Problem]] = []
        self.rows = list(self._data_rows(warnings))

    def place(self, row: int, heading: Heading | None = None) -> Text:
        if heading is None:
            return msg("{file}, row {row}", file=self.file.name, row=row)
        return msg(
            "{file}, row {row}, column {column}", file=self.file.name, row=row, column=quoted(heading.text)
        )

    def complain(self, row: int, heading: Heading | None, cause: Text) -> None:
        self._faults.append((row, Problem(Code.BAD_FILE, cause).at(self.place(row, heading))))

    def refuse_if_faulty(self) -> None:
        refuse_if_any(problem for _, problem in sorted(self._faults, key=lambda fault: fault[0]))

    def number(self, row: Row, heading: Heading, *, signed: bool = True) -> Decimal | None:
        if not has_value(row, heading):
            return None
        try:
            return (self._numbers.signed if signed else self._numbers.unsigned)(row[heading])
        except BadCell as bad:
            self.complain(row.number, heading, bad.cause)
            return None

    def spans(
        self, rows: Sequence[Row], heading: Heading, usual_zone: tzinfo | None, series: Heading | None = None
    ) -> Iterator[tuple[Row, Span]]:
        """The rows of each `series` run through time on their own."""
        zone = self._zone(heading, usual_zone)
        note_time_zone(zone)
        groups: dict[Hashable, list[Row]] = defaultdict(list)
        for row in rows:
            groups[row[series] if series else None].append(row)
        for own in groups.values():
            spans = Spans([row[heading] for row in own], zone)
            for position, row in enumerate(own):
                try:
                    yield row, spans.at(position)
                except BadCell as bad:
                    self.complain(row.number, heading, bad.cause)

    def _zone(self, heading: Heading, usual: tzinfo | None) -> tzinfo:
        titles = [cell for row, cells in self._header.grid.head if row < self._header.row for cell in cells]
        named = zones_named(" ".join([heading.text, *titles])) or {usual}
        if len(named) > 1 or None in named:
            cause = msg("The heading and the titles must name one time zone: CET, EET, WET or UTC.")
            self.complain(self._header.row, heading, cause)
            self.refuse_if_faulty()
        return named.pop() or UTC

    def _data_rows(self, warnings: list[Text]) -> Iterator[Row]:
        header = self._header
        width = header.headings[-1].index + 1
        # ENTSO-E names the area in a last heading, which has no cells.
        least = width - ("|" in header.headings[-1].text and not header.headings[-1].unit)
        texts = [heading.text for heading in header.headings]
        for number, cells in header.grid.lines():
            filled = list(filter(None, map(stripped, cells)))
            if number <= header.row or not filled or filled == texts:
                continue
            if simplified(filled[0]) == "total":
                warnings.append(msg("{place}: this row of totals is not used.", place=self.place(number)))
            elif header.grid.delimiter and (len(cells) < least or "".join(cells[width:]).strip()):
                cause = msg(
                    "The row does not have the {count} cells of the header, so values may be misplaced.",
                    count=width,
                )
                self.complain(number, None, cause)
            else:
                yield Row(number, [*cells, *[""] * (width - len(cells))])

    @cached_property
    def _numbers(self) -> Numbers:
        return Numbers(
            lambda: (stripped(cell) for row in self.rows for cell in row.cells), self._header.grid.delimiter
        )


def has_value(row: Row, heading: Heading) -> bool:
    return row[heading].lower() not in _NO_VALUE


def unused(file: File, headings: Sequence[Heading]) -> list[Text]:
    return [
        msg("{file}: the column “{cell}” is not used.", file=file.name, cell=quoted(heading.text))
        for heading in headings
    ]
