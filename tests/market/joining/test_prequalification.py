from datetime import date
from decimal import Decimal

import pytest

from portal.core.i18n import Language
from portal.market.base.terms import Product, UnitKind
from portal.market.joining.prequalification import Candidate, violations


def broken(edition, kind, product, installed, reserve="1", **group):
    candidate = Candidate(
        kind=UnitKind(kind),
        product=Product(product),
        installed_mw=Decimal(installed),
        reserve_mw=Decimal(reserve),
        **group,
    )
    return violations(edition, candidate, date(2024, 1, 1))


def codes(*args, **kwargs):
    return [problem.code for problem in broken(*args, **kwargs)]


@pytest.mark.parametrize(
    ("kind", "product", "threshold", "code"),
    [
        ("UFR", "mFRR", "1.5", "UNIT_TOO_SMALL"),
        ("UFR", "RR", "1.5", "UNIT_TOO_SMALL"),
        ("UFR", "aFRR", "5", "AFRR_UNIT_TOO_SMALL"),
        ("GFR", "aFRR", "5", "GROUP_TOO_SMALL"),
        ("GFR", "mFRR", "5", "GROUP_TOO_SMALL"),
    ],
)
def test_installed_power_just_below_at_and_above_its_threshold(rules, kind, product, threshold, code):
    for edition in rules.editions.values():
        around = [Decimal(threshold) + Decimal(step) for step in ("-0.001", "0", "0.001")]
        assert [codes(edition, kind, product, installed) for installed in around] == [[code], [], []]


@pytest.mark.parametrize(("product", "code"), [("RR", "RESERVE_TOO_SMALL"), ("FCR", "FCR_RESERVE_TOO_SMALL")])
def test_the_reserve_just_below_at_and_above_1_mw(rules, product, code):
    edition = rules.edition("anre-124-2022")
    assert [codes(edition, "UFR", product, "9", reserve) for reserve in ("0.999", "1", "1.001")] == [
        [code],
        [],
        [],
    ]


def test_every_article_broken_is_cited(rules):
    problems = broken(rules.edition("tso-proposal"), "UFR", "aFRR", "4.9", "0.5")
    assert [problem.citation.render(Language.EN).split(", ")[-1] for problem in problems] == [
        "art. 4(7)(b)",
        "art. 4(7)(d)",
    ]


def test_a_group_can_span_balance_parties_only_from_order_127(rules):
    spread = {"balance_party_count": 2, "dispatch_centre_count": 2}
    assert codes(rules.edition("anre-231-2020"), "GFR", "RR", "9", **spread) == [
        "GROUP_IN_SEVERAL_BALANCE_PARTIES",
        "GROUP_IN_SEVERAL_DISPATCH_CENTRES",
    ]
    assert codes(rules.edition("anre-127-2021"), "GFR", "RR", "9", **spread) == []


def test_fcr_exists_only_from_order_127(rules):
    assert codes(rules.edition("anre-231-2020"), "UFR", "FCR", "9") == ["PRODUCT_NOT_OPEN"]
