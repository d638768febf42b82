"""Start dates for editions: what one would run into, its proposal and its approval."""

from starlette.responses import Response

from portal.core.i18n import msg
from portal.core.intervals import add_months
from portal.web.console.fragments import DIFF, EFFECT
from portal.web.console.navigation import REPLAYERS
from portal.web.console.pages.editions import edition_choices
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_SWAP = "id startsOn reason status proposedAt edition { id title }"
_CONFLICTS = f"""conflicts(after: $after) {{
    {PAGE}
    nodes {{
        bid {{ start end product direction mw price currency unit {{ code }} provider {{ name }} }}
        violations {{ message rule citation }}
    }}
}}"""
_SWAPS = f"""query ($after: String) {{
    editionSwaps(newestFirst: true, after: $after) {{ {PAGE} nodes {{ {_SWAP} }} }}
}}"""
_EFFECT = f"effect {{ {EFFECT} diff {{ {DIFF} }} }}"
_OUTLOOK = f"edition {{ id title }} obstacles {{ message }} capacityAuctions {{ id }} {_CONFLICTS}"
_ONE_SWAP = f"""query ($id: ID!, $after: String) {{
    editionSwap(id: $id) {{
        {_SWAP} decidedAt rejectionReason proposer {{ id name }} decider {{ name }}
        {_EFFECT} preview {{ {_OUTLOOK} }}
    }}
}}"""
_STORED_CONFLICTS = f"query ($id: ID!, $after: String) {{ editionSwap(id: $id) {{ {_CONFLICTS} }} }}"
_PREVIEW = f"""query ($edition: String!, $startsOn: Date!, $after: String) {{
    editionSwapPreview(edition: $edition, startsOn: $startsOn) {{ {_OUTLOOK} {_EFFECT} }}
}}"""


@pages.at("/swaps")
async def swaps(visit: Visit) -> Response:
    return visit.page("swaps/list.html", **await visit.query(_SWAPS, after=visit.param("after")))


@pages.at("/swaps/preview", posts=True)
async def preview(visit: Visit) -> Response:
    """The TSO proposes from here, so only what it has just seen the effects of."""
    visit.require_role(*REPLAYERS)
    edition = visit.param("edition")
    starts_on = str(visit.day("startsOn") or add_months(visit.today.replace(day=1), 1))
    asked = {"edition": edition, "startsOn": starts_on}
    read = visit.query if visit.posts("editionSwapPropose") else visit.attempt
    answer = await read(_PREVIEW, **asked, after=visit.param("after")) if edition else None
    if visit.posts("editionSwapPropose") and (swap := await visit.mutate("editionSwapPropose", **asked)):
        return visit.redirect(f"/swaps/{swap['id']}", msg("It is proposed. Someone else must approve it."))
    return visit.page(
        "swaps/preview.html",
        choices=await edition_choices(visit),
        asked=asked,
        preview=answer and answer["editionSwapPreview"],
    )


@pages.at("/swaps/{id}", posts=True)
async def swap(visit: Visit, id: str) -> Response:
    notices = {
        "editionSwapApprove": msg("The start date has been approved."),
        "editionSwapReject": msg("The proposal has been rejected."),
    }
    if done := await visit.perform(notices, swapId=id):
        return done
    after, conflicts = visit.param("after"), None
    swap = found((await visit.query(_ONE_SWAP, id=id, after=after))["editionSwap"])
    if swap["status"] == "APPROVED" and visit.has_role(*REPLAYERS):
        conflicts = (await visit.query(_STORED_CONFLICTS, id=id, after=after))["editionSwap"]["conflicts"]
    return visit.page("swaps/swap.html", swap=swap, preview=swap["preview"], conflicts=conflicts)
