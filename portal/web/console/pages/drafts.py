"""Drafts: their list, a version, the editor, and a form that changes one rule."""

import asyncio
import base64
from dataclasses import replace

from starlette.responses import Response

from portal.core.errors import Refusal
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.web.console import amendments
from portal.web.console.forms import Data, Fault
from portal.web.console.fragments import DIFF, RULE
from portal.web.console.navigation import DRAFTERS
from portal.web.console.pages.editions import chosen_edition
from portal.web.console.routing import Pages
from portal.web.console.visits import ERRORS, PAGE, Visit, found

pages = Pages()

_VERSION = "id number savedAt publishedAt organisation { id name } edition { title amends { id title } }"
_DRAFTS = f"""query ($after: String) {{
    drafts(newestFirst: true, after: $after) {{ {PAGE} nodes {{ latest {{ {_VERSION} }} }} }}
}}"""
_ONE_VERSION = f"""query ($id: ID!, $after: String) {{
    draftVersion(id: $id) {{
        {_VERSION} text exampleCount diff {{ {DIFF} }}
        draft {{
            latest {{ id }}
            versions(after: $after) {{ {PAGE} nodes {{ id number savedAt publishedAt author {{ name }} }} }}
        }}
    }}
}}"""
_SOURCE = f"query ($id: ID!) {{ draftVersion(id: $id) {{ {_VERSION} text draft {{ id }} }} }}"
_CHECK = f"""query ($text: String!) {{
    draftCheck(draft: $text) {{ valid exampleCount {ERRORS} }}
}}"""
_RULE = f"""query ($edition: String!, $id: String!) {{
    edition(id: $edition) {{
        id title
        rule(id: $id) {{ {RULE} choices {{ value title }} uses {{ {RULE} }} inputs {{ name title }} }}
    }}
}}"""
_FILE_NAME = "draft.yaml"


@pages.at("/drafts")
async def drafts(visit: Visit) -> Response:
    return visit.page("drafts/list.html", **await visit.query(_DRAFTS, after=visit.param("after")))


@pages.at("/drafts/new", posts=True)
async def new(visit: Visit) -> Response:
    visit.require_role(*DRAFTERS)
    title = msg("Draft").render(visit.language)
    return await _edit(visit, None, amendments.new_draft(await chosen_edition(visit), title, {}))


@pages.at("/drafts/{id}", posts=True)
async def version(visit: Visit, id: str) -> Response:
    if done := await visit.perform({"draftPublish": msg("This version is now public.")}, versionId=id):
        return done
    answer = await visit.query(_ONE_VERSION, id=id, after=visit.param("after"))
    return visit.page("drafts/version.html", version=found(answer["draftVersion"]))


@pages.at("/drafts/{id}/edit", posts=True)
async def edit(visit: Visit, id: str) -> Response:
    """Another organisation's published version is copied into a draft of one's own."""
    visit.require_role(*DRAFTERS)
    source = found((await visit.query(_SOURCE, id=id))["draftVersion"])
    return await _edit(visit, source if visit.is_own(source["organisation"]) else None, source["text"])


@pages.at("/rules/{id}/change", posts=True)
async def change(visit: Visit, id: str) -> Response:
    """Starts a draft. If the edition is a draft of one's own, it gets a new version instead."""
    visit.require_role(*DRAFTERS)
    edition = found((await visit.query(_RULE, edition=await chosen_edition(visit), id=id))["edition"])
    rule = found(edition["rule"])
    source = (await visit.query(_SOURCE, id=edition["id"]))["draftVersion"]
    own = source if source and visit.is_own(source["organisation"]) else None
    if visit.posts("change") and (stated := _stated(visit, rule)):
        if own:
            text = await asyncio.to_thread(amendments.amended, own["text"], id, stated)
        else:
            text = amendments.new_draft(
                edition["id"], visit.sent["title"].strip() or rule["title"], {id: stated}
            )
        if visit.sent["then"] == "edit":
            return _editor(visit, own, text)
        if saved := await _save(visit, own, text):
            return saved
        visit.sent.faults = [
            replace(each, field="wording") if each.line else each for each in visit.sent.faults
        ]
    # Without a mark for thousands, which the form could read in two ways.
    typed = rule["wording"].replace(".", ",") if visit.language is Language.RO else rule["wording"]
    number = typed if _is_a_number(rule) else None
    return visit.page("drafts/change.html", edition=edition, rule=rule, own=own, number=number)


def _is_a_number(rule: Data) -> bool:
    return bool(rule["kind"] == "VALUE" and rule["wording"][-1].isdigit() and ":" not in rule["wording"])


def _stated(visit: Visit, rule: Data) -> Data | None:
    wording = visit.reader.scalar("Decimal" if _is_a_number(rule) else "String", "wording")
    if wording is None:
        if not visit.sent.faults:
            visit.sent.refuse("wording", msg("Fill in this field."))
        return None
    key, value = amendments.provision(rule["kind"], str(wording))
    if (key, value) == amendments.provision(rule["kind"], rule["wording"]) and visit.sent["then"] != "edit":
        visit.sent.refuse("wording", msg("This changes nothing."))
        return None
    return ({"cite": cite} if (cite := visit.sent["cite"].strip()) else {}) | {key: value}


async def _edit(visit: Visit, own: Data | None, text: str) -> Response:
    if not visit.posts("edit", "upload"):
        return _editor(visit, own, text)
    sent = _uploaded(visit) if visit.posts("upload") else visit.sent["text"]
    if sent is None:
        return _editor(visit, own, text)
    if visit.sent["then"] == "check":
        check = (await visit.query(_CHECK, text=sent))["draftCheck"]
        visit.sent.faults = [_without_place(Fault.of(each)) for each in check["errors"]]
        return _editor(visit, own, sent, check)
    return await _save(visit, own, sent) or _editor(visit, own, sent)


def _uploaded(visit: Visit) -> str | None:
    if not (uploads := visit.sent.files.get("upload")):
        visit.sent.refuse("upload", msg("Choose a file."))
        return None
    try:
        return File(uploads[0]["name"], base64.b64decode(uploads[0]["base64"])).text()
    except Refusal as refused:
        visit.sent.refuse("upload", refused.problems[0].message)
        return None


async def _save(visit: Visit, own: Data | None, text: str) -> Response | None:
    file = {"name": _FILE_NAME, "text": text}
    if saved := await visit.mutate("draftSave", "id number", file=file, draftId=own and own["draft"]["id"]):
        notice = msg(
            "Version {number} has been saved. It changes nothing in the market.", number=saved["number"]
        )
        return visit.redirect(f"/drafts/{saved['id']}", notice)
    visit.sent.faults = [_without_place(each) for each in visit.sent.faults]
    return None


def _without_place(fault: Fault) -> Fault:
    """A message about a line starts “file:3: ”, and the page has a better way to say that."""
    return (
        replace(fault, message=str(fault.message).split(f":{fault.line}: ", 1)[-1]) if fault.line else fault
    )


def _editor(visit: Visit, own: Data | None, text: str, check: Data | None = None) -> Response:
    return visit.page("drafts/editor.html", own=own, text=text, lines=text.split("\n"), check=check)
