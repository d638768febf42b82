from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal import Refusal
from portal.core.files import File
from portal.engine.editions import Scope
from portal.engine.fusion import fuse
from portal.engine.values import Kind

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
    ordinary = outcome(lambda: tuple(map(Scope(edition, inputs).__getitem__, outputs)))
    assert outcome(lambda: fuse(edition, *outputs)(inputs)) == ordinary


def test_a_complete_case_needs_no_scope(odd, monkeypatch):
    monkeypatch.setattr("portal.engine.fusion.Scope", None)
    inputs = odd.read({"day": "2025-02-01", "deficit_price": 700, "highest_offer": 550})
    # 0.2 × (700 + 150).
    assert fuse(odd, "partial_delivery_rate_up")(inputs) == (170,)


def test_an_input_that_the_case_does_not_reach_may_be_missing(odd):
    assert fuse(odd, "paid_mwh")(odd.read({"product": "aFRR", "committed_mwh": 3})) == (3,)


def test_a_rule_may_have_very_many_cases(rules):
    cases = ", ".join(f"{{when: committed_mwh == {n}, then: '{2 * n}'}}" for n in range(400))
    text = f"id: long\namends: anre-124-2022\nrules:\n  paid_mwh: {{cite: art. 1, cases: [{cases}]}}"
    edition = rules.draft(File("long.yaml", text.encode()))
    assert fuse(edition, "paid_mwh")({"committed_mwh": Decimal(399)}) == (798,)
