"""Finds a table's header row, and what is wrong with it."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import Language, Text, msg
from portal.formats.tables.grids import grids_of
from portal.formats.tables.layouts import Header, Layout, simplified, stated_unit


def find_header(file: File, layout: Layout) -> Header:
    headers = layout.headers(grids_of(file))
    if not headers or not headers[0].known:
        expected = layout.missing(set())
        raise file.refusal(msg("No header row was found. It must name the columns {names}.", names=expected))
    if len(sheets := list(_complete_sheets(layout, headers))) > 1:
        raise file.refusal(msg("Several sheets hold such a table: {names}. Keep only one.", names=sheets))
    return headers[0]


def header_faults(layout: Layout, header: Header) -> Iterator[Text]:
    known = header.known
    absent = {
        simplified(heading): heading
        for column in layout.columns
        for heading in map(column.heading, Language)
        if column.name not in known
    }
    last_places = {name: index for index, name in enumerate(header.names)}
    for index, (cell, name) in enumerate(zip(header.cells, header.names, strict=True)):
        if name and last_places[name] != index:
            yield msg("The column {name} appears twice.", name=name)
        elif name:
            yield from _unit_faults(name, cell, known)
        # A misspelt optional column must not pass for an absent one.
        elif close := get_close_matches(simplified(cell)[:100], absent, n=1, cutoff=0.8):
            yield msg(
                "The column “{cell}” is not known. Did you mean {name}?",
                cell=quoted(cell.strip()),
                name=absent[close[0]],
            )
    for name in layout.missing(known):
        yield msg("The column {name} is missing.", name=name)


def unused_columns(file: File, header: Header) -> list[Text]:
    return [
        msg("{file}: the column “{cell}” is not used.", file=file.name, cell=quoted(cell))
        for cell, name in zip(header.cells, header.names, strict=True)
        if not name and cell.strip()
    ]


def _unit_faults(name: str, cell: str, known: set[str]) -> Iterator[Text]:
    """A column's own name ends in its unit. Over a quarter of an hour, MW are four times the MWh."""
    own, stated, shown = name.rpartition("_")[2], stated_unit(cell), quoted(cell.strip())
    if {own, stated} == {"mw", "mwh"}:
        unit = "MW" if own == "mw" else "MWh"
        yield msg("The column “{cell}” must be in {unit}. Convert its values.", cell=shown, unit=unit)
    elif stated == "utc" and name in ("day", "interval") and "start" not in known:
        yield msg(
            "The column “{cell}” cannot be in UTC: intervals are counted from midnight in Bucharest.",
            cell=shown,
        )


def _complete_sheets(layout: Layout, headers: Sequence[Header]) -> Iterator[str]:
    for header in headers:
        if header.grid.sheet and len(header.known) > 1 and not layout.missing(header.known):
            yield quoted(header.grid.sheet)
