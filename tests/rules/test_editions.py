import re
from datetime import date

import pytest

from portal.core.intervals import DAY, format_instant
from tests.support.files import ROOT

PROPOSAL, O61, O213, O231, O127, O124, OBSERVED = ALL = (
    "tso-proposal",
    "anre-61-2020",
    "anre-213-2020",
    "anre-231-2020",
    "anre-127-2021",
    "anre-124-2022",
    "observed-2025",
)


def test_editions_come_in_the_order_of_their_issue(rules):
    assert tuple(name for name in rules.editions if name in ALL) == ALL


@pytest.mark.parametrize(
    ("edition", "first", "last"),
    [
        (PROPOSAL, None, None),
        (O61, "2020-09-01", "2021-01-31"),
        (O213, None, None),
        (O231, "2021-02-01", "2024-06-30"),
        (O127, "2024-07-01", None),
        (O124, "2027-01-01", None),
        (OBSERVED, None, None),
    ],
)
def test_the_timeline(rules, edition, first, last):
    assert [day and day.isoformat() for day in rules.span_of(rules.edition(edition))] == [first, last]


@pytest.mark.parametrize(
    ("day", "rule", "before", "after"),
    [
        ("2021-02-01", "interval_minutes", O61, O213),
        ("2024-07-01", "interval_minutes", O213, O127),
        ("2027-01-01", "congestion_energy_route", O127, O124),
    ],
)
def test_a_text_applies_on_its_day_and_not_on_the_day_before(rules, day, rule, before, after):
    days = (date.fromisoformat(day) - DAY, date.fromisoformat(day))
    assert [rules.on(each).rule(rule).stated.stated_in for each in days] == [before, after]


def test_order_61_is_the_first_to_govern(rules):
    assert [rules.governing(day) for day in (date(2020, 8, 31), date(2020, 9, 1))] == [
        None,
        rules.edition(O61),
    ]


@pytest.mark.parametrize(
    ("rule", "given", "expected"),
    [
        ("interval_minutes", {}, (15, 60, 15, 15)),
        ("product_name", {"product": "mFRR"}, ("mFRR", "fast_tertiary", "fast_tertiary", "mFRR")),
        ("bid_currency", {"product": "aFRR"}, ("EUR", "RON", "RON", "RON")),
        ("bid_currency", {"product": "mFRR"}, ("EUR", "RON", "RON", "RON")),
        ("bid_currency", {"product": "RR"}, ("EUR", "RON", "RON", "RON")),
        ("afrr_selection", {}, ("by_direction", "symmetric_band", "symmetric_band", "by_direction")),
    ],
)
def test_what_differs_between_the_editions(rules, rule, given, expected):
    assert (
        tuple(rules.edition(name).evaluate(rule, **given) for name in (PROPOSAL, O61, O231, O124)) == expected
    )


@pytest.mark.parametrize(
    ("product", "expected"), [("RR", ["09:05", "09:10", "09:10"]), ("mFRR", ["09:35", "09:10", "09:35"])]
)
def test_gates_close_by_product_and_edition(rules, product, expected):
    closures = [
        rules.edition(name).evaluate("gate_closes_at", product=product, start="2024-07-10T10:00Z")
        for name in (PROPOSAL, O231, O124)
    ]
    assert [format_instant(closure)[11:16] for closure in closures] == expected


def test_the_thresholds_are_text_in_the_proposal_and_assumed_after_it(rules):
    bases = [rules.edition(name).rule("afrr_minimum_installed_mw").stated.basis for name in ALL]
    assert bases == ["text", *["assumed"] * 6]


def test_no_python_outside_the_demo_names_an_edition(rules):
    for path in (ROOT / "portal").rglob("*.py"):
        assert "demo" in path.parts[len(ROOT.parts) :] or not re.search(
            "|".join(rules.editions), path.read_text()
        ), path
