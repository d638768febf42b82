"""The rules change under running business."""

from tests.simulation.moves.deck import move
from tests.simulation.stage import DAY, HOUR
from tests.support.topics.drafts import amending

HOURLY = "interval_minutes: {value: 60}"
IN_EURO = "bid_currency: {method: EUR}"
WITHOUT_TENDERS = "anre-127-2021"


@move("law", swapping=0.55)
def swap_the_edition(world):
    if world.swapped:
        return
    change = edition = world.pick(HOURLY, IN_EURO, WITHOUT_TENDERS, WITHOUT_TENDERS)
    if change != WITHOUT_TENDERS:
        draft = world.do(
            "regulator", "draftSave", file={"name": "draft.yaml", "text": amending(change, amends=DAY)}
        )
        edition = world.do("regulator", "draftPublish", versionId=draft["id"])["id"]
    swap = world.do("tso", "editionSwapPropose", edition=edition, startsOn=DAY, reason="An order.")
    if swap and world.do("regulator", "editionSwapApprove", swapId=swap["id"]):
        world.swapped = True
        if change == HOURLY:
            world.interval = HOUR
