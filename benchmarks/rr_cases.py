"""Large random cases for the RR auction, as `portal clear` reads them."""

import random
from itertools import pairwise, product
from typing import Any

ZONES = ["RO", "HU", "CZ", "PL"]
QUARTERS = 4


def hard_case(seed: int, zone_count: int, bids_per_side: int = 10) -> dict[str, Any]:
    """Few bids, all indivisible and some tied across the hour, so that a need is met only by an exact sum."""
    draw, zones = random.Random(seed), [f"Z{number}" for number in range(zone_count)]
    bids: list[dict[str, Any]] = []
    for zone, direction, number in product(zones, ["up", "down"], range(bids_per_side)):
        name, kind = f"{zone}-{direction}-{number}", draw.choice(["linked", "exclusive", *[""] * 6])
        for quarter in range(1, QUARTERS + 1):
            mw = draw.randint(5, 80)
            cents = draw.randint(6_000, 15_000) if direction == "up" else draw.randint(-2_000, 5_500)
            place = {"id": f"{name}-{quarter}", "zone": zone, "quarter": quarter, "direction": direction}
            bids.append(place | {"mw": mw, "min_mw": mw, "price": f"{cents / 100:.2f}"})
            bids[-1] |= {kind: name} if kind else {}
    needs = [
        {"id": f"{zone}-{quarter}", "zone": zone, "quarter": quarter, "direction": "up"}
        | {"mw": draw.randint(30, 180)}
        for zone, quarter in product(zones, range(1, QUARTERS + 1))
    ]
    borders = [
        {"from": one, "to": other, "mw": draw.choice([50, 100, 200])}
        for pair in pairwise(zones)
        for one, other in (pair, pair[::-1])
    ]
    return {"zones": zones, "quarters": QUARTERS, "borders": borders, "needs": needs, "bids": bids}


def random_case(seed: int, bid_count: int) -> dict[str, Any]:
    """30% of the bids have a minimum volume. Upward and downward prices overlap, so bids also meet bids."""
    draw = random.Random(seed)
    bids: list[dict[str, Any]] = []
    for number in range(bid_count):
        direction, mw = draw.choice(["up", "down"]), draw.randint(1, 50)
        cents = draw.randint(4_000, 30_000) if direction == "up" else draw.randint(-5_000, 9_000)
        bids.append(
            {
                "id": f"b{number}",
                "zone": draw.choice(ZONES),
                "quarter": draw.randint(1, QUARTERS),
                "direction": direction,
                "mw": mw,
                "min_mw": draw.choice([mw, draw.randint(1, mw)]) if draw.random() < 0.3 else 0,
                "price": f"{cents / 100:.2f}",
            }
        )
    needs = []
    for zone, quarter in product(ZONES, range(1, QUARTERS + 1)):
        place = {"zone": zone, "quarter": quarter, "direction": draw.choice(["up", "down"])}
        offered = sum(bid["mw"] for bid in bids if place.items() <= bid.items())
        needs.append({"id": f"{zone}{quarter}", **place, "mw": int(offered * draw.uniform(0, 0.4))})
    borders = []
    for one, other in pairwise([*ZONES, ZONES[0]]):
        mw = draw.randint(bid_count // 100, bid_count // 10)
        borders += [{"from": one, "to": other, "mw": mw}, {"from": other, "to": one, "mw": mw}]
    return {"zones": ZONES, "quarters": QUARTERS, "borders": borders, "needs": needs, "bids": bids}
