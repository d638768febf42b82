import pytest

from portal.core.intervals import MINUTE, parse_instant
from portal.market.base.blocks import Block
from portal.market.base.terms import LinkCondition
from portal.market.dispatch.bid_links import Fate, conditional_bar, technical_bar
from portal.market.dispatch.outcomes import Outcome

START = parse_instant("2024-07-10T07:00Z")


def block(start, end):
    return Block(START + start * MINUTE, START + end * MINUTE)


@pytest.mark.parametrize(
    ("code", "scheduled", "direct"),
    [
        # The fates of the linked bid (Rejected, Scheduled, Direct) after which this one can be activated.
        ("A55", "R", "R"),
        ("A56", "SD", "SD"),
        ("A57", "RSD", "RS"),
        ("A58", "RSD", "RD"),
        ("A59", "RD", "RD"),
        ("A60", "RS", "RS"),
        ("A67", "SD", "SD"),
        ("A68", "R", "R"),
        ("A69", "S", "S"),
        ("A70", "D", "D"),
        ("A71", "", "D"),
        ("A72", "", "S"),
    ],
)
def test_each_condition_means_what_the_code_list_says(code, scheduled, direct):
    condition = LinkCondition(code)

    def allowed(is_direct):
        bars = {
            f: conditional_bar(condition.starting_status, [(condition, {f})], direct=is_direct) for f in Fate
        }
        return "".join(fate.name[0] for fate, bar in bars.items() if bar is None)

    assert (allowed(False), allowed(True)) == (scheduled, direct)


@pytest.mark.parametrize(
    ("deliveries", "longest", "resting", "expected"),
    [
        ([(-10, 15)], None, None, Outcome.LINKED_BID),
        ([(-30, -15), (-15, 0)], 45, 60, None),
        ([(-30, -15), (-15, 0)], 30, None, Outcome.DURATION_EXCEEDED),
        ([(-15, 0), (15, 30)], 30, None, Outcome.DURATION_EXCEEDED),
        ([(-45, -15)], 15, 30, Outcome.RESTING),
        ([(-45, -30)], 15, 30, None),
        ([(30, 45)], None, 30, Outcome.RESTING),
    ],
)
def test_an_asset_runs_once_at_a_time_no_longer_than_it_can_and_then_rests(
    deliveries, longest, resting, expected
):
    assert technical_bar(block(0, 15), [block(*each) for each in deliveries], longest, resting) is expected
