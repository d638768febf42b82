"""Orders as files: the law on a day is the base text with every provision that applies by then."""

from datetime import date

import pytest

from portal.engine.definitions import Basis
from tests.support.files import complaint
from tests.support.samples.rule_files import TITLE, draft, load, order, rule

BASES = f"""\
sources:
  law: {{en: The law, ro: Legea}}
editions:
  first: {{title: {TITLE}, source: law, issued: 2019-12-01, governs_from: 2020-01-01}}
  replaced: {{title: {TITLE}, source: law, replaces: first, issued: 2029-01-01, governs_from: 2030-01-01}}
"""
X_AND_Y = (rule("x", "value: 1"), rule("y", "value: 10"))


def law(folder, *rules):
    return load(folder, *(rules or X_AND_Y), editions=BASES)


def says(name, value, further=""):
    return f"{name}: {{cite: art. 1, value: {value}, {further}}}"


def values(rules, name, *days):
    return [rules.on(date.fromisoformat(day)).evaluate(name) for day in days]


def test_an_order_applies_from_its_day_and_a_provision_from_its_own(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2021-02-01", says("x", 2), says("y", 20, "from: 2021-06-01"))
    rules = law(tmp_path)
    assert values(rules, "x", "2021-01-31", "2021-02-01") == [1, 2]
    assert values(rules, "y", "2021-05-31", "2021-06-01") == [10, 20]


def test_an_order_issued_first_can_apply_last(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2025-01-01", says("x", 2))
    order(tmp_path, "b", "2022-01-10", "2022-02-01", says("y", 20))
    rules = law(tmp_path)
    assert values(rules, "x", "2024-12-31", "2025-01-01") == [1, 2]
    assert values(rules, "y", "2024-12-31", "2025-01-01") == [20, 20]


def test_an_orders_edition_is_the_regulation_as_it_left_it(tmp_path):
    order(tmp_path, "z", "2021-01-10", "2025-01-01", says("x", 2))
    order(tmp_path, "b", "2022-01-10", "2022-02-01", says("y", 20))
    rules = law(tmp_path)
    left = [(each.id, each.evaluate("x"), each.evaluate("y")) for each in rules.editions.values()]
    assert left == [("first", 1, 10), ("z", 2, 10), ("b", 2, 20), ("replaced", 2, 20)]
    assert rules.parent_of(rules.edition("b")).id == "z"


def test_the_id_of_a_days_law_and_the_day_itself_name_it_again(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2021-02-01", says("x", 2), says("y", 20, "from: 2021-06-01"))
    rules = law(tmp_path)
    spring = rules.on(date(2021, 4, 1))
    assert spring.id == "law-2021-02-01"
    assert rules.edition(spring.id) is rules.edition("2021-05-31") is spring
    assert rules.draft(draft(f"{{amends: {spring.id}, rules: {{x: {{value: 3}}}}}}")).evaluate("y") == 10
    assert complaint(rules.edition, "2019-12-31") == "No edition governs 31 December 2019."


def test_a_postponement_moves_the_order_and_what_starts_with_it_but_not_a_provision_with_its_own_day(
    tmp_path,
):
    order(tmp_path, "a", "2021-01-10", "2022-01-01", says("x", 2), says("y", 20, "from: 2021-06-01"))
    order(tmp_path, "b", "2021-02-10", "a", says("z", 200))
    order(tmp_path, "c", "2021-03-10", "2021-03-10", postpones="[{text: a, to: 2027-01-01, cite: art. 2}]")
    rules = law(tmp_path, *X_AND_Y, rule("z", "value: 100"))
    assert values(rules, "x", "2026-12-31", "2027-01-01") == [1, 2]
    assert values(rules, "z", "2026-12-31", "2027-01-01") == [100, 200]
    assert values(rules, "y", "2021-06-01") == [20]
    act, start = rules.awaited("x", date(2026, 1, 1))
    assert (act.id, start.day, start.deferral.citation.en) == ("a", date(2027, 1, 1), "Order c, art. 2")


@pytest.mark.parametrize("part", ["", "rules: [x],"])
def test_a_postponement_of_what_already_applies_must_say_that_it_never_did(tmp_path, part):
    order(tmp_path, "a", "2021-01-10", "2021-02-01", says("x", 2))
    terms = f"[{{text: a, to: 2027-01-01, cite: art. 2, {part}}}]"
    order(tmp_path, "b", "2021-02-02", "2021-02-02", postpones=terms)
    assert "has applied since 1 February 2021" in complaint(law, tmp_path)
    order(tmp_path, "b", "2021-02-02", "2021-02-02", postpones=terms.replace("}", "never_applied: true}"))
    assert values(law(tmp_path), "x", "2021-02-01", "2027-01-01") == [1, 2]


def test_some_rules_of_a_base_text_can_be_postponed(tmp_path):
    terms = "[{text: replaced, rules: [y], to: 2030-09-01, cite: art. 2}]"
    order(tmp_path, "a", "2029-06-01", "2029-06-01", amends="replaced", postpones=terms)
    rules = law(
        tmp_path, rule("x", "value: 1", replaced="value: 2"), rule("y", "value: 10", replaced="value: 20")
    )
    assert values(rules, "x", "2029-12-31", "2030-01-01") == [1, 2]
    assert values(rules, "y", "2030-08-31", "2030-09-01") == [10, 20]


def test_a_new_regulation_only_assumes_the_old_ones_orders_but_keeps_a_text_that_stands_alone(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2021-02-01", says("x", 2))
    order(tmp_path, "b", "2022-01-10", "2022-02-01", says("y", 20), amends=None)
    later = law(tmp_path).on(date(2030, 1, 1))
    assert [later.rule(name).stated.basis for name in "xy"] == [Basis.ASSUMED, Basis.TEXT]


def test_an_order_brings_a_new_rule_with_no_other_file_changed(tmp_path):
    new = f"w: {{new: {{rule_set: topic, title: {TITLE}}}, cite: art. 1, formula: x + y}}"
    order(tmp_path, "a", "2021-01-10", "2021-02-01", new)
    order(tmp_path, "b", "2022-01-10", "2022-02-01", "w: {cite: art. 1, formula: x * y}")
    assert values(law(tmp_path), "w", "2021-02-01", "2022-02-01") == [11, 10]


@pytest.mark.parametrize("start", ["2024-01-01", "2025-01-01"])
def test_provisions_collide_when_the_earlier_would_never_apply(tmp_path, start):
    first = order(tmp_path, "a", "2021-01-10", "2025-01-01", says("x", 2))
    second = order(tmp_path, "b", "2022-01-10", start, says("x", 3))
    message = complaint(law, tmp_path)
    assert message.startswith(f"{second}:8: x: ")
    assert f"collides with {first}:8, from 1 January 2025" in message


def test_a_postponement_can_bring_about_a_collision(tmp_path):
    first = order(tmp_path, "a", "2021-01-10", "2021-06-01", says("x", 2))
    order(tmp_path, "b", "2021-02-10", "2023-01-01", says("x", 3))
    assert values(law(tmp_path), "x", "2021-06-01", "2023-01-01") == [2, 3]
    order(tmp_path, "c", "2021-03-10", "2021-03-10", postpones="[{text: a, to: 2027-01-01, cite: art. 2}]")
    assert f"collides with {first}:8" in complaint(law, tmp_path)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (says("x", 3, "prevails_over: a"), [3, 3]),
        ("x: [{cite: art. 1, value: 3}, {from: a, cite: art. 2, value: 4}]", [3, 4]),
        ("x: [{cite: art. 1, value: 3}, {from: 2025-01-01, cite: art. 2, value: 4}]", [3, 4]),
    ],
)
def test_an_order_that_answers_the_earlier_one_does_not_collide(tmp_path, answer, expected):
    order(tmp_path, "a", "2021-01-10", "2025-01-01", says("x", 2))
    order(tmp_path, "b", "2022-01-10", "2023-01-01", answer)
    assert values(law(tmp_path), "x", "2023-01-01", "2025-01-01") == expected


def test_a_repeal_that_breaks_another_orders_rule_on_some_days_names_both_files(tmp_path):
    first = order(tmp_path, "a", "2021-01-10", "2025-01-01", "y: {cite: art. 1, value: 5}")
    second = order(tmp_path, "b", "2022-01-10", "2023-01-01", "x: {repealed: true}")
    message = complaint(law, tmp_path, rule("x", "value: 1"), rule("y", "formula: x"))
    assert "law-2023-01-01" in message
    assert f"{second}:8 repeals it" in message
    first.write_text(first.read_text().replace("2025-01-01", "2023-01-01"))
    assert values(law(tmp_path, rule("x", "value: 1"), rule("y", "formula: x")), "y", "2023-01-01") == [5]


def test_two_orders_cannot_both_bring_one_rule(tmp_path):
    new = f"w: {{new: {{rule_set: topic, title: {TITLE}}}, cite: art. 1, value: 1}}"
    first = order(tmp_path, "a", "2021-01-10", "2021-02-01", new)
    second = order(tmp_path, "b", "2022-01-10", "2022-02-01", new)
    assert complaint(law, tmp_path) == f"{second}:8: {first}:8 brings “w” too."


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"start": "soon"}, "Give a day such as"),
        ({"issued": "10 January"}, "“issued” must be a day"),
        ({"amends": "nothing"}, "no earlier edition “nothing”"),
        ({"amends": "replaced"}, "no earlier edition “replaced”"),
        ({"postpones": "[{text: nothing, to: 2027-01-01, cite: art. 2}]"}, "no earlier edition “nothing”"),
        ({"postpones": "[{text: first, rules: [w], to: 2027-01-01, cite: art. 2}]"}, "says nothing of “w”"),
        ({"rule": says("w", 1)}, "There is no rule “w”"),
        ({"rule": "x: {value: 2}"}, "“cite” is missing"),
        ({"rule": says("x", "true")}, "must stay a number"),
        ({"rule": says("x", 2, "examples: [{expect: 3}]")}, "expects 3 but gives 2"),
        (
            {
                "rule": "x: [{cite: a, value: 2, examples: [{expect: 3}]}, {from: 2022-01-01, cite: b, value: 3}]"
            },
            "expects 3 but gives 2",
        ),
    ],
)
def test_a_mistake_in_an_order_stops_the_load_with_its_file(tmp_path, changes, cause):
    terms = {"issued": "2021-01-10", "start": "2021-02-01", "rule": says("x", 2)} | changes
    path = order(tmp_path, "a", terms.pop("issued"), terms.pop("start"), terms.pop("rule"), **terms)
    message = complaint(law, tmp_path)
    assert message.startswith(f"{path}:")
    assert cause in message


