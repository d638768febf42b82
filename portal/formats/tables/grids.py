"""The cells of a CSV file or a workbook, as text, before anything is known of their meaning."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import islice
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from portal.core.errors import Code, Problem, Refusal
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import DAY
from portal.formats.containers import Container, container_of
from portal.formats.tables.worksheets import Area, Survey, counts_from_1904, number_formats, survey_workbook
from portal.formats.xml_documents import parse_xml, wrong_document

MOST_ROWS = 2_000_000
HEADER_WITHIN = 50
DELIMITERS = ",;\t|"

_DAY_ONE = date(1900, 1, 1)
_DAMAGE = (
    CalamineError,
    ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    OverflowError,
    RuntimeError,
    ValueError,
)

Line = tuple[int, list[str]]
"""A row's number, as its author sees it, and its cells."""


class Exact(str):
    """A number that a workbook holds as a number, so that its point cannot be a thousands mark."""


class Broken(str):
    """Stands for an error, or for a formula with no result."""


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a sheet of a workbook, or text split at one delimiter."""

    head: Sequence[Line]
    lines: Callable[[], Iterator[Line]]
    delimiter: str | None = None
    text: str = ""
    sheet: str | None = None
    ends_abruptly: bool = False
    merged: Sequence[Area] = ()
    """Only the first cell of each has the value."""
    formats: Sequence[tuple[int, int, str]] = ()
    """A row and column, counted from 1, whose number is shown with words such as `kWh`: the last of each."""
    counts_from_1904: bool = False


def grids_of(file: File) -> list[Grid]:
    match container_of(file):
        case Container.WORKBOOK:
            return _sheets(file)
        case Container.TEXT:
            text = file.text()
            if max(text.count("\n"), text.count("\r")) > MOST_ROWS:
                raise _too_many_rows(file)
            return [_delimited(file, text, delimiter) for delimiter in DELIMITERS]
    raise wrong_document(parse_xml(file), msg("a table in CSV or .xlsx"))


def _too_many_rows(file: File) -> Refusal:
    cause = msg("The table has more than {limit} rows.", limit=MOST_ROWS)
    return Refusal(Problem(Code.TOO_LARGE, cause).at(file.name))


def _delimited(file: File, text: str, delimiter: str) -> Grid:
    def lines(source: str, strict: bool) -> Iterator[Line]:
        # A StringIO would take four bytes for each character.
        stream = io.TextIOWrapper(io.BytesIO(source.encode()), "utf-8", newline="")
        reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)
        number = 1
        try:
            for cells in reader:
                yield number, cells
                number = reader.line_num + 1
        except csv.Error:
            place = msg("{file}, row {row}", file=file.name, row=number)
            cause = msg("A quotation mark is not closed, or is in the middle of a value.")
            raise Refusal(Problem(Code.BAD_FILE, cause).at(place)) from None

    head = list(islice(lines(text[: csv.field_size_limit()], strict=False), HEADER_WITHIN))
    # Strict reading finds an unclosed quote, but would also refuse harmless spaces after a closed one.
    padded_quote = re.compile(f'(?<=[^"{re.escape(delimiter)}\r\n]") +(?={re.escape(delimiter)}|\r|\n|$)')
    return Grid(
        head,
        lambda: lines(padded_quote.sub("", text) if '" ' in text else text, strict=True),
        delimiter,
        ends_abruptly=not text.endswith(("\n", "\r")),
        text=text,
    )


def _sheets(file: File) -> list[Grid]:
    try:
        surveys, formats = survey_workbook(file), number_formats(file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        is_old = counts_from_1904(file)
        return [
            replace(_sheet(workbook, sheet.name, surveys[sheet.name], formats), counts_from_1904=is_old)
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except _DAMAGE:
        raise file.refusal(msg("This workbook or zip archive is damaged or cut short.")) from None


def _sheet(workbook: CalamineWorkbook, name: str, survey: Survey, formats: Mapping[str, str]) -> Grid:
    rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    for row, column in survey.broken:
        rows += ([] for _ in range(row - len(rows)))
        rows[row - 1] += [""] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = Broken("#ERROR!")

    def lines() -> Iterator[Line]:
        return ((number, [_as_text(cell) for cell in row]) for number, row in enumerate(rows, 1))

    shown = [
        (row, column, formats[style]) for (column, style), row in survey.styles.items() if style in formats
    ]
    return Grid(list(islice(lines(), HEADER_WITHIN)), lines, sheet=name, merged=survey.merged, formats=shown)


def _as_text(cell: object) -> str:
    match cell:
        case str():
            return cell
        case float():
            # A spreadsheet keeps 15 digits; the rest is noise from its binary form.
            return Exact(f"{cell:.15g}")
        case datetime() if cell.date() > _DAY_ONE:
            return (cell + timedelta(milliseconds=500)).replace(microsecond=0).isoformat()
        case date() if cell.toordinal() > _DAY_ONE.toordinal():
            return cell.isoformat()
        case date():
            # A time of day that has counted past 24:00.
            return _as_text(DAY + _since_midnight(cell.time() if isinstance(cell, datetime) else time.min))
        case time():
            return _as_text(_since_midnight(cell))
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def _since_midnight(clock: time) -> timedelta:
    return datetime.combine(date.min, clock) - datetime.min  # noqa: DTZ901
