"""Short ways to write a case of the RR auction, and to read its result."""

from decimal import Decimal

from portal.core.files import File
from portal.market.base.terms import Direction
from portal.market.dispatch.rr_auction.case import Bid, Border, Case, DesiredFlow, Need, ZoneLimit


def _signed(mw):
    return {"direction": Direction.UP if mw > 0 else Direction.DOWN, "mw": abs(Decimal(str(mw)))}


def bid(id, mw, price, zone="RO", quarter=1, min_mw=0, **group):
    """Negative MW are downward."""
    return Bid(
        id=id,
        zone=zone,
        quarter=quarter,
        price=Decimal(price),
        min_mw=Decimal(min_mw),
        **_signed(mw),
        **group,
    )


def need(id, mw, price=None, zone="RO", quarter=1, tolerance_mw=0, **group):
    price = None if price is None else Decimal(price)
    return Need(
        id=id,
        zone=zone,
        quarter=quarter,
        price=price,
        tolerance_mw=Decimal(tolerance_mw),
        **_signed(mw),
        **group,
    )


def border(from_zone, to_zone, *mw, loss=0):
    return Border(from_zone=from_zone, to_zone=to_zone, mw=[Decimal(each) for each in mw], loss=Decimal(loss))


def both_ways(one, other, *mw, loss=0):
    return [border(one, other, *mw, loss=loss), border(other, one, *mw, loss=loss)]


def desired(from_zone, to_zone, requested_by, **limits):
    limits = {name: Decimal(mw) for name, mw in limits.items()}
    return DesiredFlow(from_zone=from_zone, to_zone=to_zone, quarter=1, requested_by=requested_by, **limits)


def limit(zone, **limits):
    return ZoneLimit(zone=zone, quarter=1, **{name: Decimal(mw) for name, mw in limits.items()})


def case(*items, zones=("RO", "HU", "BG")):
    def of(kind):
        return [item for item in items if isinstance(item, kind)]

    quarters = max((item.quarter for item in of(Bid | Need)), default=1)
    return Case(
        zones=zones,
        quarters=quarters,
        borders=of(Border),
        needs=of(Need),
        bids=of(Bid),
        desired_flows=of(DesiredFlow),
        zone_limits=of(ZoneLimit),
    )


def accepted(result):
    return {each.bid.id: each.accepted_mw for each in result.bids if each.accepted_mw}


def satisfied(result):
    return {each.need.id: each.satisfied_mw for each in result.needs}


def flows(result):
    return {(flow.from_zone, flow.to_zone, flow.quarter): flow.mw for flow in result.flows}


def prices(result, quarter=1):
    return {
        each.zone: each.price for each in result.zones if each.quarter == quarter and each.price is not None
    }


def amended(rules, **versions):
    """A draft that restates each of these rules."""
    lines = "".join(f"  {name}: {{cite: art. 1, {version}}}\n" for name, version in versions.items())
    return rules.draft(File("draft.yaml", f"amends: anre-124-2022\nrules:\n{lines}".encode()))
