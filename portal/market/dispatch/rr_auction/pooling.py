"""The parts that the zones send, put together as one case."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from portal.market.dispatch.rr_auction.case import Bid, Border, Case, Need

_Order = TypeVar("_Order", Bid, Need)


def pooled(parts: Sequence[Case], quarters: int) -> Case:
    """Names get their zone in front, so that zones need not agree on them."""
    borders: dict[tuple[str, str], Border] = {}
    for border in (border for part in parts for border in part.borders):
        ends = border.from_zone, border.to_zone
        borders[ends] = _stricter(border, borders.get(ends, border), quarters)
    return Case(
        zones=sorted({zone for part in parts for zone in part.zones}),
        quarters=quarters,
        borders=[borders[ends] for ends in sorted(borders)],
        needs=[_qualified(need) for part in parts for need in part.needs],
        bids=[_qualified(bid) for part in parts for bid in part.bids],
        desired_flows=[desired for part in parts for desired in part.desired_flows],
        zone_limits=[limit for part in parts for limit in part.zone_limits],
    )


def qualified_name(zone: str, name: str) -> str:
    return f"{zone}/{name}"


def _qualified(order: _Order) -> _Order:
    names = {field: getattr(order, field, None) for field in ("id", "exclusive", "multipart", "linked")}
    changes: dict[str, Any] = {
        field: qualified_name(order.zone, name) for field, name in names.items() if name
    }
    return replace(order, **changes)


def _stricter(one: Border, other: Border, quarters: int) -> Border:
    """Each of a border's two TSOs may limit it (art. 13(3)(c))."""
    limits = [min(one.limit_in(quarter), other.limit_in(quarter)) for quarter in range(1, quarters + 1)]
    return replace(one, mw=limits, loss=max(one.loss, other.loss))
