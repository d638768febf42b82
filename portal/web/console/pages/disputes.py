"""Disputes, for the party that opens one and for the issuer that decides it."""

from starlette.responses import Response

from portal.core.i18n import msg
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_DISPUTE = "id subject status reason openedAt answerBy overdue awaitingInformation party { id name }"
_DISPUTES = f"""query ($after: String) {{
    disputes(newestFirst: true, after: $after) {{ {PAGE} nodes {{ {_DISPUTE} }} }}
}}"""
_ONE_DISPUTE = f"""query ($id: ID!) {{
    dispute(id: $id) {{
        {_DISPUTE} claimedAmount decidedAt decisionReason issuer {{ id name }} correctedNote {{ id number }}
        evidence(first: 100) {{ nodes {{ id name }} }} messages(first: 200) {{ nodes {{ kind at text }} }}
        note {{ id number month subject volumes {{ unit {{ id name }} }} }}
        line {{ id start amount product direction unit {{ id name }} sourceTransactions {{ ...Traded }} }}
        confirmation {{ day unit {{ id name }} }} confirmationLine {{ transaction {{ ...Traded }} }}
        auction {{ start product }} offer {{ id }}
        capacityConfirmation {{ day }} capacityLine {{ product direction start }}
    }}
}}
fragment Traded on Transaction {{ id start direction mw price }}"""
# A correction's other fields come filled in, so it counts only if a figure is given.
_CORRECTIONS = {"readings": ("meteredMwh", "notifiedMwh"), "unavailableCapacity": ("mw",)}


@pages.at("/disputes")
async def disputes(visit: Visit) -> Response:
    return visit.page("disputes.html", **await visit.query(_DISPUTES, after=visit.param("after")))


@pages.at("/disputes/{id}", posts=True)
async def dispute(visit: Visit, id: str) -> Response:
    notices = {
        "disputeReject": msg("The dispute has been rejected."),
        "disputeWithdraw": msg("The dispute has been withdrawn."),
        "disputeInformationRequest": msg("The question has been sent."),
        "disputeInformationProvide": msg("The answer has been sent."),
    }
    accepted = {"disputeAccept": msg("The dispute has been accepted, and the document corrected.")}
    unused = {
        name: None
        for name, figures in _CORRECTIONS.items()
        if not any(visit.sent.has(f"{name}.0.{figure}") for figure in figures)
    }
    if done := await visit.perform(notices, disputeId=id) or await visit.perform(
        accepted, disputeId=id, **unused
    ):
        return done
    return visit.page("dispute.html", dispute=found((await visit.query(_ONE_DISPUTE, id=id))["dispute"]))
