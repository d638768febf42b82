"""What network operators buy, and which offers they take."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.intervals import DAY, day_of, end_of, local_time
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction
from portal.market.capacity.auctions import LastOffer, Pricing, clear

HOURS_IN_A_DAY = 24
_MINUTES_IN_AN_HOUR = 60


class TenderKind(StrEnum):
    CONGESTION = "congestion"
    RESERVATION = "reservation"
    REACTIVE = "reactive"


class Service(StrEnum):
    UP = "up"
    DOWN = "down"
    INDUCTIVE = "inductive"
    CAPACITIVE = "capacitive"

    @property
    def direction(self) -> Direction | None:
        return Direction(self) if self in (Service.UP, Service.DOWN) else None


@dataclass(kw_only=True)
class Candidate:
    """`price` is what one unit of it costs the operator, so the lowest is always the best."""

    id: int
    mw: Decimal
    price: Decimal
    received_at: datetime
    rank: Decimal = ZERO
    """A higher rank is reached only when the lower ones are used up."""
    indivisible: bool = False


def take(need: Decimal, candidates: Sequence[Candidate]) -> dict[int, Decimal]:
    """By id, in the order taken: the cheapest first, then the earliest, and the last one in part."""
    taken: dict[int, Decimal] = {}
    for rank in sorted({each.rank for each in candidates}):
        ranked = [each for each in candidates if each.rank == rank]
        outcome = clear(need - sum(taken.values()), ranked, Pricing.PAY_AS_BID, LastOffer.IN_PART)
        taken |= {award.offer_id: award.mw for award in outcome.awards}
    return taken


def cost_sign(kind: TenderKind, service: Service) -> int:
    """Downward energy is sold to the participant, so there a higher price is the better one."""
    return -1 if (kind, service) == (TenderKind.CONGESTION, Service.DOWN) else 1


def daily_windows(period: Block, from_hour: int, until_hour: int) -> Iterator[Block]:
    """These hours of each of the period's days, by Bucharest's clock."""
    day = day_of(period.start)
    while end_of(day) <= period.end:
        yield Block(_at(day, from_hour), _at(day, until_hour))
        day += DAY


def hours_of(blocks: Iterable[Block]) -> Decimal:
    return sum((block.minutes for block in blocks), ZERO) / _MINUTES_IN_AN_HOUR


def _at(day: date, hour: int) -> datetime:
    return end_of(day) if hour == HOURS_IN_A_DAY else local_time(day, hour)
