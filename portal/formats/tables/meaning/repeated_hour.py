"""On the day that the clocks go back, the order of the rows can tell which 03:15 is which."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import datetime
from itertools import groupby, pairwise

from portal.core.intervals import HOUR
from portal.formats.tables.meaning.periods import Meaning


def tells_seasons_apart(meanings: Sequence[Meaning]) -> bool:
    """Whether EET means winter time here. Many call the zone that all year round."""
    named = [(each, each.named) for each in meanings if each.named and each.named.summer is not None]
    if any(
        not zone.summer and len(each.choices) == 1 and zone.is_summer(each.start + each.lag)
        for each, zone in named
    ):
        return False
    return any(zone.summer or each.is_named_in_cell for each, zone in named)


def passes(
    choices: Sequence[Sequence[datetime]], series: Sequence[Hashable], *, repeats: bool
) -> Iterator[tuple[int, int]]:
    """The index of each row that the order settles, and the index among its `choices`.

    Rows of one series must go through the hour, turn back once and go through it again. Where a series
    `repeats`, that might be a second list for the same hour, so a row beside them must show time going on.
    """
    hours = {each[0].replace(minute=0) for each in choices if len(each) > 1}
    hours |= {hour + HOUR for hour in hours}
    indexes = defaultdict(list)
    for index, key in enumerate(series):
        indexes[key].append(index)
    for own in indexes.values():
        runs = [
            list(run) for _, run in groupby(own, lambda index: choices[index][0].replace(minute=0) in hours)
        ]
        for place, run in enumerate(runs):
            early = next((choices[index][0] for index in run if len(choices[index]) > 1), None)
            if early is None:
                continue
            before = [choices[each[-1]][0] for each in runs[:place][-1:]]
            after = [choices[each[0]][0] for each in runs[place + 1 :][:1]]
            before, after = (
                [each for each in side if abs(each - early) <= 2 * HOUR] for side in (before, after)
            )
            if repeats and not (before or after):
                continue
            is_falling = any(each > early for each in before) or any(each < early for each in after)
            ordered = run[::-1] if is_falling else run
            turn = _turn(
                [choices[index][0].minute for index in ordered],
                is_hourly=_is_hourly(early, before + after, repeats=repeats),
            )
            if turn is None:
                continue
            picks = {index: -1 if at >= turn else 0 for at, index in enumerate(ordered)}
            # Some of the rows may have said for themselves which they are.
            if all(
                first <= second for first, second in pairwise(choices[at][pick] for at, pick in picks.items())
            ):
                yield from picks.items()


def _turn(minutes: Sequence[int], *, is_hourly: bool) -> int | None:
    """Where the second pass begins. Two rows that are merely out of order repeat no time."""
    if is_hourly and list(minutes) == [0, 0]:
        return 1
    turns = [at for at, (first, second) in enumerate(pairwise(minutes), 1) if second < first]
    return turns[0] if len(turns) == 1 and set(minutes[: turns[0]]) & set(minutes[turns[0] :]) else None


def _is_hourly(early: datetime, beside: Sequence[datetime], *, repeats: bool) -> bool:
    return len(beside) > repeats and set(beside) <= {early - HOUR, early + 2 * HOUR}
