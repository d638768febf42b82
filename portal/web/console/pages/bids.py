"""Sending a file of bids, and mending one that is refused."""

import base64
import re
from contextlib import suppress
from dataclasses import dataclass

from starlette.responses import Response

from portal.core.errors import Refusal
from portal.core.files import File
from portal.core.i18n import Text, msg_count
from portal.core.intervals import DAY, end_of, format_instant, start_of
from portal.formats.containers import Container, container_of
from portal.web.console.forms import Data, Fault, Form
from portal.web.console.routing import Pages
from portal.web.console.visits import FILE, PAGE, Visit
from portal.web.console.wording import capitalised

pages = Pages()

_BIDS = f"""query ($since: DateTime!, $until: DateTime!, $after: String) {{
    bids(since: $since, until: $until, withCancellations: false, after: $after) {{
        {PAGE} nodes {{ reference start end product direction mw price currency
            conversion {{ price currency }} unit {{ code }} }}
    }}
    units(first: 1000) {{ nodes {{ id code }} }}
}}"""
_TEMPLATE = (
    f"query ($kind: String!, $format: TableFormat!) {{ template(kind: $kind, format: $format) {{ {FILE} }} }}"
)
_LONGEST_EDITABLE = 200_000


@dataclass(frozen=True)
class PlacedFault:
    fault: Fault
    place: str
    cause: object
    line: str
    """What the file says there."""


@pages.at("/bids", posts=True)
async def bids(visit: Visit) -> Response:
    file = _file_in(visit.sent) if visit.posts("upload", "mend") else None
    if visit.posts("upload", "mend"):
        mutation = "bidDocumentSubmit" if file and _is_xml(file) else "bidTableSubmit"
        if receipt := await visit.mutate(mutation, "number count withdrawnBidCount"):
            return visit.redirect(visit.here(after=None), _taken(receipt))
    if visit.posts("bidsWithdraw") and (receipt := await visit.mutate("bidsWithdraw", "number count")):
        notice = msg_count(
            "{count} bid has been withdrawn, with receipt {number}.",
            "{count} bids have been withdrawn, with receipt {number}.",
            receipt["count"],
            number=receipt["number"],
        )
        return visit.redirect(visit.here(after=None), notice)
    day = visit.day("day") or visit.today + DAY
    period = {"since": format_instant(start_of(day)), "until": format_instant(end_of(day))}
    text = file and _editable_text(file)
    return visit.page(
        "bids.html",
        **await visit.query(_BIDS, **period, after=visit.param("after")),
        **period,
        day=day,
        file=file,
        text=text,
        faults=[_placed(fault, file.name, text or "") for fault in visit.sent.faults] if file else [],
    )


@pages.at("/templates/{kind}.{format}")
async def template(visit: Visit, kind: str, format: str) -> Response:
    return visit.download((await visit.query(_TEMPLATE, kind=kind, format=format.upper()))["template"])


def _taken(receipt: Data) -> Text:
    taken = msg_count(
        "{count} bid has been taken, with receipt {number}.",
        "{count} bids have been taken, with receipt {number}.",
        receipt["count"],
        number=receipt["number"],
    )
    if not receipt["withdrawnBidCount"]:
        return taken
    return msg_count(
        "{taken} {count} earlier bid has been withdrawn.",
        "{taken} {count} earlier bids have been withdrawn.",
        receipt["withdrawnBidCount"],
        taken=taken,
    )


def _file_in(form: Form) -> File | None:
    if uploads := form.files.get("file"):
        return File(uploads[0]["name"], base64.b64decode(uploads[0]["base64"]))
    return File(form["file.name"], form["file.text"].encode(errors="replace")) if form["file.name"] else None


def _is_xml(file: File) -> bool:
    with suppress(Refusal):
        return container_of(file) is Container.XML
    return False


def _editable_text(file: File) -> str | None:
    with suppress(Refusal):
        return file.text() if len(file.content) <= _LONGEST_EDITABLE else None
    return None


def _placed(fault: Fault, file_name: str, text: str) -> PlacedFault:
    """In every language, a message about a part of a file starts “name, row 3, column mw: ”."""
    parts = re.match(rf"{re.escape(file_name)}, (\D+(\d+).*?): (.*)", str(fault.message), re.DOTALL)
    if parts is None:
        return PlacedFault(fault, "", fault.message, "")
    lines, number = text.splitlines(), int(parts[2])
    # A quoted cell can span lines, and then rows are not lines.
    is_known = 0 < number <= len(lines) and not any(line.count('"') % 2 for line in lines[:number])
    return PlacedFault(fault, capitalised(parts[1]), parts[3], lines[number - 1] if is_known else "")
