from dataclasses import astuple, replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal import (
    Direction,
    ImbalancePrice,
    LineKind,
    Metering,
    Product,
    Purpose,
    Transaction,
    explain,
    settle,
    totals,
)
from portal.core.intervals import parse_instant
from tests.support.files import complaint

START = parse_instant("2024-06-12T07:00Z")
PROPOSAL, O231, O124 = "tso-proposal", "anre-231-2020", "anre-124-2022"


def transaction(text, unit="U1", provider="P1", **further):
    product, direction, mwh, price, offer = text.split()
    figures = {"mwh": Decimal(mwh), "price": Decimal(price), "offer_price": Decimal(offer)}
    return Transaction(
        provider=provider,
        unit=unit,
        start=START,
        product=Product(product),
        direction=Direction(direction),
        **figures,
        **further,
    )


def metering(notified, metered, unit="U1", provider="P1"):
    return Metering(
        provider=provider,
        unit=unit,
        start=START,
        notified_mwh=Decimal(notified),
        metered_mwh=Decimal(metered),
    )


def prices(deficit, surplus):
    return [ImbalancePrice.of(START, Decimal(deficit), Decimal(surplus))]


def settled(rules, edition, *tables):
    return settle(rules.pinned_to(rules.edition(edition)), *tables)


def result(lines):
    return " / ".join(f"{amount.normalize():f}" for amount in astuple(totals(lines)))


WORKED_EXAMPLES = [
    (
        ["mFRR up 10 600 550", "RR up 5 500 480"],
        (50, 58),
        (700, 700),
        "4300 / 0 / 420 / 0",
        "4300 / 0 / 595 / 0",
        "8500 / 0 / 0 / 0",
    ),
    (
        ["mFRR up 10 600 550", "RR down 4 -50 20", "aFRR up 1 800 750"],
        (50, 54),
        (700, 700),
        "5200 / 0 / 240 / 0",
        "2600 / 0 / 255 / 0",
        "7000 / 0 / 0 / 0",
    ),
    (
        ["mFRR down 8 100 150"],
        (-20, -31),
        (900, 80),
        "0 / 800 / 0 / 10.8",
        "0 / 800 / 0 / 0",
        "0 / 800 / 0 / 0",
    ),
    (
        ["mFRR down 8 -100 -60"],
        (40, 35),
        (900, 80),
        "500 / 0 / 30 / 0",
        "500 / 0 / 66 / 0",
        "800 / 0 / 0 / 0",
    ),
]


@pytest.mark.parametrize(("written", "meter", "imbalance", "proposal", "o231", "o124"), WORKED_EXAMPLES)
def test_the_worked_examples(rules, written, meter, imbalance, proposal, o231, o124):
    tables = [transaction(text) for text in written], [metering(*meter)], prices(*imbalance)
    names = list(rules.editions)
    from_127 = names[names.index("anre-127-2021") :]
    expected = dict.fromkeys(names, o231) | dict.fromkeys(from_127, o124) | {names[0]: proposal}
    assert {edition: result(settled(rules, edition, *tables)) for edition in rules.editions} == expected


def test_congestion_is_filled_first_and_paid_as_bid(rules):
    transactions = [
        transaction("RR up 5 500 480"),
        transaction("mFRR up 4 600 900", purpose=Purpose.CONGESTION),
    ]
    # 4 at 900 and 2 at 500. The 3 that are missing cost 0.1 × (700 + 200) each.
    assert (
        result(settled(rules, O231, transactions, [metering(0, 6)], prices(700, 700))) == "4600 / 0 / 270 / 0"
    )


def test_downward_delivery_fills_from_the_highest_price(rules):
    transactions = [transaction("RR down 5 -20 -20"), transaction("mFRR down 5 100 120")]
    # 5 at 100 and 1 at −20, never netted. The 4 missing cost 0.1 × (80 + 100) each.
    assert (
        result(settled(rules, O231, transactions, [metering(10, 4)], prices(900, 80))) == "20 / 500 / 72 / 0"
    )


