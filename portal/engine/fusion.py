"""Compiles several rules, with all that they rest on, into one function, for running on many cases.

The function works out every rule in turn, needed or not. Rules have no side effects, so when it gets
through, its results are those of a `Scope`. When anything stops it, a `Scope` takes the case over: that
may not need the rule that failed, and otherwise words the refusal.
"""

import ast
from collections.abc import Callable, Mapping
from typing import Any

from portal.engine.editions import Edition, Scope, per_edition
from portal.engine.linking import FAILURES, Writer
from portal.engine.rules import Rule
from portal.engine.values import Value

Fused = Callable[[Mapping[str, Value]], tuple[Any, ...]]


@per_edition
def fuse(edition: Edition, *rules: str, given: tuple[str, ...] = ()) -> Fused:
    """A function from the inputs of a case to the results of `rules`, in their order.

    `given` are rules whose results every case has among its inputs.
    """

    def one_by_one(inputs: Mapping[str, Value]) -> tuple[Any, ...]:
        scope = Scope(edition, inputs)
        return tuple(scope[rule] for rule in rules)

    if not all(rule in edition.rules and rule not in given for rule in rules):
        return one_by_one
    writer = _FusionWriter({name: rule for name, rule in edition.rules.items() if name not in given})
    results = ", ".join(map(writer.variable, rules))
    return writer.function(
        f"try: {'; '.join(writer.steps)}",
        f"except {writer.constant(FAILURES)}: return {writer.constant(one_by_one)}(scope)",
        f"return ({results},)",
    )


class _FusionWriter(Writer):
    """Writes one assignment for each rule."""

    def __init__(self, rules: Mapping[str, Rule]) -> None:
        super().__init__(rules)
        self.steps: list[str] = []
        self._variables: dict[str, str] = {}

    def variable(self, name: str) -> str:
        if name not in self._variables:
            rule = self.rules[name]
            for used in rule.uses:
                if used in self.rules:
                    self.variable(used)
            self._variables[name] = f"rule_{len(self._variables)}"
            self.steps.append(f"{self._variables[name]} = {self.code(rule)}")
        return self._variables[name]

    def look_up(self, name: str) -> ast.expr:
        return ast.Name(self._variables[name]) if name in self._variables else super().look_up(name)
