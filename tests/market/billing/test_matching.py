from datetime import date
from decimal import Decimal

import pytest

from portal.market.billing.matching import Debt, Movement, Typed, matches

OURS, THEIRS = "RO11AAAA1", "RO22BBBB2"


def debt(number, outstanding, account=OURS, is_incoming=True, series=""):
    return Debt(
        id=number,
        number=f"PE4-{series}{number:06}",
        party_id=hash(account),
        accounts=frozenset([account]),
        is_incoming=is_incoming,
        outstanding=Decimal(outstanding),
    )


DEBTS = [
    debt(1, 100),
    debt(2, 50),
    debt(3, 100, THEIRS),
    debt(4, 70, is_incoming=False),
    debt(5, 9, series="240801101500-"),
]


def matched(*entries, typed=()):
    """Entries are of 10 July. A typed payment is its invoice, its day of July and its amount."""
    movements = [
        Movement(id=index, day=date(2024, 7, 10), amount=Decimal(amount), details=details)
        for index, (amount, details) in enumerate(entries)
    ]
    payments = [
        Typed(id=index, debt=DEBTS[number - 1], day=date(2024, 7, day), amount=Decimal(amount))
        for index, (number, day, amount) in enumerate(typed, 1)
    ]
    return [
        (each.status, [(part.invoice_id, part.amount, part.payment_id) for part in each.parts])
        for each in matches(movements, DEBTS, payments).values()
    ]


@pytest.mark.parametrize(
    "number", ["PE4-000001", "fact.pe 4 000001 din 03.07", "PE4000001/2024", "P\nE4-00\n0001\n77"]
)
def test_a_number_is_found_however_it_is_typed_or_broken(number):
    assert matched((100, f"{number} RO11 AA\nAA1")) == [("proposed", [(1, 100, None)])]


@pytest.mark.parametrize(
    ("amount", "details", "status", "parts"),
    [
        (150, f"PE4-000001, PE4-000002 {OURS}", "proposed", {1: 100, 2: 50}),
        (-70, f"PE4-000004 {OURS}", "proposed", {4: 70}),
        (9, f"PE4-240801101500-000005 {OURS}", "proposed", {5: 9}),
        (60, f"PE4-000001 {OURS}", "unclear", {1: 60}),
        (101, f"PE4-000001 {OURS}", "unclear", {1: 100}),
        (100, f"PE4-000001 {THEIRS}", "unclear", {1: 100}),
        (-100, f"PE4-000001 {OURS}", "unclear", {}),
        (100, f"PE4-0000012 {THEIRS}", "unclear", {3: 100}),
        (100, "Either of two", "unclear", {}),
        (70, OURS, "unclear", {}),
    ],
)
def test_a_match_is_clear_only_if_number_account_and_amount_agree(amount, details, status, parts):
    assert matched((amount, details)) == [(status, [(*each, None) for each in parts.items()])]


def test_an_invoice_that_is_paid_twice_is_proposed_once():
    assert [status for status, _ in matched(*[(100, f"PE4-000001 {OURS}")] * 2)] == ["proposed", "unclear"]


@pytest.mark.parametrize(
    ("details", "typed", "expected"),
    [
        ("PE4-000001", [(1, 10, 100)], ("already_recorded", [(1, 100, 1)])),
        (OURS, [(1, 10, 60), (2, 10, 40)], ("already_recorded", [(1, 60, 1), (2, 40, 2)])),
        (f"PE4-000001 {OURS}", [(1, 25, 100)], ("unclear", [(1, 100, 1)])),
        (f"PE4-000001 {OURS}", [(2, 9, 100)], ("unclear", [(2, 100, 1)])),
        ("No word", [(3, 10, 100)], ("unclear", [(3, 100, 1)])),
        (f"PE4-000001 {OURS}", [(3, 10, 100), (1, 2, 30)], ("proposed", [(1, 100, None)])),
    ],
)
def test_what_may_have_been_typed_in_is_never_proposed_as_new(details, typed, expected):
    assert matched((100, details), typed=typed) == [expected]


def test_a_typed_payment_stands_for_one_entry_only():
    found = matched(*[(100, f"PE4-000001 {OURS}")] * 2, typed=[(1, 10, 100)])
    assert found == [("already_recorded", [(1, 100, 1)]), ("proposed", [(1, 100, None)])]
