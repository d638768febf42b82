"""Linear and mixed-integer programs on HiGHS, which no other module touches."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum, inf
from typing import NamedTuple

import highspy
import numpy as np

from portal.market.dispatch.rr_auction.budget import Budget, Stalled

Terms = Mapping[int, float]
Values = Sequence[float]

NOISE = 1e-6
"""Two results of the solver that differ by less are the same."""

_DUAL_NOISE = 1e-7
_OPTIONS: Mapping[str, bool | int | float | str] = {
    "output_flag": False,
    # One thread and no gap: the same program always gives the same answer, and it is the best one.
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
    # These programs are small, and branching settles them sooner than the solver's preparations do.
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_SEARCHES_NEARBY = ("mip_heuristic_run_rens", "mip_heuristic_run_rins")


# Work is steps times the program's size. A step is a simplex iteration, and these are worth several.
_STEPS_OF_A_NODE = 4
_STEPS_OF_A_START = 60
_LEAST_SIZE = 150
# With its iterations, which are known only afterwards.
_LIKELY_STEPS_OF_A_NODE = 16

_Status = highspy.HighsModelStatus


class NoResult(Exception):
    """No solution was found, or the solver's answer does not stand."""


class Effort(NamedTuple):
    most_nodes: int | None = None
    start: Terms | None = None
    """Some columns of a known solution."""
    optional: bool = False
    """Whether the search has a solution to fall back on."""


_UNSPARING = Effort()


class Answer(NamedTuple):
    values: Values | None
    """The best solution found, if any."""
    floor: float
    """No solution is below it."""
    is_proven: bool
    """Whether there is no better solution."""


def value_of(terms: Terms, values: Values) -> float:
    return fsum(factor * values[column] for column, factor in terms.items())


@dataclass
class Program:
    budget: Budget
    bounds: list[tuple[float, float]] = field(default_factory=list)
    integers: list[int] = field(default_factory=list)
    rows: list[tuple[Terms, float, float]] = field(default_factory=list)
    free_share: float = 1
    """How much of it is left once the solver has dropped what is fixed."""

    def column(self, low: float, high: float, *, integer: bool = False) -> int:
        if integer:
            self.integers.append(len(self.bounds))
        self.bounds.append((low, high))
        return len(self.bounds) - 1

    def switch(self) -> int:
        return self.column(0, 1, integer=True)

    def row(self, terms: Terms, *, low: float = -inf, high: float = inf) -> None:
        self.rows.append((terms, low, high))

    def minimise_in_turn(self, objectives: Sequence[Terms], integers_as_in: Values | None = None) -> Values:
        """Each objective among the optima of those before it. Integers are fixed, or else relaxed."""
        highs = self._loaded(self.rows)
        highs.setOptionValue("presolve", "off")
        if integers_as_in is not None:
            _fix_columns(highs, np.array(self.integers), np.round(integers_as_in))
        for objective in filter(None, objectives):
            if self._run(highs, objective) != _Status.kOptimal:
                raise NoResult
            solution = highs.getSolution()
            # Whatever has a shadow price stays where it is: that keeps the optimum, with no slack.
            _fix_columns(highs, _priced(solution.col_dual), np.array(solution.col_value))
            activities = solution.row_value
            for row in _priced(solution.row_dual):
                highs.changeRowBounds(row, activities[row], activities[row])
        return highs.getSolution().col_value

    def minimise(
        self,
        objective: Terms,
        keeping: Sequence[Terms] = (),
        as_in: Values = (),
        effort: Effort = _UNSPARING,
    ) -> Answer:
        """In whole numbers, among solutions as good in `keeping` as `as_in`."""
        kept = [(terms, -inf, value_of(terms, as_in) + NOISE) for terms in keeping if terms]
        highs = self._loaded([*self.rows, *kept], whole=True)
        affordable = 1 + self.budget.left(optional=effort.optional) // (_LIKELY_STEPS_OF_A_NODE * self._size)
        highs.setOptionValue("mip_max_nodes", min(affordable, effort.most_nodes or highspy.kHighsIInf))
        for name in _SEARCHES_NEARBY if effort.start else ():
            highs.setOptionValue(name, True)
        status = self._run(highs, objective, self._completed(effort.start) if effort.start else None)
        if status == _Status.kInfeasible:
            return Answer(None, -inf, is_proven=True)
        if status not in (_Status.kOptimal, _Status.kSolutionLimit):
            raise NoResult
        solution = highs.getSolution()
        values = solution.col_value if solution.value_valid else None
        return Answer(values, highs.getInfo().mip_dual_bound, status == _Status.kOptimal)

    def _completed(self, some: Terms) -> Values | None:
        highs = self._loaded(self.rows, whole=True)
        highs.setOptionValue("mip_max_nodes", len(self.integers))
        values = np.zeros(len(self.bounds))
        values[list(some)] = list(some.values())
        _fix_columns(highs, np.array(list(some)), values)
        return highs.getSolution().col_value if self._run(highs, {}) == _Status.kOptimal else None

    def _loaded(self, rows: Sequence[tuple[Terms, float, float]], *, whole: bool = False) -> highspy.Highs:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        lows, tops = np.array(self.bounds, float).T.copy()
        highs.addVars(len(self.bounds), lows, tops)
        starts = np.cumsum([0, *(len(terms) for terms, _, _ in rows)], dtype=np.int32)
        highs.addRows(
            len(rows),
            np.array([low for _, low, _ in rows], float),
            np.array([high for _, _, high in rows], float),
            starts[-1],
            starts[:-1],
            np.array([column for terms, _, _ in rows for column in terms], np.int32),
            np.array([factor for terms, _, _ in rows for factor in terms.values()], float),
        )
        if whole:
            count = len(self.integers)
            highs.changeColsIntegrality(count, np.array(self.integers, np.int32), np.ones(count, np.uint8))
        return highs

    def _run(self, highs: highspy.Highs, objective: Terms, start: Values | None = None) -> _Status:
        self.budget.left()
        costs = np.zeros(len(self.bounds))
        costs[list(objective)] = list(objective.values())
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        if start:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), np.array(start))
        highs.setOptionValue("time_limit", highs.getRunTime() + self.budget.patience_seconds())
        highs.run()
        if (status := highs.getModelStatus()) == _Status.kTimeLimit:
            raise Stalled
        done = highs.getInfo()
        steps = max(done.simplex_iteration_count, 0) + _STEPS_OF_A_NODE * max(done.mip_node_count, 0)
        self.budget.spend(_STEPS_OF_A_START * (_LEAST_SIZE + len(self.rows)) + steps * self._size)
        return status

    @property
    def _size(self) -> int:
        return _LEAST_SIZE + int(self.free_share * len(self.rows))


def _priced(duals: Values) -> np.ndarray:
    return np.flatnonzero(np.abs(duals) > _DUAL_NOISE)


def _fix_columns(highs: highspy.Highs, columns: np.ndarray, values: np.ndarray) -> None:
    columns = columns.astype(np.int32)
    highs.changeColsBounds(len(columns), columns, values[columns], values[columns])
