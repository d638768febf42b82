"""Units, and their applications for prequalification."""

from starlette.responses import Response

from portal.core.i18n import msg
from portal.core.intervals import format_instant, start_of
from portal.web.console.fragments import DOCUMENTS
from portal.web.console.routing import Pages
from portal.web.console.visits import FILE, PAGE, Visit, found

pages = Pages()

_UNIT = """id code name kind technology installedMw provider { id name }
    qualifications(first: 100) { nodes { product direction mw validFrom validUntil } }
    applications(first: 100) { nodes { id product reserveMw status submittedAt } }"""
_UNITS = f"query ($after: String) {{ units(after: $after) {{ {PAGE} nodes {{ {_UNIT} }} }} }}"
_ONE_UNIT = f"""query ($id: ID!, $midnight: DateTime!) {{
    unit(id: $id) {{ {_UNIT} meteringPoint members(first: 1000) {{
        nodes {{ name technology installedMw }} }}
    }}
    failures(unitId: $id, first: 200) {{ nodes {{ id product occurredAt description explanation }} }}
    dispatchOrders(unitId: $id, status: ISSUED, since: $midnight, first: 200) {{
        nodes {{ id kind product start end lines(first: 100) {{ nodes {{ direction mw }} }} }}
    }}
}}"""
_APPLICATION = f"""query ($id: ID!) {{
    application(id: $id) {{
        id product directions reserveMw status submittedAt informationDueBy decidedAt decisionReason
        reviewBy confirmedAt decideBy recheckBy {DOCUMENTS}
        provider {{ id name }} unit {{ id name installedMw }} edition {{ id title }}
        steps(first: 200) {{ nodes {{ kind at text testStartsAt passed measuredMw }} }}
    }}
}}"""


@pages.at("/units")
async def units(visit: Visit) -> Response:
    return visit.page("units.html", **await visit.query(_UNITS, after=visit.param("after")))


@pages.at("/units/{id}", posts=True)
async def unit(visit: Visit, id: str) -> Response:
    if visit.posts("applicationSubmit") and (new := await visit.mutate("applicationSubmit", unitId=id)):
        return visit.redirect(f"/applications/{new['id']}", msg("The application has been sent."))
    notices = {
        "failureExplain": msg("The explanation has been sent."),
        "dispatchOrderAcknowledge": msg("The answer has been sent."),
    }
    if done := await visit.perform(notices):
        return done
    answer = await visit.query(_ONE_UNIT, id=id, midnight=format_instant(start_of(visit.today)))
    found(answer["unit"])
    return visit.page("unit.html", **answer)


@pages.at("/applications/{id}", posts=True)
async def application(visit: Visit, id: str) -> Response:
    notices = {
        "informationRequest": msg("The question has been sent."),
        "informationProvide": msg("The answer has been sent."),
        "dossierConfirm": msg("The dossier has been confirmed."),
        "finalTestSchedule": msg("The test has been scheduled."),
        "finalTestReport": msg("The test's result has been recorded."),
        "applicationQualify": msg("The unit has been qualified."),
        "applicationReject": msg("The application has been rejected."),
        "applicationWithdraw": msg("The application has been withdrawn."),
    }
    if done := await visit.perform(notices, applicationId=id):
        return done
    answer = await visit.query(_APPLICATION, id=id)
    return visit.page("application.html", application=found(answer["application"]))


@pages.at("/attachments/{id}")
async def attachment(visit: Visit, id: str) -> Response:
    answer = await visit.query(f"query ($id: ID!) {{ attachmentFile(id: $id) {{ {FILE} }} }}", id=id)
    return visit.download(answer["attachmentFile"])
