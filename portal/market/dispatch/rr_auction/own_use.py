"""How much of a run's energy balances one zone, whichever zone's bids give it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from portal.core.quantities import ONE, ZERO
from portal.market.base.terms import Direction
from portal.market.dispatch.rr_auction.results import Result, ZoneResult


@dataclass(frozen=True)
class OwnUse:
    shares: Mapping[str, Decimal]
    """By bid, the part that serves the zone. One that is absent serves only others, or a desired flow."""
    direction: Direction
    bought_mw: Decimal
    """The rest of its needs, which the platform meets at the zone's price."""


def own_use(result: Result, zone: ZoneResult) -> OwnUse:
    """A zone's needs are netted, and met by its own bids before any other's."""
    node = zone.zone, zone.quarter
    needs = [each for each in result.needs if (each.need.zone, each.need.quarter) == node]
    taken = [each for each in result.bids if each.accepted_mw and (each.bid.zone, each.bid.quarter) == node]
    promised = [each for each in taken if each.for_own_need]
    net_mw = sum((each.need.direction.sign * each.satisfied_mw for each in needs), ZERO)
    net_mw -= sum(each.bid.direction.sign * each.accepted_mw for each in promised)
    direction = Direction.UP if net_mw > 0 else Direction.DOWN
    serving = [each for each in taken if each.bid.direction is direction and not each.paid_as_bid]
    given_mw = sum((each.accepted_mw for each in serving), ZERO)
    used_mw = min(abs(net_mw), given_mw)
    shares = {each.bid.id: used_mw / given_mw for each in serving} | {each.bid.id: ONE for each in promised}
    return OwnUse(shares, direction, abs(net_mw) - used_mw)
