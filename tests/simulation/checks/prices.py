"""All that is paid the marginal price gets the same one."""

from collections import defaultdict
from decimal import Decimal

from tests.simulation.stage import SIGN, instant


def _market(transaction):
    """PO 240 prices direct activations apart, by the interval of their bids. The RR auction has no national run."""
    run = transaction["activation"] or {"mode": "RR auction", "start": None}
    own = (transaction[name] for name in ("product", "direction", "start"))
    return *own, run["mode"], run["start"]


def check_prices(world, transactions):
    markets = defaultdict(list)
    for each in transactions:
        if each["purpose"] == "BALANCING" and not each["outsideMarket"] and Decimal(each["mw"]):
            markets[_market(each)].append(each)
    for (product, direction, start, mode, _), rows in markets.items():
        prices = {(Decimal(each["price"]), each["currency"]) for each in rows}
        corrected = any(each["correctionReason"] for each in rows)
        if len(rows) > 1:
            world.saw("shared price, corrected" if corrected else "shared price")
        # No bid is left at a loss, so after a correction or in the RR auction one may keep a better price of its own.
        if mode == "RR auction" or corrected:
            least = min(prices, key=lambda price: SIGN[direction] * price[0])
            prices = {least} | {
                (Decimal(each["price"]), each["currency"])
                for each in rows
                if Decimal(each["price"]) != Decimal(each["offerPrice"])
            }
        if len(prices) > 1:
            paid = ", ".join(
                f"{each['id']} {each['price']} {each['currency']} (bid {each['offerPrice']})" for each in rows
            )
            message = f"{product} {direction} at {instant(start):%H:%M}, {mode}, has several prices: {paid}."
            world.journal.fault("price", message)
