"""Numbers as people type them and spreadsheets save them. One that can be read two ways is refused."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cached_property
from itertools import filterfalse

from portal.core.errors import quoted
from portal.core.i18n import Text, msg
from portal.core.quantities import parse_decimal
from portal.formats.grids import Exact

LIMIT = 10**12

_OTHER = {".": ",", ",": "."}
_PLAIN = re.compile(r"-?\d{1,12}(?:\.\d{1,24})?", re.ASCII)
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’\u00a0\u2009\u202f](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?", re.ASCII)
_FRACTION = re.compile(r"[+-]?\d*([.,])\d+", re.ASCII)


class BadCell(Exception):
    """A cell cannot be read. Whoever catches it knows the row and column."""

    def __init__(self, cause: Text) -> None:
        super().__init__()
        self.cause = cause


class Numbers:
    """Reads one table's numbers. Its other cells, or its delimiter, say what `1.250` means."""

    def __init__(self, cells: Callable[[], Iterable[str]], delimiter: str | None) -> None:
        self._cells = cells
        self._delimiter = delimiter

    def signed(self, cell: str) -> Decimal:
        if _PLAIN.fullmatch(cell) and self._point_is_decimal:
            return Decimal(cell)
        try:
            value = parse_decimal(cell if isinstance(cell, Exact) else self._plain(cell))
        except ValueError:
            raise BadCell(msg("“{value}” is not a number such as 1250.5.", value=quoted(cell))) from None
        if abs(value) >= LIMIT:
            raise BadCell(msg("{value} is too large: stay below {limit}.", value=value, limit=Decimal(LIMIT)))
        return value

    def unsigned(self, cell: str) -> Decimal:
        if (value := self.signed(cell)) < 0:
            raise BadCell(msg("{value} is negative.", value=value))
        return value

    def _plain(self, cell: str) -> str:
        text = _tidy(cell)
        if either_way := _EITHER_WAY.fullmatch(text):
            mark = either_way[1]
            if (is_decimal := self._is_decimal(mark)) is None:
                raise _ambiguous(cell, mark)
            return text.replace(mark, "." if is_decimal else "")
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        return text.replace(",", ".")

    def _is_decimal(self, mark: str) -> bool | None:
        """None where the table leaves it open."""
        decimal_marks, thousands_marks = self._habits
        if mark in thousands_marks:
            return None if mark in decimal_marks else False
        usual = {",": ".", ";": ","}.get(self._delimiter or "", "")
        return True if (decimal_marks or {usual}) == {mark} else None

    @cached_property
    def _point_is_decimal(self) -> bool:
        return bool(self._is_decimal("."))

    @cached_property
    def _habits(self) -> tuple[set[str], set[str]]:
        """The decimal marks and the thousands marks of the cells that leave no doubt."""
        typed = [cell for cell in self._cells() if not isinstance(cell, Exact)]
        # All that a plain number can show is a decimal point.
        points = (cell for cell in typed if "." in cell and not _EITHER_WAY.fullmatch(cell))
        decimal_marks = {"."} if any(map(_PLAIN.fullmatch, points)) else set()
        thousands_marks = set()
        for text in map(_tidy, filterfalse(_PLAIN.fullmatch, typed)):
            if _EITHER_WAY.fullmatch(text):
                continue
            if grouped := _GROUPED.fullmatch(text):
                thousands_marks.add(grouped[1])
                decimal_marks.add(_OTHER[grouped[1]])
            elif fraction := _FRACTION.fullmatch(text):
                decimal_marks.add(fraction[1])
        return decimal_marks, thousands_marks


def _ambiguous(cell: str, mark: str) -> BadCell:
    return BadCell(
        msg(
            "“{value}” is ambiguous. Write {whole} for the whole number, or {fraction} for the fraction.",
            value=quoted(cell),
            whole=quoted(cell.replace(mark, "")),
            fraction=quoted(cell + "0"),
        )
    )


def _tidy(cell: str) -> str:
    text = _SPACED_THOUSANDS.sub("", cell.replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-"))
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
