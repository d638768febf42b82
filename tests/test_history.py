"""Everyday work costs the same after weeks as after days, counted in the steps of SQLite's machine."""

from contextlib import closing
from itertools import repeat as repeated
from operator import length_hint

from sqlalchemy import event

from benchmarks.national_day import Country
from benchmarks.national_market import FIRST_DAY, play, repeat
from benchmarks.national_work import LATER, Work
from portal.core.intervals import DAY, start_of
from portal.demo.stage import Stage
from portal.services.base import listing
from tests.support.databases import throwaway

FEW, MANY = 2, 28
# These read a row for each day, or for each interval of a month whose deadline has passed.
STEPS_FOR_A_DAY = {"missedDeadlines(), regulator": 50, "missedDeadlines(day), regulator": 50, LATER: 250}


def steps_taken(file, rules, days):
    # Counts down, with no Python to run for each of many million steps.
    steps = repeated(False, 10**15)
    with closing(throwaway(f"sqlite:///{file}")) as database:
        country = Country(Stage(database, rules, start_of(FIRST_DAY)), size=4, intervals=2)
        repeat(country, FIRST_DAY, days, play(country, FIRST_DAY))
        database.close()
        event.listen(database.engine, "connect", lambda new, _: new.set_progress_handler(steps.__next__, 1))
        work = Work(country, FIRST_DAY + days * DAY, lambda: -length_hint(steps), rounds=1)
        for _ in work.steps():
            pass
    return {name: sum(own) for name, own in work.costs.items()}


def test_no_everyday_work_and_no_list_reads_the_days_before(tmp_path, rules, monkeypatch):
    # A look at the nearest rows has a fixed limit, but that is above all that these small markets hold.
    monkeypatch.setattr(listing, "_NEARBY_PAGES", 0)
    young, old = (steps_taken(tmp_path / f"{days}.sqlite3", rules, days) for days in (FEW, MANY))
    assert {"submit_bids", "run_activation", "sweep", "bids(day), provider"} <= young.keys()
    grown = {
        name: (young[name], old[name])
        for name in young
        if old[name] - young[name] > (MANY - FEW) * STEPS_FOR_A_DAY.get(name, 1)
    }
    assert not grown, str(grown)
