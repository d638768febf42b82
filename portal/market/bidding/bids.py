"""A bid as a provider sends it, and what makes a set of bids contradict itself."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, Protocol

from portal.core.errors import Code, Problem, quoted
from portal.core.i18n import Text, msg
from portal.core.quantities import ZERO
from portal.core.validation import text_problems
from portal.market.base.terms import Currency, Direction, LinkCondition, Product

GROUPS = ("exclusive_group", "multipart_group", "inclusive_group")
MOST_LINKS = 12
_LONGEST_MINUTES = 100_000


class Link(NamedTuple):
    reference: str
    condition: LinkCondition


class NewBid(NamedTuple):
    """A bid with the reference and start of an earlier one replaces it; with 0 MW, it cancels it.

    A group's name counts within one unit and interval. This is a tuple, since a day brings a thousand.
    """

    unit_id: str
    product: Product
    direction: Direction
    start: datetime
    mw: Decimal
    price: Decimal
    currency: Currency
    min_mw: Decimal = ZERO
    reference: str | None = None
    direct_activation: bool = False
    exclusive_group: str | None = None
    multipart_group: str | None = None
    inclusive_group: str | None = None
    technical_link: str | None = None
    max_duration_minutes: int | None = None
    resting_minutes: int | None = None
    links: Sequence[Link] | None = None

    @property
    def offer(self) -> tuple[str, Product, Direction, datetime]:
        """What the steps of one price ladder share."""
        return self.unit_id, self.product, self.direction, self.start

    @property
    def is_complex(self) -> bool:
        return self[_FIRST_CONDITION:] != _NO_CONDITIONS


_FIRST_CONDITION = NewBid._fields.index(GROUPS[0])
_NO_CONDITIONS = (None,) * (len(NewBid._fields) - _FIRST_CONDITION)


class Offered(Protocol):
    @property
    def mw(self) -> Decimal: ...
    @property
    def exclusive_group(self) -> str | None: ...


def offered_mw(bids: Iterable[Offered]) -> Decimal:
    """The most that could be taken of one unit's bids: of an exclusive group, only its largest."""
    total = ZERO
    largest: dict[str, Decimal] = {}
    for bid in bids:
        if bid.exclusive_group is None:
            total += bid.mw
        else:
            largest[bid.exclusive_group] = max(bid.mw, largest.get(bid.exclusive_group, ZERO))
    return sum(largest.values(), total)


class Grouped(Protocol):
    @property
    def exclusive_group(self) -> str | None: ...
    @property
    def multipart_group(self) -> str | None: ...


def in_one_offer(bid: Grouped, other: Grouped) -> bool:
    """Whether two bids of one unit and interval share an exclusive or a multipart group."""
    return bool(
        (bid.exclusive_group and bid.exclusive_group == other.exclusive_group)
        or (bid.multipart_group and bid.multipart_group == other.multipart_group)
    )


def condition_problems(bid: NewBid, interval_minutes: int) -> Iterator[Problem]:
    """What is wrong with a complex bid taken alone."""
    for name in (*GROUPS, "technical_link"):
        if (text := getattr(bid, name)) is not None:
            yield from text_problems(name, text)
    if len(groups := [name for name in GROUPS if getattr(bid, name)]) > 1:
        yield Problem(Code.INVALID, msg("A bid can be in only one group."), groups[1])
    for name in ("max_duration_minutes", "resting_minutes"):
        if (minutes := getattr(bid, name)) is None:
            continue
        if not 0 < minutes <= _LONGEST_MINUTES or minutes % interval_minutes:
            message = msg("Give a whole number of intervals of {minutes} min.", minutes=interval_minutes)
            yield Problem(Code.INVALID, message, name)
        elif bid.technical_link is None:
            yield Problem(
                Code.INVALID, msg("A duration needs a technical link to the other intervals."), name
            )
    links = bid.links or ()
    if len(links) > MOST_LINKS or len({link.reference for link in links}) < len(links):
        message = msg("A bid can have up to {limit} links, each to a different bid.", limit=MOST_LINKS)
        yield Problem(Code.INVALID, message, "links")
    if len({link.condition.starting_status for link in links}) > 1:
        message = msg("Links either all make a bid available or all make it unavailable.")
        yield Problem(Code.INVALID, message, "links")


def group_problems(bid: NewBid, same_interval: Sequence[NewBid]) -> Iterator[Problem]:
    """How a bid contradicts the unit's other bids of that interval."""
    for name in GROUPS:
        if group := getattr(bid, name):
            members = [other for other in same_interval if getattr(other, name) == group]
            if cause := _contradiction(name, members):
                yield Problem(Code.INVALID, cause, name).at(quoted(group))
    if bid.technical_link:
        linked = [other for other in same_interval if other.technical_link == bid.technical_link]
        groups = {tuple(getattr(other, name) for name in GROUPS) for other in linked}
        if len(linked) > 1 and (len(groups) > 1 or not any(groups.pop())):
            message = msg("In one interval, only one bid or one group can have a technical link.")
            yield Problem(Code.INVALID, message, "technical_link").at(quoted(bid.technical_link))


def _contradiction(kind: str, members: Sequence[NewBid]) -> Text | None:
    prices = {member.price for member in members}
    if len({member.product for member in members}) > 1:
        return msg("The bids of a group must be for one product.")
    if kind != "exclusive_group" and len({member.direction for member in members}) > 1:
        return msg("The bids of this group must be in one direction.")
    if kind != "exclusive_group" and len({member.currency for member in members}) > 1:
        return msg("The bids of this group must be in one currency.")
    if kind == "multipart_group" and len(prices) < len(members):
        return msg("The parts of a multipart bid must have different prices.")
    if kind == "inclusive_group" and len(prices) > 1:
        return msg("The bids of an inclusive group must have one price.")
    return None
