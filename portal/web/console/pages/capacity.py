"""Capacity that a provider holds, the auctions that sell it, and its transfers."""

from starlette.responses import Response

from portal.core.i18n import msg
from portal.core.intervals import DAY
from portal.web.console.forms import Data
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_CAPACITY = f"""query ($day: Date!, $after: String) {{
    capacityPositions(day: $day) {{
        provider {{ name }} product direction start end heldMw bidMw shortfallMw
    }}
    capacityAuctions(newestFirst: true, first: 20) {{
        nodes {{ id product start end status gateClosesAt cancellationReason }}
    }}
    capacityTransfers(newestFirst: true, first: 20, after: $after) {{
        {PAGE} nodes {{ id product status proposedAt giver {{ name }} receiver {{ name }} }}
    }}
    parties(role: PROVIDER) {{ id name }}
}}"""
_TRANSFER = """query ($id: ID!) {
    capacityTransfer(id: $id) {
        id product status proposedAt approveBy decidedAt decisionReason giver { id name } receiver { id name }
        lines(first: 1000) { nodes { direction start end mw price } }
    }
}"""


@pages.at("/capacity", posts=True)
async def capacity(visit: Visit) -> Response:
    if visit.posts("capacityTransferPropose") and (new := await visit.mutate("capacityTransferPropose")):
        return visit.redirect(f"/transfers/{new['id']}", msg("The transfer has been proposed."))
    notices = {
        "capacityOfferFileSubmit": msg("The offers have been taken."),
        "capacityAuctionCancel": msg("The auction has been cancelled."),
    }
    if done := await visit.perform(notices):
        return done
    day = visit.day("day") or visit.today + DAY
    answer = await visit.query(_CAPACITY, day=str(day), after=visit.param("after"))
    auctions = answer["capacityAuctions"]["nodes"]
    return visit.page(
        "capacity.html",
        **answer,
        day=day,
        positions=joined(answer["capacityPositions"]),
        auctions=[each for each in auctions if each["end"] > visit.instant],
    )


@pages.at("/transfers/{id}", posts=True)
async def transfer(visit: Visit, id: str) -> Response:
    notices = {
        "capacityTransferAccept": msg("You have accepted the transfer. It now awaits the TSO."),
        "capacityTransferDecline": msg("The transfer has been declined."),
        "capacityTransferWithdraw": msg("The transfer has been withdrawn."),
        "capacityTransferApprove": msg("The transfer has been approved."),
        "capacityTransferRefuse": msg("The transfer has been refused."),
    }
    if done := await visit.perform(notices, transferId=id):
        return done
    transfer = found((await visit.query(_TRANSFER, id=id))["capacityTransfer"])
    return visit.page("transfer.html", transfer=transfer, lines=joined(transfer["lines"]["nodes"]))


def joined(intervals: list[Data]) -> list[Data]:
    """Intervals that follow each other and differ in nothing else become one row."""
    rows: list[Data] = []
    last_alike: dict[str, Data] = {}
    for each in sorted(intervals, key=lambda each: each["start"]):
        figures = repr(each | {"start": None, "end": None})
        if (last := last_alike.get(figures)) and last["end"] == each["start"]:
            last["end"] = each["end"]
        else:
            last_alike[figures] = dict(each)
            rows.append(last_alike[figures])
    return rows
