"""Capacity is paid only as far as it could be delivered, and one MW counts for one product."""

from collections import Counter
from decimal import Decimal
from itertools import combinations, product

from tests.simulation.checks.power import by_kind
from tests.simulation.fleet import QUALIFIED_MW, STORAGE_MWH
from tests.simulation.stage import HOUR, PROVIDERS, SIGN, instant

# Each line's energy is rounded to a kWh.
_ROUNDING_MW = Decimal("0.05")


def check_capacity(world, transactions, loads):
    paid, offered = _paid_mw(world), _offered_mw(world, transactions)

    def could_give(unit, start, direction, products):
        def ready(each):
            qualified = unit.qualified_mw(each, start)
            if each == "FCR":
                return qualified
            registered = start < world.gone_from.get(unit.owner, world.now)
            return registered * min(qualified, max(offered[unit.id, start, direction, each], 0))

        mw = by_kind(each for each in loads if each.unit == unit.id and each.start <= start < each.end)
        for_networks = max(mw["contract", direction], mw["reservation", direction])
        freed = sum(mw["contract", way] for way in SIGN if way != direction)
        return min(sum(map(ready, products)), max(unit.room_mw(start, direction) - for_networks + freed, 0))

    for who, direction in product(PROVIDERS, SIGN):
        units = [unit for unit in world.units if unit.owner == who]
        stores, on_stores = [unit for unit in units if unit.stores], []
        for start in world.starts:
            own = {each: mw for each in QUALIFIED_MW if (mw := paid[who, start, direction, each])}
            # What is paid for any set of products must fit in what the units could give to that set.
            for products in (each for size in range(len(own)) for each in combinations(own, size + 1)):
                mw = sum(own[each] for each in products)
                limit = sum(could_give(unit, start, direction, products) for unit in units)
                if mw > limit + _ROUNDING_MW:
                    what = f"{mw} MW of {' and '.join(products)} {direction} at {start:%H:%M}"
                    world.journal.fault("capacity", f"{who} is paid for {what}, but could give {limit}.")
            # FCR is called both ways, which evens out.
            own.pop("FCR", None)
            others = sum(could_give(unit, start, direction, own) for unit in units if not unit.stores)
            on_stores.append(sum(own.values()) - others - _ROUNDING_MW)
        refilled = any(SIGN[direction] * mw < 0 for unit in stores for mw in unit.notified.values()) or any(
            each.unit == unit.id and each.direction != direction for unit in stores for each in loads
        )
        mwh = sum(on_stores) / (HOUR // world.interval)
        if min(on_stores) > 0 and not refilled and mwh > STORAGE_MWH * len(stores):
            world.journal.fault("capacity", f"{who} is paid for {mwh} MWh {direction} on end from a store.")


def _paid_mw(world):
    paid, per_hour = Counter(), HOUR // world.interval
    lines = "party { id } lines(first: 200) { nodes { kind start product direction mwh } }"
    for note in world.read("notes", lines, subject="CAPACITY"):
        for line in note["lines"]["nodes"]:
            if not (mwh := Decimal(line["mwh"])):
                continue
            world.saw("capacity paid" if line["kind"] == "CAPACITY" else "capacity penalised")
            # FCR is a band, and needs room both ways.
            for direction in SIGN if line["product"] == "FCR" else [line["direction"]]:
                key = world.handle_of(note["party"]), world.start_of(instant(line["start"])), direction
                paid[*key, line["product"]] += mwh * per_hour * (line["kind"] == "CAPACITY")
    return paid


def _offered_mw(world, transactions):
    """What stood in bids, less what the unit refused when it was called."""
    offered = Counter()
    for bid in world.read("bids", "unit { id } start direction product mw restrictions { kind }"):
        if {"kind": "UNAVAILABLE"} not in bid["restrictions"]:
            key = bid["unit"]["id"], instant(bid["start"]), bid["direction"], bid["product"]
            offered[key] += Decimal(bid["mw"])
    for each in transactions:
        refused = each["order"] and each["order"]["id"] in world.refused_orders
        if (
            refused
            and each["bid"]
            and each["activation"]["mode"] == "SCHEDULED"
            and not each["correctionReason"]
        ):
            key = each["unit"]["id"], instant(each["start"]), each["direction"], each["product"]
            offered[key] -= Decimal(each["mw"])
    return offered
