"""Words what a month's imbalances lack. A run of intervals with the same gap is one problem."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby

from portal.core.errors import Code, Problem
from portal.core.i18n import Text, msg
from portal.core.intervals import format_instant
from portal.market.settlement.system_balance import SYSTEM_FIGURES, System


def unmeasured(name: str, starts: Sequence[datetime], lacking: Container[datetime]) -> Iterator[Problem]:
    return _runs(
        starts, lacking, lambda when: msg("{party} has no measured position {when}.", party=name, when=when)
    )


def system_gaps(systems: Mapping[datetime, System]) -> Iterator[Problem]:
    starts = list(systems)
    lacking: dict[tuple[str, ...], set[datetime]] = defaultdict(set)
    for start, system in systems.items():
        if names := tuple(name for name in SYSTEM_FIGURES if name in system.missing):
            lacking[names if system.figures.keys() & set(SYSTEM_FIGURES) else ()].add(start)
        for name in sorted(system.missing - set(SYSTEM_FIGURES)):
            lacking[name,].add(start)
        for unit in sorted(system.unmetered):
            message = msg(
                "There is no metering for {unit} at {start}.", unit=unit, start=format_instant(start)
            )
            yield Problem(Code.MISSING_INPUT, message)
    for names, when in lacking.items():
        yield from _runs(starts, when, _wording(names))


def _wording(names: tuple[str, ...]) -> Callable[[Text], Text]:
    if not names:
        return lambda when: msg("There are no system figures {when}.", when=when)
    if names == ("day_ahead_price",):
        return lambda when: msg("There is no day-ahead price in lei {when}.", when=when)
    return lambda when: msg("The system figures lack {names} {when}.", names=list(names), when=when)


def _runs(
    starts: Sequence[datetime], lacking: Container[datetime], word: Callable[[Text], Text]
) -> Iterator[Problem]:
    for is_gap, run in groupby(starts, lacking.__contains__):
        if is_gap:
            first, *rest = map(format_instant, run)
            when = (
                msg("in the intervals in use from {first} to {last}", first=first, last=rest[-1])
                if rest
                else msg("at {start}", start=first)
            )
            yield Problem(Code.MISSING_INPUT, word(when))
