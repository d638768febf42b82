"""Runs an occasion's checks on many cases at once.

A day's bids differ in few of their facts. Checks that read the same facts are run together, once for
each distinct combination of those facts, and not once for each bid.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from portal.core.errors import Problem, Refusal
from portal.engine.checking.checks import Checklist
from portal.engine.editions import Edition, Scope, per_edition
from portal.engine.rules import Rule
from portal.engine.values import Value

Column = Sequence[Value | None]


def violations_by_case(
    edition: Edition, occasion: str, common: Mapping[str, Value | None], columns: Mapping[str, Column]
) -> dict[int, list[Problem]]:
    """For each case that breaks a check, by its position in the columns. None is a fact that is not given."""
    count = len(next(iter(columns.values())))
    shared = edition.scope(common).facts
    found: dict[int, list[Problem]] = defaultdict(list)
    for names, checklist in _checklists(edition, occasion, tuple(columns)):
        cases = list(zip(*(columns[name] for name in names), strict=True)) if names else [()] * count
        broken = {}
        for case in set(cases):
            own = {name: value for name, value in zip(names, case, strict=True) if value is not None}
            scope = Scope(edition, {**shared, **own})
            if problems := _violations(scope, checklist):
                broken[case] = problems
        for index, case in enumerate(cases if broken else ()):
            if case in broken:
                found[index] += broken[case]
    return {index: sorted(problems, key=lambda each: each.code) for index, problems in found.items()}


def _violations(scope: Scope, checklist: Checklist) -> Sequence[Problem]:
    try:
        return [scope.violation(check) for check in checklist.broken(scope)]
    except Refusal as refused:
        return refused.problems


@per_edition
def _checklists(
    edition: Edition, occasion: str, varying: tuple[str, ...]
) -> list[tuple[tuple[str, ...], Checklist]]:
    by_facts: dict[tuple[str, ...], list[Rule]] = defaultdict(list)
    for check in edition.checks(occasion):
        reached = edition.reached_from(check.id, stopping_at=varying)
        by_facts[tuple(name for name in varying if name in reached)].append(check)
    return [(names, Checklist(checks, edition.linker)) for names, checks in by_facts.items()]
