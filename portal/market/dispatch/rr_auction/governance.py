"""How the platform's members share its costs (art. 12) and take decisions (art. 10)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import accumulate

from portal.core.errors import Problem, refuse_if_any
from portal.core.quantities import MONEY, ZERO, Scale
from portal.core.validation import list_problems, positive_problems, text_problems, unsigned_problems
from portal.engine.editions import Edition
from portal.market.dispatch.rr_auction.shares import apportion
from portal.market.dispatch.rr_auction.validation import repeat_problems

_MOST_MEMBERS = 100
_STATISTIC = Scale(places=3, limit=10**12)


class Vote(StrEnum):
    FOR = "for"
    AGAINST = "against"
    ABSTAIN = "abstain"


@dataclass(frozen=True, kw_only=True)
class Member:
    tso: str
    country: str
    consumption: Decimal


@dataclass(frozen=True, kw_only=True)
class Ballot:
    country: str
    population: Decimal
    vote: Vote


@dataclass(frozen=True)
class Decision:
    adopted: bool
    majority_reached: bool
    minority_blocks: bool


def cost_shares(edition: Edition, cost: Decimal, members: Sequence[Member]) -> dict[str, Decimal]:
    """By TSO. They add up to the cost, to the cent."""
    refuse_if_any([*unsigned_problems("cost", cost, MONEY), *_member_problems(members)])
    countries: dict[str, Decimal] = defaultdict(Decimal)
    for member in members:
        countries[member.country] += member.consumption
    shared = {
        "rr_countries": Decimal(len(countries)),
        "rr_tsos": Decimal(len(members)),
        "rr_total_consumption": sum(countries.values(), ZERO),
    }
    weights = [
        edition.scope(
            shared
            | {"rr_tso_consumption": member.consumption, "rr_country_consumption": countries[member.country]}
        ).number("rr_tso_cost_share")
        for member in members
    ]
    return dict(zip((member.tso for member in members), apportion(cost, weights), strict=True))


def decide(edition: Edition, ballots: Sequence[Ballot]) -> Decision:
    """Every member country has a ballot, whether or not it votes."""
    refuse_if_any(_ballot_problems(ballots))
    populations = sorted((ballot.population for ballot in ballots), reverse=True)
    facts = {"rr_countries": Decimal(len(ballots)), "rr_population": sum(populations, ZERO)}
    for vote in (Vote.FOR, Vote.AGAINST):
        own = [ballot.population for ballot in ballots if ballot.vote is vote]
        facts |= {f"rr_countries_{vote}": Decimal(len(own)), f"rr_population_{vote}": sum(own, ZERO)}
    blocking = edition.scope().number("rr_blocking_population") * facts["rr_population"]
    facts["rr_fewest_blocking_countries"] = Decimal(
        1 + sum(total <= blocking for total in accumulate(populations))
    )
    scope = edition.scope(facts)
    return Decision(scope["rr_decision_adopted"], scope["rr_majority_reached"], scope["rr_minority_blocks"])


def _member_problems(members: Sequence[Member]) -> Iterator[Problem]:
    yield from list_problems("members", members, _MOST_MEMBERS)
    yield from repeat_problems("members.{}.tso", (member.tso for member in members))
    for index, member in enumerate(members):
        yield from text_problems(f"members.{index}.tso", member.tso)
        yield from text_problems(f"members.{index}.country", member.country)
        yield from positive_problems(f"members.{index}.consumption", member.consumption, _STATISTIC)


def _ballot_problems(ballots: Sequence[Ballot]) -> Iterator[Problem]:
    yield from list_problems("ballots", ballots, _MOST_MEMBERS)
    yield from repeat_problems("ballots.{}.country", (ballot.country for ballot in ballots))
    for index, ballot in enumerate(ballots):
        yield from text_problems(f"ballots.{index}.country", ballot.country)
        yield from positive_problems(f"ballots.{index}.population", ballot.population, _STATISTIC)
