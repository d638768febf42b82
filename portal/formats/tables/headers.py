"""Finds a table's header row, and what is wrong with it."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import compress, zip_longest

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import Language, Text, msg
from portal.formats.tables.cells import NOTHING
from portal.formats.tables.grids import grids_of
from portal.formats.tables.layouts import USUAL_UNITS, Column, Header, Layout, simplified
from portal.formats.tables.meaning.measures import Measure
from portal.formats.tables.meaning.statements import Topic, only_statements, statements_in, without
from portal.formats.tables.meaning.time_columns import with_times_settled
from portal.formats.tables.meaning.time_headings import END, START, TIME_NAMES

_UNIT_IN_BRACKETS = re.compile(r"[(\[]\D*[)\]]")
_BESIDE_UNITS = {
    "",
    "um",
    "unit",
    "units",
    "unitate",
    "unitati",
    "unitatedemasura",
    "text",
    "nr",
    "cod",
    "code",
}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def find_header(file: File, layout: Layout) -> Header:
    headers = layout.headers(grids_of(file))
    if not headers or not headers[0].known:
        expected = layout.missing(set())
        raise file.refusal(msg("No header row was found. It must name the columns {names}.", names=expected))
    if len(sheets := list(_complete_sheets(layout, headers))) > 1:
        raise file.refusal(msg("Several sheets hold such a table: {names}. Keep only one.", names=sheets))
    header = _without_other_units(layout, _with_units_row(layout, headers[0]))
    others = [each.grid for each in headers[1:] if each.grid.sheet]
    header = replace(header, other_sheets=others)
    return with_times_settled(layout, header) if layout.is_timed else header


def header_faults(layout: Layout, header: Header, stated: Container[str] = ()) -> Iterator[Text]:
    """`stated` are the columns that the table needs not have, since it says the same for all its rows."""
    known = header.known
    has_time = bool(known & {START, END})
    absent = [
        each
        for each in layout.columns
        if each.name not in known and not (has_time and each.name in TIME_NAMES)
    ]
    last_places = {name: index for index, name in enumerate(header.names)}
    missing = [name for name in layout.missing(known) if name not in stated]
    for index, (cell, name) in enumerate(zip(header.cells, header.names, strict=True)):
        if name and last_places[name] != index:
            yield msg("The column {name} appears twice.", name=name)
        elif not name and cell.strip():
            near = list(_near_misses(layout, cell.strip(), absent))
            yield from near or (_reminders(cell.strip()) if missing else ())
    for name in missing:
        yield msg("The column {name} is missing.", name=name)


def _reminders(cell: str) -> Iterator[Text]:
    """Told only that a column is missing, the sender would rename this one, and lose its unit or zone."""
    if stated := [each for each in statements_in(cell) if each.value not in USUAL_UNITS]:
        yield msg(
            "If you rename the column “{cell}”, keep “{words}” in its heading.",
            cell=quoted(cell),
            words=quoted(stated[-1].words),
        )


def _near_misses(layout: Layout, cell: str, absent: Sequence[Column]) -> Iterator[Text]:
    """A misspelt optional column must not pass for an absent one. No suggestion drops a unit or a zone."""
    stated = statements_in(cell)
    rest = without(cell, stated)
    stem = _BRACKETS.sub("", rest)
    headings = {
        simplified(form): (column, heading)
        for column in absent
        for heading in map(column.heading, Language)
        for form in (without(heading, statements_in(heading)[-1:]), heading)
    }
    headings |= {simplified(stem): (each, each.name) for each in absent if each.name == layout.name_of(stem)}
    close = get_close_matches(simplified(cell)[:100], headings, n=1, cutoff=0.8)
    if not (
        close := close or get_close_matches(simplified(stem)[:100], filter(None, headings), n=1, cutoff=0.8)
    ):
        return
    column, heading = headings[close[0]]
    if column.measure and not all(map(column.measure.admits, stated)):
        yield must_be_in(cell, column.measure)
    elif unknown := [words.strip() for words in _BRACKETS.findall(rest) if words.strip()]:
        yield msg(
            "In the column “{cell}”, “{words}” is not understood.",
            cell=quoted(cell),
            words=quoted(unknown[0]),
        )
    else:
        kept = (f"({each.words})" for each in stated if not column.measure or each.topic is Topic.CURRENCY)
        suggested = " ".join([heading, *kept])
        yield msg("The column “{cell}” is not known. Did you mean {name}?", cell=quoted(cell), name=suggested)


def must_be_in(cell: str, measure: Measure) -> Text:
    return msg(
        "The column “{cell}” must be in {unit}. Convert its values.", cell=quoted(cell), unit=measure.unit
    )


def _with_units_row(layout: Layout, header: Header) -> Header:
    """Units under the headings become part of them."""
    below = ((row, cells) for row, cells in header.grid.head if row > header.row and "".join(cells).strip())
    row, cells = next(below, (0, []))
    units = [cell.strip() if cell.strip() not in NOTHING else "" for cell in cells]
    is_unit = [bool(only_statements(cell) or _UNIT_IN_BRACKETS.fullmatch(cell)) for cell in units]
    others = {simplified(cell) for cell, fits in zip(units, is_unit, strict=True) if not fits}
    if not any(is_unit) or not others <= _BESIDE_UNITS:
        return header
    pairs = zip_longest(header.cells, units, fillvalue="")
    headings = [_with_unit(layout, heading, unit) for heading, unit in pairs]
    return Header(header.grid, header.row, headings, list(map(layout.name_of, headings)), (row, cells))


def _with_unit(layout: Layout, heading: str, unit: str) -> str:
    """Other words under a column of names or times are a hint for whoever fills it in."""
    joined = f"{heading.strip()} [{unit.strip('[]()')}]".strip()
    column = layout.by_name.get(layout.name_of(heading) or "")
    if column and not column.numeric:
        return joined if unit and layout.name_of(joined) else heading
    return joined if unit and (column or only_statements(unit)) else heading


def _without_other_units(layout: Layout, header: Header) -> Header:
    """Of one figure in two units, the one that needs no converting is read."""

    def fits(cell: str) -> bool:
        name, stated = layout.understand(cell)
        measure = layout.by_name[name].measure if name and name in layout.by_name else None
        return not measure or all(map(measure.admits, stated))

    fitting = list(map(fits, header.cells))
    right = set(compress(header.names, fitting))
    names = [
        name if fit or name not in right else None for name, fit in zip(header.names, fitting, strict=True)
    ]
    return replace(header, names=names)


def _complete_sheets(layout: Layout, headers: Sequence[Header]) -> Iterator[str]:
    for header in headers:
        if header.grid.sheet and len(header.known) > 1 and not layout.missing(header.known):
            yield quoted(header.grid.sheet)
