"""Numbers as people type them and spreadsheets save them. One that can be read two ways is refused."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cached_property

from portal.core.errors import quoted
from portal.core.i18n import Text, msg
from portal.core.quantities import parse_decimal
from portal.formats.tables.grids import Exact

LIMIT = 10**12

_OTHER = {".": ",", ",": "."}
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

    def whole(self, cell: str) -> int:
        if (value := self.unsigned(cell)) != int(value):
            raise BadCell(msg("{value} is not a whole number.", value=value))
        return int(value)

    def _plain(self, cell: str) -> str:
        text = _tidy(cell)
        if either_way := _EITHER_WAY.fullmatch(text):
            mark = either_way[1]
            return text.replace(mark, "." if self._is_decimal_mark(mark, cell) else "")
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        return text.replace(",", ".")

    def _is_decimal_mark(self, mark: str, cell: str) -> bool:
        decimal_marks, thousands_marks = self._habits
        if mark in thousands_marks and mark not in decimal_marks:
            return False
        usual = {",": ".", ";": ","}.get(self._delimiter or "", "")
        if mark not in thousands_marks and (decimal_marks or {usual}) == {mark}:
            return True
        raise BadCell(
            msg(
                "“{value}” is ambiguous. Write {whole} for the whole number, or {fraction} for the fraction.",
                value=quoted(cell),
                whole=quoted(cell.replace(mark, "")),
                fraction=quoted(cell + "0"),
            )
        )

    @cached_property
    def _habits(self) -> tuple[set[str], set[str]]:
        """The decimal marks and the thousands marks of the cells that leave no doubt."""
        decimal_marks, thousands_marks = set(), set()
        for text in map(_tidy, {cell for cell in self._cells() if not isinstance(cell, Exact)}):
            if _EITHER_WAY.fullmatch(text):
                continue
            if grouped := _GROUPED.fullmatch(text):
                thousands_marks.add(grouped[1])
                decimal_marks.add(_OTHER[grouped[1]])
            elif fraction := _FRACTION.fullmatch(text):
                decimal_marks.add(fraction[1])
        return decimal_marks, thousands_marks


def _tidy(cell: str) -> str:
    text = _SPACED_THOUSANDS.sub("", cell.replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-"))
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
