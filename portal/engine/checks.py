"""Runs all the checks of one occasion, such as a bid or an application, at once."""

from collections.abc import Iterable, Mapping
from typing import Any

from portal.core.errors import Refusal
from portal.engine.expressions import Evaluator
from portal.engine.matching import ABOVE, BELOW, EQUAL, Clause, matching_clauses
from portal.engine.rules import Rule


class Checklist:
    def __init__(self, checks: Iterable[Rule]) -> None:
        indexes: dict[tuple[Evaluator, Evaluator], int] = {}
        self._users: list[dict[str, None]] = []
        self._owners: list[Rule] = []
        clauses: list[Clause] = []
        for check in checks:
            for alternative in check.alternatives:
                tests = set()
                for comparison in alternative:
                    index = indexes.setdefault((comparison.left, comparison.right), len(indexes))
                    if index == len(self._users):
                        self._users.append({})
                    self._users[index][check.id] = None
                    tests.add((index, comparison.operator))
                clauses.append(tuple(sorted(tests)))
                self._owners.append(check)
        self._sides = list(indexes)
        self._clauses = tuple(clauses)

    def broken(self, scope: Mapping[str, Any]) -> list[Rule]:
        """The checks that refuse, in the order of their ids."""
        orders = tuple(self._order(index, scope) for index in range(len(self._sides)))
        fired = sorted(matching_clauses(self._clauses, orders))
        return list({self._owners[number].id: self._owners[number] for number in fired}.values())

    def _order(self, index: int, scope: Mapping[str, Any]) -> int:
        left, right = self._sides[index]
        try:
            first, second = left(scope), right(scope)
        except (Refusal, ArithmeticError):
            # A side that cannot be worked out is an error only if a check, read left to right, gets to it.
            # Evaluating the checks raises it then; otherwise any order gives the same answer.
            for check in self._users[index]:
                scope[check]
            return EQUAL
        return BELOW if first < second else ABOVE if first > second else EQUAL
