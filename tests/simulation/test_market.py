"""A simulated market, in which features meet in any order. docs/contributing/development.md describes it."""

import os
from traceback import format_exception

import pytest

from tests.simulation.journal import Journal
from tests.simulation.moves.deck import MOVES
from tests.simulation.run import Run

SHORT_RUN = "4 8 15 17 19"
MUST_HAPPEN = {
    # A tender is seldom still open to cancellation, and that would cost the short run one more seed.
    *({move.play.__name__ for move in MOVES} - {"cancel_a_tender"}),
    *(f"{each} energy" for each in ("scheduled", "direct", "RR auction")),
    *(f"{each} contract" for each in ("activation", "redispatch", "reservation")),
    *(f"dispute won on {each}" for each in ("auction", "transactions", "capacity", "energy")),
    *("band", "unit with two duties", "members changed", "unit moved"),
    *("shared price", "shared price, corrected", "energy paid in RON", "energy paid in EUR"),
    *("capacity paid", "capacity penalised", "resettled note", "refusal"),
}


def test_the_money_is_right_whatever_the_order_of_events(new_portal):
    chosen, length = os.environ.get("SIMULATE_SEEDS"), float(os.environ.get("SIMULATE_LENGTH", "1"))
    journals = [_played(new_portal, seed, length) for seed in _seeds(chosen or SHORT_RUN)]
    enough, never = _reaching_everything(journals)
    print(f"{len(journals)} seeds, {sum(len(each.steps) for each in journals)} moves.")
    print(f"Seeds {enough} reach everything" + f" but {never}." * bool(never))

    if faults := [fault for each in journals for fault in each.faults.values()]:
        pytest.fail("\n".join(faults), pytrace=False)
    assert chosen or never == []


def _seeds(written):
    """Such as "3 10-20"."""
    ranges = [each.split("-") for each in written.split()]
    return [seed for ends in ranges for seed in range(int(ends[0]), int(ends[-1]) + 1)]


def _played(new_portal, seed, length):
    journal = Journal(seed)
    try:
        Run(new_portal, journal, length).play()
    except Exception as error:
        # A query that the API refuses ends here too.
        journal.fault("internal", "".join(format_exception(error, limit=-3)))
    print(journal if journal.faults else f"Seed {seed}: {len(journal.steps)} moves, no fault", flush=True)
    return journal


def _reaching_everything(journals):
    """A few seeds that reach as much as all do, and what none reaches."""
    enough, missing = [], set(MUST_HAPPEN)
    while missing & (best := max(journals, key=lambda each: len(missing & each.seen))).seen:
        enough.append(best.seed)
        missing -= best.seen
    return enough, sorted(missing)
