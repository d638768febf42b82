"""The periods of an ENTSO-E time series, and the interval that each of their points stands for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import Text, msg
from portal.formats.tables.grids import MOST_ROWS
from portal.formats.xml_documents import Node, code, duration, instant, number

# Under A03 a point lasts until the next one. Under A01, the default, it covers its own position only.
_POINTS_LAST = {"A01": False, "A03": True}


@dataclass(frozen=True)
class Block:
    """Consecutive intervals of a period, and the point that covers them, if any does."""

    start: datetime
    step: timedelta
    count: int
    point: Node | None

    def intervals(self) -> Iterator[tuple[datetime, datetime]]:
        return pairwise(self.start + index * self.step for index in range(self.count + 1))

    def absence(self) -> Text:
        end = self.start + self.count * self.step
        return msg("No value is given from {start} to {end}.", start=self.start, end=end)


@dataclass(frozen=True)
class Period:
    node: Node
    start: datetime
    step: timedelta
    count: int
    points_last: bool

    @property
    def end(self) -> datetime:
        return self.start + self.count * self.step

    def blocks(self, points: Iterable[Node]) -> Iterator[Block]:
        """The whole period, in order. Nothing carries over from another period."""
        placed = self._by_position(points)
        for position, following in pairwise([*sorted({1, *placed}), self.count + 1]):
            start, point = self.start + (position - 1) * self.step, placed.get(position)
            covered = following - position if self.points_last or point is None else 1
            yield Block(start, self.step, covered, point)
            if left := following - position - covered:
                yield Block(start + self.step, self.step, left, None)

    def _by_position(self, points: Iterable[Node]) -> dict[int, Node]:
        placed: dict[int, Node] = {}
        for point in points:
            if (position := point.get("position", number)) is None:
                continue
            if position != int(position) or not 1 <= position <= self.count:
                cause = msg(
                    "The position must be a whole number from 1 to {last}, not {value}.",
                    last=self.count,
                    value=position,
                )
                point.complain(cause)
            elif (first := placed.setdefault(int(position), point)) is not point:
                point.complain(msg("Line {line} already gives this.", line=first.line), Code.DUPLICATE)
        return placed


def periods_of(series: Node) -> list[Period]:
    points_last = bool(series.get("curveType", code(_POINTS_LAST), required=False))
    periods = (_period(node, points_last) for node in series.all("Period", required=True))
    return [period for period in periods if period]


def limit_intervals(name: str, roots: Sequence[Node]) -> None:
    """Before any are filled in: one A03 point can stand for centuries."""
    periods = (_period(node, False) for root in roots for node in root.descendants("Period"))
    if sum(period.count for period in periods if period) > MOST_ROWS:
        cause = msg("The file covers more than {limit} intervals.", limit=MOST_ROWS)
        raise Refusal(Problem(Code.TOO_LARGE, cause).at(name))


def _period(node: Node, points_last: bool) -> Period | None:
    node.allow_only({"timeInterval", "resolution", "Point"})
    step, interval = node.get("resolution", duration), node.one("timeInterval")
    start, end = (interval.get(name, instant) if interval else None for name in ("start", "end"))
    if not (step and start and end):
        return None
    if end <= start:
        node.complain(msg("The end must be after the start."))
    elif (end - start) % step:
        node.complain(msg("The period's length is not a multiple of its resolution."))
    else:
        return Period(node, start, step, (end - start) // step, points_last)
    return None
