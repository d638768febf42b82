"""The editions, and what differs between them."""

from starlette.responses import Response

from portal.core.errors import Code
from portal.core.i18n import msg
from portal.web.console.forms import Fault
from portal.web.console.fragments import DIFF
from portal.web.console.routing import Pages
from portal.web.console.visits import Refused, Visit

pages = Pages()

_TIMELINE = """query ($today: Date!) {
    editionOn(day: $today) { id title }
    editions { id title note governsFrom governsUntil amends { id title } replaces { id title } }
}"""


@pages.at("/")
async def timeline(visit: Visit) -> Response:
    return visit.page("timeline.html", **await visit.query(_TIMELINE, today=str(visit.today)))


_EDITION = "query ($id: String!) { edition(id: $id) { id title amends { id } replaces { id } } }"
_CHOICES = """{
    editions { id title }
    drafts(newestFirst: true, first: 20) { nodes { latest { id number edition { title } } } }
}"""
COMPARISON = f"""query ($before: String!, $after: String!) {{
    editionDiff(before: $before, after: $after) {{ {DIFF} }}
}}"""


@pages.at("/compare")
async def comparison(visit: Visit) -> Response:
    """By default, of today's edition with the one that it follows."""
    known = await visit.query(_TIMELINE, today=str(visit.today))
    after = visit.param("after") or (known["editionOn"] or known["editions"][-1])["id"]
    later = (await visit.query(_EDITION, id=after))["edition"] or known["editions"][-1]
    before = visit.param("before") or (later["amends"] or later["replaces"] or later)["id"]
    answer = await visit.attempt(COMPARISON, before=before, after=after)
    return visit.page(
        "comparison.html",
        choices=await edition_choices(visit),
        chosen={"before": before, "after": after},
        diff=answer and answer["editionDiff"],
    )


async def edition_choices(visit: Visit) -> list[tuple[str, str]]:
    """The editions, and the latest version of each draft that the visitor may see."""
    known = await visit.query(_CHOICES)
    choices = {each["id"]: each["title"] for each in known["editions"]}
    for version in (each["latest"] for each in known["drafts"]["nodes"]):
        title = msg(
            "Draft: {title}, version {number}", title=version["edition"]["title"], number=version["number"]
        )
        choices.setdefault(version["id"], title.render(visit.language))
    # An earlier version may be asked for by its address.
    for asked in filter(None, map(visit.param, ("edition", "before", "after", "against"))):
        if asked not in choices and (edition := (await visit.query(_EDITION, id=asked))["edition"]):
            choices[asked] = edition["title"]
    return list(choices.items())


async def chosen_edition(visit: Visit) -> str:
    """The id in the address, or else that of the edition which governs the day there, or today."""
    if chosen := visit.param("edition"):
        return chosen
    day = visit.day("day") or visit.today
    known = await visit.query(_TIMELINE, today=str(day))
    if known["editionOn"] is None:
        raise Refused(Fault(msg("No edition governs {day}.", day=day), code=Code.NOT_FOUND))
    return str(known["editionOn"]["id"])
