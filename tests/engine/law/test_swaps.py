"""What a swap starts early and undoes, and when it ends."""

from datetime import date

import pytest

from portal.engine.law.history import history_of, word_behind
from portal.engine.law.swaps import SwapEnding, effect_of
from portal.engine.upgrades import completed
from tests.engine.law.test_orders import X_AND_Y, law, says, values
from tests.support.samples.rule_files import draft, order, rule

DAY = date(2025, 3, 1)


@pytest.fixture
def rules(tmp_path):
    """Order a waits for 2027. Order b is in force, and has one more provision to come."""
    order(tmp_path, "a", "2021-01-10", "2027-01-01", says("x", 2), "old: {repealed: true}")
    order(tmp_path, "b", "2022-01-10", "2022-02-01", says("y", 20), says("z", 200, "from: 2026-01-01"))
    return law(tmp_path, *X_AND_Y, *(rule(name, "value: 100") for name in ("z", "old", "spare")))


def swap(rules, name, day=DAY):
    edition = rules.draft(draft(name)) if "{" in name else rules.brought_forward(rules.edition(name), day)
    return rules.governed_by(edition, day)


def told(rules, position=-1):
    effect = effect_of(rules, position)
    named = ([each.id for each in texts] for texts in (effect.starts_early, effect.undoes))
    return (*named, effect.last_day and str(effect.last_day), effect.ending)


@pytest.mark.parametrize(
    ("edition", "expected"),
    [
        ("a", (["a"], [], "2026-12-31", SwapEnding.OVERTAKEN)),
        ("first", ([], ["b"], "2025-12-31", SwapEnding.NEXT_START)),
        ("2027-01-01", (["a", "b"], [], "2025-12-31", SwapEnding.NEXT_START)),
        ("{amends: a, rules: {spare: {value: 7}}}", (["a"], ["b"], "2029-12-31", SwapEnding.NEW_REGULATION)),
        ("{amends: 2025-03-01, rules: {y: {value: 7}}}", ([], [], "2029-12-31", SwapEnding.NEW_REGULATION)),
        (
            "{amends: 2025-03-01, rules: {y: {formula: old}}}",
            ([], [], "2026-12-31", SwapEnding.NO_LONGER_FITS),
        ),
    ],
)
def test_a_swap_says_what_it_starts_early_what_it_undoes_and_why_it_ends(rules, edition, expected):
    assert told(swap(rules, edition)) == expected


def test_a_swap_ends_at_the_next_and_an_undone_one_never_governs(rules):
    early = swap(rules, "a")
    assert told(swap(early, "first", date(2025, 6, 1)), 0)[2:] == ("2025-05-31", SwapEnding.ANOTHER_SWAP)
    undone = swap(early, "enacted-2025-03-01")
    assert told(undone, 0)[2:] == ("2025-02-28", SwapEnding.ANOTHER_SWAP)
    assert told(undone)[:2] == ([], ["a"])
    assert undone.periods() == rules.periods()


def test_an_early_start_keeps_an_approved_draft_and_its_repeals(rules):
    drafted = swap(rules, "{amends: 2025-03-01, rules: {y: {value: 7}, spare: {repealed: true}}}")
    both = swap(drafted, "a", date(2025, 6, 1))
    days = ("2025-06-01", "2026-01-01", "2027-01-01")
    assert (values(both, "x", *days), values(both, "y", *days)) == ([2, 2, 2], [7, 7, 7])
    assert not any("spare" in both.edition(day).rules for day in days)
    assert "spare" not in completed(both.edition(days[0]), rules.edition(days[0])).rules
    assert told(both)[:2] == (["a"], [])
    assert told(swap(drafted, "enacted-2025-06-01", date(2025, 6, 1)))[1] == ["draft"]


def test_a_draft_that_was_replaced_does_not_come_back_when_its_replacement_ends(rules):
    first = swap(rules, "{amends: 2025-03-01, id: one, rules: {spare: {value: 7}}}")
    second = swap(first, "{amends: enacted-2025-03-01, id: two, rules: {y: {formula: old}}}")
    assert values(second, "spare", "2025-03-01", "2027-01-01") == [100, 100]


def test_a_provision_that_waits_for_another_order_starts_early_only_with_that_one(tmp_path):
    order(tmp_path, "a", "2021-01-10", "2027-01-01", says("x", 2))
    order(tmp_path, "b", "2022-01-10", "2026-01-01", says("y", 20), says("z", 200, "from: a"))
    rules = law(tmp_path, *X_AND_Y, rule("z", "value: 100"))
    for name, expected in (("a", [2, 10, 200]), ("b", [1, 20, 100])):
        early = swap(rules, name)
        assert ([early.on(DAY).evaluate(each) for each in "xyz"], told(early)[0]) == (expected, [name])
    assert not rules.law.is_pending("b", date(2026, 6, 1))


def test_a_later_orders_repeal_prevails_over_a_draft(tmp_path):
    order(tmp_path, "a", "2026-01-10", "2027-01-01", "x: {repealed: true}")
    rules = law(tmp_path)
    swapped = rules.governed_by(
        rules.draft(draft("{amends: first, rules: {x: {value: 7}}}")), DAY, decided_on=DAY
    )
    assert ["x" in swapped.edition(day).rules for day in ("2026-12-31", "2027-01-01")] == [True, False]


def test_a_rule_stated_in_stages_has_the_day_of_each(tmp_path):
    stages = "x: [{cite: art. 1, value: 3}, {from: 2022-01-01, cite: art. 1, value: 4}]"
    order(tmp_path, "a", "2021-01-10", "2021-02-01", stages)
    rules = law(tmp_path)
    days = [date(2021, 2, 1), date(2022, 1, 1)]
    assert [word_behind(rules.law.acts, "x", rules.on(day).rule("x").stated).day for day in days] == days
    (step,) = (each for each in history_of(rules, "x") if each.edition.id == "a")
    assert ([*step.interim], step.day) == (days[:1], days[1])
