from decimal import Decimal

import pytest

from portal.core.files import File
from portal.core.i18n import Language
from portal.engine.comparison import compare
from portal.engine.explanations import explain
from tests.support.files import EXAMPLES, complaint
from tests.support.market import ORDER_231
from tests.support.samples.rule_files import draft

SMALL_UNIT = {"kind": "UFR", "product": "aFRR", "installed_mw": "3"}
SHORTFALL = {"deficit_price": 700, "highest_offer": 550}


def outcomes(edition):
    return edition.evaluate("afrr_unit_too_small", **SMALL_UNIT), edition.evaluate(
        "partial_delivery_rate_up", **SHORTFALL
    )


def test_a_draft_changes_both_outcomes_and_leaves_its_edition_untouched(rules):
    amended = rules.edition(ORDER_231)
    content = amended.content.model_dump()

    drafted = rules.draft(File.read(EXAMPLES / "draft.yaml"))

    assert outcomes(drafted) == (False, 170)
    assert outcomes(amended) == (True, 85)
    assert amended.content.model_dump() == content
    assert [change.rule.id for change in compare(amended, drafted).changes] == [
        "partial_delivery_factor",
        "afrr_minimum_installed_mw",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_draft_saved_on_windows_is_the_same_draft(rules, encoding):
    text = (EXAMPLES / "draft.yaml").read_text()
    saved = File("draft.yaml", text.replace("\n", "\r\n").encode(encoding))
    assert rules.draft(saved).hash == rules.draft(File("draft.yaml", text.encode())).hash


def test_a_draft_can_add_a_check(rules):
    edition = rules.draft(
        draft(f"""
        amends: {ORDER_231}
        rules:
          unit_too_large:
            new:
              rule_set: prequalification
              title: {{en: Size, ro: Mărime}}
              applies_to: application
              message: {{en: "{{installed_mw}} MW is too much.", ro: "{{installed_mw}} MW este prea mult."}}
            refuse_when: installed_mw > 1000
        """)
    )
    facts = {"kind": "UFR", "product": "RR", "installed_mw": Decimal(1001), "reserve_mw": Decimal(5)}
    (problem,) = edition.scope(facts).violations("application")
    assert (problem.code, problem.message.render(Language.RO)) == (
        "UNIT_TOO_LARGE",
        "1.001 MW este prea mult.",
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("amends: nothing\nrules: {}", "draft.yaml:1: There is no earlier edition “nothing”."),
        (
            f"amends: {ORDER_231}\nrules:\n  partial_delivery_facter: {{value: 1}}",
            "Did you mean partial_delivery_factor?",
        ),
        (f"amends: {ORDER_231}\nrules:\n  partial_delivery_factor:\n    value: 0,2", "draft.yaml:4: "),
        (
            f"amends: {ORDER_231}\nrules:\n  partial_delivery_factor: {{repealed: true}}",
            "nor a rule in force",
        ),
        (f"amends: {ORDER_231}\nid: {ORDER_231}\nrules: {{}}", "already the id of an edition"),
        (f"amends: &a {ORDER_231}\nid: *a\nrules: {{}}", "without aliases"),
        ("[" * 30 + "]" * 30, "without aliases or deep nesting"),
        ("", "“amends” is missing"),
    ],
)
def test_a_broken_draft_is_refused_with_its_cause(rules, text, expected):
    assert expected in complaint(rules.draft, draft(text))


def test_an_explanation_shows_only_the_rules_and_inputs_that_took_part(rules):
    explanation = explain(rules.edition(ORDER_231), "partial_delivery_rate_up", **SHORTFALL, surplus_price=1)
    assert [(step.rule.id, step.filled_in) for step in explanation.steps] == [
        ("partial_delivery_rate_up", "0.1 * abs(700 + abs(700 - 550))"),
        ("partial_delivery_factor", "0.1"),
    ]
    assert [fact.name for fact in explanation.inputs] == ["deficit_price", "highest_offer"]
    assert "Ordinul ANRE 231/2020, art. II" in explanation.render(Language.RO)
