"""A row's time is read as it is written, or refused with the cause. Bucharest is at +03:00 in September."""

from datetime import date, datetime, time, timedelta

import pytest

from portal.formats.recognition import read_any
from tests.support.files import complaint, workbook
from tests.support.typed_tables import bids, column, metering, typed, warnings

AT_TEN = "2025-09-14T07:00Z"
QUARTERS = [f"{minutes // 60:02}:{minutes % 60:02}" for minutes in range(0, 24 * 60, 15)]
REPEATED = ["03:00", "03:15", "03:30", "03:45"]
BOTH_PASSES = [f"2025-10-26T0{hour}:{minute}Z" for hour in "01" for minute in ("00", "15", "30", "45")]


@pytest.mark.parametrize(
    "cell",
    [
        *(
            f"14.09.2025 10:00{dash}10:15"
            for dash in ("-", " - ", "–", " — ", "−", " -", "- ", "÷", " to ", "/")
        ),
        "2025-09-14 10:00-10:15",
        "2025-09-14T10:00-10:15",
        "2025-09-14 10:00:00-10:15:00",
        "2025-09-14T07:00Z/2025-09-14T07:15Z",
        "14.09.2025 10:00 - 14.09.2025 10:15",
        "14.09.2025 09:00 - 14.09.2025 09:15 (CET/CEST)",
        "14.09.2025 09:00-09:15 CET",
        "14.09.2025 10:00-10:14",
        "14.09.2025 10:00:00 - 10:14:59",
        "14.09.2025 10.00-10.15",
        "14.09.2025 10:00 EEST",
        "14.09.2025 10:00 EET",
        "14.09.2025 09:00 CEST",
        "14.09.2025 09:00 UTC+2",
        "14.09.2025 10:00 GMT+03:00",
        "14.09.2025 09:00 Europe/Vienna",
        "2025-09-14 03:00:00-04:00",
        "2025-09-14T05:00-02:00",
        "2025-09-14T03:00-0400",
        "20250914T0700Z",
        "14. 9. 2025 10:00",
        "14.09.2025, ora 10:00",
        "14.09.2025 - 10:00",
        "14 septembrie 2025 10:00",
        "duminică, 14 sept. 2025, 10:00",
        "14 Sept 2025, 10:00 EEST",
        "14-Sep-25 10:00",
        "Sun, September 14th, 2025 10:00 a.m.",
        "9/14/2025 10 AM",
        "45914,4166666667",
        "45914.41667",
    ],
)
def test_one_cell_gives_the_start(rules, cell):
    assert column(metering("Început", cell), rules) == [AT_TEN]


@pytest.mark.parametrize(
    ("when", "cells"),
    [
        ("Data;Ora", "45914;0,416666667"),
        ("Data;Ora", "14.09.2025;10.00"),
        ("Data;Ora", "14.09.2025 00:00;10:00"),
        ("Data;Interval", "14.09.2025;10:00-10:15"),
        ("Data;Interval orar", "14.09.2025;10:00 – 10:15"),
        ("Data livrării;Nr. interval de decontare", "14.09.2025;41"),
        ("Data;ISP", "14.09.2025;Q41"),
        ("Data;Interval;Ora", "14.09.2025;41;10:00-10:15"),
        ("Data;Interval;Ora sfârșit", "14.09.2025;41;10:15"),
        ("Data;De la;Până la", "14.09.2025;10:00;10:15"),
        ("Data;Ora (sfârșit de interval)", "14.09.2025;10:15"),
        ("Data (UTC);Interval", "14.09.2025;29"),
        ("Data;Interval [CET]", "14.09.2025;37"),
        ("Data;Ora CET", "14.09.2025;09:00"),
        ("Data;Ora;Fus orar", "14.09.2025;09:00;UTC+2"),
        ("Data;Ora;Obs", "14.09.2025;07:00;UTC"),
        ("Data;Ora locală;Ora CET", "14.09.2025;10:00;09:00"),
        ("Data;Ora;Rezoluție", "14.09.2025;10:00;PT15M"),
        ("Data;Ora;Durată (min)", "14.09.2025;10:00;15"),
        ("Data;Ora;Durată [ore]", "14.09.2025;10:00;0,25"),
        ("startUTC", "14.09.2025 07:00"),
        ("Data", "14.09.2025 10:00"),
        ("Data și ora", "14.09.2025 10:00"),
        ("Interval", "14.09.2025 10:00-10:15"),
        ("MTU (CET/CEST)", "14.09.2025 09:00 - 14.09.2025 09:15"),
        ("start;interval", "2025-09-14;41"),
        ("start;interval", "2025-09-14T07:00Z;41"),
        ("start;interval", "2025-09-14T07:00Z;37"),
        ("start_utc;end_utc", "2025-09-14 07:00;2025-09-14 07:15"),
        ("Start date;Start time;End date;End time", "14.09.2025;10:00;14.09.2025;10:15"),
        ("Data început;Data sfârșit", "14.09.2025 10:00;14.09.2025 10:15"),
        ("Interval end", "14.09.2025 10:15"),
        ("Timestamp (interval ending, UTC)", "14.09.2025 07:15"),
        ("start;Perioada", "14.09.2025 10:00;2025-09"),
        ("Data;Ora CET;Ora", "14.09.2025;09:00;10:00"),
        ("start;To", "14.09.2025 10:00;Hungary"),
    ],
)
def test_columns_give_the_start_together(rules, when, cells):
    assert column(metering(when, cells), rules) == [AT_TEN]


