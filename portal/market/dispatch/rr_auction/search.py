"""Finds the best volumes that the market allows or, where the budget ends first, the best so far.

A pass lets the solver branch only so far, and tightens the model until the market allows its answer. If it
never had to stop the solver, that is the optimum. Otherwise the search improves its best solution one region
at a time, which is quick but proves nothing, and then tries a deeper pass.
"""

from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.market.dispatch.rr_auction.book import Book
from portal.market.dispatch.rr_auction.budget import Budget, OutOfWork
from portal.market.dispatch.rr_auction.case import Node
from portal.market.dispatch.rr_auction.focus import Focus, Levels
from portal.market.dispatch.rr_auction.model import Aims, Model
from portal.market.dispatch.rr_auction.solver import NOISE, Answer, Effort, NoResult, Terms, Values, value_of

_FIRST_NODES = 1000
_REGION_NODES = 200
_DEEPENING = 4
# Of the work that a search can spare. The first pass may end with no solution, so it must leave enough.
_FIRST_SHARE = 0.3


class Found(NamedTuple):
    levels: Levels
    gap: float = 0
    """The most that other levels, as good in every duty, could save. In EUR for a whole hour."""


class _Candidate(NamedTuple):
    levels: Levels
    duties: Sequence[float]
    cost: float
    ties: Sequence[float]

    @property
    def score(self) -> list[float]:
        return [*self.duties, self.cost, *self.ties]


class _Floor(NamedTuple):
    """No levels that do these duties cost less."""

    duties: Sequence[float]
    cost: float


def best_levels(book: Book, aims: Aims, budget: Budget) -> Found:
    if not book.orders:
        return Found(dict.fromkeys(book.lines, 0))
    # Steering weighs each bid by what it had before, so no two are alike.
    focus = Focus(book, priced=aims.priced, merging=not aims.steering)
    model = Model(book, focus, aims, budget)
    levels = model.levels(model.program.minimise_in_turn(_objectives(model)))
    if not focus.sharpen_for(levels):
        return Found(levels)
    focus.narrow_to(levels)
    return _Search(book, focus, aims, budget).run()


class _Search:
    def __init__(self, book: Book, focus: Focus, aims: Aims, budget: Budget) -> None:
        self._book, self._focus, self._aims, self._budget = book, focus, aims, budget
        self._best: _Candidate | None = None
        self._floors: list[_Floor] = []
        self._has_swept = False
        self._swept_from: _Candidate | None = None

    def run(self) -> Found:
        nodes = _FIRST_NODES
        with suppress(OutOfWork, NoResult):
            while (optimum := self._pass(nodes)) is None:
                self._sweep()
                nodes *= _DEEPENING
            return Found(optimum)
        if (best := self._best) is None:
            raise NoResult
        self._budget.fell_short = True
        floors = [
            floor.cost
            for floor in self._floors
            if all(own <= kept + NOISE for own, kept in zip(best.duties, floor.duties, strict=True))
        ]
        every_gain = float(sum(min(order.cost, ZERO) * order.mw for order in self._book.orders))
        return Found(best.levels, max(best.cost - max([every_gain, *floors]), 0))

    def _sweep(self) -> None:
        """Through every region, until that finds nothing better."""
        while not self._has_swept or self._swept_from is not self._best:
            self._swept_from = self._best
            for region in _regions(self._book):
                with suppress(NoResult):
                    self._pass(_REGION_NODES, region)
            self._has_swept = True

    def _pass(
        self, nodes: int, region: Set[Node] | None = None, around: Levels | None = None
    ) -> Levels | None:
        """The optimum, if that many nodes were enough to prove it.

        Outside a region, everything stays as in `around`, or else as in the best so far.
        """
        is_first = not (region or self._has_swept)
        spare = self._budget.spare
        while not is_first or self._budget.spare >= spare * (1 - _FIRST_SHARE):
            model = Model(self._book, self._focus, self._aims, self._budget)
            known = self._best.levels if self._best else self._aims.untouched
            if region:
                model.hold(around or known, outside=region)
            start = None if is_first else model.values_of(known)
            # Before the first sweep ends, the best so far may leave whole regions unserved.
            effort = Effort(nodes, start, optional=self._has_swept and self._best is not None)
            solving, levels = _Solving(model, effort, [] if region else self._floors), None
            for values in solving.optima(with_ties=not region):
                if is_first and not solving.is_proven:
                    # Tightening the model around a poor answer would only make it larger.
                    return None
                levels = model.levels(values)
                if faulty := self._focus.sharpen_for(levels):
                    if not (region or is_first):
                        self._mend(levels, faulty)
                    break
                self._consider(model, values, levels)
            else:
                return levels if solving.is_proven else None
        return None

    def _mend(self, levels: Levels, quarters: Set[int]) -> None:
        """An answer that the market refuses in some quarters may be the best yet in the others."""
        nodes = self._book.nodes
        if len(region := {node for node in nodes if node.quarter in quarters}) < len(nodes):
            with suppress(NoResult):
                self._pass(_REGION_NODES, region, levels)

    def _consider(self, model: Model, values: Values, levels: Levels) -> None:
        cost = value_of(model.cost, values) - model.overstated_cost
        found = _Candidate(levels, _values(model.duties, values), cost, _values(model.tie_breaks, values))
        if self._best is None or _is_better(found.score, self._best.score):
            self._best = found


