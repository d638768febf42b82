"""Network operators' tenders: public to read, and for their operator to post, preview and decide."""

from starlette.responses import Response

from portal.core.i18n import msg
from portal.web.console.forms import Data
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_OPERATORS = ("TSO", "DISTRIBUTION_OPERATOR")
_ANNOUNCING = {
    "CONGESTION": "congestionTenderAnnounce",
    "RESERVATION": "reservationTenderAnnounce",
    "REACTIVE": "reactiveTenderAnnounce",
}
_TENDER = "id kind status start end closesAt zone { id name } operator { id name }"
_TENDERS = f"""query ($open: Boolean!, $after: String) {{
    tenders(openOnly: $open, newestFirst: true, after: $after) {{ {PAGE} nodes {{ {_TENDER} }} }}
}}"""
_NETWORK = """query ($own: ID) {
    networkZones(operatorId: $own, first: 1000) { nodes { id name } }
    congestions(first: 1000) { nodes { id name zone { name } } }
}"""
_ONE_TENDER = f"""query ($id: ID!) {{
    tender(id: $id) {{
        {_TENDER} opensAt fromHour untilHour priceCap energyPriceLimit asksEnergyPrice terms
        cancellationReason
        edition {{ id title }} node {{ name }}
        lots(first: 1000) {{
            nodes {{ id service start end quantity closesAt selectBy selectedAt awardedQuantity }}
        }}
    }}
}}"""
_OFFERS = f"""query ($id: ID!, $zone: ID!, $after: String) {{
    tenderOffers(tenderId: $id, after: $after) {{
        {PAGE} nodes {{ quantity price outcome provider {{ name }} resource {{ name }} lot {{ start end }} }}
    }}
    resources(zoneId: $zone, first: 1000) {{ nodes {{ id name }} }}
}}"""
_PREVIEW = """query ($input: TenderPreviewInput!) {
    tenderPreview(input: $input) {
        cost
        lots {
            taken uncovered lot { id service start end quantity }
            offers { offered price taken cost outcome resource { id name provider { name } } }
        }
    }
}"""


@pages.at("/tenders")
async def tenders(visit: Visit) -> Response:
    answer = await visit.query(_TENDERS, open=not visit.param("all"), after=visit.param("after"))
    return visit.page("tenders.html", **answer)


@pages.at("/tenders/new", posts=True)
async def new_tender(visit: Visit) -> Response:
    visit.require_role(*_OPERATORS)
    if visit.posts(*_ANNOUNCING.values()) and (new := await visit.mutate(visit.sent.name)):
        return visit.redirect(f"/tenders/{new['id']}", msg("The tender has been announced."))
    kind = next(each for each in (visit.param("kind"), "CONGESTION") if each in _ANNOUNCING)
    network = await visit.query(_NETWORK, own=visit.organisation_id)
    return visit.page("new_tender.html", **network, kind=kind, mutation=_ANNOUNCING[kind])


@pages.at("/tenders/{id}", posts=True)
async def tender(visit: Visit, id: str) -> Response:
    notices = {
        "tenderSelect": msg("The offers have been selected, and the contracts concluded."),
        "tenderCancel": msg("The tender has been cancelled."),
        "tenderOffersSubmit": msg("The offers have been taken."),
    }
    if done := await visit.perform(notices, tenderId=id):
        return done
    tender = found((await visit.query(_ONE_TENDER, id=id))["tender"])
    is_operator = visit.is_own(tender["operator"]) and visit.has_role(*_OPERATORS)
    offers: Data = {"tenderOffers": None, "resources": None}
    if is_operator or visit.has_role("PROVIDER", "REGULATOR"):
        offers = await visit.query(_OFFERS, id=id, zone=tender["zone"]["id"], after=visit.param("after"))
    now = visit.instant
    waiting = [lot for lot in tender["lots"]["nodes"] if not lot["selectedAt"] and now < lot["selectBy"]]
    is_live = tender["status"] in ("ANNOUNCED", "OPEN", "CLOSED")
    is_due = is_operator and is_live and any(lot["closesAt"] <= now for lot in waiting)
    return visit.page(
        "tender.html",
        **offers,
        tender=tender,
        is_operator=is_operator,
        is_live=is_live,
        is_due=is_due,
        open_lots=[lot for lot in waiting if now < lot["closesAt"]],
        preview=await _preview(visit, id) if is_due else None,
    )


async def _preview(visit: Visit, tender_id: str) -> Data | None:
    """With the choices of either form, so that a refused selection is weighed again as it was sent."""
    choices = visit.input("TenderPreviewInput", tenderId=tender_id, lotIds=None)
    ask = visit.optional if visit.sent.faults else visit.attempt
    answer = await ask(_PREVIEW, input=choices)
    return answer and answer["tenderPreview"]