@pytest.mark.parametrize(
    ("title", "clock"),
    [
        ("Măsurători, ora CET", "09:00"),
        ("Metering (CET)", "09:00"),
        ("Fus orar:;CET", "09:00"),
        ("All times in UTC", "07:00"),
        ("Ora Europei Centrale", "09:00"),
        ("Ora României", "10:00"),
        ("Zona orară: CET", "09:00"),
        ("Timp de activare 30 min", "10:00"),
        ("Valori la sfârșitul intervalului", "10:15"),
        ("Măsurători CET Govora", "10:00"),
        ("Generat la 15.09.2025 08:12 UTC", "10:00"),
        ("Zona de Est, consum local", "10:00"),
    ],
)
def test_a_title_says_how_to_read_the_times(rules, title, clock):
    assert column(metering("Data;Ora", f"14.09.2025;{clock}", title=[title]), rules) == [AT_TEN]


def test_a_heading_says_whether_the_day_or_the_month_comes_first(rules):
    assert column(metering("Date (mm/dd/yyyy);Ora", "09/10/2025;10:00"), rules) == ["2025-09-10T07:00Z"]


@pytest.mark.parametrize(
    ("when", "cells", "cause"),
    [
        ("Data;Ora", "14.09.2025;24:00", "look like the ends of intervals"),
        ("Data;Ora", "14.09.2025;10:00-11:00", "The row lasts 60 min, but an interval has 15"),
        ("Data;Ora", "14.09.2025;10:15-10:00", "The end must come after the start"),
        ("Data;Ora", "14.09.2025;07:00-07:00", "The end must come after the start"),
        ("Data;Ora", "14.09.2025;10", "may be the hour that starts then"),
        ("Data;Ora", "14.09.2025;1:00-1:15 PM", "is not a time"),
        ("Data;Ora", "14.09.2025;10:00 EST", "is not a time"),
        ("Data;Ora", "14.01.2025;10:00 EEST", "summer time, which does not apply"),
        ("Data;Ora", "14.09.2025;15.09.2025 10:00", "disagree"),
        ("Data;Ora", ";10:00", "column Data: This cannot be empty"),
        ("Data;Ora", "luni, 14.09.2025;10:00", "is not a day"),
        ("Data;Ora sfârșit", "14.09.2025;00:00", "Write 24:00"),
        ("Data;Interval;Ora", "14.09.2025;1;00:15", "Interval 1 and the time “00:15” disagree"),
        ("Data;Interval (60 min)", "14.09.2025;11", "The row lasts 60 min"),
        ("Data;Interval orar", "14.09.2025;11", "look hourly"),
        ("Data;Ora;Rezoluție", "14.09.2025;10:00-10:15;PT60M", "disagree"),
        ("Data;Ora;Fus orar", "14.09.2025;10:00;Narnia", "“Narnia” is not a unit, currency, time zone"),
        ("Data;Ora;Tip", "14.09.2025;10:00;CET", "may be a time zone or a power plant"),
        ("Data;Ora (UTC);Fus orar", "14.09.2025;10:00;CET", "“CET” and “UTC” disagree"),
        ("Data (UTC);Ora (CET)", "14.09.2025;10:00", "disagree"),
        ("Data;Ora locală;Ora CET", "14.09.2025;10:00;10:00", "disagree"),
        ("Ora", "10:00", "has no day"),
        ("Data;Interval", "14.09.2025;0", "there is no 0"),
        ("Data;Ora;Minut", "14.09.2025;0;15", "disagree"),
        ("Data;Ora;Durata", "14.09.2025;10:00;4 ore", "The row lasts 240 min"),
        ("Data;Ora (60 min)", "14.09.2025;10:15", "disagree"),
        ("Data început;Data sfârșit", "14.09.2025;15.09.2025 10:00", "The row lasts 2040 min"),
        ("start (CET)", "2025-09-14T07:00Z", "“2025-09-14T07:00Z” and “CET” disagree"),
        ("start (Tokyo)", "2025-09-14 10:00", "“Tokyo” is not understood"),
        ("strat (CET)", "2025-09-14 10:00", "Did you mean start (CET)?"),
        ("start", "2025-09-14T07:00-08:00", "may be a range, or a time with an offset"),
        ("start;end", "14.09.2025 10:00;15.09.2025", "a day with no time"),
    ],
)
def test_a_time_in_doubt_is_refused(rules, when, cells, cause):
    assert cause in complaint(read_any, metering(when, cells), rules)


