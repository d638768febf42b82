"""How the activations of other intervals bear on a linked bid."""

from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto

from portal.market.base.blocks import Block, minutes_between
from portal.market.base.terms import ConditionalStatus, LinkCondition
from portal.market.dispatch.outcomes import Outcome


class Fate(Enum):
    REJECTED = auto()
    SCHEDULED = auto()
    DIRECT = auto()


_ACTIVATED = {Fate.SCHEDULED, Fate.DIRECT}
# For each condition, the fates that meet it, and whether it bears on direct activation alone.
_MEANINGS = {
    LinkCondition.UNAVAILABLE_IF_ACTIVATED: (_ACTIVATED, False),
    LinkCondition.UNAVAILABLE_IF_REJECTED: ({Fate.REJECTED}, False),
    LinkCondition.UNAVAILABLE_IF_SCHEDULED: ({Fate.SCHEDULED}, False),
    LinkCondition.UNAVAILABLE_IF_DIRECT: ({Fate.DIRECT}, False),
    LinkCondition.NO_DIRECT_IF_DIRECT: ({Fate.DIRECT}, True),
    LinkCondition.NO_DIRECT_IF_SCHEDULED: ({Fate.SCHEDULED}, True),
    LinkCondition.AVAILABLE_IF_ACTIVATED: (_ACTIVATED, False),
    LinkCondition.AVAILABLE_IF_REJECTED: ({Fate.REJECTED}, False),
    LinkCondition.AVAILABLE_IF_SCHEDULED: ({Fate.SCHEDULED}, False),
    LinkCondition.AVAILABLE_IF_DIRECT: ({Fate.DIRECT}, False),
    LinkCondition.DIRECT_IF_DIRECT: ({Fate.DIRECT}, True),
    LinkCondition.DIRECT_IF_SCHEDULED: ({Fate.SCHEDULED}, True),
}


def conditional_bar(
    status: ConditionalStatus | None, links: Iterable[tuple[LinkCondition, Collection[Fate]]], *, direct: bool
) -> Outcome | None:
    """Any one link whose condition is met turns the status round. A bid taken both ways has two fates."""
    turned = any(
        _MEANINGS[condition][0].intersection(fates) and (direct or not _MEANINGS[condition][1])
        for condition, fates in links
    )
    return Outcome.LINKED_BID if turned != (status is ConditionalStatus.UNAVAILABLE) else None


def technical_bar(
    block: Block, deliveries: Sequence[Block], max_minutes: int | None, resting_minutes: int | None
) -> Outcome | None:
    """`deliveries` are those of the same asset's bids in other intervals, before or after."""
    if any(block.overlaps(each) for each in deliveries):
        return Outcome.LINKED_BID
    start, end = block.start, block.end
    for each in sorted(deliveries, reverse=True):
        start = each.start if each.start < start <= each.end else start
    for each in sorted(deliveries):
        end = each.end if each.start <= end < each.end else end
    if max_minutes and minutes_between(start, end) > max_minutes:
        return Outcome.DURATION_EXCEEDED
    pauses = (max(minutes_between(each.end, start), minutes_between(end, each.start)) for each in deliveries)
    return Outcome.RESTING if any(0 < pause < (resting_minutes or 0) for pause in pauses) else None
