"""Linear and mixed-integer programs on HiGHS, which no other module touches."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import fsum, inf

import highspy
import numpy as np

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


class NoResult(Exception):
    """The time is up, or the solver's answer does not stand."""


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._at = time.monotonic() + seconds

    def seconds_left(self) -> float:
        if (left := self._at - time.monotonic()) <= 0:
            raise NoResult
        return left


def value_of(terms: Terms, values: Values) -> float:
    return fsum(factor * values[column] for column, factor in terms.items())


@dataclass
class Program:
    deadline: Deadline
    bounds: list[tuple[float, float]] = field(default_factory=list)
    integers: list[int] = field(default_factory=list)
    rows: list[tuple[Terms, float, float]] = field(default_factory=list)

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
            if (solution := self._run(highs, objective)) is None:
                raise NoResult
            # Whatever has a shadow price stays where it is: that keeps the optimum, with no slack.
            _fix_columns(highs, _priced(solution.col_dual), np.array(solution.col_value))
            activities = solution.row_value
            for row in _priced(solution.row_dual):
                highs.changeRowBounds(row, activities[row], activities[row])
        return highs.getSolution().col_value

    def minimise(self, objective: Terms, keeping: Sequence[Terms], as_in: Values) -> Values | None:
        """The whole-number optimum among solutions as good in `keeping` as `as_in`; None if there is none."""
        kept = [(terms, -inf, value_of(terms, as_in) + NOISE) for terms in keeping if terms]
        highs = self._loaded([*self.rows, *kept])
        count = len(self.integers)
        highs.changeColsIntegrality(count, np.array(self.integers, np.int32), np.ones(count, np.uint8))
        solution = self._run(highs, objective)
        return None if solution is None else solution.col_value

    def _loaded(self, rows: Sequence[tuple[Terms, float, float]]) -> highspy.Highs:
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
        return highs

    def _run(self, highs: highspy.Highs, objective: Terms) -> highspy.HighsSolution | None:
        costs = np.zeros(len(self.bounds))
        costs[list(objective)] = list(objective.values())
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        highs.setOptionValue("time_limit", highs.getRunTime() + self.deadline.seconds_left())
        highs.run()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise NoResult
        return highs.getSolution()


def _priced(duals: Values) -> np.ndarray:
    return np.flatnonzero(np.abs(duals) > _DUAL_NOISE)


def _fix_columns(highs: highspy.Highs, columns: np.ndarray, values: np.ndarray) -> None:
    columns = columns.astype(np.int32)
    highs.changeColsBounds(len(columns), columns, values[columns], values[columns])
