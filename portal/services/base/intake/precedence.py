"""Of two requests about one bid or offer, the one received later wins, whichever is stored first.

The earlier one is refused if it finds the later one's version. The later one, if it finds nothing to cancel,
waits for the requests before it and looks again.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.services.base.calls import Call, P, R, UseCase


class NothingToChange(Refusal):
    """All that a withdrawal finds must stay as it is."""


def overtaken_problems(call: Call, standing_since: datetime) -> Iterator[Problem]:
    """`standing_since` is when the version that would be replaced was received."""
    if standing_since > call.now:
        yield Problem(Code.CONFLICT, msg("A newer version has replaced this one."), "reference")


def sweeping(use_case: UseCase[P, R]) -> UseCase[P, R]:
    """For one that withdraws whatever it finds. It cannot tell what it misses, so it always waits.

    It waits for rivals' requests too, which is too slow for energy bids: those keep a `BidWithdrawal`.
    """
    return replace(use_case, follows_earlier_requests=True)


def misses_an_offer(refused: Refusal) -> bool:
    """Whether an earlier request that is still on its way could be all that is lacking."""
    codes = {problem.code for problem in refused.problems}
    return isinstance(refused, NothingToChange) or codes <= {Code.NOT_FOUND, Code.MORE_PROBLEMS}
