from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal import Refusal
from portal.core.files import File
from portal.engine.editions import Scope, Working
from portal.engine.fusion import fuse
from portal.engine.values import Kind
from tests.support.files import complaint
from tests.support.samples.rule_files import load, rule

DRAFT = b"""
id: odd
amends: anre-231-2020
rules:
  partial_delivery_factor: {cite: art. 1, formula: dated_factor}
  dated_factor:
    new: {rule_set: bidding, title: {en: Factor, ro: Factor}}
    cite: art. 1
    value: [{value: 0.1, from: 2022-01-01}, {value: 0.2, from: 2025-01-01}]
  delivered_up_mwh:
    cite: art. 2
    cases:
      - {when: "response_mwh > 0 and not purpose in ['congestion']", then: due_up_mwh / afrr_net_mwh}
      - {when: -1 <= response_mwh <= 0, then: "-(1 - 3) * min(due_up_mwh, 2)"}
    round: 0.001
"""
OUTPUTS = ["energy_side", "paid_mwh", "energy_amount", "partial_delivery_penalty_up", "notification_penalty"]
SELDOM = st.integers(0, 15).map(lambda n: n == 7)
NUMBERS = st.sampled_from([Decimal(0), Decimal("1E+17")]) | st.integers(-9000, 9000).map(
    lambda n: Decimal(n) / 1000
)


@pytest.fixture(scope="module")
def odd(rules):
    return rules.draft(File("odd.yaml", DRAFT))


def values_of(value_type):
    return {
        Kind.NUMBER: NUMBERS,
        Kind.BOOLEAN: st.booleans(),
        Kind.CHOICE: st.sampled_from(sorted(value_type.choices) or [""]),
        Kind.DAY: st.dates(date(2020, 1, 1), date(2027, 1, 1)),
    }[value_type.kind]


def outcome(evaluate):
    try:
        return repr(evaluate())
    except Refusal as refused:
        return type(refused), str(refused)


@given(st.data())
def test_fused_rules_give_the_results_and_refusals_of_ordinary_evaluation(rules, odd, data):
    edition = data.draw(
        st.sampled_from([odd, odd, rules.edition("tso-proposal"), rules.edition("anre-124-2022")])
    )
    outputs = data.draw(st.lists(st.sampled_from(OUTPUTS), min_size=1, max_size=3))
    names = sorted({name for output in outputs for name in edition.inputs_of(output)})
    inputs = {name: data.draw(values_of(edition.type_of(name))) for name in names}
    inputs.pop(data.draw(st.none() | st.sampled_from([None, *names])), None)
    ordinary = outcome(lambda: tuple(map(Working(edition, inputs).__getitem__, outputs)))
    assert outcome(lambda: fuse(edition, *outputs)(inputs)) == ordinary


def test_a_complete_case_needs_no_scope(odd, monkeypatch):
    monkeypatch.setattr("portal.engine.fusion.Scope", None)
    inputs = odd.read({"day": "2025-02-01", "deficit_price": 700, "highest_offer": 550})
    # 0.2 × (700 + 150).
    assert fuse(odd, "partial_delivery_rate_up")(inputs) == (170,)


def test_a_rule_that_is_given_is_not_worked_out(odd, monkeypatch):
    monkeypatch.setattr("portal.engine.fusion.Scope", None)
    inputs = odd.read({"partial_delivery_factor": 2, "deficit_price": 700, "highest_offer": 550})
    assert fuse(odd, "partial_delivery_rate_up", given=("partial_delivery_factor",))(inputs) == (1700,)


def test_an_input_that_the_case_does_not_reach_may_be_missing(odd):
    assert fuse(odd, "paid_mwh")(odd.read({"product": "aFRR", "committed_mwh": 3})) == (3,)


def test_a_rule_may_have_very_many_cases(rules):
    cases = ", ".join(f"{{when: committed_mwh == {n}, then: '{2 * n}'}}" for n in range(400))
    text = f"id: long\namends: anre-124-2022\nrules:\n  paid_mwh: {{cite: art. 1, cases: [{cases}]}}"
    edition = rules.draft(File("long.yaml", text.encode()))
    assert fuse(edition, "paid_mwh")({"committed_mwh": Decimal(399)}) == (798,)


@given(st.data())
def test_linked_rules_give_the_results_and_refusals_of_working_them_one_by_one(rules, odd, data):
    edition = data.draw(st.sampled_from([odd, rules.edition("anre-124-2022")]))
    rule = data.draw(st.sampled_from([each for each in OUTPUTS if each in edition.rules]))
    names = [name for name in edition.reached_from(rule) if name in edition.inputs or data.draw(SELDOM)]
    facts = {name: data.draw(values_of(edition.type_of(name))) for name in names if not data.draw(SELDOM)}
    edition.readers[rule] = edition.linker.reader(rule)
    given_facts = dict(facts)
    assert outcome(lambda: Scope(edition, facts)[rule]) == outcome(lambda: Working(edition, facts)[rule])
    assert facts == given_facts


def test_linked_rules_give_every_example_of_the_regulation(rules):
    for act in rules.law.acts:
        edition = rules.editions[act.id]
        for statement in {
            each.statement.rule: each.statement for each, _ in rules.law.acts.clauses[act.id]
        }.values():
            for example in statement.version.examples:
                expected = edition.type_of(statement.rule).read("expect", example.expect)
                assert edition.linker.reader(statement.rule)(edition.read(example.given)) == expected


def test_linked_and_fused_rules_keep_to_the_limit_on_numbers(tmp_path):
    edition = load(tmp_path, rule("x", "formula: a * a * a * a * a"), rule("y", "formula: x * x")).edition(
        "first"
    )
    for run in (
        lambda name, facts: Scope(edition, facts)[name],
        lambda name, facts: fuse(edition, name)(facts)[0],
    ):
        assert (run("x", {"a": Decimal(2)}), run("y", {"a": Decimal(2)})) == (32, 1024)
        assert "at most 200 digits" in complaint(run, "x", {"a": Decimal("1E+40")})
        assert "at most 200 digits" in complaint(run, "y", {"a": Decimal("1E+20")})


def test_the_deepest_expression_can_be_linked(tmp_path):
    formula = "a"
    for level in range(24):
        formula = f"max({formula}, {level})"
    edition = load(tmp_path, rule("x", f"formula: '{formula}'")).edition("first")
    assert edition.linker.reader("x")({"a": Decimal(1)}) == 23


def test_a_result_follows_a_change_of_its_facts(odd):
    scope = odd.scope({"product": "aFRR", "committed_mwh": Decimal(3)})
    before = scope["paid_mwh"]
    scope.update(committed_mwh=Decimal(4))
    assert (before, scope["paid_mwh"]) == (3, 4)
    assert (dict(scope), scope.get("day")) == ({"product": "aFRR", "committed_mwh": 4}, None)
