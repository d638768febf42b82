"""All that is paid the marginal price gets the same one."""

from collections import defaultdict
from decimal import Decimal

from tests.simulation.stage import SIGN, instant


def check_prices(world, transactions):
    for (product, direction, start, mode, _), rows in _markets(world, transactions).items():
        corrected = any(each["correctionReason"] for each in rows)
        if len(rows) > 1:
            world.saw("shared price, corrected" if corrected else "shared price")
        prices = {_price(each) for each in rows}
        if corrected:
            # No bid is left at a loss, so one may keep its own price where the corrected one is worse.
            least = min(prices, key=lambda price: SIGN[direction] * price[0])
            prices = {least} | {_price(each) for each in rows if _price(each) != _price(each, "offerPrice")}
        if len(prices) > 1:
            paid = ", ".join("{id} {price} {currency} (bid {offerPrice})".format(**each) for each in rows)
            market = f"{product} {direction} at {instant(start):%H:%M}, {mode}"
            world.journal.fault("price", f"{market}, has several prices: {paid}.")


def _price(transaction, field="price"):
    return Decimal(transaction[field]), transaction["currency"]


def _markets(world, transactions):
    """Direct activations are priced apart, by the interval of their bids, and so is the RR auction."""
    markets = defaultdict(list)
    for each in transactions:
        if each["purpose"] != "BALANCING" or each["outsideMarket"] or not Decimal(each["mw"]):
            continue
        run = each["activation"]
        side, mode = (each["product"], each["direction"], each["start"]), run["mode"]
        if run["id"] not in world.rr_activations:
            markets[*side, mode, run["start"]].append(each)
        elif each["bid"]["id"] not in world.paid_as_bid:
            # It clears in euro, and a bid is paid in the currency that it was made in.
            markets[*side, "RR auction", each["currency"]].append(each)
    return markets
