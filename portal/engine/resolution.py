"""Lays what a text states over the rules that came before it, and compiles the result."""

import keyword
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from portal.core.errors import Problem, Refusal, refuse_if_any
from portal.core.i18n import Text, msg
from portal.engine.definitions import (
    Basis,
    EditionContent,
    Example,
    Provision,
    RuleSet,
    StatedRule,
    Words,
)
from portal.engine.documents import Place
from portal.engine.editions import Edition
from portal.engine.expressions import FUNCTIONS, RuleMistake
from portal.engine.law.statements import Statement
from portal.engine.provisions import wording
from portal.engine.rules import BrokenRules
from portal.engine.values import BOOLEANS, format_value


@dataclass(frozen=True)
class Layer:
    """Statements of one text. `source` is what they cite unless they name another."""

    id: str
    source: Words
    statements: Sequence[Statement]


def laid(
    layer: Layer,
    below: Mapping[str, StatedRule],
    rule_sets: Mapping[str, RuleSet],
    sources: Mapping[str, Words],
) -> dict[str, StatedRule]:
    rules = dict(below)
    problems: list[Problem] = []
    for statement in layer.statements:
        try:
            _check_name(statement.rule, rule_sets)
            stated = _state(statement, rules.get(statement.rule), layer, sources)
        except RuleMistake as mistake:
            problems.append(_problem(statement.place, statement.rule, mistake.cause))
            continue
        if stated:
            rules[statement.rule] = stated
        else:
            del rules[statement.rule]
    refuse_if_any(problems)
    # Sorted, so that an edition reads back from its stored form in the same order.
    return dict(sorted(rules.items()))


def compiled(content: EditionContent, statements: Iterable[Statement], otherwise: Place) -> Edition:
    """Refuses at the last of `statements` on each broken rule, and names the repeals that broke it."""
    try:
        return Edition(content)
    except BrokenRules as broken:
        last = {statement.rule: statement for statement in statements}
        problems = []
        for rule, why in broken.causes.items():
            words = set(re.findall(r"\w+", wording(content.rules[rule].provision)))
            for repeal in (last[name] for name in sorted(words & last.keys()) if last[name].version.repealed):
                why = msg("{problem} {place} repeals it.", problem=why, place=repeal.place)
            problems.append(_problem(_body_place(last[rule]) if rule in last else otherwise, rule, why))
        raise Refusal(*problems) from None


def _check_name(name: str, rule_sets: Mapping[str, RuleSet]) -> None:
    is_input = any(name in rule_set.inputs for rule_set in rule_sets.values())
    if is_input or name in FUNCTIONS or name in BOOLEANS or keyword.iskeyword(name):
        raise RuleMistake(msg("This name already belongs to an input or to the rule language."))


def _state(
    statement: Statement, earlier: StatedRule | None, layer: Layer, sources: Mapping[str, Words]
) -> StatedRule | None:
    version = statement.version
    if len(version.kinds) + version.repealed > 1:
        raise RuleMistake(
            msg("State only one of value, formula, cases, refuse_when, deadline, method and repealed.")
        )
    if version.kinds:
        provision = Provision.model_construct(
            **{key: getattr(version, key) for key in Provision.model_fields}
        )
    elif earlier is None:
        raise RuleMistake(msg("There is no earlier version in force to repeal or to cite afresh."))
    elif version.repealed:
        return None
    else:
        provision = earlier.provision
    rounding = version.round or (earlier.provision.round if earlier else None)
    if version.source and version.source not in sources:
        raise RuleMistake(msg("“{name}” is not among the sources of editions.yaml.", name=version.source))
    source = sources[version.source] if version.source else layer.source
    cite = f", {version.cite}" if version.cite else ""
    return StatedRule(
        rule_set=statement.rule_set,
        heading=statement.heading,
        provision=provision.model_copy(update={"round": rounding}),
        stated_in=layer.id,
        citation=Words(en=source.en + cite, ro=source.ro + cite),
        basis=version.basis or Basis.TEXT,
        note=version.note or (earlier.note if earlier and not version.kinds else None),
    )


def review(statement: Statement, edition: Edition, before: Edition | None) -> Iterator[Problem]:
    """A result of another type than it had `before`, and each example that fails."""
    name = statement.rule
    earlier = before.rules.get(name) if before else None
    rule = edition.rules.get(name)
    # Calculations and other editions rely on the type of a rule's result.
    if (
        earlier
        and rule
        and not (
            rule.body.type.kind is earlier.body.type.kind
            and rule.body.type.choices <= earlier.body.type.choices
        )
    ):
        cause = msg("The result must stay {expected}.", expected=earlier.body.type.render_expected())
        yield _problem(_body_place(statement), name, cause)
    for index, example in enumerate(statement.version.examples):
        if failure := _failure(example, name, edition):
            yield _problem(statement.place / "examples" / index, name, failure)


def _failure(example: Example, rule: str, edition: Edition) -> Text | None:
    try:
        result = edition.evaluate(rule, **example.given)
        if result == edition.type_of(rule).read("expect", example.expect):
            return None
    except Refusal as refused:
        return refused.problems[0].message
    return msg(
        "The example expects {expected} but gives {result}.",
        expected=example.expect,
        result=format_value(result),
    )


def _body_place(statement: Statement) -> Place:
    stated = [key for key in Provision.model_fields if getattr(statement.version, key)]
    return statement.place / stated[0] if stated else statement.place


def _problem(place: Place, rule: str, cause: Text) -> Problem:
    return place.problem(msg("{place}: {problem}", place=rule, problem=cause))
