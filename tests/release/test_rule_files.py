"""A user's own copy of a release's rules, and drafts written for it, still work."""

import json

import pytest

from portal import load_rules
from tests.release.differences import differences
from tests.support.commands import portal


@pytest.fixture(scope="session")
def own_rules(released_files):
    return load_rules(released_files / "rules")


def test_the_copy_keeps_its_editions_rules_and_meaning(release, own_rules):
    for name, rules in release.read("interface")["rules"].items():
        assert set(rules) <= set(own_rules.edition(name).rules)
    # 0.1 × |700 + |700 - 550||
    assert (
        own_rules.edition("anre-231-2020").evaluate(
            "partial_delivery_rate_up", deficit_price=700, highest_offer=550
        )
        == 85
    )


def test_the_copy_serves_the_releases_database_and_resettles_it(reopen, release, own_rules):
    market = reopen(release, own_rules)
    market.do("tso", "monthSettle", month="2026-02", parts=["ENERGY"], adoptCurrentRules=True)
    assert list(differences(market, "sheets")) == []


def test_the_commands_take_the_copy_from_the_environment(released_files):
    own = {"PORTAL_RULES_DIR": str(released_files / "rules")}
    result = portal("settle", released_files / "examples" / "settlement", "--json", env=own)
    storage = json.loads(result.stdout)["providers"]["Example Storage"]
    # 5 of 8 MWh came down at -100. Each of the other 3 costs 0.1 × |80 + |80 + 60||.
    assert (storage["receivable"], storage["partial_delivery_penalty"]) == ("500.00", "66.00")


def test_every_released_draft_loads_on_todays_rules_and_on_the_copy(released_files, rules, own_rules):
    drafts = sorted((released_files / "examples").glob("*.yaml"))
    assert drafts
    for rulebook in (rules, own_rules):
        known = {edition.hash for edition in rulebook.editions.values()}
        assert known.isdisjoint(rulebook.choose(str(draft)).hash for draft in drafts)