class _Solving:
    """Of one model, objective after objective."""

    def __init__(self, model: Model, effort: Effort, floors: list[_Floor]) -> None:
        self._model, self._effort, self._floors = model, effort, floors
        self.is_proven = True

    def optima(self, *, with_ties: bool) -> Iterator[Values]:
        """The best in welfare and, if that is proven, each better one that a tie-break finds."""
        model = self._model
        program, objectives = model.program, _objectives(model)
        best = program.minimise_in_turn(objectives)
        if not program.integers:
            yield best
            return
        # Whole numbers seldom keep a duty from being done as well as it is without them.
        if not (found := self._cheapest(best) or self._cheapest_after_duties()):
            return
        # A second, linear pass clears away what the solver's tolerances let through.
        best = program.minimise_in_turn(objectives, found)
        yield best
        if not (with_ties and self.is_proven):
            return
        self._effort = Effort(optional=True)
        kept = [*model.duties, model.cost]
        for tie_break in filter(None, model.tie_breaks):
            rival = self._minimise(tie_break, kept, best).values
            kept.append(tie_break)
            if rival and value_of(tie_break, rival) < value_of(tie_break, best) - NOISE:
                rival = program.minimise_in_turn(objectives, rival)
                if _is_better(_values(kept, rival), _values(kept, best)):
                    best = rival
                    yield best

    def _cheapest(self, as_in: Values) -> Values | None:
        model = self._model
        answer = self._minimise(model.cost, model.duties, as_in)
        self._floors.append(_Floor(_values(model.duties, as_in), answer.floor - model.overstated_cost))
        return answer.values

    def _cheapest_after_duties(self) -> Values | None:
        kept: list[Terms] = []
        best: Values = []
        for duty in filter(None, self._model.duties):
            if not (found := self._minimise(duty, kept, best).values):
                break
            kept.append(duty)
            best = self._model.program.minimise_in_turn(kept, found)
        else:
            if best and (found := self._cheapest(best) or (None if self.is_proven else best)):
                return found
        if self.is_proven:
            raise NoResult
        return None

    def _minimise(self, objective: Terms, keeping: Sequence[Terms], as_in: Values) -> Answer:
        answer = self._model.program.minimise(objective, keeping, as_in, self._effort)
        self.is_proven &= answer.is_proven
        return answer


def _regions(book: Book) -> list[frozenset[Node]]:
    """Each quarter and then, for the groups that span quarters, each two zones that a border joins."""
    nodes = book.nodes
    pairs = {tuple(sorted((line.source.zone, line.target.zone))) for line in book.lines}
    regions = [
        *(
            {node for node in nodes if node.quarter == each}
            for each in sorted({node.quarter for node in nodes})
        ),
        *({node for node in nodes if node.zone in pair} for pair in sorted(pairs)),
    ]
    # In a book too small to divide, the whole is the only region.
    return [frozenset(each) for each in regions if len(each) < len(nodes)] or [frozenset(nodes)]


def _objectives(model: Model) -> list[Terms]:
    return [*model.duties, model.cost, *model.tie_breaks, model.precedence]


def _values(objectives: Sequence[Terms], values: Values) -> list[float]:
    return [value_of(objective, values) for objective in objectives]


def _is_better(one: Sequence[float], other: Sequence[float]) -> bool:
    return next(
        (own < rival for own, rival in zip(one, other, strict=True) if abs(own - rival) > NOISE), False
    )
