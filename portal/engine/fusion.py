"""Compiles several rules, with all that they rest on, into one function, for running on many cases.

The function works out every rule in turn, needed or not. Rules have no side effects, so when it gets
through, its results are those of a `Scope`. When anything stops it, a `Scope` takes the case over: that
may not need the rule that failed, and otherwise words the refusal.
"""

import ast
from collections.abc import Callable, Mapping
from typing import Any, NoReturn, cast

from portal.core.errors import Refusal
from portal.engine.editions import Edition, Scope
from portal.engine.expressions import Translator
from portal.engine.provisions import rounded
from portal.engine.rules import Rule
from portal.engine.values import Value

Fused = Callable[[Mapping[str, Value]], tuple[Any, ...]]

# Cases nest in the code, and Python's compiler has only so much depth.
_MOST_CASES = 50
_FUNCTION = """
def fused(scope):
    try:
        {steps}
    except {failures}:
        return {one_by_one}(scope)
    return ({results},)
"""


def fuse(edition: Edition, *rules: str) -> Fused:
    """A function from the inputs of a case to the results of `rules`, in their order."""
    if rules not in edition.fused:
        edition.fused[rules] = _compiled(edition, rules)
    return cast(Fused, edition.fused[rules])


def _compiled(edition: Edition, rules: tuple[str, ...]) -> Fused:
    def one_by_one(inputs: Mapping[str, Value]) -> tuple[Any, ...]:
        scope = Scope(edition, inputs)
        return tuple(scope[rule] for rule in rules)

    if not all(rule in edition.rules for rule in rules):
        return one_by_one
    writer = _Writer(edition)
    results = ", ".join(map(writer.variable, rules))
    source = _FUNCTION.format(
        steps="; ".join(writer.steps),
        failures=writer.constant((LookupError, ArithmeticError, ValueError, Refusal)),
        one_by_one=writer.constant(one_by_one),
        results=results,
    )
    exec(compile(source, "<rules>", "exec"), writer.namespace)
    return cast(Fused, writer.namespace["fused"])


class _Writer(Translator):
    """Writes one assignment for each rule. No name from a draft becomes a name in the code."""

    def __init__(self, edition: Edition) -> None:
        super().__init__()
        self.steps: list[str] = []
        self._edition = edition
        self._variables: dict[str, str] = {}

    def variable(self, name: str) -> str:
        if name not in self._variables:
            rule = self._edition.rules[name]
            for used in rule.uses:
                if used in self._edition.rules:
                    self.variable(used)
            self._variables[name] = f"rule_{len(self._variables)}"
            self.steps.append(f"{self._variables[name]} = {self._code(rule)}")
        return self._variables[name]

    def constant(self, value: object) -> str:
        return self.bind(value).id

    def look_up(self, name: str) -> ast.expr:
        return ast.Name(self._variables[name]) if name in self._variables else super().look_up(name)

    def _code(self, rule: Rule) -> str:
        provision, branches = rule.stated.provision, rule.body.branches
        if not (provision.formula or provision.cases) or len(branches) > _MOST_CASES:
            uses = ", ".join(f"{used!r}: {ast.unparse(self.look_up(used))}" for used in rule.uses)
            return f"{self.constant(rule.evaluate)}({{{uses}}})"
        code = f"{self.constant(_no_case)}()"
        for branch in reversed(branches):
            result = self._expression(branch.text)
            code = (
                f"{result} if {self._expression(branch.condition)} else {code}"
                if branch.condition
                else result
            )
        step = rule.body.step
        return f"{self.constant(rounded)}({code}, {self.constant(step)})" if step else code

    def _expression(self, source: str) -> str:
        return f"({ast.unparse(self.translate(source))})"


def _no_case() -> NoReturn:
    raise LookupError
