"""A table as DAMAS or ENTSO-E's website hands it out: a span of time in each row, and units in headings."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from portal.core.errors import Code, Refusal, quoted, refuse_if_any
from portal.core.feedback import note_time_zone
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.formats.publishers.spans import Span, spans_of
from portal.formats.tables.cells import stripped
from portal.formats.tables.faults import Faults
from portal.formats.tables.grids import Grid, Line
from portal.formats.tables.layouts import simplified
from portal.formats.tables.meaning.claims import Claim, claims_in_titles, disagreement, qualifier_of
from portal.formats.tables.meaning.conventions import unclear
from portal.formats.tables.meaning.measures import Measure
from portal.formats.tables.meaning.statements import (
    UNITS,
    Topic,
    statements_in,
    statements_in_remark,
    statements_in_title,
)
from portal.formats.tables.meaning.zones import Zone
from portal.formats.tables.numbers import BadCell, Numbers
from portal.formats.tables.rows import NOTE_LEFT_OUT, TOTAL_LEFT_OUT, is_note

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
        self._faults = Faults()
        self._around: list[Line] = [line for line in header.grid.head if line[0] < header.row]
        self.rows = list(self._data_rows(warnings))
        self.claims = list(self._claims())
        """What the titles, the notes and the cells say about the values. A `column` is a heading's text."""

    def place(self, row: int, heading: Heading | None = None) -> Text:
        return self._place(row, heading.text if heading else None)

    def complain(self, row: int, heading: Heading | None, cause: Text) -> None:
        self._faults.add(row, heading.text if heading else None, cause, Code.BAD_FILE)

    def refuse_if_faulty(self) -> None:
        refuse_if_any(self._faults.problems(self._place))

    def require_units(self, measure: Measure) -> None:
        """Nothing else in the file may name another unit than the headings do."""
        for claim in self.claims:
            stated = claim.statement
            is_named = stated.words.upper() in measure.allowed.get(stated.topic, ())
            if stated.topic in UNITS and not (is_named or measure.admits(stated)):
                self._faults.add(
                    claim.row, claim.column, disagreement(stated.words, measure.unit), Code.BAD_FILE
                )

    def zone(self, heading: Heading, usual: Zone | None) -> Zone:
        """The one that the heading of the times names, or anything else in the file."""
        own = (Claim(each, self._header.row, heading.text) for each in statements_in(heading.text))
        named = [each for each in (*own, *self.claims) if each.statement.topic is Topic.ZONE]
        zone = named[0].statement.value if named else usual
        if not isinstance(zone, Zone):
            unnamed = msg("Name the time zone in this heading, as in (CET/CEST), (EET/EEST) or (UTC).")
            self.complain(self._header.row, heading, unclear(named[0].statement) if named else unnamed)
            raise Refusal(*self._faults.problems(self._place))
        for other in (each for each in named if each.statement.value != zone):
            cause = disagreement(named[0].statement.words, other.statement.words)
            self._faults.add(other.row, other.column, cause, Code.BAD_FILE)
        self.refuse_if_faulty()
        note_time_zone(zone.clock)
        return Zone(zone.clock)

    def unused(self, headings: Iterable[Heading]) -> list[Text]:
        """Warnings of those that say nothing about the values either."""
        heeded = {claim.column for claim in self.claims}
        return [
            msg("{file}: the column “{cell}” is not used.", file=self.file.name, cell=quoted(heading.text))
            for heading in headings
            if heading.text not in heeded
        ]

    def number(self, row: Row, heading: Heading, *, signed: bool = True) -> Decimal | None:
        if not has_value(row, heading):
            return None
        try:
            return (self._numbers.signed if signed else self._numbers.unsigned)(row[heading])
        except BadCell as bad:
            self.complain(row.number, heading, bad.cause)
            return None

    def spans(
        self, rows: Sequence[Row], heading: Heading, usual_zone: Zone | None, series: Heading | None = None
    ) -> Iterator[tuple[Row, Span]]:
        """The rows of each `series` run through time on their own."""
        zone = self.zone(heading, usual_zone)
        groups: dict[Hashable, list[Row]] = defaultdict(list)
        for row in rows:
            groups[row[series] if series else None].append(row)
        for own in groups.values():
            for row, span in zip(own, spans_of([row[heading] for row in own], zone), strict=True):
                if isinstance(span, BadCell):
                    self.complain(row.number, heading, span.cause)
                else:
                    yield row, span

    def _place(self, row: int, column: str | None) -> Text:
        if column is None:
            return msg("{file}, row {row}", file=self.file.name, row=row)
        return msg("{file}, row {row}, column {column}", file=self.file.name, row=row, column=quoted(column))

    def _claims(self) -> Iterator[Claim]:
        header = self._header
        yield from (Claim(each, header.row) for each in statements_in_title(header.grid.sheet or ""))
        yield from claims_in_titles(self._around)
        for heading in header.headings:
            first_rows = {row[heading]: row.number for row in reversed(self.rows) if has_value(row, heading)}
            is_qualifier = qualifier_of(heading.text)
            for cell, row in first_rows.items():
                if is_qualifier:
                    labelled = claims_in_titles([(row, [heading.text, cell])])
                    yield from (replace(each, column=heading.text) for each in labelled)
                elif not cell.lstrip("-")[:1].isdigit():
                    yield from (Claim(each, row, heading.text) for each in statements_in_remark(cell))

    def _data_rows(self, warnings: list[Text]) -> Iterator[Row]:
        header = self._header
        width = header.headings[-1].index + 1
        # ENTSO-E names the area in a last heading, which has no cells.
        least = width - ("|" in header.headings[-1].text and not header.headings[-1].unit)
        texts = [heading.text for heading in header.headings]
        lines = [line for line in header.grid.lines() if line[0] > header.row and "".join(line[1]).strip()]
        while lines and is_note(lines[-1][1]):
            self._around.append(note := lines.pop())
            warnings.append(msg("{place}: {problem}", place=self.place(note[0]), problem=NOTE_LEFT_OUT))
        for number, cells in lines:
            filled = list(filter(None, map(stripped, cells)))
            if not filled or filled == texts:
                continue
            if simplified(filled[0]) == "total":
                warnings.append(msg("{place}: {problem}", place=self.place(number), problem=TOTAL_LEFT_OUT))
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
