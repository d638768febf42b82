"""Large random cases for the RR auction, as `portal clear` reads them."""

import random
from itertools import pairwise, product
from typing import Any

ZONES = ["RO", "HU", "CZ", "PL"]
QUARTERS = 4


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
