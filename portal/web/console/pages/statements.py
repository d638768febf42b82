"""An operator's bank statements: uploading one, confirming its matches, and deciding the rest."""

from starlette.responses import Response

from portal.core.i18n import msg
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_STATEMENT = "id name receivedAt firstDay lastDay repeatedEntries openEntries"
_STATEMENTS = f"""query ($after: String) {{
    bankStatements(newestFirst: true, first: 20, after: $after) {{ {PAGE} nodes {{ {_STATEMENT} }} }}
}}"""
_ONE_STATEMENT = f"""query ($id: ID!, $after: String) {{
    bankStatement(id: $id) {{
        {_STATEMENT}
        entries(after: $after) {{
            {PAGE} nodes {{
                id day amount details status doubt setAsideBecause
                parts {{ amount invoice {{ id number }} payment {{ id }} }}
            }}
        }}
    }}
}}"""
_UNPAID = """
    { open: invoices(status: OPEN, first: 1000) { ...Unpaid }
      overdue: invoices(status: OVERDUE, first: 1000) { ...Unpaid } }
    fragment Unpaid on InvoiceConnection { nodes { id number outstanding payer { name } } }"""


@pages.at("/statements", posts=True)
async def statements(visit: Visit) -> Response:
    if visit.posts("bankStatementSubmit") and (statement := await visit.mutate("bankStatementSubmit")):
        notice = msg("The statement has been read. Only what you confirm is recorded.")
        return visit.redirect(f"/statements/{statement['id']}", notice)
    return visit.page("statements.html", **await visit.query(_STATEMENTS, after=visit.param("after")))


@pages.at("/statements/{id}", posts=True)
async def statement(visit: Visit, id: str) -> Response:
    recorded = msg("The payments have been recorded.")
    notices = {"bankStatementConfirm": recorded, "bankEntriesSetAside": msg("The entry has been set aside.")}
    if done := await visit.perform(notices, statementId=id):
        return done
    if visit.posts("bankEntryMatch") and await visit.mutate("bankEntryMatch"):
        return visit.redirect(visit.here(entry=None), recorded)
    answer = await visit.query(_ONE_STATEMENT, id=id, after=visit.param("after"))
    statement = found(answer["bankStatement"])
    chosen = next(
        (each for each in statement["entries"]["nodes"] if each["id"] == visit.param("entry")), None
    )
    unpaid = (
        [each for page in (await visit.query(_UNPAID)).values() for each in page["nodes"]] if chosen else []
    )
    return visit.page("statement.html", statement=statement, chosen=chosen, unpaid=unpaid)
