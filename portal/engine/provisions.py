"""Compiles what a rule says into branches: a condition, if any, and a result."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Context, Decimal
from itertools import pairwise
from typing import Any
from weakref import WeakValueDictionary

from portal.core.errors import Code, Refusal, quoted, refusal
from portal.core.i18n import msg
from portal.core.quantities import round_to
from portal.engine import expressions
from portal.engine.checking.conditions import Alternatives, flatten
from portal.engine.deadlines import Deadline
from portal.engine.definitions import Case, DatedValue, Heading, Provision
from portal.engine.expressions import Evaluator, RuleMistake, TypeOf, mismatch
from portal.engine.values import BOOLEAN, BOOLEANS, DAY, INSTANT, NUMBER, Kind, Value, ValueType

# The input that picks among the dates of a dated value.
DAY_INPUT = "day"
# Drops the last digits before rounding: an exact half reached through a mean that never ends is a half.
_GUARD = Context(prec=22)


@dataclass(frozen=True)
class Branch:
    text: str
    result: Evaluator
    type: ValueType
    condition: str | None = None
    holds: Evaluator | None = None


@dataclass(frozen=True)
class Body:
    rule: str
    branches: tuple[Branch, ...]
    type: ValueType
    step: Decimal | None
    alternatives: Alternatives
    """Of a check's condition."""
    asked: Mapping[str, ValueType]
    """The names that it uses, in the order of asking, with the types that it was compiled for."""

    def branch(self, scope: Mapping[str, Any]) -> Branch:
        for branch in self.branches:
            if branch.holds is None or branch.holds(scope):
                return branch
        raise refusal(Code.UNDEFINED_RESULT, msg("No case of {rule} applies.", rule=self.rule))

    def evaluator(self) -> Evaluator:
        first, step = self.branches[0], self.step
        result = first.result if first.holds is None else lambda scope: self.branch(scope).result(scope)
        return result if step is None else lambda scope: rounded(result(scope), step)


def rounded(value: Decimal, step: Decimal) -> Decimal:
    return round_to(_GUARD.plus(value), step)


# Weak, so that a draft's bodies go with the draft.
_bodies = WeakValueDictionary[tuple[str, frozenset[str], Provision], Body]()


def compile_body(rule: str, heading: Heading, provision: Provision, type_of: TypeOf) -> Body:
    """Editions share a body wherever the rule says the same, about names of the same types."""
    key = rule, frozenset(heading.choices), provision
    known = _bodies.get(key)
    if known and all(type_of(name) == expected for name, expected in known.asked.items()):
        return known
    body = _bodies[key] = _compile(rule, heading, provision, type_of)
    return body


def _compile(rule: str, heading: Heading, provision: Provision, type_of: TypeOf) -> Body:
    asked: dict[str, ValueType] = {}
    branches = _branches(heading, provision, lambda name: asked.setdefault(name, type_of(name)))
    kind = branches[0].type.kind
    declared = ValueType(Kind.CHOICE, frozenset(heading.choices))
    for branch in branches:
        if branch.type.kind is not kind:
            raise mismatch(branch.text, branches[0].type)
        if heading.choices and not (branch.type.choices and branch.type.choices <= declared.choices):
            raise mismatch(branch.text, declared)
    found = ValueType(kind, frozenset().union(*(branch.type.choices for branch in branches)))
    if provision.round and not (kind is Kind.NUMBER and re.fullmatch(r"1|0\.0{0,11}1", provision.round)):
        raise RuleMistake(msg("Only a number can be rounded, and to a step such as 1 or 0.01."))
    step = Decimal(provision.round) if provision.round else None
    alternatives = flatten(expressions.parse(provision.refuse_when)) if provision.refuse_when else []
    return Body(rule, tuple(branches), declared if heading.choices else found, step, alternatives, asked)


def _branches(heading: Heading, provision: Provision, type_of: TypeOf) -> list[Branch]:
    if provision.value:
        return _dated_values(provision.value, type_of)
    if provision.cases:
        last = provision.cases[-1]
        return [_case(case, case is last, type_of) for case in provision.cases]
    if provision.deadline:
        return [_deadline(provision.deadline, type_of)]
    if provision.method:
        if not heading.choices:
            raise RuleMistake(msg("“{key}” is missing.", key="choices"))
        return [
            _constant(
                provision.method, provision.method, ValueType(Kind.CHOICE, frozenset([provision.method]))
            )
        ]
    if provision.refuse_when:
        return [_condition(provision.refuse_when, type_of)]
    return [_formula(provision.formula or "", type_of)]


def _formula(text: str, type_of: TypeOf) -> Branch:
    expression = expressions.parse(text)
    value_type = expression.type(type_of)
    return Branch(expression.source, expression.evaluator(), value_type)


def _condition(text: str, type_of: TypeOf) -> Branch:
    branch = _formula(text, type_of)
    if branch.type != BOOLEAN:
        raise mismatch(quoted(text), BOOLEAN)
    return branch


def _case(case: Case, last: bool, type_of: TypeOf) -> Branch:
    if case.otherwise and last and not (case.when or case.then):
        return _formula(case.otherwise, type_of)
    if case.otherwise or not (case.when and case.then):
        raise RuleMistake(msg("Each case needs “when” and “then”; only the last can be “otherwise”."))
    when, then = _condition(case.when, type_of), _formula(case.then, type_of)
    return Branch(then.text, then.result, then.type, when.text, when.result)


def _deadline(text: str, type_of: TypeOf) -> Branch:
    deadline = Deadline.parse(text)
    if type_of(deadline.event) not in (DAY, INSTANT):
        raise mismatch(deadline.event, INSTANT)
    return Branch(text, lambda scope: deadline.instant(scope[deadline.event]), INSTANT)


def _constant(text: str, value: Value, value_type: ValueType) -> Branch:
    return Branch(text, lambda scope: value, value_type)


def _dated_values(values: tuple[DatedValue, ...], type_of: TypeOf) -> list[Branch]:
    days = [_literal(DAY, "from", dated.since) if dated.since else date.min for dated in values]
    if any(earlier >= later for earlier, later in pairwise(days)):
        raise RuleMistake(msg("Dated values must be in order, each but the first with its “from” day."))
    if values[-1].since and type_of(DAY_INPUT) != DAY:
        raise mismatch(DAY_INPUT, DAY)
    return [_dated_value(dated, day) for dated, day in zip(values, days, strict=True)][::-1]


def _dated_value(dated: DatedValue, since: date) -> Branch:
    value_type = BOOLEAN if dated.value in BOOLEANS else NUMBER
    branch = _constant(dated.value, _literal(value_type, "value", dated.value), value_type)
    if not dated.since:
        return branch
    condition = f"{DAY_INPUT} >= {since}"
    return Branch(branch.text, branch.result, value_type, condition, lambda scope: scope[DAY_INPUT] >= since)


def _literal(value_type: ValueType, key: str, text: str) -> Any:
    try:
        return value_type.read(key, text)
    except Refusal as refused:
        raise RuleMistake(refused.problems[0].message) from None


def wording(provision: Provision) -> str:
    """The provision on one line for each case or date, for showing and comparing."""
    lines = [f"{dated.since}: {dated.value}" if dated.since else dated.value for dated in provision.value]
    lines += [
        f"{case.when} → {case.then}" if case.when else f"→ {case.otherwise}" for case in provision.cases
    ]
    lines += filter(None, (provision.formula, provision.refuse_when, provision.deadline, provision.method))
    return "\n".join(" ".join(line.split()) for line in lines)
