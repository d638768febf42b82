"""Network operators buy relief from congestion: by reservation, by short-term tender, and by redispatch."""

from tests.simulation.moves.deck import move
from tests.simulation.stage import AUCTION_GATE, DAY

_LOTS = "id lots { nodes { id } }"


def _announce(world, kind, **terms):
    where = {"zoneId": world.zone, "direction": world.direction()}
    if found := world.do(world.operator, f"{kind}TenderAnnounce", _LOTS, **where, **terms):
        world.tenders.append(
            {"id": found["id"], "kind": kind, "lots": [lot["id"] for lot in found["lots"]["nodes"]]}
        )


def _any(world, kind):
    return world.pick(*(each for each in world.tenders if each["kind"] == kind))


def _offer(world, kind, price):
    if tender := _any(world, kind):
        lots = tender["lots"] if world.chance(0.5) else [world.pick(*tender["lots"])]
        # A unit that has bid its power is refused, and then another tries.
        for unit, mw in ((world.unit(), world.pick(10, 20)), (world.unit(), 5)):
            offers = [
                {"resourceId": unit.resource, "quantity": mw, "price": price, "lotId": lot} for lot in lots
            ]
            if world.do(unit.owner, "tenderOffersSubmit", tenderId=tender["id"], offers=offers):
                break


def _select(world, kind):
    if tender := _any(world, kind):
        world.do(world.operator, "tenderSelect", tenderId=tender["id"])


@move("tenders", announcing=0.5)
def announce_a_reservation(world):
    period = {
        "firstDay": DAY,
        "lastDay": "2027-04-15",
        "fromHour": 10,
        "untilHour": 11,
        "expectedIntervals": 8,
    }
    _announce(world, "reservation", mw=world.pick(10, 20), closesAt=AUCTION_GATE, terms="Terms.", **period)


@move("tenders", offering=1)
def offer_a_reservation(world):
    _offer(world, "reservation", world.pick(20, 30))


@move("reservations", awarding=1)
def select_a_reservation(world):
    _select(world, "reservation")


@move("tenders", awarding=1)
def announce_a_congestion(world):
    mw = world.pick(10, 25, 40)
    _announce(world, "congestion", needs=[{"start": start, "mw": mw} for start in world.some_starts()])


@move("tenders", bidding=2)
def offer_relief(world):
    _offer(world, "congestion", world.pick(300, 900))


@move("tenders", selecting=1)
def select_relief(world):
    _select(world, "congestion")


@move("tenders", selecting=0.5, rr_auction=0.7, scheduling=0.3, delivering=0.2)
def redispatch(world):
    if tender := _any(world, "congestion"):
        world.do(world.operator, "redispatchOrder", lotId=world.pick(*tender["lots"]))


@move("tenders", selecting=0.1, rr_auction=0.2)
def cancel_a_tender(world):
    if tender := world.pick(*world.tenders):
        world.do(world.operator, "tenderCancel", tenderId=tender["id"], reason="The line is back.")


@move("corrections", rr_auction=0.2, confirming=0.3, paying=0.3)
def correct_a_contract(world):
    if found := world.pick(*world.read("contracts", "id")):
        terms = {"contractId": found["id"], "reason": "Misread."}
        if not world.do(world.operator, "contractCorrect", quantity=world.pick(0, 4, 20), **terms):
            world.do(world.operator, "contractCorrect", quantity=1, **terms)
