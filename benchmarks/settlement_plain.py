"""The yardstick for settlement: a plain script with the formulas of two orders hard-coded.

It trusts its files, keeps no lines, and shares no code with the portal. Usage: FOLDER EDITION.
"""

import csv
import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

ZERO, BAN, PENALTY_FACTOR = Decimal(0), Decimal("0.01"), Decimal("0.1")
TOTALS = ("receivable", "payable", "partial_delivery_penalty", "notification_penalty")

Transaction = tuple[str, str, Decimal, Decimal, Decimal, bool]


def rows(path: Path) -> Iterator[list[str]]:
    with path.open(newline="", encoding="utf-8") as file:
        reader = csv.reader(file)
        next(reader)
        yield from reader


def pay(total: dict[str, Decimal], direction: str, mwh: Decimal, price: Decimal) -> None:
    side = "receivable" if (direction == "up") == (price >= 0) else "payable"
    total[side] += abs(mwh * price).quantize(BAN, ROUND_HALF_UP)


def settle_as_delivered(
    total: dict[str, Decimal], transactions: list[Transaction], response: Decimal, prices: dict[str, Decimal]
) -> None:
    """One unit in one interval, under order 231."""
    tertiary = defaultdict(list)
    net = ZERO
    for product, direction, mwh, price, offer, balancing in transactions:
        sign = 1 if direction == "up" else -1
        if product == "aFRR":
            pay(total, direction, mwh, price)
            response -= sign * mwh
        else:
            tertiary[direction].append((balancing, sign * price, sign * offer, mwh))
            net += sign * mwh
    for direction, own in tertiary.items():
        sign = 1 if direction == "up" else -1
        due = max(sign * net, ZERO)
        left = delivered = max(ZERO, min(sign * response, due))
        for _, price, _, mwh in sorted(own):
            paid = min(left, mwh)
            left -= paid
            pay(total, direction, paid, sign * price)
        if delivered < due:
            offer = sign * max(offer for _, _, offer, _ in own)
            rate = PENALTY_FACTOR * abs(prices[direction] + abs(prices[direction] - offer))
            total["partial_delivery_penalty"] += ((due - delivered) * rate).quantize(BAN, ROUND_HALF_UP)


def settle(folder: Path, edition: str) -> dict[str, dict[str, Decimal]]:
    prices = {
        start: {"up": Decimal(deficit), "down": Decimal(surplus)}
        for start, deficit, surplus in rows(folder / "prices.csv")
    }
    responses = {
        (provider, unit, start): Decimal(metered) - Decimal(notified)
        for provider, unit, start, notified, metered in rows(folder / "metering.csv")
    }
    transactions: dict[tuple[str, str, str], list[Transaction]] = defaultdict(list)
    for row in rows(folder / "transactions.csv"):
        provider, unit, start, product, direction, mwh, marginal, offer, purpose = row
        balancing = purpose == "balancing"
        price = Decimal(marginal if balancing else offer)
        transactions[provider, unit, start].append(
            (product, direction, Decimal(mwh), price, Decimal(offer), balancing)
        )

    totals: dict[str, dict[str, Decimal]] = defaultdict(lambda: dict.fromkeys(TOTALS, ZERO))
    for (provider, unit, start), own in transactions.items():
        if edition == "anre-231-2020":
            settle_as_delivered(totals[provider], own, responses[provider, unit, start], prices[start])
        else:
            for _, direction, committed, price, _, _ in own:
                pay(totals[provider], direction, committed, price)
    return totals


if __name__ == "__main__":
    print(json.dumps({"providers": settle(Path(sys.argv[1]), sys.argv[2])}, default="{:.2f}".format))
