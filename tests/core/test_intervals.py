from datetime import date, timedelta

import pytest

from portal.core.intervals import Month, add_months, day_of, end_of, format_instant, parse_instant, start_of
from portal.core.working_days import add_working_days, is_working_day


@pytest.mark.parametrize(("day", "hours"), [("2025-03-30", 23), ("2025-07-01", 24), ("2025-10-26", 25)])
def test_a_day_follows_the_clocks_of_bucharest(day, hours):
    day = date.fromisoformat(day)
    assert end_of(day) - start_of(day) == timedelta(hours=hours)


def test_a_summer_day_starts_at_21_utc():
    assert day_of(parse_instant("2025-07-31T20:59Z")) == date(2025, 7, 31)
    assert day_of(parse_instant("2025-07-31T21:00Z")) == date(2025, 8, 1)


def test_a_month_runs_between_local_midnights():
    october = Month.parse("2025-10")
    assert (format_instant(october.start), format_instant(october.end)) == (
        "2025-09-30T21:00Z",
        "2025-10-31T22:00Z",
    )


def test_a_month_added_to_the_31st_ends_on_the_last_day_of_a_shorter_one():
    assert add_months(date(2024, 1, 31), 1) == date(2024, 2, 29)
    assert add_months(date(2024, 12, 31), 2) == date(2025, 2, 28)


@pytest.mark.parametrize("text", ["2025-07-31T21:00", "2025-07-31", "0025-07-31T21:00Z", "soon"])
def test_a_time_needs_an_offset_and_a_plausible_year(text):
    with pytest.raises(ValueError, match=text):
        parse_instant(text)


def test_working_days_skip_orthodox_easter():
    # In 2024: 1 May, Good Friday on the 3rd, and Easter Monday on the 6th.
    assert add_working_days(date(2024, 4, 30), 2) == date(2024, 5, 7)


def test_the_6th_of_january_is_a_holiday_only_from_2024():
    assert is_working_day(date(2023, 1, 6))
    assert not is_working_day(date(2025, 1, 6))
