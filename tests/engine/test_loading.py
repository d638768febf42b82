from datetime import date
from decimal import Decimal

import pytest

from portal.engine.comparison import compare
from portal.engine.definitions import Basis
from portal.engine.editions import Edition
from tests.support.files import complaint
from tests.support.rule_files import EDITIONS, TITLE, load, rule


def test_an_edition_that_amends_inherits_what_it_does_not_restate(tmp_path):
    rules = load(tmp_path, rule("x", "value: 1"), rule("y", "formula: x + 1", amended="formula: x + 2"))
    assert [rules.edition(name).evaluate("y") for name in ("first", "amended")] == [2, 3]
    assert rules.edition("amended").rule("x").stated.basis is Basis.TEXT


def test_an_edition_that_replaces_assumes_what_it_does_not_cite_afresh(tmp_path):
    replaced = load(tmp_path, rule("x", "value: 1"), rule("y", "value: 2", replaced="")).edition("replaced")
    assert [replaced.rule(name).stated.basis for name in "xy"] == [Basis.ASSUMED, Basis.TEXT]
    assert replaced.evaluate("y") == 2


def test_a_repealed_rule_is_not_in_force(tmp_path):
    rules = load(tmp_path, rule("x", "value: 1", amended="repealed: true"))
    assert complaint(rules.edition("amended").evaluate, "x") == "amended has no rule “x” in force."


def test_a_restated_formula_keeps_its_rounding(tmp_path):
    rules = load(tmp_path, rule("x", "formula: a / 3, round: 0.01", amended="formula: a / 7"))
    assert rules.edition("amended").evaluate("x", a=1) == Decimal("0.14")


def test_the_day_chooses_the_edition(tmp_path):
    rules = load(tmp_path, rule("x", "value: 1"))
    assert [rules.on(day).id for day in (date(2020, 12, 31), date(2021, 1, 1))] == ["first", "amended"]
    assert complaint(rules.on, date(2019, 12, 31)) == "No edition governs 31 December 2019."


def test_scalars_stay_text_until_they_are_compiled(tmp_path):
    assert str(load(tmp_path, rule("x", "value: 5.10")).edition("first").evaluate("x")) == "5.10"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (rule("x", "formula: a + c"), 12, "“c” is neither an input"),
        (rule("x", "formula: y") + rule("y", "formula: x"), 16, "x → y → x"),
        (rule("x", "formula: a + colour"), 12, "“colour” must be a number"),
        (rule("x", "formula: colour == 'green'"), 12, "must be one of blue, red"),
        (rule("x", "value: many"), 12, "must be a number"),
        (rule("x", "value: 1, formula: a"), 12, "State only one"),
        (rule("x", "value: 1, valeu: 2"), 12, "“valeu” is not a known key"),
        (rule("x", "value: 1, value: 2"), 12, "“value” appears twice"),
        (rule("x", "value: 1") + rule("x", "value: 2"), 13, "“x” appears twice"),
        (rule("x", "value: 1", missing="value: 2"), 13, "“missing” is not in editions.yaml"),
        (rule("x", "value: 1").replace(TITLE, "{en: Title}"), 10, "The “ro” translation is missing"),
        (rule("x", "value: 1").replace("cite: art. 1, ", ""), 12, "“cite” is missing"),
        (rule("x", "formula: a * 2, examples: [{given: {a: 2}, expect: 5}]"), 12, "expects 5 but gives 4"),
        (rule("x", "value: 1", amended="value: true"), 13, "must stay a number"),
        (rule("x", "deadline: soon after day"), 12, "is not a deadline"),
        (rule("x", "refuse_when: a > 1"), 12, "A check needs"),
        (rule("a", "value: 1"), 12, "already belongs to an input"),
        ("x: [unclosed\n", 10, "not valid YAML"),
    ],
)
def test_a_mistake_stops_the_load_with_its_file_and_line(tmp_path, text, line, cause):
    message = complaint(load, tmp_path, text)
    assert message.startswith(f"{tmp_path / 'topic.yaml'}:{line}: ")
    assert cause in message


def test_editions_must_govern_in_order(tmp_path):
    editions = EDITIONS.replace("2021-01-01", "2019-01-01")
    assert "editions.yaml:5: " in complaint(load, tmp_path, rule("x", "value: 1"), editions=editions)


def test_the_hash_follows_the_content_and_not_the_layout(tmp_path):
    def hashes(*rules):
        return [edition.hash for edition in load(tmp_path, *rules).editions.values()]

    x, y = rule("x", "value: 1"), rule("y", "value: 2", amended="value: 3")
    original = hashes(x, y)
    assert hashes(y, "# A comment\n", x) == original
    changed = hashes(x, y.replace("value: 3", "value: 4"))
    assert [new == old for new, old in zip(changed, original, strict=True)] == [True, False, False]


def test_an_edition_reads_back_from_its_stored_form(rules):
    for edition in rules.editions.values():
        again = Edition.from_json(edition.json)
        assert again.hash == edition.hash
        assert compare(edition, again).changes == ()


def test_a_comparison_tells_a_change_from_a_new_citation(tmp_path):
    rules = load(
        tmp_path,
        rule("changed", "value: 1", amended="value: 2"),
        rule("kept", "value: 1"),
        rule("recited", "value: 1", amended="basis: assumed"),
        rule("repealed", "value: 1", amended="repealed: true"),
        rule("added", "value: 1").replace("first", "amended"),
    )
    difference = compare(rules.edition("first"), rules.edition("amended"))
    assert [(change.rule.id, change.kind) for change in difference.changes] == [
        (kind, kind) for kind in ("added", "changed", "repealed")
    ]
    assert [change.rule.id for change in difference.recited] == ["recited"]
