"""An operator's bank statements: uploading one, confirming its matches, and deciding the rest."""

from decimal import Decimal

from starlette.responses import Response

from portal.core.i18n import msg
from portal.web.console.forms import Data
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
    fragment Unpaid on InvoiceConnection {
        nodes { id number outstanding payer { id } issuer { name party { id } } recipient { name } } }"""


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
    decisions = {"bankEntryMatch": recorded, "paymentReverse": msg("The payment has been reversed.")}
    if visit.posts(*decisions) and await visit.mutate(visit.sent.name):
        return visit.redirect(visit.here(entry=None), decisions[visit.sent.name])
    answer = await visit.query(_ONE_STATEMENT, id=id, after=visit.param("after"))
    statement = found(answer["bankStatement"])
    chosen = next(
        (each for each in statement["entries"]["nodes"] if each["id"] == visit.param("entry")), None
    )
    unpaid = await _payable_by(visit, chosen) if chosen else []
    return visit.page("statement.html", statement=statement, chosen=chosen, unpaid=unpaid)


async def _payable_by(visit: Visit, entry: Data) -> list[Data]:
    """The unpaid invoices whose money goes the entry's way, each with the name of its other party."""
    is_outgoing = Decimal(entry["amount"]) < 0
    return [
        each | {"other": each["recipient" if visit.is_own(each["issuer"]["party"]) else "issuer"]["name"]}
        for page in (await visit.query(_UNPAID)).values()
        for each in page["nodes"]
        if visit.is_own(each["payer"]) == is_outgoing
    ]
