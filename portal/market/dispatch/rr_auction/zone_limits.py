"""Limits on a zone's whole exchange (art. 13(3)(d)), stated as borders.

A limited zone's borders end at a gateway instead, and one more border, as wide as the limit, joins the two.
Energy in transit passes the gateway by, and a limit that binds parts the prices as any congestion does.
"""

from dataclasses import replace
from decimal import Decimal

from portal.core.quantities import ONE
from portal.market.dispatch.rr_auction.case import Border, Case
from portal.market.dispatch.rr_auction.results import Result, ZoneResult


class Gateways:
    def __init__(self, case: Case) -> None:
        self._case = case
        # Longer than every zone's name, and so unlike any.
        mark = "*" * max(map(len, case.zones))
        self._gateways = {limit.zone: limit.zone + mark for limit in case.zone_limits}
        self._zones = {gateway: zone for zone, gateway in self._gateways.items()}

    def opened(self) -> Case:
        case = self._case

        def at(zone: str) -> str:
            return self._gateways.get(zone, zone)

        borders = [
            replace(each, from_zone=at(each.from_zone), to_zone=at(each.to_zone)) for each in case.borders
        ]
        for zone, gateway in self._gateways.items():
            borders += [
                Border(from_zone=zone, to_zone=gateway, mw=self._widths(zone, "export_mw")),
                Border(from_zone=gateway, to_zone=zone, mw=self._widths(zone, "import_mw")),
            ]
        return replace(
            case,
            zones=[*case.zones, *self._zones],
            borders=borders,
            desired_flows=[
                replace(each, from_zone=at(each.from_zone), to_zone=at(each.to_zone))
                for each in case.desired_flows
            ],
            zone_limits=(),
        )

    def closed(self, result: Result) -> Result:
        """What is earned at a gateway belongs to its zone."""
        if not self._gateways:
            return result
        flows = [
            replace(each, from_zone=self._zone(each.from_zone), to_zone=self._zone(each.to_zone))
            for each in result.flows
        ]
        found = {(each.zone, each.quarter): each for each in result.zones}
        return replace(
            result,
            flows=[each for each in flows if each.from_zone != each.to_zone],
            desired_flows=[
                replace(each, desired=asked)
                for each, asked in zip(result.desired_flows, self._case.desired_flows, strict=True)
            ],
            zones=[
                _with_gateway(found[zone, quarter], found.get((self._gateways.get(zone, ""), quarter)))
                for zone, quarter in self._case.nodes
            ],
        )

    def _zone(self, name: str) -> str:
        return self._zones.get(name, name)

    def _widths(self, zone: str, side: str) -> list[Decimal]:
        own = [each for each in self._case.borders if zone in (each.from_zone, each.to_zone)]
        widths = [
            # Wider than all its borders together, it is never full.
            sum((each.limit_in(quarter) for each in own), ONE)
            for quarter in range(1, self._case.quarters + 1)
        ]
        for limit in self._case.zone_limits:
            if limit.zone == zone and (mw := getattr(limit, side)) is not None:
                widths[limit.quarter - 1] = min(widths[limit.quarter - 1], mw)
        return widths


def _with_gateway(zone: ZoneResult, gateway: ZoneResult | None) -> ZoneResult:
    return replace(zone, congestion_rent=zone.congestion_rent + gateway.total_amount) if gateway else zone
