"""The steps of a capacity auction for Thursday 10 July 2025, when capacity and FCR are paid as bid."""

from portal.services.sweep import sweep

OPENS, GATE = "2025-07-08T07:00Z", "2025-07-09T07:00Z"
START, NEXT = "2025-07-10T07:00Z", "2025-07-10T07:15Z"
# An hour before midnight in Bucharest.
TRANSFER_BY = "2025-07-09T20:00Z"


def block(mw, start=START, direction="UP", **further):
    return {"start": start, "mw": str(mw), "direction": direction} | further


def offer(mw, price, start=START, **further):
    return block(mw, start, price=str(price), **further)


class Auctions:
    """The `providers` are registered, and qualified for 100 MW of mFRR each way."""

    def __init__(self, market, at=OPENS, providers=("provider", "rival")):
        self.market = market.at(at)
        self.units = {who: market.ready_unit(who, products=("MFRR",)) for who in providers}

    def announce(self, *needs, product="MFRR", gate=GATE, **further):
        announced = self.market.tso.do(
            "capacityAuctionAnnounce", product=product, gateClosesAt=gate, needs=list(needs), **further
        )
        self.id = announced["id"]
        return self.id

    def offer(self, *offers, who="provider", **further):
        input = {"auctionId": self.id, "offers": list(offers)} | further
        return getattr(self.market, who).do("capacityOffersSubmit", "id count", **input)

    def clear(self, at=GATE):
        return sweep(self.market.at(at).portal)

    def results(self, who="distributor"):
        selection = "needs(first: 1000) { nodes { awardedMw marginalPrice } }"
        auction = getattr(self.market, who).get(f'capacityAuction(id: "{self.id}") {{ {selection} }}')
        return [tuple(need.values()) for need in auction["needs"]["nodes"]]

    def annexes(self, who):
        found = getattr(self.market, who).nodes(
            "capacityAnnexes", "kind lines(first: 200) { nodes { mw price } }"
        )
        return [(each["kind"], [tuple(line.values()) for line in each["lines"]["nodes"]]) for each in found]

    def held(self, who, day="2025-07-10"):
        return [
            each["heldMw"]
            for each in getattr(self.market, who).get(f'capacityPositions(day: "{day}") {{ heldMw }}')
        ]

    def propose(self, *blocks, who="provider", to="rival", **further):
        input = {"auctionId": self.id, "receiverId": self.market.id_of(to), "blocks": list(blocks)} | further
        return getattr(self.market, who).do("capacityTransferPropose", **input)["id"]

    def step(self, who, verb, transfer, **further):
        client = getattr(self.market, who)
        return client.do(f"capacityTransfer{verb}", "status", transferId=transfer, **further)["status"]

    def transfer(self, *blocks, who="provider", to="rival"):
        transfer = self.propose(*blocks, who=who, to=to)
        self.step(to, "Accept", transfer)
        return self.step("tso", "Approve", transfer)
