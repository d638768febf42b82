"""Runs all the checks of one occasion, such as a bid or an application, at once."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from portal.engine.checking.matching import EQUAL, Clause, match_in_python, match_on_host
from portal.engine.linking import FAILURES, Linker
from portal.engine.rules import Rule

if TYPE_CHECKING:
    from portal.engine.editions import Scope


class Checklist:
    def __init__(self, checks: Iterable[Rule], linker: Linker) -> None:
        indexes: dict[tuple[str, str], int] = {}
        self._users: list[dict[str, None]] = []
        self._checks = list(checks)
        self._owners: list[str] = []
        clauses: list[Clause] = []
        for check in self._checks:
            for alternative in check.body.alternatives:
                tests = set()
                for comparison in alternative:
                    index = indexes.setdefault((comparison.left, comparison.right), len(indexes))
                    if index == len(self._users):
                        self._users.append({})
                    self._users[index][check.id] = None
                    tests.add((index, comparison.operator))
                clauses.append(tuple(sorted(tests)))
                self._owners.append(check.id)
        self._comparisons = [linker.comparison(left, right) for left, right in indexes]
        self._clauses = tuple(clauses)

    def broken(self, scope: "Scope") -> list[Rule]:
        """The checks that refuse, in the order of their ids."""
        known: dict[str, Any] = {**scope.facts}
        orders, doubted = [], dict[str, None]()
        for compare, users in zip(self._comparisons, self._users, strict=True):
            try:
                orders.append(compare(known))
            except FAILURES:
                orders.append(EQUAL)
                doubted |= users
        match = match_on_host if scope.edition.governs else match_in_python
        fired = {self._owners[number] for number in match(self._clauses, tuple(orders))}
        # A side that cannot be worked out is an error only if its check, read left to right, gets to it.
        refusing = fired.difference(doubted).union(check for check in doubted if scope[check])
        return [check for check in self._checks if check.id in refusing] if refusing else []