def test_an_order_started_early_undoes_none_that_came_after_it(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2027-01-01", says("x", 2))
    order(tmp_path, "b", "2022-01-10", "2022-02-01", says("y", 20), says("z", 200, "from: 2026-01-01"))
    rules, day = law(tmp_path, *X_AND_Y, rule("z", "value: 100")), date(2025, 3, 1)
    swapped = rules.governed_by(rules.brought_forward(rules.edition("a"), day), day)
    assert values(swapped, "x", "2025-02-28", "2025-03-01", "2026-01-01", "2027-01-01") == [1, 2, 2, 2]
    assert values(swapped, "y", "2025-03-01") == [20]
    assert values(swapped, "z", "2025-12-31", "2026-01-01") == [100, 200]


def test_a_draft_in_force_outlasts_the_next_start_but_not_a_later_order_or_a_new_regulation(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2026-01-01", says("x", 2), says("y", 20))
    order(tmp_path, "b", "2026-06-01", "2027-01-01", says("x", 3))
    rules = law(tmp_path, *X_AND_Y, rule("z", "value: 100"))
    drafted = rules.draft(draft("{amends: first, rules: {x: {value: 7}, z: {value: 700}}}"))
    swapped = rules.governed_by(drafted, date(2025, 3, 1), "first", decided_on=date(2025, 2, 1))
    assert values(swapped, "x", "2025-03-01", "2026-01-01", "2027-01-01") == [7, 7, 3]
    assert values(swapped, "y", "2025-12-31", "2026-01-01") == [10, 20]
    assert values(swapped, "z", "2029-12-31", "2030-01-01") == [700, 100]