def test_the_proposals_penalty_looks_at_all_the_providers_units_and_at_no_one_elses(rules):
    transactions = [
        transaction("RR up 5 500 480"),
        transaction("aFRR up 1 900 900", unit="U2"),
        transaction("aFRR up 1 5000 5000", provider="P2"),
    ]
    readings = [metering(0, 3), metering(0, 1, unit="U2"), metering(0, 1, provider="P2")]
    lines = settled(rules, PROPOSAL, transactions, readings, prices(700, 700))
    assert [line.amount for line in lines if line.kind is not LineKind.ENERGY] == [2 * 90]


def test_a_unit_with_no_transaction_still_pays_the_notification_penalty(rules):
    assert result(settled(rules, PROPOSAL, [], [metering(10, 15)], prices(900, 80))) == "0 / 0 / 0 / 18"


def test_totals_add_rounded_lines(rules):
    # Each is 0.005, which rounds up.
    assert result(settled(rules, O124, [transaction("RR up 0.001 5 5")] * 3)) == "0.03 / 0 / 0 / 0"


def test_each_interval_is_settled_under_its_own_edition(rules):
    last, first = parse_instant("2024-06-30T20:45Z"), parse_instant("2024-06-30T21:00Z")
    transactions = [replace(transaction("RR up 5 500 480"), start=start) for start in (last, first)]
    lines = settle(rules, transactions, [replace(metering(0, 5), start=last)])
    assert [line.edition.rule("interval_minutes").stated.stated_in for line in lines] == [
        "anre-213-2020",
        "anre-127-2021",
    ]


def test_all_that_is_missing_is_listed(rules):
    transactions = [transaction("RR up 5 500 480", unit=unit) for unit in ("U1", "U2", "U3")]
    assert complaint(
        settled, rules, O231, transactions, [metering(0, 1), metering(0, 1, "U3")]
    ).splitlines() == [
        "There are no initial imbalance prices for 2024-06-12T07:00Z.",
        "There is no metering for U2 at 2024-06-12T07:00Z.",
    ]


energies = st.decimals("0", "20", places=3)
money = st.decimals("-900", "900", places=2)
transactions = st.lists(
    st.builds(
        "{} {} {} {} {}".format,
        st.sampled_from(["aFRR", "mFRR", "RR"]),
        st.sampled_from(Direction),
        energies,
        money,
        money,
    ).map(transaction),
    max_size=5,
)


@given(transactions, st.decimals("-40", "40", places=3), money, st.sampled_from([PROPOSAL, O231, O124]))
def test_lines_explain_themselves_whatever_the_order_of_the_rows(rules, rows, metered, price, edition):
    tables = [metering(0, metered)], prices(price, price)
    lines = settled(rules, edition, rows, *tables)
    assert totals(lines) == totals(settled(rules, edition, rows[::-1], *tables))
    assert sum(line.mwh for line in lines if line.kind is LineKind.ENERGY) <= sum(row.mwh for row in rows)
    for line in lines:
        assert explain(line.edition, line.rule, **line.inputs).value == line.amount >= 0


@pytest.mark.parametrize(("edition", "penalty"), [(PROPOSAL, 110), (O231, 170)])
def test_a_cancelled_transaction_sets_no_penalty_rate(rules, edition, penalty):
    rows = [transaction("mFRR up 10 550 550"), transaction("RR up 0 5000 5000")]
    assert (
        totals(settled(rules, edition, rows, [metering(50, 58)], prices(700, 700))).partial_delivery_penalty
        == penalty
    )


def test_a_penalty_line_carries_its_rate(rules):
    tables = [transaction("mFRR up 10 600 550")], [metering(50, 58), metering(0, 5, "U2")], prices(700, 700)
    rates = {
        edition: [line.price for line in settled(rules, edition, *tables) if line.kind is not LineKind.ENERGY]
        for edition in (PROPOSAL, O231)
    }
    # 0.1 × 600 and 0.004 × 700; then 0.1 × (700 + 150).
    assert rates == {PROPOSAL: [60, Decimal("2.8")], O231: [85]}


def test_terms_given_as_text_settle_like_their_enums(rules):
    written = replace(transaction("mFRR up 10 600 550"), product="mFRR", direction="up", purpose="balancing")
    # 8 MWh at 600, and 2 missing at a tenth of 700 + 150.
    lines = settled(rules, O231, [written], [metering(50, 58)], prices(700, 700))
    assert result(lines) == "4800 / 0 / 170 / 0"
