"""Works out an edition from the one it follows and from what it states itself."""

import keyword
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from portal.core.errors import Problem, Refusal, refuse_if_any
from portal.core.i18n import Text, msg
from portal.engine.definitions import (
    Basis,
    EditionContent,
    Example,
    Heading,
    Provision,
    RuleSet,
    StatedRule,
    Version,
    Words,
)
from portal.engine.documents import Place
from portal.engine.editions import Edition
from portal.engine.expressions import FUNCTIONS, RuleMistake
from portal.engine.rules import BrokenRules
from portal.engine.values import BOOLEANS, format_value


@dataclass(frozen=True)
class Statement:
    """What one edition says of one rule, and where that is written."""

    rule: str
    rule_set: str
    heading: Heading
    version: Version
    place: Place


@dataclass(frozen=True)
class Outline:
    """An edition before it is resolved."""

    id: str
    title: Words
    source: Words
    parent: Edition | None
    replaces: bool
    statements: Sequence[Statement]
    place: Place


def resolve(outline: Outline, rule_sets: Mapping[str, RuleSet], sources: Mapping[str, Words]) -> Edition:
    """Refuses with the file and line of every mistake, failing examples included."""
    rules = _inherited(outline)
    problems: list[Problem] = []
    for statement in outline.statements:
        try:
            _check_name(statement.rule, rule_sets)
            stated = _state(statement, rules.get(statement.rule), outline, sources)
        except RuleMistake as mistake:
            problems.append(_problem(statement.place, statement.rule, mistake.cause))
            continue
        if stated:
            rules[statement.rule] = stated
        else:
            del rules[statement.rule]
    refuse_if_any(problems)

    # Sorted, so that an edition reads back from its stored form in the same order.
    content = EditionContent(
        id=outline.id, title=outline.title, rule_sets=dict(rule_sets), rules=dict(sorted(rules.items()))
    )
    places = {statement.rule: _body_place(statement) for statement in outline.statements}
    try:
        edition = Edition(content)
    except BrokenRules as broken:
        problems = [
            _problem(places.get(rule, outline.place), rule, why) for rule, why in broken.causes.items()
        ]
        raise Refusal(*problems) from None
    refuse_if_any(
        problem for statement in outline.statements for problem in _review(statement, edition, outline)
    )
    return edition


def _inherited(outline: Outline) -> dict[str, StatedRule]:
    rules = outline.parent.content.rules if outline.parent else {}
    if not outline.replaces:
        return dict(rules)
    return {name: rule.model_copy(update={"basis": Basis.ASSUMED}) for name, rule in rules.items()}


def _check_name(name: str, rule_sets: Mapping[str, RuleSet]) -> None:
    is_input = any(name in rule_set.inputs for rule_set in rule_sets.values())
    if is_input or name in FUNCTIONS or name in BOOLEANS or keyword.iskeyword(name):
        raise RuleMistake(msg("This name already belongs to an input or to the rule language."))


def _state(
    statement: Statement, earlier: StatedRule | None, outline: Outline, sources: Mapping[str, Words]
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
    source = sources[version.source] if version.source else outline.source
    cite = f", {version.cite}" if version.cite else ""
    return StatedRule(
        rule_set=statement.rule_set,
        heading=statement.heading,
        provision=provision.model_copy(update={"round": rounding}),
        stated_in=outline.id,
        citation=Words(en=source.en + cite, ro=source.ro + cite),
        basis=version.basis or Basis.TEXT,
        note=version.note or (earlier.note if earlier and not version.kinds else None),
    )


def _review(statement: Statement, edition: Edition, outline: Outline) -> Iterator[Problem]:
    name = statement.rule
    earlier = outline.parent.rules.get(name) if outline.parent else None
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
