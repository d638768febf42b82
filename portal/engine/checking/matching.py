"""Matches facts against clauses on durable-rules. No other module touches the library.

The library is unforgiving: arithmetic in it can kill the process, its numbers are 64-bit, and
it is not thread-safe. So a fact holds only how the two sides of each comparison are ordered.
That is exact for any Decimal, and leaves so few distinct facts that answers are worth caching.
It never frees a host, so only the editions that govern use it. Plain Python matches for drafts, and for
everything on Python 3.13 or later, where the library does not import.
"""

import operator
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

# By version, not by trying the import, so that a broken installation is an error.
_USES_DURABLE_RULES = sys.version_info < (3, 13)

if _USES_DURABLE_RULES:
    from durable.engine import Host, MessageNotHandledException

    class _QuietHost(Host):  # type: ignore[misc]
        def _run(self) -> None:
            """Starts no timer threads: they would use the rulesets outside the lock."""


BELOW, EQUAL, ABOVE = -1, 0, 1
TESTS_PER_RULESET = 30
# One test of each clause is the marker that keeps it off the library's own state record.
TESTS_PER_CLAUSE = TESTS_PER_RULESET - 1
# What all hosts may hold together, however many editions come to govern. Past it, Python matches instead.
MOST_HOSTED_TESTS = 20_000

Test = tuple[int, str]
"""The index of a comparison, and the operator that must hold between its sides."""
Clause = tuple[Test, ...]

_OPERATORS: dict[str, Callable[[int, int], bool]] = {
    "$lt": operator.lt,
    "$lte": operator.le,
    "$gt": operator.gt,
    "$gte": operator.ge,
    "$eq": operator.eq,
    "$neq": operator.ne,
}
_MARKER = {"fact": 1}

_lock = threading.Lock()
_hosts: dict[tuple[Clause, ...], "_Matcher"] = {}


class _Matcher:
    def __init__(self, clauses: Sequence[Clause]) -> None:
        self._fired: set[int] = set()
        self._fields: dict[str, set[int]] = {}
        rulesets: dict[str, dict[str, object]] = {}
        room = 0
        for number, clause in enumerate(clauses):
            if len(clause) + 1 > room:
                name, room = f"ruleset{len(rulesets)}", TESTS_PER_RULESET
                rulesets[name], self._fields[name] = {}, set()
            room -= len(clause) + 1
            rulesets[name][f"clause{number}"] = self._rule(number, clause)
            self._fields[name].update(index for index, _ in clause)
        self._host = _QuietHost(rulesets)

    def _rule(self, number: int, clause: Clause) -> dict[str, object]:
        tests = [{f"c{index}": EQUAL} if op == "$eq" else {op: {f"c{index}": EQUAL}} for index, op in clause]
        return {"all": [{"m": {"$and": [_MARKER, *tests]}}], "run": lambda _: self._fired.add(number)}

    def match(self, orders: Sequence[int]) -> frozenset[int]:
        self._fired.clear()
        for ruleset, fields in self._fields.items():
            fact: dict[str, Any] = _MARKER | {f"c{index}": orders[index] for index in fields}
            # The library raises when a fact matches nothing, which here is the usual answer.
            with suppress(MessageNotHandledException):
                try:
                    self._host.assert_fact(ruleset, fact)
                finally:
                    self._host.retract_fact(ruleset, fact)
        return frozenset(self._fired)


@lru_cache(maxsize=8192)
def match_on_host(clauses: tuple[Clause, ...], orders: tuple[int, ...]) -> frozenset[int]:
    """The positions of the clauses whose tests all hold."""
    with _lock:
        if _USES_DURABLE_RULES and clauses not in _hosts and _has_room_for(clauses):
            _hosts[clauses] = _Matcher(clauses)
        if matcher := _hosts.get(clauses):
            return matcher.match(orders)
    return match_in_python(clauses, orders)


def _has_room_for(clauses: tuple[Clause, ...]) -> bool:
    return sum(len(clause) + 1 for each in (*_hosts, clauses) for clause in each) <= MOST_HOSTED_TESTS


def match_in_python(clauses: Sequence[Clause], orders: Sequence[int]) -> frozenset[int]:
    return frozenset(
        number
        for number, clause in enumerate(clauses)
        if all(_OPERATORS[op](orders[index], EQUAL) for index, op in clause)
    )
