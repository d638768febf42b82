"""Documents are issued and contested, and their figures corrected."""

from decimal import Decimal

from tests.simulation.moves.deck import move
from tests.simulation.moves.figures import insist, readings
from tests.simulation.stage import DAY, SIGN


def _one_of(world, party, field, selection, **filters):
    rows = world.read(field, f"id provider {{ id }} {selection}", **filters)
    return world.pick(*(row for row in rows if party in (None, row["provider"])))


def _corrections(world, party=None):
    if not (found := _one_of(world, party, "transactions", "direction mw price", status="COMMITTED")):
        return []
    if world.chance(0.6):
        price = Decimal(found["price"]) + SIGN[found["direction"]] * world.pick(100, 100, -20)
        return [{"transactionId": found["id"], "price": str(price)}]
    return [{"transactionId": found["id"], "mw": str(max(Decimal(found["mw"]) + world.pick(-3, -20, 5), 0))}]


def _omissions(world, party=None):
    found = _one_of(world, party, "bids", "mw")
    return [{"bidId": found["id"], "mw": world.pick(found["mw"], "2")}] if found else []


def _missing_capacity(world, party):
    found = _one_of(world, party, "capacityConfirmations", "lines { nodes { product direction start } }")
    line = found and world.pick(*found["lines"]["nodes"])
    return [line | {"mw": world.pick(1, 5)}] if line else []


def _figures_for(world, party, subject):
    """What its issuer might find wrong in a party's document."""
    if subject == "CAPACITY":
        return {"unavailableCapacity": _missing_capacity(world, party)}
    if world.chance(0.6):
        return {"transactions": _corrections(world, party)}
    if subject == "ENERGY" and world.chance(0.5):
        return {"readings": readings(world, [world.unit().id])}
    return {"omittedTransactions": _omissions(world, party)}


@move("corrections", delivering=0.3, confirming=1, paying=0.4)
def correct_a_transaction(world):
    for correction in _corrections(world):
        world.do("tso", "transactionCorrect", reason="Misread.", **correction)


@move("corrections", confirming=0.6, paying=0.2)
def add_a_transaction(world):
    for omission in _omissions(world):
        world.do("tso", "transactionAdd", reason="Ordered by telephone.", **omission)


@move("corrections", confirming=0.3, paying=0.2)
def record_missing_capacity(world):
    if found := _one_of(world, None, "capacityConfirmations", ""):
        missing = {
            "providerId": found["provider"]["id"],
            "intervals": _missing_capacity(world, found["provider"]),
        }
        world.do("tso", "capacityUnavailabilityRecord", reason="No response.", **missing)


def _a_note(world):
    subject = world.pick("ENERGY", "ENERGY", "CAPACITY")
    return world.pick(*world.read("notes", "id subject party { id }", subject=subject))


@move("corrections", settling=0.4, paying=0.15)
def correct_a_note(world):
    if note := _a_note(world):
        world.disputed[note["id"]] = note["party"]
        figures = _figures_for(world, note["party"], note["subject"])
        world.do("tso", "noteCorrect", noteId=note["id"], reason="Misread.", **figures)


@move("disputes", confirming=1, settling=0.2)
def confirm(world):
    world.do("tso", "confirmationsIssue", day=DAY)


def _contest(world, party, subject, **document):
    if found := world.do(world.handle_of(party), "disputeOpen", reason="Wrong.", **document):
        world.open_disputes.append(found | document | {"subject": subject})
        world.disputed[found["id"]] = party


@move("disputes", confirming=2)
def contest_a_confirmation(world):
    kind, subject = world.pick(("confirmation", "TRANSACTIONS"), ("capacityConfirmation", "CAPACITY"))
    if found := _one_of(world, None, f"{kind}s", ""):
        _contest(world, found["provider"], subject, **{f"{kind}Id": found["id"]})


@move("disputes", awarding=0.6)
def contest_an_auction(world):
    if found := _one_of(world, None, "capacityOffers", "auction { id }"):
        _contest(world, found["provider"], "AUCTION", auctionId=found["auction"]["id"])


@move("disputes", settling=1.2, paying=0.3)
def contest_a_note(world):
    if note := _a_note(world):
        _contest(world, note["party"], note["subject"], noteId=note["id"])


@move("corrections", awarding=0.5, bidding=0.5, confirming=1.5, settling=1, paying=1)
def decide_a_dispute(world):
    """Figures that would change nothing are rightly refused. The dispute must then be open to rejection."""
    if not (dispute := world.pick(*world.open_disputes)):
        return
    world.open_disputes.remove(dispute)
    answer = {"disputeId": dispute["id"], "reason": "Checked."}
    if dispute["subject"] == "AUCTION":
        offer = _one_of(world, None, "capacityOffers", "", auctionId=f'"{dispute["auctionId"]}"')
        figures = {"excludedOfferIds": [offer["id"]] if offer else []}
    else:
        figures = _figures_for(world, world.disputed[dispute["id"]], dispute["subject"])
    if world.do("tso", "disputeAccept", **answer, **figures):
        world.saw(f"dispute won on {dispute['subject'].lower()}")
    else:
        insist(world, "decides", "tso", "disputeReject", **answer)
