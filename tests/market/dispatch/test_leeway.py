"""Sections 8.2 and 8.3 of the selection procedure: what a unit can give, and who wins a tie."""

import pytest

from portal.market.base.terms import Product
from tests.support.market import ORDER_124, ORDER_231
from tests.support.samples.offers import DOWN, UP, leeway, shares, unit

MFRR, RR = Product.MFRR, Product.RR


@pytest.fixture
def edition(rules):
    return rules.edition(ORDER_231)


def room(*args, **kwargs):
    found = leeway(*args, **kwargs)
    return found.mw, found.limit.value


@pytest.mark.parametrize("product", [MFRR, RR])
def test_steps_8_2_1_and_8_3_1_admit_a_unit_that_runs_or_can_start_in_time(edition, product):
    idle, running = (unit(notified_mw=mw, start_up_minutes=20) for mw in (0, 50))
    assert room(edition, idle, UP, product, notice=19) == (0, "start_up_too_slow")
    assert room(edition, idle, UP, product, notice=20) == (200, "power_limited")
    assert room(edition, running, UP, product, notice=1) == (150, "power_limited")


@pytest.mark.parametrize(
    ("product", "direction", "mw"), [(MFRR, UP, 30), (MFRR, DOWN, 45), (RR, UP, 60), (RR, DOWN, 90)]
)
def test_steps_8_2_2_and_8_3_2_allow_the_ramp_for_15_or_30_minutes(edition, product, direction, mw):
    state = unit(notified_mw=100, ramp_up_mw_per_minute=2, ramp_down_mw_per_minute=3)
    assert room(edition, state, direction, product) == (mw, "ramp_limited")


def test_order_127_allows_twelve_and_a_half_minutes_in_whole_megawatts(rules):
    assert room(rules.edition(ORDER_124), unit(ramp_up_mw_per_minute=1.5)) == (18, "ramp_limited")


@pytest.mark.parametrize("product", [MFRR, RR])
def test_steps_8_2_3_and_8_3_3_keep_the_half_band_below_the_declared_power(edition, product):
    state = unit(available_mw=200, notified_mw=160, half_band_mw=15, ramp_up_mw_per_minute=2)
    assert room(edition, state, UP, product) == (200 - 160 - 15, "secondary_band")


@pytest.mark.parametrize("product", [MFRR, RR])
def test_steps_8_2_4_and_8_3_4_keep_the_half_band_above_the_technical_minimum(edition, product):
    state = unit(notified_mw=160, half_band_mw=15, technical_minimum_mw=120, ramp_down_mw_per_minute=2)
    assert room(edition, state, DOWN, product) == (160 - 15 - 120, "secondary_band")


def test_step_8_2_9_counts_what_was_already_accepted(edition):
    assert room(edition, unit(notified_mw=160, moved_mw=25)) == (15, "power_limited")
    assert room(edition, unit(ramp_up_mw_per_minute=2, moved_mw=25, ramped_mw=25)) == (5, "ramp_limited")


@pytest.mark.parametrize(
    ("product", "direction", "following", "expected"),
    [
        # From 110 MW, 30 minutes at 1 MW a minute just reach 80.
        (RR, UP, 80, (10, "next_schedule")),
        (RR, DOWN, 130, (30, "ramp_limited")),
        # From 90 MW, 30 minutes at 2 MW a minute just reach 150.
        (RR, DOWN, 150, (10, "next_schedule")),
        (RR, UP, 0, (60, "ramp_limited")),
        (MFRR, UP, 80, (30, "ramp_limited")),
    ],
)
def test_step_8_3_5_lets_the_unit_reach_its_next_schedule(edition, product, direction, following, expected):
    ramps = {"ramp_up_mw_per_minute": 2, "ramp_down_mw_per_minute": 1}
    state = unit(notified_mw=100, next_notified_mw=following, **ramps)
    assert room(edition, state, direction, product) == expected


@pytest.mark.parametrize(
    ("technology", "up", "down"), [("consumer", 12, 8), ("storage", 32, 8), ("pumped_storage", 32, 8)]
)
def test_consumption_is_negative(edition, technology, up, down):
    state = unit(technology, available_mw=20, notified_mw=-12)
    assert [leeway(edition, state, way).mw for way in (UP, DOWN)] == [up, down]


def test_a_unit_of_which_nothing_is_known_can_cross_its_declared_range(edition):
    assert leeway(edition, unit("other")).mw == 200


