"""Compiles the rules of one edition into functions that call each other, over a plain dictionary of facts.

They are quick because they explain nothing: whatever stops one raises one of `FAILURES`, and the caller hands
the case to a `Working`, which words the refusal.
"""

import ast
from collections.abc import Callable, Mapping
from itertools import count
from operator import itemgetter
from typing import Any, NoReturn, cast

from portal.core.errors import Refusal
from portal.engine.definitions import RuleKind
from portal.engine.expressions import Evaluator, Translator
from portal.engine.provisions import rounded
from portal.engine.rules import Rule
from portal.engine.values import Kind, bounded

# An AttributeError comes of a fact that is an `int`, which a `Working` can take.
FAILURES = (LookupError, ArithmeticError, ValueError, AttributeError, Refusal)

Step = Callable[[dict[str, Any]], Any]
"""Adds to the dictionary the results of the rules that it needs on its way."""

# Cases nest in the code, and Python's compiler has only so much depth.
_MOST_CASES = 50


class Linker:
    """Compiles a rule when it is first needed."""

    def __init__(self, rules: Mapping[str, Rule]) -> None:
        self.rules = rules
        self._steps: dict[str, Step] = {}

    def reader(self, name: str) -> Evaluator:
        """Gives a fact, or else the result of the rule of that name, and leaves the facts as they are."""
        if name not in self.rules:
            return itemgetter(name)
        rule, writer = self.rules[name], _LinkWriter(self)
        scratch = "scope = {**scope}" if writer.works_out_others(rule) else "pass"
        return writer.function(
            f"if {name!r} in scope: return scope[{name!r}]", scratch, f"return {writer.code(rule)}"
        )

    def step(self, name: str) -> Step:
        if name not in self._steps:
            writer = _LinkWriter(self)
            code = writer.code(self.rules[name])
            self._steps[name] = writer.function(f"scope[{name!r}] = result = {code}", "return result")
        return self._steps[name]

    def comparison(self, left: str, right: str) -> Step:
        """Gives -1, 0 or 1 as the first expression is below, equal to or above the second."""
        writer = _LinkWriter(self)
        return writer.function(
            f"left, right = {writer.expression(left)}, {writer.expression(right)}",
            "return -1 if left < right else 1 if left > right else 0",
        )


class Writer(Translator):
    """Writes rules as Python. No name from a draft becomes a name in the code."""

    def __init__(self, rules: Mapping[str, Rule]) -> None:
        super().__init__()
        self.rules = rules
        self._spares = (f"spare_{number}" for number in count())

    def function(self, *lines: str) -> Callable[[Any], Any]:
        exec(compile("\n ".join(["def run(scope):", *lines]), "<rules>", "exec"), self.namespace)
        # Left among its own globals, it would outlive its edition until the next search for cycles.
        return cast(Callable[[Any], Any], self.namespace.pop("run"))

    def constant(self, value: object) -> str:
        return self.bind(value).id

    def expression(self, source: str) -> str:
        return f"({ast.unparse(self.translate(source))})"

    def works_out_others(self, rule: Rule) -> bool:
        return any(used in self.rules and not _is_constant(self.rules[used]) for used in rule.uses)

    def code(self, rule: Rule) -> str:
        if _is_constant(rule):
            return self.constant(rule.evaluate({}))
        if rule.kind in (RuleKind.FORMULA, RuleKind.CHECK) and len(rule.body.branches) <= _MOST_CASES:
            code = self._cases(rule)
        else:
            uses = ", ".join(f"{used!r}: {ast.unparse(self.look_up(used))}" for used in rule.uses)
            code = f"{self.constant(rule.evaluate)}({{{uses}}})"
        return f"{self.constant(bounded)}({code})" if self._may_leave_bounds(rule) else code

    def visit_Call(self, node: ast.Call) -> ast.expr:  # noqa: N802
        """Spells out the commonest functions, whose calls take longer than their work."""
        first, second = next(self._spares), next(self._spares)
        match cast(ast.Name, node.func).id, node.args:
            case "abs", [ast.BinOp()]:
                form = f"-{first} if ({first} := {{}}).is_signed() else {first}"
            case "min" | "max" as name, [_, _]:
                beaten = "<" if name == "max" else ">"
                form = f"{second} if ({first} := {{}}) {beaten} ({second} := {{}}) else {first}"
            case _:
                return super().visit_Call(node)
        return _verbatim(form.format(*(ast.unparse(self.visit(each)) for each in node.args)))

    def _cases(self, rule: Rule) -> str:
        code = f"{self.constant(_no_case)}()"
        for branch in reversed(rule.body.branches):
            result = self.expression(branch.text)
            code = (
                f"{result} if {self.expression(branch.condition)} else {code}" if branch.condition else result
            )
        step = rule.body.step
        return f"{self.constant(rounded)}({code}, {self.constant(step)})" if step else code

    def _may_leave_bounds(self, rule: Rule) -> bool:
        """A written number has under 60 digits on either side, so one product or quotient of them cannot."""
        scalings = max(branch.text.count("*") + branch.text.count("/") for branch in rule.body.branches)
        return rule.body.type.kind is Kind.NUMBER and (scalings > 1 or self.works_out_others(rule))


class _LinkWriter(Writer):
    def __init__(self, linker: Linker) -> None:
        super().__init__(linker.rules)
        self._linker = linker

    def look_up(self, name: str) -> ast.expr:
        if name not in self.rules:
            return super().look_up(name)
        rule = self.rules[name]
        worked = self.code(rule) if _is_constant(rule) else f"{self.constant(self._linker.step(name))}(scope)"
        return _verbatim(f"scope[{name!r}] if {name!r} in scope else {worked}")


def _is_constant(rule: Rule) -> bool:
    return rule.kind in (RuleKind.VALUE, RuleKind.METHOD) and not rule.uses and not rule.body.step


def _verbatim(code: str) -> ast.expr:
    """A node that `ast.unparse` writes as this code."""
    return ast.Name(f"({code})")


def _no_case() -> NoReturn:
    raise LookupError
