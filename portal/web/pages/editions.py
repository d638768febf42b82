"""The editions, and what differs between them."""

from starlette.responses import Response

from portal.web.differences import marked
from portal.web.fragments import RULE
from portal.web.routing import Pages
from portal.web.visits import Visit

pages = Pages()

_TIMELINE = """query ($today: Date!) {
    editionOn(day: $today) { id title }
    editions { id title note governsFrom governsUntil amends { id title } replaces { id title } }
}"""


@pages.at("/")
async def timeline(visit: Visit) -> Response:
    return visit.page("timeline.html", **await visit.query(_TIMELINE, today=str(visit.today)))


_CHANGE = f"kind rule {{ id title ruleSet {{ id title }} }} before {{ {RULE} }} after {{ {RULE} }}"
_COMPARISON = f"""query ($before: String!, $after: String!) {{
    editionDiff(before: $before, after: $after) {{
        before {{ id title }} after {{ id title }} changes {{ {_CHANGE} }} recited {{ {_CHANGE} }}
    }}
}}"""


@pages.at("/compare")
async def comparison(visit: Visit) -> Response:
    """By default, of today's edition with the one that it follows."""
    known = await visit.query(_TIMELINE, today=str(visit.today))
    after = visit.param("after") or (known["editionOn"] or known["editions"][-1])["id"]
    parents = {each["id"]: each["amends"] or each["replaces"] or each for each in known["editions"]}
    before = visit.param("before") or parents.get(after, known["editions"][-1])["id"]
    answer = await visit.attempt(_COMPARISON, before=before, after=after)
    return visit.page(
        "comparison.html",
        choices=await edition_choices(visit),
        chosen={"before": before, "after": after},
        diff=answer and answer["editionDiff"],
        marked=marked,
    )


async def edition_choices(visit: Visit) -> list[tuple[str, str]]:
    return [(each["id"], each["title"]) for each in (await visit.query("{ editions { id title } }"))["editions"]]


async def chosen_edition(visit: Visit) -> str:
    """The id in the address, or else that of today's edition."""
    if chosen := visit.param("edition"):
        return chosen
    known = await visit.query(_TIMELINE, today=str(visit.today))
    return str((known["editionOn"] or known["editions"][-1])["id"])
