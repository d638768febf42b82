"""Auctions of capacity and FCR, and transfers of what was won."""

from tests.simulation.moves.deck import move
from tests.simulation.stage import AUCTION_GATE, PROVIDERS, text


def _block(world, auction, mw):
    """All the intervals, or the first."""
    return auction["need"] | {"mw": mw} | ({"end": None} if world.chance(0.2) else {})


@move("capacity", announcing=2.5)
def announce_an_auction(world):
    product = world.pick("MFRR", "MFRR", "AFRR", "FCR")
    need = {"start": text(world.starts[0]), "end": text(world.starts[-1] + world.interval), "mw": 30}
    if product != "FCR":
        need["direction"] = world.direction()
    if found := world.do(
        "tso", "capacityAuctionAnnounce", product=product, gateClosesAt=AUCTION_GATE, needs=[need]
    ):
        world.auctions.append({"id": found["id"], "need": need})


@move("capacity", offering=3, swapping=1)
def offer_capacity(world):
    if auction := world.pick(*world.auctions):
        offer = _block(world, auction, world.pick(5, 10, 20)) | {"price": world.pick(40, 100, 120)}
        world.do(world.pick(*PROVIDERS), "capacityOffersSubmit", auctionId=auction["id"], offers=[offer])


@move("capacity", awarding=1, bidding=0.4)
def propose_a_transfer(world):
    if annex := world.pick(*world.read("capacityAnnexes", "provider { id } auction { id }")):
        giver = world.handle_of(annex["provider"])
        (receiver,) = set(PROVIDERS) - {giver}
        auction = next(each for each in world.auctions if each["id"] == annex["auction"]["id"])
        terms = {"receiverId": world.market.id_of(receiver), "blocks": [_block(world, auction, 5)]}
        if found := world.do(giver, "capacityTransferPropose", auctionId=auction["id"], **terms):
            world.do(receiver, "capacityTransferAccept", transferId=found["id"])


@move("capacity", awarding=0.5, bidding=1)
def approve_a_transfer(world):
    if found := world.pick(*world.read("capacityTransfers", "id", status="ACCEPTED")):
        world.do("tso", "capacityTransferApprove", transferId=found["id"])


@move("capacity", swapping=0.3)
def cancel_an_auction(world):
    if auction := world.pick(*world.auctions):
        world.do("tso", "capacityAuctionCancel", auctionId=auction["id"], reason="No longer needed.")
