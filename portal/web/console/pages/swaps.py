"""Start dates for editions: what one would run into, its proposal and its approval."""

from datetime import date

from starlette.responses import Response

from portal.core.i18n import msg
from portal.core.intervals import DAY, add_months
from portal.web.console.forms import Data
from portal.web.console.navigation import REPLAYERS
from portal.web.console.pages.editions import COMPARISON, edition_choices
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
_ONE_SWAP = f"""query ($id: ID!) {{
    editionSwap(id: $id) {{ {_SWAP} decidedAt rejectionReason proposer {{ id name }} decider {{ name }} }}
}}"""
_STORED_CONFLICTS = f"query ($id: ID!, $after: String) {{ editionSwap(id: $id) {{ {_CONFLICTS} }} }}"
_PREVIEW = f"""query ($edition: String!, $startsOn: Date!, $after: String) {{
    editionSwapPreview(edition: $edition, startsOn: $startsOn) {{
        edition {{ id title }} replaced {{ id }} obstacles {{ message }} capacityAuctions {{ id }}
        {_CONFLICTS}
    }}
}}"""
_GOVERNING = "query ($day: Date!) { editionOn(day: $day) { id } }"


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
    effects = answer and answer["editionSwapPreview"]
    return visit.page(
        "swaps/preview.html",
        choices=await edition_choices(visit),
        asked=asked,
        preview=effects,
        diff=effects and await _diff(visit, effects["replaced"], effects["edition"]),
    )


@pages.at("/swaps/{id}", posts=True)
async def swap(visit: Visit, id: str) -> Response:
    notices = {
        "editionSwapApprove": msg("The start date has been approved."),
        "editionSwapReject": msg("The proposal has been rejected."),
    }
    if done := await visit.perform(notices, swapId=id):
        return done
    swap = found((await visit.query(_ONE_SWAP, id=id))["editionSwap"])
    after, effects, conflicts, diff = visit.param("after"), None, None, None
    if swap["status"] == "PROPOSED":
        answer = await visit.query(
            _PREVIEW, edition=swap["edition"]["id"], startsOn=swap["startsOn"], after=after
        )
        effects = answer["editionSwapPreview"]
        diff = await _diff(visit, effects["replaced"], swap["edition"])
    elif swap["status"] == "APPROVED":
        eve = date.fromisoformat(swap["startsOn"]) - DAY
        diff = await _diff(visit, (await visit.query(_GOVERNING, day=str(eve)))["editionOn"], swap["edition"])
        if visit.has_role(*REPLAYERS):
            conflicts = (await visit.query(_STORED_CONFLICTS, id=id, after=after))["editionSwap"]["conflicts"]
    return visit.page("swaps/swap.html", swap=swap, preview=effects, conflicts=conflicts, diff=diff)


async def _diff(visit: Visit, before: Data | None, after: Data) -> Data | None:
    answer = before and await visit.optional(COMPARISON, before=before["id"], after=after["id"])
    return answer and answer["editionDiff"]
