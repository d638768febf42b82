"""Looks through a workbook's sheets before Calamine reads them.

Calamine holds a sheet as a full rectangle, so one far-off cell could take all the memory. And it reads a
failed formula as an empty cell, which can mean "none".
"""

import codecs
import io
import zipfile
from collections.abc import Iterator, Mapping
from functools import lru_cache
from string import digits
from xml.parsers import expat

from xlsxwriter.utility import xl_rowcol_to_cell

from portal.core.errors import MOST_PROBLEMS, Code, Problem, Refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg

MOST_CELLS = 40_000_000
MOST_EMPTY_CELLS = 10_000_000
MOST_UNZIPPED_MEGABYTES = 1024


def inspect_workbook(file: File) -> None:
    """Raises ValueError or ExpatError if a sheet is not well formed."""
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    if sum(member.file_size for member in archive.infolist()) > MOST_UNZIPPED_MEGABYTES * 2**20:
        cause = msg("Unpacked, the file is larger than {megabytes} MB.", megabytes=MOST_UNZIPPED_MEGABYTES)
        raise Refusal(Problem(Code.TOO_LARGE, cause).at(file.name))
    for member in archive.infolist():
        content = archive.open(member).read(member.file_size)
        # By its content, since a workbook may keep a sheet under any name.
        if b"sheetData" in content and content[:100].lstrip(codecs.BOM_UTF8 + b" \t\r\n").startswith(b"<"):
            refuse_if_any(problem.at(file.name) for problem in _Survey(content).problems())


class _Survey:
    """One pass over a sheet's XML. Elements count whatever their prefix, and cells with no address too."""

    def __init__(self, sheet: bytes) -> None:
        self._row = self._column = self._height = self._width = self._filled = 0
        self._type: str | None = None
        self._is_empty = True
        self._broken: list[tuple[int, int]] = []
        self._lacks_result = False
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = _refuse_doctype
        self._parser.StartElementHandler = self._start
        self._parser.ParseFile(io.BytesIO(sheet))
        self._end_cell()

    def problems(self) -> Iterator[Problem]:
        area = self._width * self._height
        if area > MOST_CELLS or area - self._filled > MOST_EMPTY_CELLS:
            cause = msg("The sheet reaches too far. Delete the empty rows and columns around the table.")
            yield Problem(Code.TOO_LARGE, cause)
        for row, column in self._broken:
            cause = msg(
                "The cell {cell} holds an error, or a formula with no result. Mend it and save.",
                cell=xl_rowcol_to_cell(max(row - 1, 0), max(column - 1, 0)),
            )
            yield Problem(Code.BAD_FILE, cause)

    def _start(self, name: str, attributes: Mapping[str, str]) -> None:
        match name.rpartition(":")[2]:
            case "c":
                self._end_cell()
                self._type, self._is_empty = attributes.get("t"), True
                if address := attributes.get("r"):
                    letters = address.rstrip(digits)
                    self._row, self._column = int(address[len(letters) :]), _column_number(letters)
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

    def _result(self, text: str) -> None:
        if text.strip():
            self._lacks_result = False

    def _end_cell(self) -> None:
        if (self._lacks_result or self._type == "e") and len(self._broken) < MOST_PROBLEMS:
            self._broken.append((self._row, self._column))
        if not self._is_empty:
            self._filled += 1
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
        self._type, self._is_empty, self._lacks_result = None, True, False
        self._parser.CharacterDataHandler = None


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= len("XFD")):
        raise ValueError("No such column")
    return sum((ord(letter) - ord("@")) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _refuse_doctype(*declared: object) -> None:
    raise ValueError("A sheet has no document type")
