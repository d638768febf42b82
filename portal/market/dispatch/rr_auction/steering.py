"""Desired flows: the change that keeps them, and who pays for it (art. 3(1)(b))."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from portal.core.quantities import ONE, ZERO
from portal.market.dispatch.rr_auction.audit import checked
from portal.market.dispatch.rr_auction.book import Book, Volumes
from portal.market.dispatch.rr_auction.budget import Budget
from portal.market.dispatch.rr_auction.case import DesiredFlow, Node
from portal.market.dispatch.rr_auction.model import Aims, Steering
from portal.market.dispatch.rr_auction.rounding import Allocation
from portal.market.dispatch.rr_auction.search import best_levels
from portal.market.dispatch.rr_auction.settlement import Payers


def net_flow(book: Book, desired: DesiredFlow, volumes: Volumes) -> Decimal:
    return sum((sign * volumes.get(line, ZERO) for line, sign in book.lines_along(desired).items()), ZERO)


def steered(book: Book, aims: Aims, steering: Steering, budget: Budget) -> tuple[Allocation, Payers] | None:
    """None if every range is kept already. Several payers share by what each one's flows would cost alone."""

    def keeping(flows: Sequence[DesiredFlow]) -> Allocation:
        own = replace(aims, priced=False, steering=replace(steering, desired_flows=flows))
        return checked(book, best_levels(book, own, budget).levels, budget)

    flows = sorted(steering.desired_flows, key=lambda each: (each.quarter, each.from_zone, each.to_zone))
    missed = [each for each in flows if each.missed_by(net_flow(book, each, steering.volumes))]
    if not missed:
        return None
    weights = dict.fromkeys(sorted(map(_requester, missed)), ONE)
    if len(weights) > 1:
        alone = {
            payer: _cost(steering, keeping([each for each in flows if _requester(each) == payer]))
            for payer in weights
        }
        weights = alone if any(alone.values()) else weights
    return keeping(flows), tuple(weights.items())


def _requester(desired: DesiredFlow) -> Node:
    return Node(desired.requested_by, desired.quarter)


def _cost(steering: Steering, allocation: Allocation) -> Decimal:
    """Of the bids taken at a loss, and of the flows against the prices."""
    added = ((item, mw - steering.volumes[item]) for item, mw in allocation.volumes.items())
    return sum((mw * max(-steering.margin_of(item), ZERO) for item, mw in added if mw > 0), ZERO)
