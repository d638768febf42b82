"""Unfolds a result into the rules and inputs that gave it, by running the same compiled rules."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal
from typing import Any

from portal.core.i18n import Language, Text, localise, msg
from portal.core.quantities import trimmed
from portal.engine.definitions import Basis, RuleKind
from portal.engine.editions import Edition, Working
from portal.engine.rules import Rule
from portal.engine.values import Value, format_value

_SHOWN_STEP = Decimal("0.000001")
_NAME_OUTSIDE_QUOTES = re.compile(r""""[^"]*"|'[^']*'|(?P<name>\b[a-z_]\w*)""")

BASIS_LABELS = {
    Basis.TEXT: msg("stated in the text"),
    Basis.RECONSTRUCTED: msg("reconstructed"),
    Basis.ASSUMED: msg("assumed"),
    Basis.OBSERVED: msg("observed"),
}


@dataclass(frozen=True)
class Step:
    """One rule that took part. `condition` is that of the case that applied."""

    rule: Rule
    value: Value
    formula: str
    filled_in: str
    condition: str | None
    uses: tuple[str, ...]


@dataclass(frozen=True)
class Fact:
    """One input that took part."""

    name: str
    title: Text
    unit: str | None
    value: Value


@dataclass(frozen=True)
class Explanation:
    edition: Edition
    steps: tuple[Step, ...]
    """The rule asked for, then those that it rests on."""
    inputs: tuple[Fact, ...]

    @property
    def value(self) -> Value:
        return self.steps[0].value

    def render(self, language: Language) -> str:
        lines = [line for step in self.steps for line in self._step_lines(step, language)]
        if self.inputs:
            lines.append(msg("Inputs").render(language))
        for fact in self.inputs:
            lines.append(
                f"  {fact.title.render(language)} ({fact.name}): {_amount(fact.value, fact.unit, language)}"
            )
        return "\n".join(lines).rstrip()

    def _step_lines(self, step: Step, language: Language) -> list[str]:
        rule = step.rule
        result = _amount(self.edition.label(rule.id, step.value), rule.heading.unit, language)
        lines = [f"{rule.heading.title.render(language)}: {result}"]
        if step.condition:
            lines.append("  " + msg("since {condition}", condition=step.condition).render(language))
        lines.append(f"  {rule.id} = {step.formula}")
        if step.filled_in not in (step.formula, _shown(step.value)):
            lines.append(f"  {' ' * len(rule.id)} = {step.filled_in}")
        if rule.body.step:
            lines.append("  " + msg("rounded to {step}", step=rule.body.step).render(language))
        source = localise([rule.stated.citation, BASIS_LABELS[rule.stated.basis]], language)
        return [*lines, f"  {source}", ""]


class _Recorder(Working):
    """Notes which names each rule reads."""

    __slots__ = ("open", "reads")

    def __init__(self, edition: Edition, facts: Mapping[str, Value]) -> None:
        super().__init__(edition, facts)
        self.reads: dict[str, dict[str, None]] = {}
        self.open: list[str] = []

    def __getitem__(self, name: str) -> Any:
        if self.open:
            self.reads[self.open[-1]][name] = None
        return super().__getitem__(name)

    def __missing__(self, name: str) -> Any:
        self.reads[name] = {}
        self.open.append(name)
        try:
            return super().__missing__(name)
        finally:
            self.open.pop()


def explain(edition: Edition, rule: str, /, **given: object) -> Explanation:
    """Like `Edition.evaluate`, with the working shown."""
    facts = edition.read(given)
    facts.pop(edition.rule(rule).id, None)
    scope = _Recorder(edition, facts)
    scope[rule]
    steps = tuple(_step(edition.rules[name], tuple(reads), scope) for name, reads in scope.reads.items())
    used = dict.fromkeys(name for step in steps for name in step.uses if name in facts)
    inputs = []
    for name in used:
        spec = edition.inputs.get(name) or edition.rules[name].heading
        inputs.append(Fact(name, spec.title, spec.unit, facts[name]))
    return Explanation(edition, steps, tuple(inputs))


def _step(rule: Rule, uses: tuple[str, ...], scope: Working) -> Step:
    def filled(match: re.Match[str]) -> str:
        if match["name"] not in uses:
            return match[0]
        shown = _shown(scope[match["name"]])
        return f"({shown})" if shown.startswith("-") else shown

    branch = rule.body.branch(scope)
    filled_in = branch.text if rule.kind is RuleKind.METHOD else _NAME_OUTSIDE_QUOTES.sub(filled, branch.text)
    return Step(rule, scope[rule.id], branch.text, filled_in, branch.condition, uses)


def _shortened(value: Decimal) -> tuple[Decimal, str]:
    """A mean that never ends is cut for the reader, and marked as cut."""
    if value.adjusted() > 20 or -int(value.as_tuple().exponent) <= 2:
        return value, ""
    short = value.quantize(_SHOWN_STEP, ROUND_DOWN)
    return (trimmed(value), "") if short == value else (short, "…")


def _shown(value: Value) -> str:
    if isinstance(value, Decimal):
        short, mark = _shortened(value)
        return format_value(short) + mark
    return f'"{value}"' if isinstance(value, str) else format_value(value)


def _amount(value: object, unit: str | None, language: Language) -> str:
    value, mark = _shortened(value) if isinstance(value, Decimal) else (value, "")
    return f"{localise(value, language)}{mark} {unit or ''}".rstrip()
