"""Settlement notes down to one amount, the sheets that they post to, and invoices."""

from decimal import Decimal

from starlette.responses import Response

from portal.core.i18n import msg
from portal.core.intervals import Month, end_of, format_instant, start_of
from portal.web.console.charts import Bar, BarChart
from portal.web.console.forms import Data
from portal.web.console.fragments import EXPLANATION
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_FILES = "pdf: downloadUrl(format: PDF) xlsx: downloadUrl(format: XLSX) csv: downloadUrl(format: CSV)"
_NOTE = "id number subject kind month version acceptance contestBy party { id name } supersededBy { id }"
_TOTALS = "totals { receivable payable partialDeliveryPenalty notificationPenalty net }"
_LINE = "id start kind side direction product committedMwh mwh price amount unit { code name }"
_NOTES = f"""query ($subject: NoteSubject, $after: String) {{
    notes(subject: $subject, newestFirst: true, after: $after) {{ {PAGE} nodes {{ {_NOTE} {_TOTALS} }} }}
}}"""
_ONE_NOTE = f"""query ($id: ID!, $kind: LineKind, $since: DateTime, $until: DateTime, $after: String) {{
    note(id: $id) {{
        {_NOTE} {_TOTALS} {_FILES} madeAvailableAt issuer {{ name }} edition {{ id title }}
        supersedes {{ id }} stale {{ figure }}
        days {{ day totals {{ net }} }} disputes {{ nodes {{ id status }} }}
        lines(kind: $kind, since: $since, until: $until, after: $after) {{ {PAGE} nodes {{ {_LINE} }} }}
    }}
}}"""
_ONE_LINE = f"""query ($id: ID!) {{
    noteLine(id: $id) {{ {_LINE} note {{ {_NOTE} }} explanation {{ {EXPLANATION} }} }}
}}"""
_SHEET = "id category balance holder { id name } counterparty { name }"
_SHEETS = f"query ($after: String) {{ sheets(after: $after) {{ {PAGE} nodes {{ {_SHEET} }} }} }}"
_ONE_SHEET = f"""query ($id: ID!, $after: String) {{
    sheet(id: $id) {{
        {_SHEET} {_FILES}
        entries(after: $after) {{
            {PAGE} nodes {{ kind valueDate amount note {{ id number }} invoice {{ number }} }}
        }}
    }}
}}"""
_INVOICES = f"""query ($after: String) {{
    invoices(newestFirst: true, after: $after) {{
        {PAGE} nodes {{
            number kind category month dueOn total outstanding status payer {{ name }} issuer {{ name }}
            {_FILES} eInvoiceUrl eInvoiceGaps
        }}
    }}
    viewer {{ organisation {{ taxDetails {{ vatId address {{ street city county postalCode country }} }} }} }}
}}"""


@pages.at("/notes")
async def notes(visit: Visit) -> Response:
    answer = await visit.query(_NOTES, subject=visit.param("subject"), after=visit.param("after"))
    return visit.page("notes.html", **answer)


@pages.at("/notes/{id}", posts=True)
async def note(visit: Visit, id: str) -> Response:
    if opened := await _dispute(visit, noteId=id):
        return opened
    day = visit.day("day")
    period = {"since": format_instant(start_of(day)), "until": format_instant(end_of(day))} if day else {}
    answer = await visit.query(
        _ONE_NOTE, id=id, kind=visit.param("kind"), after=visit.param("after"), **period
    )
    note = found(answer["note"])
    return visit.page("note.html", note=note, chart=_by_day(visit, note))


@pages.at("/notes/{note_id}/lines/{id}", posts=True)
async def line(visit: Visit, note_id: str, id: str) -> Response:
    if opened := await _dispute(visit, noteId=note_id, lineId=id):
        return opened
    line = found((await visit.query(_ONE_LINE, id=id))["noteLine"])
    return visit.page(
        "line.html", line=line, note=found(line["note"] if line["note"]["id"] == note_id else None)
    )


@pages.at("/sheets")
async def sheets(visit: Visit) -> Response:
    return visit.page("sheets.html", **await visit.query(_SHEETS, after=visit.param("after")))


@pages.at("/sheets/{id}")
async def sheet(visit: Visit, id: str) -> Response:
    answer = await visit.query(_ONE_SHEET, id=id, after=visit.param("after"))
    return visit.page("sheet.html", sheet=found(answer["sheet"]))


@pages.at("/invoices", posts=True)
async def invoices(visit: Visit) -> Response:
    notices = {"taxDetailsSet": msg("Your address and VAT id have been saved.")}
    answer = await visit.query(_INVOICES, after=visit.param("after"))
    details = answer["viewer"]["organisation"]["taxDetails"]
    # A first address completes the invoices issued so far, and those never change.
    to_check = visit.posts(*notices) and not details and answer["invoices"]["totalCount"]
    may_save = not to_check or visit.sent["checked"]
    if may_save and (saved := await visit.perform(notices, vatRegistered=not visit.sent["withoutVat"])):
        return saved
    return visit.page("invoices.html", invoices=answer["invoices"], details=details, to_check=to_check)


async def _dispute(visit: Visit, **subject: str) -> Response | None:
    if visit.posts("disputeOpen") and (dispute := await visit.mutate("disputeOpen", **subject)):
        return visit.redirect(f"/disputes/{dispute['id']}", msg("The dispute has been opened."))
    return None


def _by_day(visit: Visit, note: Data) -> BarChart:
    nets = {each["day"]: Decimal(each["totals"]["net"]) for each in note["days"]}
    return BarChart(
        [
            Bar(str(day.day), nets[str(day)], visit.here(day=day, after=None, form="filter") + "#lines")
            if str(day) in nets
            else Bar(str(day.day), Decimal(0))
            for day in Month.parse(note["month"]).days
        ]
    )