@pytest.mark.parametrize(
    ("title", "cause"),
    [
        ("ora CET", "“CET” and “UTC” disagree"),
        ("Fus orar: Londra", "“Londra” is not a unit"),
        ("Septembrie 2025 CET", "a time zone or a power plant"),
    ],
)
def test_a_title_in_doubt_is_refused(rules, title, cause):
    assert cause in complaint(read_any, metering("start (UTC)", "14.09.2025 07:00", title=[title]), rules)


@pytest.mark.parametrize(("other", "in_utc"), [("05:00", "09:00"), ("03:15", "07:15")])
def test_other_rows_show_that_a_hyphen_begins_an_offset(rules, other, in_utc):
    file = metering("start", "2025-09-14T03:00-04:00", f"2025-09-14T{other}-04:00")
    assert column(file, rules) == [AT_TEN, f"2025-09-14T{in_utc}Z"]


@pytest.mark.parametrize("last", ["23:45-24:00", "23:45-00:00", "23:45 - 23:59"])
def test_a_range_ends_at_midnight(rules, last):
    assert column(metering("Data;Ora", f"14.09.2025;{last}"), rules) == ["2025-09-14T20:45Z"]


@pytest.mark.parametrize("midnight", ["14.09.2025;24:00", "15.09.2025;00:00"])
def test_a_day_labelled_by_ends_is_read_only_if_it_says_so(rules, midnight):
    times = [*(f"14.09.2025;{clock}" for clock in QUARTERS[1:]), midnight]
    starts = column(metering("Data;Sfârșit", *times), rules)
    assert (starts[0], starts[-1]) == ("2025-09-13T21:00Z", "2025-09-14T20:45Z")
    assert "look like the ends" in complaint(read_any, metering("Data;Ora", *times), rules)


@pytest.mark.parametrize(
    ("when", "hours"),
    [
        ("Data;Ora", range(1, 25)),
        ("Data;Ora", range(24)),
        ("Data;Interval (60 min)", range(1, 25)),
        ("Data;Ora (1 h)", QUARTERS[::4]),
        ("Data;Interval", [f"{hour}-{hour + 1}" for hour in range(24)]),
        ("Data;De la;Până la", [f"{hour};{hour + 1}" for hour in range(24)]),
    ],
)
def test_hourly_power_holds_for_each_interval_but_hourly_energy_is_refused(rules, when, hours):
    times = [f"14.09.2025;{hour}" for hour in hours]
    starts = column(bids(when, *times), rules)
    assert (len(set(starts)), starts[0], starts[-1]) == (96, "2025-09-13T21:00Z", "2025-09-14T20:45Z")
    assert "The row lasts 60 min" in complaint(read_any, metering(when, *times), rules)


@pytest.mark.parametrize(
    ("heading", "hours", "cause"),
    [("Interval", range(1, 25), "look hourly"), ("Ora", QUARTERS[::4], "an hour apart")],
)
def test_a_table_that_looks_hourly_must_say_how_long_its_rows_last(rules, heading, hours, cause):
    times = [f"14.09.2025;{hour}" for hour in hours]
    assert cause in complaint(read_any, bids(f"Data;{heading}", *times), rules)
    assert len(column(bids(f"Data;{heading} (15 min)", *times), rules)) == 24


def test_an_hour_beside_an_intervals_number_must_hold_it(rules):
    when = "Data;Ora;Interval"
    starts = column(metering(when, "14.09.2025;11;41", "14.09.2025;24;96"), rules)
    assert starts == [AT_TEN, "2025-09-14T20:45Z"]
    assert "disagree" in complaint(read_any, metering(when, "14.09.2025;24;4"), rules)


def test_activations_may_come_once_an_hour(rules):
    file = typed("start;afrr_up_mwh", *(f"14.09.2025 {clock};1" for clock in QUARTERS[::4]))
    assert len(column(file, rules)) == 24


