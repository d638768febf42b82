"""Numbers and times on their way in and out, and the geometry of charts."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.core.i18n import Language
from portal.core.intervals import parse_instant
from portal.formats.tables.numbers import BadCell
from portal.web.console.charts import Axis, Bar, BarChart, Step, StepChart
from portal.web.console.differences import marked
from portal.web.console.inputs import read_number
from portal.web.console.wording import Wording

EN, RO = Language.EN, Language.RO
AMOUNTS = st.decimals(-(10**9), 10**9, places=2)


@pytest.mark.parametrize(
    ("typed", "language", "number"),
    [
        ("1.250,5", RO, "1250.5"),
        ("1,250", RO, "1.250"),
        ("0.125", RO, "0.125"),
        ("12.5", RO, "12.5"),
        ("1 250", RO, "1250"),
        ("1,250,000", EN, "1250000"),
        ("1.250", EN, "1.250"),
    ],
)
def test_a_number_is_read_as_its_language_writes_it(typed, language, number):
    assert read_number(typed, language) == number


@pytest.mark.parametrize(
    ("typed", "language"), [("1.250", RO), ("1,250", EN), ("1,250.5", RO), ("1e3", EN), ("NaN", EN)]
)
def test_a_doubtful_number_is_refused(typed, language):
    with pytest.raises(BadCell):
        read_number(typed, language)


@given(AMOUNTS, st.sampled_from(Language))
def test_an_amount_can_be_copied_into_a_form(amount, language):
    assert Decimal(read_number(Wording(language).money(amount), language)) == amount


def test_a_figure_is_padded_but_never_rounded():
    assert [Wording(RO).money(each) for each in ("-1200", "25.02425", "3.500")] == [
        "−1.200,00",
        "25,02425",
        "3,50",
    ]


def test_an_hour_that_comes_twice_says_which_it_is():
    times = [Wording(EN).clock(f"2025-10-26T0{hour}:30Z") for hour in range(3)]
    assert times == ["03:30 EEST", "03:30 EET", "04:30"]


@given(st.lists(AMOUNTS))
def test_an_axis_holds_zero_and_every_value(values):
    axis = Axis.around(values)
    assert all(0 <= axis.at(value) <= 100 for value in values)
    assert 0 in axis.ticks
    assert 2 <= len(axis.ticks) <= 8


def test_a_missing_interval_leaves_a_gap():
    hours = [parse_instant(f"2025-01-01T0{hour}:00Z") for hour in range(5)]
    steps = [
        Step(hours[hour], hours[hour + 1], Decimal(value)) for hour, value in ((0, 100), (1, 50), (3, 0))
    ]
    chart = StepChart(hours[0], hours[4], [("Price", steps)], [])
    assert chart.path(steps) == "M0.0 0.00H25.0V50.00H50.0M75.0 100.00H100.0"


def test_bars_start_from_zero_in_both_directions():
    chart = BarChart([Bar("Gains", Decimal(30)), Bar("Loses", Decimal(-20))])
    assert [span[1:] for span in chart.spans()] == [(40, 60), (0, 40)]


def test_only_the_words_that_differ_are_marked():
    old, new = marked("0.1 * max(price, 0)", "0.25 * max(price, 0)")
    assert ["".join(text for text, _ in side) for side in (old, new)] == [
        "0.1 * max(price, 0)",
        "0.25 * max(price, 0)",
    ]
    assert [text for text, differs in old + new if differs] == ["0.1", "0.25"]
