"""Spans of time as publishers write them: `7. 4. 2026 0:00 - 7. 4. 2026 0:15`, with the day first."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from portal.core.errors import quoted
from portal.core.i18n import msg
from portal.formats.tables.meaning.repeated_hour import passes
from portal.formats.tables.meaning.zones import Zone
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.times import Times, instants


class Span(NamedTuple):
    start: datetime
    end: datetime


def spans_of(cells: Sequence[str], zone: Zone) -> list[Span | BadCell]:
    """Of one series. Where the clocks go back, the order of the cells tells the two hours apart."""
    times = Times(cells, form="dd")
    found: dict[int, Span | BadCell] = {}
    choices: dict[int, list[Span]] = {}
    for position, cell in enumerate(cells):
        try:
            choices[position] = _choices(times, cell, zone)
        except BadCell as bad:
            found[position] = bad
    starts = [[span.start for span in own] for own in choices.values()]
    picks = dict(passes(starts, [None] * len(starts), repeats=False))
    for index, (position, own) in enumerate(choices.items()):
        if len(own) == 1 or index in picks:
            found[position] = own[picks.get(index, 0)]
        else:
            cause = msg(
                "“{value}” is ambiguous: the clocks go back. Give that hour twice, in order.",
                value=quoted(cells[position]),
            )
            found[position] = BadCell(cause)
    return [found[position] for position in range(len(cells))]


def _choices(times: Times, cell: str, zone: Zone) -> list[Span]:
    """Two in the hour that the clocks repeat, unless the cell names its season, as in `02:45 (CET)`."""
    first, last = times.written(cell)
    if not (last and first.day and last.day) or first.zone not in (None, zone):
        raise BadCell(
            msg("“{value}” is not a span such as 31.07.2025 08:00 - 31.07.2025 08:15.", value=quoted(cell))
        )
    starts = instants(first.wall, first.zone or zone, cell)
    # At a change of the clocks, publishers write an end by the old time or by the new.
    ends = (last.zone or zone).instants(last.wall)
    spans = [
        Span(start, min(later))
        for start in (starts[-1:] if first.zone else starts)
        if (later := [end for end in (*ends, start + (last.wall - first.wall)) if end > start])
    ]
    if not spans:
        raise BadCell(msg("The end must be after the start."))
    return spans
