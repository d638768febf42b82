"""A simulated market, in which features meet in any order. docs/contributing/development.md has its settings."""

import os
from collections import Counter

import pytest

from tests.simulation.journal import Journal
from tests.simulation.run import Run

SHORT_RUN = "1-3"
MUST_HAPPEN = ()


def _seeds(written):
    """Such as "3 10-20"."""
    ranges = [each.split("-") for each in written.split()]
    return [seed for ends in ranges for seed in range(int(ends[0]), int(ends[-1]) + 1)]


def test_the_money_is_right_whatever_the_order_of_events(new_portal):
    chosen, length = os.environ.get("SIMULATE_SEEDS"), float(os.environ.get("SIMULATE_LENGTH", "1"))
    tally, faults, moves = Counter(), [], 0
    for seed in (seeds := _seeds(chosen or SHORT_RUN)):
        journal = Journal(seed)
        try:
            Run(new_portal, journal, length).play()
        except Exception as error:
            # A query that the API refuses ends here too.
            journal.fault("internal", repr(error))
        print(journal if journal.faults else f"Seed {seed}: {len(journal.steps)} moves, no fault", flush=True)
        tally, moves = tally + journal.tally, moves + len(journal.steps)
        faults += journal.faults.values()
    print(f"{len(seeds)} seeds, {moves} moves, of which {tally['refusal']} were refused")

    if faults:
        pytest.fail("\n".join(faults), pytrace=False)
    if not chosen:
        assert [outcome for outcome in MUST_HAPPEN if not tally[outcome]] == []
