"""An hour of capacity, and the power behind it."""

from tests.support.market import bid, shifted
from tests.support.topics.capacity import GATE, START, block, offer

HOUR = [shifted(START, minutes=15 * number) for number in range(4)]
END = shifted(START, hours=1)
BATTERY = {"technology": "STORAGE", "installedMw": "20", "reserve": "20"}


def win(auctions, mw, product="MFRR", direction="UP", gate=GATE):
    """For one hour, at 100 lei."""
    auctions.announce(block(mw, end=END, direction=direction), product=product, gate=gate)
    auctions.offer(offer(mw, 100, end=END, direction=direction))
    auctions.clear(gate)


def bid_the_hour(market, unit, mw, **terms):
    market.submit(*(bid(unit, start, mw, **terms) for start in HOUR))


def declare(market, unit, mw):
    terms = {"unitId": unit, "availableMw": mw, "reason": "A fault.", "dispatcherRequest": "1"}
    market.provider.do("declarationsSubmit", declarations=[terms | {"start": start} for start in HOUR])


def paid_and_penalised(market):
    market.at("2025-08-01T07:00Z").settle("2025-07", parts=["CAPACITY"])
    (note,) = market.provider.nodes("notes(subject: CAPACITY)", "totals { receivable payable }")
    return tuple(note["totals"].values())


def shortfalls(market):
    found = market.provider.get('capacityShortfalls(day: "2025-07-10") { product shortfallMw lackingMw }')
    return [(each["product"], float(each["shortfallMw"]), float(each["lackingMw"])) for each in found]


def warnings(market):
    feed = market.provider.get('feed(topics: [RESULTS], after: "start") { nodes { kind } }')
    return [each["kind"] for each in feed["nodes"]].count("capacity_annex.uncovered")
