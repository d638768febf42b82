"""Every number in the rules is watched: nudge it either way, and an example fails."""

import re
from copy import copy
from dataclasses import replace
from decimal import Decimal

import pytest

from portal.core.errors import Refusal
from portal.engine.definitions import Provision
from portal.engine.provisions import compile_body, wording
from tests.support.samples.rule_files import load, rule

# A time of day counts by its hour. Digits in a name or in a quoted choice are not numbers.
NUMBER = re.compile(r'"[^"]*"|(?<![\w.:])(\d+(?:\.\d+)?)')
NOT_NUMBERS = ("from", "round", "method")


def nudged(data):
    """Each number in a provision's data, with the data after its last digit goes up and down by one."""
    if isinstance(data, str):
        for found in (each for each in NUMBER.finditer(data) if each[1]):
            number = Decimal(found[1])
            step = Decimal(1).scaleb(number.as_tuple().exponent)
            width = 2 if data[found.end() :].startswith(":") else 1
            others = [f"{other:0{width}f}" for other in (number + step, number - step) if other >= 0]
            yield found[1], [data[: found.start()] + other + data[found.end() :] for other in others]
    elif isinstance(data, dict):
        for key in (key for key in data if key not in NOT_NUMBERS):
            for number, variants in nudged(data[key]):
                yield number, [data | {key: each} for each in variants]
    else:
        for index, item in enumerate(data):
            for number, variants in nudged(item):
                yield number, [[*data[:index], each, *data[index + 1 :]] for each in variants]


def with_provision(edition, name, provision):
    """Compiles only that rule: the others find it by its name when they are evaluated."""
    old, changed = edition.rules[name], copy(edition)
    body = compile_body(name, old.heading, provision, edition.type_of)
    changed.rules = {**edition.rules, name: replace(old, body=body, evaluate=body.evaluator())}
    return changed


def holds(edition, name, example):
    try:
        return edition.evaluate(name, **example.given) == edition.type_of(name).read("expect", example.expect)
    except Refusal:
        return False


def tried_in(rules):
    """Each statement, with the act that makes it and the edition in which its examples run."""
    acts = rules.law.acts
    for act in acts:
        last = {clause.statement.rule: clause for clause, _ in acts.clauses[act.id]}
        for clause, start in acts.clauses[act.id]:
            is_last = last[clause.statement.rule] is clause
            yield act.id, clause.statement, rules.editions[act.id] if is_last else rules.on(start.day)


def examples_by_words(rules):
    """For a rule in certain words: the examples, in any edition, whose working may use it."""
    found = {}
    for _, statement, edition in tried_in(rules):
        for used in edition.reached_from(statement.rule) if statement.version.examples else ():
            if used in edition.rules:
                found.setdefault((used, wording(edition.rules[used].stated.provision)), []).extend(
                    (edition, statement.rule, example) for example in statement.version.examples
                )
    return found


def numbers_in(rules):
    """Each as (rule, edition, number), with whether an example responds to each nudge of it."""
    examples = examples_by_words(rules)
    for act_id, statement, own in tried_in(rules):
        if not statement.version.kinds:
            continue
        name, provision = statement.rule, own.rules[statement.rule].stated.provision
        for number, variants in nudged(provision.model_dump(exclude_defaults=True)):
            watched = all(
                any(
                    not holds(with_provision(edition, name, Provision(**variant)), user, example)
                    for edition, user, example in examples.get((name, wording(provision)), ())
                )
                for variant in variants
            )
            yield (name, act_id, number), watched


def unwatched(rules):
    return [place for place, watched in numbers_in(rules) if not watched]


def test_an_example_responds_to_every_number_in_the_rules(rules):
    assert unwatched(rules) == []


@pytest.mark.parametrize(
    ("body", "missed"),
    [
        ("value: 0.25", ["0.25"]),
        ("value: 0.25, examples: [{expect: 0.25}]", []),
        (
            "value: [{value: 7}, {value: 5, from: 2025-01-01}], examples: [{given: {day: 2024-01-01}, expect: 7}]",
            ["5"],
        ),
        ('formula: "2 * max(a, 3)", examples: [{given: {a: 10}, expect: 20}]', ["3"]),
        (
            "cases: [{when: a > 4, then: 6}, {otherwise: 8}], examples: [{given: {a: 9}, expect: 6}]",
            ["4", "8"],
        ),
        ('deadline: "2 days before day at 09:30"', ["2", "09"]),
        (
            "deadline: 2 days before day, examples: [{given: {day: 2024-07-12}, expect: 2024-07-09T21:00Z}]",
            [],
        ),
    ],
)
def test_a_number_that_no_example_responds_to_is_found(tmp_path, body, missed):
    assert unwatched(load(tmp_path, rule("limit", body))) == [("limit", "first", each) for each in missed]


def test_the_example_of_a_calculation_watches_only_the_version_that_it_uses(tmp_path):
    rules = load(
        tmp_path,
        rule("factor", "value: 2", amended="value: 3"),
        rule("amount", "formula: factor * a, examples: [{given: {a: 5}, expect: 10}]"),
    )
    assert unwatched(rules) == [("factor", "amended", "3")]
