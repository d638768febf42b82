"""A book that cannot be finished within the limit gets the best result found, with its gap."""

import json
from decimal import Decimal
from itertools import count

import pytest

from benchmarks.rr_cases import hard_case
from portal.core.errors import Refusal
from portal.core.files import File
from portal.formats.rr_cases import read_case
from portal.market.dispatch.rr_auction import budget, search
from portal.market.dispatch.rr_auction.clearing import clear
from tests.support.samples.rr_cases import amended


def book(seed, zones, **further):
    return read_case(File("case.json", json.dumps(hard_case(seed, zones, **further)).encode()))


def within(rules, seconds):
    return amended(
        rules, rr_time_limit_seconds=f"value: {seconds}", rr_fallback_time_limit_seconds="value: 0"
    )


@pytest.fixture(scope="module")
def cut_short(rules):
    return clear(book(1, 3, bids_per_side=12), within(rules, 2))


def test_a_hard_book_keeps_its_borders_meets_its_needs_and_states_its_gap(cut_short):
    assert (cut_short.status, bool(cut_short.flows)) == ("cleared", True)
    assert not any(each.shortfall_mw for each in cut_short.needs)
    assert 0 < cut_short.welfare_gap < -cut_short.welfare / 10
    prices = {(each.zone, each.quarter): each.price for each in cut_short.zones}
    for each in (each for each in cut_short.bids if each.accepted_mw):
        assert each.accepted_mw == each.bid.mw
        assert each.bid.direction.sign * (prices[each.bid.zone, each.bid.quarter] - each.bid.price) >= 0


def test_the_result_is_the_same_when_it_takes_20_times_the_limit(rules, cut_short, monkeypatch):
    readings = count()
    monkeypatch.setattr(budget, "monotonic", lambda: 40 if next(readings) else 0)
    assert clear(book(1, 3, bids_per_side=12), within(rules, 2)) == cut_short


def test_a_machine_that_is_slower_still_gives_no_result_rather_than_another(rules, monkeypatch):
    readings = count(step=1000)
    monkeypatch.setattr(budget, "monotonic", lambda: next(readings))
    with pytest.raises(Refusal, match="took far too long"):
        clear(book(1, 3, bids_per_side=12), within(rules, 2))


def test_the_optimum_lies_within_the_gap(rules, monkeypatch):
    given = book(1, 2, bids_per_side=7)
    optimum = clear(given, within(rules, 30))
    monkeypatch.setattr(search, "_FIRST_NODES", 1)
    monkeypatch.setattr(search, "_DEEPENING", 1)
    found = clear(given, within(rules, 1))
    assert (optimum.welfare_gap, found.status, found.needs) == (None, "cleared", optimum.needs)
    assert found.welfare <= optimum.welfare <= found.welfare + found.welfare_gap + Decimal("0.01")
