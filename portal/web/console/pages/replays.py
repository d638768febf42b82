"""Starting a replay, and the list of them. `replay_results.py` shows what one has found."""

from collections.abc import Mapping, Sequence

from starlette.responses import Response

from portal.core.intervals import Month
from portal.web.console.forms import Data
from portal.web.console.navigation import REPLAYERS
from portal.web.console.pages.editions import chosen_edition, edition_choices
from portal.web.console.routing import Pages
from portal.web.console.visits import PAGE, Visit, found

pages = Pages()

_REPLAYS = f"""query ($after: String) {{
    replays(newestFirst: true, after: $after) {{
        {PAGE}
        nodes {{
            id status firstMonth lastMonth requestedAt edition {{ title }} sweptRule {{ title }}
            total {{ difference }}
        }}
    }}
}}"""
_CHOICES = """query ($edition: String!) {
    replayableMonths editionPeriods { firstDay edition { id title } }
    editions { id governsFrom governsUntil }
    edition(id: $edition) { id predecessor { id } rules { id title kind wording unit } }
}"""


@pages.at("/replays")
async def replays(visit: Visit) -> Response:
    return visit.page("replays/list.html", **await visit.query(_REPLAYS, after=visit.param("after")))


@pages.at("/replays/new", posts=True)
async def new(visit: Visit) -> Response:
    visit.require_role(*REPLAYERS)
    if visit.posts("replayStart") and (replay := await visit.mutate("replayStart")):
        return visit.redirect(f"/replays/{replay['id']}")
    known = await visit.query(_CHOICES, edition=await chosen_edition(visit))
    edition = found(known["edition"])
    months = {
        month: _governing(month, known["editionPeriods"]) for month in reversed(known["replayableMonths"])
    }
    if against := visit.param("against"):
        pairs = [(edition["id"], against), (against, edition["id"])]
    else:
        pairs = [(edition["id"], (edition["predecessor"] or edition)["id"])]
    tried, month = _suggested(pairs, months, known["editions"])
    return visit.page(
        "replays/new.html",
        choices=await edition_choices(visit),
        tried=tried,
        months=months,
        month=month,
        numbers=[
            rule for rule in edition["rules"] if rule["kind"] == "VALUE" and rule["wording"][-1].isdigit()
        ],
    )


def _suggested(
    pairs: Sequence[tuple[str, str]], months: Mapping[str, Data | None], editions: list[Data]
) -> tuple[str, str | None]:
    """One of a pair to try, on a month that the other governed: the replay then shows how the two differ."""
    for tried, own in pairs:
        for month, governing in months.items():
            if (governing and governing["id"] == own) or own in _in_force(month, editions):
                return tried, month
    return pairs[0][0], next(iter(months), None)


def _in_force(month: str, editions: list[Data]) -> set[str]:
    """The texts that are part of the law on its first day."""
    day = str(Month.parse(month).first_day)
    begun = (each for each in editions if each["governsFrom"] and each["governsFrom"] <= day)
    return {each["id"] for each in begun if day <= (each["governsUntil"] or day)}


def _governing(month: str, periods: list[Data]) -> Data | None:
    first_day = str(Month.parse(month).first_day)
    return next((each["edition"] for each in reversed(periods) if each["firstDay"] <= first_day), None)
