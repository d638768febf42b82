"""The texts and swaps on a timeline, and what differs between two editions."""

from starlette.responses import Response

from portal.core.errors import Code
from portal.core.i18n import msg
from portal.web.console.forms import Data, Fault
from portal.web.console.fragments import DIFF, EFFECT, TEXT
from portal.web.console.routing import Pages
from portal.web.console.visits import Refused, Visit

pages = Pages()

_TIMELINE = f"""query ($today: Date!) {{
    lawFollowedUntil
    editionOn(day: $today) {{ id title startedEarly {{ {TEXT} }} }}
    editionPeriods {{ firstDay lastDay edition {{ id title }} }}
    legalTexts {{
        {TEXT} summary issued gazette {{ number day }} plannedStart amends {{ title }} replaces {{ title }}
        starts {{ day rules {{ id title }} }}
        postponements {{ to whole citation note }}
        postpones {{ to whole text {{ title }} }}
    }}
    editionSwaps(status: APPROVED, newestFirst: true, first: 20) {{
        nodes {{ id startsOn reason edition {{ title }} effect {{ {EFFECT} }} }}
    }}
}}"""
_GOVERNING = "query ($day: Date!) { editionOn(day: $day) { id } editions { id } }"
_EDITION = """query ($id: String!) {
    edition(id: $id) { id title predecessor { id } text { title postpones { to whole text { title } } } }
}"""
_CHOICES = """query ($today: Date!) {
    editionOn(day: $today) { id }
    editionPeriods { edition { id title } }
    editions { id title text { id } }
    drafts(newestFirst: true, first: 20) { nodes { latest { id number edition { title } } } }
}"""
_COMPARISON = f"""query ($before: String!, $after: String!) {{
    lawFollowedUntil
    editionDiff(before: $before, after: $after) {{ {DIFF} }}
}}"""


@pages.at("/")
async def timeline(visit: Visit) -> Response:
    known = await visit.query(_TIMELINE, today=str(visit.today))
    entries: list[Data] = [
        {"day": text["starts"][0]["day"] if text["starts"] else "", "text": text, "swap": None}
        for text in known["legalTexts"]
    ]
    entries += [
        {"day": swap["startsOn"], "text": None, "swap": swap}
        for swap in reversed(known["editionSwaps"]["nodes"])
    ]
    return visit.page("timeline.html", entries=sorted(entries, key=lambda each: each["day"])[::-1], **known)


@pages.at("/compare")
async def comparison(visit: Visit) -> Response:
    """By default, of today's law with the one before it. Either side can be a day."""
    known = await visit.query(_GOVERNING, day=str(visit.today))
    after = visit.param("after") or (known["editionOn"] or known["editions"][-1])["id"]
    later = (await visit.query(_EDITION, id=after))["edition"]
    predecessor = later and later["predecessor"] and later["predecessor"]["id"]
    before = visit.param("before") or predecessor or after
    answer = await visit.attempt(_COMPARISON, before=before, after=after)
    return visit.page(
        "comparison.html",
        choices=await edition_choices(visit),
        chosen={"before": before, "after": after},
        order=later["text"] if before == predecessor else None,
        diff=answer and answer["editionDiff"],
        followed_until=answer and answer["lawFollowedUntil"],
    )


async def edition_choices(visit: Visit) -> list[tuple[str, str]]:
    """The law of each period, the regulation as each text left it, and the visitor's drafts."""
    known = await visit.query(_CHOICES, today=str(visit.today))
    choices = {each["edition"]["id"]: each["edition"]["title"] for each in reversed(known["editionPeriods"])}
    if today := known["editionOn"]:
        title = msg("{edition} (in force today)", edition=choices[today["id"]])
        choices[today["id"]] = title.render(visit.language)
    for each in reversed(known["editions"]):
        title = msg("As left by {text}", text=each["title"])
        choices.setdefault(each["id"], title.render(visit.language) if each["text"] else each["title"])
    for version in (each["latest"] for each in known["drafts"]["nodes"]):
        title = msg(
            "Draft: {title}, version {number}", title=version["edition"]["title"], number=version["number"]
        )
        choices.setdefault(version["id"], title.render(visit.language))
    # A day, or an earlier version, may be asked for by its address.
    for asked in filter(None, map(visit.param, ("edition", "before", "after", "against"))):
        if asked not in choices and (edition := (await visit.query(_EDITION, id=asked))["edition"]):
            choices[asked] = edition["title"]
    return list(choices.items())


async def chosen_edition(visit: Visit) -> str:
    """The id in the address, or else that of the edition which governs the day there, or today."""
    if chosen := visit.param("edition"):
        return chosen
    day = visit.day("day") or visit.today
    known = await visit.query(_GOVERNING, day=str(day))
    if known["editionOn"] is None:
        raise Refused(Fault(msg("No edition governs {day}.", day=day), code=Code.NOT_FOUND))
    return str(known["editionOn"]["id"])