class TestStep827i:
    def test_a_unit_that_could_cause_a_congestion_goes_last(self, edition):
        assert shares(edition, UP, 30, (20, unit(near_congestion=True)), (20, unit())) == [10, 20]

    def test_a_running_unit_goes_before_one_that_would_start(self, edition):
        idle, running = (unit(notified_mw=mw, technical_minimum_mw=5) for mw in (0, 50))
        assert shares(edition, UP, 30, (20, idle), (20, running)) == [10, 20]

    @pytest.mark.parametrize(("minutes", "expected"), [(29, [10, 20]), (30, [15, 15])])
    def test_a_unit_that_has_just_moved_the_other_way_waits(self, edition, minutes, expected):
        moved = unit(reversal_minutes=30, minutes_since_opposite=minutes)
        assert shares(edition, UP, 30, (20, moved), (20, unit())) == expected

    def test_a_unit_in_secondary_regulation_is_not_stopped(self, edition):
        regulating = unit("hydro", notified_mw=50, technical_minimum_mw=20, half_band_mw=10)
        assert shares(edition, DOWN, 100, (50, regulating), (50, unit("hydro", notified_mw=50))) == [20, 50]

    def test_shares_follow_the_ramp_and_the_faster_unit_gets_the_spare_megawatt(self, edition):
        slow, fast = (unit(ramp_up_mw_per_minute=ramp) for ramp in (1, 3))
        assert shares(edition, UP, 20, (50, slow), (50, fast)) == [5, 15]
        assert shares(edition, UP, 11, (10, slow), (10, fast)) == [5, 6]


LADDER = {
    "thermal": (50, unit(notified_mw=50, technical_minimum_mw=40)),
    "hydro": (20, unit("hydro", notified_mw=20, technical_minimum_mw=10)),
    "renewable": (10, unit("wind", notified_mw=10, priority_category="renewable")),
    "small": (10, unit("solar", notified_mw=10, priority_category="small")),
    "cogeneration": (
        30,
        unit(
            "cogeneration",
            notified_mw=50,
            priority_category="legacy_cogeneration",
            high_efficiency_mw=40,
            heat_bound_mw=30,
        ),
    ),
    "legacy wind": (20, unit("wind", notified_mw=20, output_mw=30, priority_category="legacy_wind")),
}


@pytest.mark.parametrize(
    ("step", "need", "expected"),
    [
        ("1: to the technical minimum", 20, [10, 10, 0, 0, 0, 0]),
        ("2: hydro stops", 30, [10, 20, 0, 0, 0, 0]),
        ("3: renewables", 36, [10, 20, 6, 0, 0, 0]),
        ("4: small units", 46, [10, 20, 10, 6, 0, 0]),
        ("5.1: to the high-efficiency capacity", 60, [10, 20, 10, 10, 10, 0]),
        ("5.2: to what heat consumers need", 70, [10, 20, 10, 10, 20, 0]),
        ("5.3: back to the notification", 80, [10, 20, 10, 10, 20, 10]),
        ("5.4: the rest of the legacy units", 90, [10, 20, 10, 10, 25, 15]),
        ("a thermal unit stops last", 140, [50, 20, 10, 10, 30, 20]),
    ],
)
def test_step_8_2_7_j_reduces_rung_by_rung(edition, step, need, expected):
    assert shares(edition, DOWN, need, *LADDER.values()) == expected, step


def test_step_8_2_7_j_3_shares_by_the_power_offered(edition):
    wind = unit("wind", priority_category="renewable")
    assert shares(edition, DOWN, 30, (100, wind), (50, wind), (30, wind)) == [17, 8, 5]


def test_step_8_2_7_j_5_3_shares_by_the_power_notified(edition):
    large, small = (
        unit("wind", notified_mw=mw, output_mw=mw + 10, priority_category="legacy_wind") for mw in (60, 20)
    )
    assert shares(edition, DOWN, 8, (20, large), (20, small)) == [6, 2]


@pytest.mark.parametrize(
    ("order", "direction", "expected"),
    [
        (ORDER_231, UP, [10, 5, 0, 0]),
        (ORDER_124, UP, [10, 5, 0, 0]),
        (ORDER_231, DOWN, [0, 5, 0, 10]),
        (ORDER_124, DOWN, [0, 0, 5, 10]),
    ],
)
def test_each_order_has_its_own_ladder(rules, order, direction, expected):
    categories = ("legacy_solar", "renewable", "small", "none")
    bids = [(10, unit("solar", priority_category=each)) for each in categories]
    assert shares(rules.edition(order), direction, 15, *bids) == expected