def test_some_hours_in_a_row_get_a_warning(rules):
    (warning,) = warnings(bids("Data;Ora", *(f"14.09.2025;{hour}:00" for hour in range(8, 16))), rules)
    assert "an hour apart" in warning


@pytest.mark.parametrize(
    ("cells", "count"),
    [("14.09.2025;22:00-06:00", 32), ("26.10.2025;00:00-24:00", 100), ("30.03.2025;00:00-24:00", 92)],
)
def test_a_long_row_has_the_intervals_that_pass(rules, cells, count):
    assert len(set(column(bids("Data;Ora", cells), rules))) == count


def test_rows_cannot_stand_for_intervals_without_end(rules):
    file = bids("start;end", "01.01.2025 00:00;01.01.2125 00:00")
    assert "more than 100000 intervals" in complaint(read_any, file, rules)


@pytest.mark.parametrize("last", ["02:45-03:00", "02:45-04:00"])
def test_a_range_ends_where_the_clocks_go_forward(rules, last):
    assert column(metering("Data;Ora", f"30.03.2025;{last}"), rules) == ["2025-03-30T00:45Z"]


@pytest.mark.parametrize(
    ("when", "clocks"),
    [
        ("Ora", REPEATED * 2),
        ("Ora", ["03:00-03:15", "03:15-03:30", "03:30-03:45", "03:45-04:00"] * 2),
        (
            "Ora",
            [
                "03:00-03:15",
                "03:15-03:30",
                "03:30-03:45",
                "03:45-03:00",
                "03:00-03:15",
                "03:15-03:30",
                "03:30-03:45",
                "03:45-04:00",
            ],
        ),
        ("Ora", [f"{clock} {zone}" for zone in ("EEST", "EET") for clock in REPEATED]),
        ("Ora (CET)", [clock.replace("03:", "02:") for clock in REPEATED * 2]),
        ("Sfârșit", [*REPEATED[1:], *REPEATED, "04:00"]),
    ],
)
def test_the_order_of_the_rows_settles_the_repeated_hour(rules, when, clocks):
    assert column(metering(f"Data;{when}", *(f"26.10.2025;{each}" for each in clocks)), rules) == BOTH_PASSES


def test_the_repeated_hour_is_settled_in_falling_order_too(rules):
    times = [f"26.10.2025;{clock}" for clock in ["02:45", *REPEATED * 2][::-1]]
    assert column(metering("Data;Ora", *times), rules)[:-1] == BOTH_PASSES[::-1]


def test_each_unit_goes_through_the_repeated_hour_on_its_own(rules):
    rows = [f"{unit};26.10.2025 {clock};5" for clock in REPEATED * 2 for unit in ("U1", "U2")]
    starts = column(typed("unit;start;mw", *rows), rules)
    assert starts[::2] == starts[1::2] == BOTH_PASSES


@pytest.mark.parametrize(
    ("table", "clocks"),
    [
        (metering, ["02:45", *REPEATED, "04:00"]),
        (metering, sorted(REPEATED * 2)),
        (metering, ["03:15", "03:00"]),
        (bids, REPEATED * 2),
    ],
    ids=["once", "sorted by the clock", "out of order", "two lists of bids"],
)
def test_an_order_that_does_not_settle_the_repeated_hour_is_refused(rules, table, clocks):
    file = table("Data;Ora", *(f"26.10.2025;{clock}" for clock in clocks))
    assert "that hour comes twice" in complaint(read_any, file, rules)


@pytest.mark.parametrize(
    ("heading", "day", "clock", "start"),
    [
        ("Ora", date(2025, 9, 14), time(10), AT_TEN),
        ("Ora", 45914, 10 / 24, AT_TEN),
        ("Ora", datetime.fromisoformat("2025-09-14"), timedelta(hours=10), AT_TEN),
        ("Sfârșit", date(2025, 9, 14), timedelta(hours=24), "2025-09-14T20:45Z"),
    ],
)
def test_a_workbook_gives_days_and_times_in_its_own_types(rules, heading, day, clock, start):
    assert column(workbook([["Unitate", "Data", heading, "MW"], ["U1", day, clock, 5]]), rules) == [start]


def test_a_bare_range_is_hours_only_where_the_table_shows_it(rules):
    numbers = bids("Data;Interval", "28.12.2026;1-4", "28.12.2026;5-8")
    assert "may be hours, or the numbers of intervals" in complaint(read_any, numbers, rules)
    for hours in (
        bids("Data;Interval orar", "28.12.2026;10-11"),
        bids("Data;Interval", "28.12.2026;10-11", "28.12.2026;09-10"),
    ):
        assert column(hours, rules)[0] == "2026-12-28T08:00Z"
