"""The YAML that the form for one rule writes."""

import pytest
import yaml

from portal.core.files import File
from portal.engine.comparison import compare
from portal.engine.provisions import wording
from portal.web.console.amendments import amended, new_draft, provision


def test_every_rule_as_the_form_shows_it_reads_back_as_the_same_rule(rules):
    for edition in rules.editions.values():
        stated = {
            name: dict([provision(rule.kind.name, wording(rule.stated.provision))])
            for name, rule in edition.rules.items()
        }
        drafted = rules.draft(File("draft.yaml", new_draft(edition.id, "The same", stated).encode()))
        assert compare(edition, drafted).changes == (), edition.id


def test_cases_can_be_typed_with_a_plain_arrow():
    assert provision("FORMULA", "a > 1 -> 2\n\n3") == (
        "cases",
        [{"when": "a > 1", "then": "2"}, {"otherwise": "3"}],
    )


@pytest.mark.parametrize("title", ["a: b", "# no", "x\nrules: {}", "'ș' \"ț\"", "*alias", "0.10", "{a, b}"])
def test_a_title_stays_a_title(title):
    assert yaml.load(new_draft("base", title, {"a": {"value": "1"}}), yaml.BaseLoader) == {
        "amends": "base",
        "title": {"en": title, "ro": title},
        "rules": {"a": {"value": "1"}},
    }


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("# Ș\nrules:\n  a:\n    value: 1  # why\n", "# Ș\nrules:\n  a:\n    value: 2  # why\n"),
        ("rules:\n  a: {cite: art. 1, formula: b}\n", "rules:\n  a: {cite: art. 1, value: 2}\n"),
        (
            "rules:\n  a:\n    cases:\n    - otherwise: b\n\n  # b\n  b: {}",
            "rules:\n  a:\n    value: 2\n\n  # b\n  b: {}",
        ),
        ("rules:\n  a:\n    formula: >\n      b\n  b: {}\n", "rules:\n  a:\n    value: 2\n  b: {}\n"),
        ("rules:\n  a:\n    round: 1\n", "rules:\n  a:\n    round: 1\n    value: 2\n"),
        ("rules:\n    b: {}  # b\nid: x", "rules:\n    b: {}  # b\n    a: {value: 2}\nid: x"),
        ("rules: {b: {}}", "rules: {a: {value: 2}, b: {}}"),
        ("rules: {}", "rules: {a: {value: 2}}"),
    ],
)
def test_a_change_leaves_the_rest_of_a_draft_as_it_was_typed(before, after):
    assert amended(before, "a", {"value": "2"}) == after
