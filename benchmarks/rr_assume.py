"""Clears a case with ASSUME's complex clearing. Runs in an environment of its own, without the portal.

Reads the case on standard input. Prints the seconds that `clear` took, and the MW that it accepted.
"""

import json
import sys
import time
from datetime import UTC, datetime, timedelta
from typing import Any

import pandas as pd
from assume.common.market_objects import MarketConfig, MarketProduct
from assume.markets.clearing_algorithms.complex_clearing import ComplexClearingRole
from dateutil import rrule

START = datetime(2025, 1, 1, tzinfo=UTC)
QUARTER = timedelta(minutes=15)
# ASSUME has no inelastic orders. This price is far beyond every bid's.
INELASTIC_PRICE = 3_000


def order(item: dict[str, Any], sign: int, price: float) -> dict[str, Any]:
    return {
        "bid_id": item["id"],
        "bid_type": "SB",
        "node": item["zone"],
        "start_time": START + (item["quarter"] - 1) * QUARTER,
        "end_time": START + item["quarter"] * QUARTER,
        "only_hours": None,
        "volume": sign * item["mw"],
        "price": price,
        "min_acceptance_ratio": item["min_mw"] / item["mw"] if item.get("min_mw") else None,
    }


def market(case: dict[str, Any]) -> ComplexClearingRole:
    lines = [
        {"bus0": border["from"], "bus1": border["to"], "s_nom": border["mw"]}
        for border in case["borders"]
        if border["from"] < border["to"]
    ]
    config = MarketConfig(
        market_id="rr",
        opening_hours=rrule.rrule(rrule.HOURLY, dtstart=START, until=START + timedelta(days=1)),
        market_products=[MarketProduct(QUARTER, case["quarters"], timedelta())],
        additional_fields=["bid_type", "min_acceptance_ratio", "node"],
        param_dict={"grid_data": {"buses": pd.DataFrame(index=case["zones"]), "lines": pd.DataFrame(lines)}},
    )
    return ComplexClearingRole(config)


def main() -> None:
    case = json.load(sys.stdin)
    signs = {"up": 1, "down": -1}
    orders = [order(bid, signs[bid["direction"]], float(bid["price"])) for bid in case["bids"]]
    for need in case["needs"]:
        sign = signs[need["direction"]]
        orders.append(order(need, -sign, sign * INELASTIC_PRICE))
    products = [(START + n * QUARTER, START + (n + 1) * QUARTER, None) for n in range(case["quarters"])]
    role = market(case)
    wall, cpu = time.perf_counter(), time.process_time()
    accepted, *_ = role.clear(orders, products)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    volumes = {each["bid_id"]: abs(each["accepted_volume"]) for each in accepted}
    print(json.dumps({"wall": wall, "cpu": cpu, "volumes": volumes}))


if __name__ == "__main__":
    main()
