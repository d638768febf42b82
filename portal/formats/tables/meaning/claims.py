"""Gathers all that a table states about its values, wherever it says so, and holds its units to that."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING

from portal.core.errors import quoted
from portal.core.i18n import Text, msg
from portal.core.intervals import MINUTE
from portal.formats.tables.cells import NOTHING
from portal.formats.tables.grids import Line
from portal.formats.tables.headers import must_be_in
from portal.formats.tables.layouts import Header, Layout, simplified
from portal.formats.tables.meaning.measures import ENERGY, Measure
from portal.formats.tables.meaning.statements import (
    UNITS,
    Statement,
    Topic,
    only_statements,
    statements_in,
    statements_in_remark,
    statements_in_title,
    without,
)
from portal.formats.tables.meaning.zones import BUCHAREST, zone_named
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.times import glance

if TYPE_CHECKING:
    from portal.formats.tables.reading import Table

# Columns whose every cell must be understood, by how their headings begin.
_QUALIFIERS = {
    Topic.ENERGY: re.compile(
        r"(?:um|uom|units|measure(?:ment)?unit)$|unit(?:ate|atea|ati)?(?:de|of)?m[ae]+sur|multipli"
        r"|(?:meter|scal(?:e|ing))?(?:factor|constanta?|coeficient)(?:de)?(?:multipl|transform|contor|$)"
    ),
    Topic.CURRENCY: re.compile(r"moneda|valuta|currency|ccy$"),
    Topic.ZONE: re.compile(r"fus(?:ul)?orar|fus$|timezone|tz$|zonaorara|(?:utc)?offset$|decalaj"),
    Topic.LENGTH: re.compile(
        r"(?:rezolutie|resolution|granularit(?:y|ate)|durata|duration|minut(?:es?)?)(?:interval)?$"
        r"|pas(?:detimp)?$|timestep$"
    ),
}
_FLOW = re.compile(r"(?:sens(?:ul)?|directi[ea]|direction|flow|flux)(?:de|of)?(?:energ[a-z]+)?")
_CONSUMPTION = re.compile(r"consum|import|absorb|prelua|primit|withdraw|taken|offtake")
_DURATION = re.compile(r"(?P<number>\d{1,4}(?:[.,]\d\d?)?) ?(?P<unit>[a-z]*)", re.ASCII | re.IGNORECASE)
_MINUTES_IN = {"min": 1, "h": 60, "hou": 60, "ore": 60}
# Spares a close look at a million numbers, times or codes such as A-1042.
_MAY_BE_WORDS = re.compile(r"^\D+$|[^\W\d][:= ]|utc|gmt|wh", re.IGNORECASE)


@dataclass(frozen=True)
class Claim:
    statement: Statement
    row: int
    column: str | None = None
    """The one whose heading or format makes it. A title's is about the whole table."""


def claims_of(layout: Layout, header: Header) -> Iterator[Claim]:
    """Those of the sheet's name, the titles, the headings and the formats of numbers."""
    grid = header.grid
    yield from (Claim(each, header.row) for each in statements_in_title(grid.sheet or ""))
    yield from claims_in_titles([line for line in grid.head if line[0] < header.row])
    for cell, name in zip(header.cells, header.names, strict=True):
        if name:
            yield from (Claim(each, header.row, name) for each in layout.understand(cell)[1])
    for row, column, words in grid.formats:
        if row > header.row and (name := dict(enumerate(header.names, 1)).get(column)):
            yield from (
                Claim(each, row, name)
                for each in only_statements(words)
                if each.topic in (*UNITS, Topic.ZONE)
            )


def asides(file_name: str, header: Header) -> Iterator[tuple[str, Statement]]:
    """What the file's name and its other sheets say, and where. That may or may not be about the table."""
    yield from ((file_name, each) for each in statements_in_title(file_name))
    for grid in header.other_sheets:
        for cell in dict.fromkeys(cell for _, cells in grid.head for cell in cells):
            if _MAY_BE_WORDS.search(cell):
                yield from ((grid.sheet or "", each) for each in statements_in_remark(cell))


def heed_asides(table: "Table", topic: Topic, taken: object, words: str) -> None:
    """Warns of the first that says otherwise than how the table is read."""
    for where, stated in table.asides:
        if stated.topic is topic and stated.value != taken:
            warning = msg(
                "{file}: “{where}” mentions “{words}”, but the table does not, and is read in {taken}.",
                file=table.file.name,
                where=quoted(where),
                words=quoted(stated.words),
                taken=words,
            )
            table.warnings.append(warning)
            return


def claims_in_titles(lines: Sequence[Line]) -> Iterator[Claim]:
    for row, cells in lines:
        # A label and its value are often in two cells: `Fus orar`, `CET`.
        text = ": ".join(cell.strip().rstrip(":") for cell in cells if cell.strip())
        yield from (Claim(each, row) for each in statements_in_title(text))
        for label, value in pairwise(text.split(": ")):
            if (topic := qualifier_of(label)) and not statements_in(value):
                try:
                    yield from (Claim(each, row) for each in _qualification(topic, label, value))
                except BadCell:
                    # A duration in a title is more often that of the report.
                    if topic is not Topic.LENGTH:
                        yield Claim(Statement(topic, None, value), row)


def qualifier_of(heading: str) -> Topic | None:
    stems = simplified(heading), simplified(without(heading, statements_in(heading), leads=False))
    return next((topic for topic, pattern in _QUALIFIERS.items() if any(map(pattern.match, stems))), None)


