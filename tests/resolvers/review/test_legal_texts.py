"""The orders, their days, and the law on a day, with no key."""

import pytest

from tests.support.api import refusal
from tests.support.market import ORDER_124, ORDER_231

ORDER_9 = "anre-9-2025"


def ids(changes):
    return {each["rule"]["id"] for each in changes}


def test_an_order_says_where_it_appeared_and_what_starts_when(public):
    order = public.get(
        f"""legalText(id: "{ORDER_9}") {{
            number issued isOrder gazette {{ number day }} address amends {{ id }} starts {{ day rules {{ id }} }} }}"""
    )
    starts = {each["day"]: each["rules"] for each in order.pop("starts")}
    assert order == {
        "number": "9/2025",
        "issued": "2025-03-18",
        "isOrder": True,
        "gazette": {"number": "266", "day": "2025-03-27"},
        "address": "https://anre.ro/wp-content/uploads/2025/04/Ord-9-2025.pdf",
        "amends": {"id": "anre-127-2021"},
    }
    assert next(iter(starts)) == "2025-03-27"
    assert {"id": "estimated_method"} in starts["2025-05-01"]


def test_a_postponement_shows_on_both_texts(public):
    moved = "by { id } text { id } to citation whole"
    texts = public.get(
        f"legalTexts {{ id plannedStart postponements {{ {moved} }} postpones {{ {moved} }} }}"
    )
    by_id = {each["id"]: each for each in texts}
    postponement = {
        "by": {"id": "anre-14-2025"},
        "text": {"id": ORDER_124},
        "to": "2027-01-01",
        "citation": "ANRE Order 14/2025, art. I(2)",
        "whole": True,
    }
    assert by_id[ORDER_124]["plannedStart"] == "2024-05-01"
    assert postponement in by_id[ORDER_124]["postponements"]
    assert postponement in by_id["anre-14-2025"]["postpones"]


def test_an_orders_difference_holds_nothing_of_the_orders_before_it(public):
    changes = public.get(
        f'legalTextDiff(id: "{ORDER_9}") {{ changes {{ rule {{ id }} after {{ statedIn }} }} }}'
    )
    assert "estimated_method" in ids(changes["changes"])
    assert {each["after"]["statedIn"] for each in changes["changes"] if each["after"]} == {ORDER_9}
    for name in ("tso-proposal", "nothing"):
        assert public.get(f'legalTextDiff(id: "{name}") {{ before {{ id }} }}') is None


def test_the_law_is_compared_on_any_two_days(public):
    def changed(before, after):
        diff = public.get(
            f'editionDiff(before: "{before}", after: "{after}") {{ changes {{ rule {{ id }} }} }}'
        )
        return ids(diff["changes"])

    assert "estimated_method" in changed("2025-04-30", "2025-05-01")
    assert changed("2021-03-01", "2021-03-02") == set()
    assert refusal(changed, "2019-01-01", "2021-03-02").faults == [("NOT_FOUND", "before")]
    assert refusal(changed, "2021-03-02", "2025-02-30").faults == [("NOT_FOUND", "after")]


def test_a_rule_and_its_history_name_the_order_and_its_day(public):
    origin = {"text": {"number": "9/2025"}, "appliesFrom": "2025-05-01"}
    asked = "text { number } appliesFrom"
    assert public.get(f'edition(id: "2025-06-15") {{ rule(id: "estimated_method") {{ {asked} }} }}') == {
        "rule": origin
    }
    assert origin in public.get(f'ruleHistory(rule: "estimated_method") {{ {asked} }}')


def test_the_law_has_been_followed_at_least_until_its_last_order(public):
    issued = [each["issued"] for each in public.get("legalTexts { issued }") if each["issued"]]
    assert public.get("lawFollowedUntil") >= max(issued)


@pytest.mark.parametrize("rule", ["energy_activated", "idle_price", "partial_delivery_rate_up"])
def test_a_formula_copied_from_order_231_is_not_said_to_be_order_213s(public, rule):
    lists = " ".join(f"{name} {{ rule {{ id }} }}" for name in ("changes", "recited", "incomparable"))
    diff = public.get(f'legalTextDiff(id: "{ORDER_231}") {{ {lists} topics {{ {lists} }} }}')
    topics = diff.pop("topics")
    assert [name for name, changes in diff.items() if rule in ids(changes)] == ["incomparable"]
    assert any(rule in ids(topic["incomparable"]) for topic in topics)
