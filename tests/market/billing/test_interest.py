from datetime import date
from decimal import Decimal

import pytest

from portal.market.billing.interest import Debt, Paid, accruals
from portal.market.billing.invoices import SheetCategory
from tests.support.market import ORDER_124, ORDER_231

day = date.fromisoformat


def debt(edition, due, unpaid=10_000, category="balancing", **further):
    dates = {"due_on": day(due), "first_due_on": day(due)}
    return Debt(edition=edition, category=SheetCategory(category), unpaid=Decimal(unpaid), **dates | further)


# On 10,000 lei, a day is one leu.
@pytest.mark.parametrize(
    ("edition", "category", "due", "paid", "lei"),
    [
        (ORDER_231, "balancing", "2024-05-02", "2024-05-07", 0),
        (ORDER_231, "balancing", "2024-05-02", "2024-05-08", 1),
        (ORDER_231, "imbalances", "2024-05-02", "2024-05-08", 5),
        ("tso-proposal", "imbalances", "2024-05-02", "2024-05-08", 1),
        (ORDER_231, "balancing", "2023-01-05", "2023-01-10", 4),
        (ORDER_124, "balancing", "2026-01-05", "2026-01-10", 2),
        (ORDER_231, "balancing", "2024-02-28", "2024-03-01", 1),
        (ORDER_231, "capacity", "2024-08-06", "2024-08-08", 1),
        (ORDER_124, "capacity", "2024-08-06", "2024-09-05", 0),
        (ORDER_124, "capacity", "2024-08-06", "2024-09-06", 30),
        (ORDER_124, "capacity", "2024-08-09", "2024-09-09", 30),
        (ORDER_124, "capacity_penalties", "2024-08-06", "2024-08-08", 1),
        (ORDER_124, "balancing", "2024-08-06", "2060-01-01", 10_000),
    ],
)
def test_the_days_that_bear_interest(rules, edition, category, due, paid, lei):
    (found,) = accruals([debt(rules.edition(edition), due, category=category)], day(paid))
    assert sum(each.amount for each in found) == lei


def test_refunds_return_the_latest_payments_and_one_paid_late_earns_nothing_before_its_due_date(rules):
    edition = rules.edition(ORDER_231)
    paid = [Paid(day(f"2024-07-{each}"), Decimal(10_000)) for each in ("04", "10", "15")]
    refund = {"is_refund": True, "after_dispute": True}
    chain = [
        debt(edition, "2024-07-12", 0, paid=paid),
        debt(edition, "2024-07-31", 15_000, **refund),
        debt(edition, "2024-07-31", 10_000, **refund),
    ]
    assert [[(each.principal, each.days) for each in own] for own in accruals(chain, day("2024-07-21"))] == [
        [],
        [(5000, 10)],
        [(5000, 10), (5000, 16)],
    ]


@pytest.mark.parametrize(
    ("category", "first_day"), [("balancing", "2024-08-12"), ("imbalances", "2024-08-10")]
)
def test_under_order_127_a_refund_bears_interest_from_the_first_due_date(rules, category, first_day):
    edition = rules.edition(ORDER_124)
    refund = {"is_refund": True, "after_dispute": True, "first_due_on": day("2024-08-09")}
    chain = [
        debt(edition, "2024-08-09", 0, category, paid=[Paid(day("2024-08-05"), Decimal(10_000))]),
        debt(edition, "2024-08-30", 10_000, category, **refund),
    ]
    (found,) = accruals(chain, day("2024-08-20"))[1]
    assert (found.case, found.first_day) == ("overpayment", day(first_day))
