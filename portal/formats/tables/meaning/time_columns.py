"""Where the heading of a column of times leaves doubt, the first cells under it decide."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from portal.formats.tables.layouts import Header, Layout, simplified
from portal.formats.tables.meaning.statements import Topic, statements_in
from portal.formats.tables.meaning.time_headings import (
    DAY,
    END,
    END_DAY,
    INTERVAL,
    OTHER_START,
    START,
    TIME_NAMES,
    says_end,
    says_start,
)
from portal.formats.tables.meaning.zones import BUCHAREST
from portal.formats.tables.times import glance


@dataclass
class _Candidate:
    name: str | None
    heading: str
    cells: Sequence[str]
    is_usual: bool

    @property
    def is_foreign(self) -> bool:
        return any(
            each.topic is Topic.ZONE and each.value != BUCHAREST for each in statements_in(self.heading)
        )


def with_times_settled(layout: Layout, header: Header) -> Header:
    usual = {simplified(each) for column in layout.columns for each in (column.name, *column.other_names)}
    rows = [cells for row, cells in header.grid.head if row >= header.first_row]
    found = {
        place: _Candidate(
            name,
            heading,
            [cells[place].strip() for cells in rows if place < len(cells) and cells[place].strip()],
            simplified(heading) in usual,
        )
        for place, (name, heading) in enumerate(zip(header.names, header.cells, strict=True))
        if name in TIME_NAMES
    }
    candidates = list(found.values())
    _drop_unlikely(candidates)
    _find_start_and_end(candidates)
    # A second column of starts is checked against the first. A day beside them is Bucharest's.
    starts = sorted((each for each in candidates if each.name == START), key=lambda each: each.is_foreign)
    if len(starts) == 2 and simplified(starts[0].heading) != simplified(starts[1].heading):
        starts[1].name = OTHER_START
    names = [found[place].name if place in found else name for place, name in enumerate(header.names)]
    return replace(header, names=names)


def _drop_unlikely(candidates: Sequence[_Candidate]) -> None:
    """`To` may hold a country, and `Perioada` a month."""
    certain = {each.name for each in candidates if each.is_usual}
    for each in candidates:
        if each.is_usual or says_end(each.heading) or not each.cells:
            continue
        first = each.cells[0]
        if each.name in certain:
            is_likely = each.name == START and bool(glance(first))
        elif START in certain:
            is_likely = first.isdigit() or bool(glance(first))
        else:
            is_likely = any(map(str.isdigit, first))
        if not is_likely:
            each.name = None


def _find_start_and_end(candidates: Sequence[_Candidate]) -> None:
    """A column headed as a day or an interval may hold whole times."""
    named = {each.name: each for each in candidates}
    if END_DAY in named and END not in named:
        named[END_DAY].name = END
    if START in named or len(alone := [named[name] for name in (DAY, INTERVAL) if name in named]) != 1:
        return
    clocks = {stamp.clock for stamp in map(glance, alone[0].cells) if stamp and stamp.day} - {None}
    if any(clocks) or (clocks and END not in named) or (says_start(alone[0].heading) and len(candidates) > 1):
        alone[0].name = START