def remarks_in(table: "Table", name: str) -> dict[str, Sequence[Statement]]:
    """What the cells of a column outside the layout state about their rows, by cell."""
    heading = table.heading(name)
    if not (topic := qualifier_of(heading)):
        found = {
            cell: list(statements_in_remark(cell))
            for cell in table.distinct(name)
            if _MAY_BE_WORDS.search(cell)
        }
        return {cell: stated for cell, stated in found.items() if stated}
    remarks: dict[str, Sequence[Statement]] = {}

    def read(cell: str) -> None:
        if cell not in NOTHING:
            remarks[cell] = _qualification(topic, heading, cell)

    table.optional(name, read)
    return remarks


def check_flow(table: "Table", name: str) -> None:
    """A column outside the layout cannot give the sign of an energy or a power."""

    def read(cell: str) -> None:
        if _CONSUMPTION.match(simplified(cell)):
            cause = msg(
                "“{words}” cannot give the sign. Write consumption as negative, and remove this column.",
                words=quoted(cell),
            )
            raise BadCell(cause)

    if _FLOW.fullmatch(simplified(table.heading(name))):
        table.optional(name, read)


def _qualification(topic: Topic, heading: str, cell: str) -> Sequence[Statement]:
    if topic is Topic.ZONE and (
        zone := BUCHAREST if simplified(cell) in ("romania", "bucuresti") else zone_named(cell)
    ):
        return [Statement(topic, zone, cell)]
    if topic is Topic.LENGTH and (length := _duration(heading, cell)):
        return [Statement(topic, length, cell)]
    if topic is Topic.ENERGY and cell == "1":
        return []
    found = only_statements(cell)
    if found and all(each.topic in (UNITS if topic in UNITS else [topic]) for each in found):
        return found
    raise BadCell(not_understood(cell))


def _duration(heading: str, cell: str) -> timedelta | None:
    """A number needs a unit, in its cell or its heading, unless it is one of the usual counts of minutes."""
    if ":" in cell:
        stamp = glance(cell)
        return stamp.clock if stamp and not stamp.day else None
    if not (found := _DURATION.fullmatch(cell)):
        return None
    units = [each.value for each in statements_in(found["unit"] or heading) if each.topic is Topic.DURATION]
    unit = units[0] if units else "min" if cell in ("15", "30", "60") else None
    minutes = Decimal(found["number"].replace(",", ".")) * _MINUTES_IN.get(str(unit), 0)
    return None if minutes % 1 else int(minutes) * MINUTE


def not_understood(words: str) -> Text:
    return msg(
        "“{words}” is not a unit, currency, time zone or length that the portal knows.", words=quoted(words)
    )


def disagreement(first: str, second: str) -> Text:
    return msg("“{first}” and “{second}” disagree.", first=quoted(first), second=quoted(second))


def check_units(table: "Table", claims: Sequence[Claim]) -> None:
    """Values are never converted: a unit other than the column's own is refused by name."""
    measures = {
        name: column.measure
        for name, column in table.layout.by_name.items()
        if column.measure and name in table
    }
    general = [claim.statement for claim in claims if not claim.column]
    if ENERGY in measures.values() and all(claim.statement.topic is not Topic.ENERGY for claim in claims):
        heed_asides(table, Topic.ENERGY, "mwh", ENERGY.unit)
    for claim in claims:
        measure = measures.get(claim.column or "")
        if not claim.column:
            for cause in _unit_faults(table, measures, claim.statement, general):
                table.complain(claim.row, None, cause)
        elif not measure or measure.admits(claim.statement):
            continue
        elif claim.row == table.header.row:
            table.complain(claim.row, claim.column, must_be_in(table.heading(claim.column), measure))
        else:
            table.complain(claim.row, claim.column, _convert(table, claim.statement, [claim.column], measure))
    for name, remarks in table.remarks.items():
        causes = {
            cell: cause
            for cell, stated in remarks.items()
            for each in stated
            for cause in _unit_faults(table, measures, each, stated)
        }
        for row, cell in zip(table.row_numbers, table.cells(name), strict=True) if causes else ():
            if cell in causes:
                table.complain(row, name, causes[cell])


def _unit_faults(
    table: "Table", measures: Mapping[str, Measure], stated: Statement, others: Sequence[Statement]
) -> Iterator[Text]:
    """For a statement that names no column. It is about those that measure such a thing."""
    names = [name for name, measure in measures.items() if measure.is_of(stated.topic)]
    # Over a quarter of an hour, MW are four times the MWh.
    twin = {Topic.POWER: Topic.ENERGY, Topic.ENERGY: Topic.POWER}.get(stated.topic)
    if not names and twin and all(each.topic is not twin for each in others):
        names = [name for name, measure in measures.items() if measure.is_of(twin)]
    if stated.topic is Topic.PER:
        names = [name for name in names if measures[name].is_of(Topic.CURRENCY)]
    if wrong := [name for name in names if not measures[name].admits(stated)]:
        measure = measures[wrong[0]]
        yield _convert(table, stated, [name for name in wrong if measures[name] == measure], measure)


def _convert(table: "Table", stated: Statement, names: Sequence[str], measure: Measure) -> Text:
    return msg(
        "This says “{words}”, but {columns} must be in {unit}. Convert the values.",
        words=quoted(stated.words),
        columns=[quoted(table.heading(name)) for name in names],
        unit=measure.unit,
    )
