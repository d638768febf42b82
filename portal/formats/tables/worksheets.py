"""Looks through a workbook's sheets before Calamine reads them.

Calamine holds a sheet as a full rectangle, so one far-off cell could take all the memory. And it reads a
failed formula as an empty cell, which can mean "none". Nor does it tell what a number's format shows.
"""

import codecs
import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from functools import lru_cache
from string import digits
from xml.parsers import expat

from portal.core.errors import Code, Problem, Refusal, quoted
from portal.core.files import File
from portal.core.i18n import Text, msg

MOST_CELLS = 40_000_000
MOST_EMPTY_CELLS = 10_000_000
MOST_UNZIPPED_MEGABYTES = 1024

_BEFORE_XML = codecs.BOM_UTF8 + b" \t\r\n"
_SHOWN = re.compile(r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|_.|\\(.)|([€£])')

Area = tuple[range, range]
"""Rows and columns, counted from 1."""


def survey_workbook(file: File) -> dict[str, "Survey"]:
    """By the sheets' names. Raises ValueError, LookupError or ExpatError if one is not well formed."""
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    if sum(member.file_size for member in archive.infolist()) > MOST_UNZIPPED_MEGABYTES * 2**20:
        cause = msg("Unpacked, the file is larger than {megabytes} MB.", megabytes=MOST_UNZIPPED_MEGABYTES)
        raise Refusal(Problem(Code.TOO_LARGE, cause).at(file.name))
    names = _sheet_names(archive)
    surveys = {}
    # Every part that could be a sheet, in case Calamine finds them otherwise than by these names.
    for member in archive.infolist():
        content = archive.open(member).read(member.file_size)
        name = names.get(member.filename.lower().replace("\\", "/"))
        if name is None and not (b"sheetData" in content and content.lstrip(_BEFORE_XML).startswith(b"<")):
            continue
        survey = Survey(content)
        if survey.reaches_too_far:
            cause = msg("The sheet reaches too far. Delete the empty rows and columns around the table.")
            raise Refusal(Problem(Code.TOO_LARGE, cause).at(sheet_of(file, name) if name else file.name))
        if name is not None:
            surveys[name] = survey
    return surveys


def sheet_of(file: File, name: str) -> Text:
    return msg("{file}, sheet {name}", file=file.name, name=quoted(name))


def number_formats(file: File) -> dict[str, str]:
    """By a cell's style, the words that its format shows beside the number, as `0.00 "kWh"` does."""
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    if "xl/styles.xml" not in archive.namelist():
        return {}
    found = _elements(archive, "xl/styles.xml")
    codes = {
        each.get("numFmtId"): each.get("formatCode", "") for path, each in found if path == "numFmts/numFmt"
    }
    styles = [codes.get(each.get("numFmtId"), "") for path, each in found if path == "cellXfs/xf"]
    shown = ("".join(map("".join, _SHOWN.findall(code.partition(";")[0]))).strip() for code in styles)
    return {str(index): words for index, words in enumerate(shown) if words}


def counts_from_1904(file: File) -> bool:
    """As workbooks from old Macs do. The same day then has another serial number."""
    found = _elements(zipfile.ZipFile(io.BytesIO(file.content)), "xl/workbook.xml")
    return any(each.get("date1904") in ("1", "true") for _, each in found)


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the paths of their parts."""
    targets = {
        each.get("Id"): posixpath.normpath(posixpath.join("/xl", each.get("Target", ""))).lstrip("/").lower()
        for _, each in _elements(archive, "xl/_rels/workbook.xml.rels")
    }
    sheets = (each for path, each in _elements(archive, "xl/workbook.xml") if path == "sheets/sheet")
    return {targets[each.get("id")]: each["name"] for each in sheets}


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, dict[str, str]]]:
    """Each as `parent/name`, with its attributes. All are without their prefixes."""
    found, path = [], [""]

    def start(name: str, attributes: Mapping[str, str]) -> None:
        path.append(name.rpartition(":")[2])
        found.append(
            ("/".join(path[-2:]), {key.rpartition(":")[2]: text for key, text in attributes.items()})
        )

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: path.pop()
    parser.ParseFile(archive.open(part))
    return found


class Survey:
    """One pass over a sheet's XML. Elements count whatever their prefix, and cells with no address too."""

    def __init__(self, sheet: bytes) -> None:
        self.broken: list[tuple[int, int]] = []
        """The row and column of each error, and of each formula with no result."""
        self.merged: list[Area] = []
        self.styles: dict[tuple[int, str], int] = {}
        """For each column and style, the last row that has a number in it."""
        self._row = self._column = self._height = self._width = self._filled = 0
        self._type: str | None = None
        self._style: str | None = None
        self._is_empty = True
        self._lacks_result = False
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = _refuse_doctype
        self._parser.StartElementHandler = self._start
        self._parser.ParseFile(io.BytesIO(sheet))
        self._end_cell()

    @property
    def reaches_too_far(self) -> bool:
        area = self._width * self._height
        merged = sum(len(rows[: self._height]) for rows, _ in self.merged)
        return max(area, merged) > MOST_CELLS or area - self._filled > MOST_EMPTY_CELLS

    def _start(self, name: str, attributes: Mapping[str, str]) -> None:
        match name.rpartition(":")[2]:
            case "c":
                self._end_cell()
                self._type, self._style, self._is_empty = attributes.get("t"), attributes.get("s"), True
                if address := attributes.get("r"):
                    self._row, self._column = _row_and_column(address)
                else:
                    self._column += 1
            case "v" | "is":
                self._is_empty = False
                if self._lacks_result:
                    self._parser.CharacterDataHandler = self._result
            case "f":
                # One that gives text may give an empty one.
                self._lacks_result = self._type != "str"
            case "row":
                self._end_cell()
                self._row, self._column = int(attributes.get("r") or self._row + 1), 0
            case "mergeCell":
                first, _, last = attributes["ref"].partition(":")
                (top, left), (bottom, right) = _row_and_column(first), _row_and_column(last or first)
                self.merged.append((range(top, bottom + 1), range(left, right + 1)))

    def _result(self, text: str) -> None:
        if text.strip():
            self._lacks_result = False

    def _end_cell(self) -> None:
        if self._lacks_result or self._type == "e":
            self.broken.append((self._row, self._column))
            self._is_empty = False
        if not self._is_empty:
            if self._style and self._type in (None, "n"):
                self.styles[self._column, self._style] = self._row
            self._filled += 1
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
        self._type, self._is_empty, self._lacks_result = None, True, False
        self._parser.CharacterDataHandler = None


def _row_and_column(address: str) -> tuple[int, int]:
    letters = address.rstrip(digits)
    return int(address[len(letters) :]), _column_number(letters)


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= len("XFD")):
        raise ValueError("No such column")
    return sum((ord(letter) - ord("@")) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _refuse_doctype(*declared: object) -> None:
    raise ValueError("A sheet has no document type")
