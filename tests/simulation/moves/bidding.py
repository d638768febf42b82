"""Providers bid, declare and notify, and sometimes fail."""

from tests.simulation.moves.deck import move
from tests.simulation.stage import instant


@move("bids", offering=4, awarding=1, bidding=4, selecting=2)
def bid(world):
    unit, product = world.unit(), world.pick(*["MFRR"] * 6, *["AFRR"] * 3, *["RR"] * 2)
    direction, mw = world.direction(), world.pick(5, 5, 10, 10, 10, 20)
    euro = world.chance(0.35 if product == "MFRR" else 0.03) or (world.swapped and world.chance(0.5))
    terms = {
        "unitId": unit.id,
        "product": product,
        "direction": direction,
        "mw": mw,
        "price": world.pick(-10, 60, 90, 100, 130) * (1 if euro else 5),
        "currency": "EUR" if euro else "RON",
    }
    if product == "MFRR" and world.chance(0.8):
        terms["directActivation"] = True
    if product != "AFRR" and world.chance(0.15):
        terms["minMw"] = mw
    name = f"{unit.id}-{product}-{direction}-{world.pick('a', 'a', 'b')}"
    bids = [terms | {"start": start, "reference": f"{name}-{start[11:16]}"} for start in world.some_starts()]
    if world.do(unit.owner, "bidsSubmit", bids=bids):
        world.saw(f"bid in {terms['currency']}")


@move("outages", bidding=0.7, selecting=0.4, scheduling=0.3, delivering=0.2)
def declare(world):
    unit, mw = world.unit(), world.pick(0, 0, 10, 15, 20)
    outage = {"unitId": unit.id, "availableMw": mw, "reason": "An outage.", "dispatcherRequest": "1"}
    rows = [outage | {"start": start} for start in world.some_starts()]
    if world.do(unit.owner, "declarationsSubmit", declarations=rows):
        unit.declared |= {instant(row["start"]): mw for row in rows}


@move("schedules", offering=1, bidding=1, selecting=0.7, rr_auction=0.2)
def notify(world):
    unit = world.unit()
    mw = world.pick(0, 5, 10, 20, -10 if unit.stores else 0)
    rows = [{"unitId": unit.id, "start": start, "mw": mw} for start in world.some_starts()]
    if world.do(unit.owner, "notificationsSubmit", notifications=rows):
        unit.notified |= {instant(row["start"]): mw for row in rows}


@move("bids", scheduling=0.6)
def withhold_a_bid(world):
    if found := world.pick(*world.read("bids", "id provider { id }")):
        by_provider = world.handle_of(found["provider"]), "bidsReportUnavailable"
        world.do(*world.pick(by_provider, ("tso", "bidsMark")), bidIds=[found["id"]], reason="A fault.")


@move("outages", scheduling=0.4, delivering=0.5)
def refuse_an_order(world):
    if order := world.pick(*world.read("dispatchOrders", "id provider { id }", status="ISSUED")):
        who = world.handle_of(order["provider"])
        if world.do(who, "dispatchOrderAcknowledge", orderId=order["id"], unavailableReason="A trip."):
            world.refused_orders.add(order["id"])
