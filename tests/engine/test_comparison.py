from portal.engine.comparison import compare
from portal.engine.upgrades import completed
from tests.support.samples.rule_files import draft, load, rule


def test_a_change_reaches_the_rules_that_rest_on_it_and_no_others(tmp_path):
    rules = load(
        tmp_path,
        rule("amount", "formula: rate * b"),
        rule("factor", "value: 2", amended="value: 3"),
        rule("other", "formula: a + 1"),
        rule("rate", "formula: factor * a"),
    )
    after = rules.edition("amended")
    assert after.resting_on("factor") == ["rate", "amount"]
    assert [each.id for each in compare(rules.edition("first"), after).reached] == ["amount", "rate"]


def test_a_change_is_uncertain_if_either_side_is_assumed_or_reconstructed(tmp_path):
    rules = load(
        tmp_path,
        rule("guessed", "value: 1, basis: assumed", amended="value: 2"),
        rule("lost", "value: 1", amended="value: 2, basis: reconstructed"),
        rule("stated", "value: 1", amended="value: 2"),
    )
    changes = compare(rules.edition("first"), rules.edition("amended")).changes
    assert [change.is_uncertain for change in changes] == [True, True, False]


def test_a_stored_edition_gains_a_later_releases_rules_and_keeps_its_own(tmp_path):
    earlier = load(tmp_path, rule("factor", "value: 2"), rule("fee", "value: 9"))
    stored = earlier.draft(draft("amends: first\nrules: {fee: {repealed: true}}"))
    assert completed(stored, earlier.edition("first"), ["fee"]) is stored

    later = load(
        tmp_path,
        rule("factor", "value: 5"),
        rule("fee", "value: 9"),
        rule("amount", "formula: factor * a"),
        rule("tax", "formula: fee / 10"),
        rule("total", "formula: tax + amount"),
    )
    edition = completed(stored, later.edition("first"), ["fee"])
    assert list(edition.rules) == ["amount", "factor"]
    assert (edition.evaluate("amount", a="10"), edition.rule("amount").stated.basis) == (20, "assumed")
