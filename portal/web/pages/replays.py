"""Starting a replay, and the list of them. `replay_results.py` shows what one has found."""

from starlette.responses import Response

from portal.core.intervals import Month
from portal.web.forms import Data
from portal.web.navigation import REPLAYERS
from portal.web.pages.editions import chosen_edition, edition_choices
from portal.web.routing import Pages
from portal.web.visits import PAGE, Visit, found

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
    edition(id: $edition) { id amends { id } rules { id title kind wording unit } }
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
    # Against the edition that it amends, a draft shows its own effect and no other.
    is_bare = visit.param("rule") or not edition["amends"]
    base = (edition if is_bare else edition["amends"])["id"]
    fitting = [month for month, own in months.items() if own and own["id"] == base]
    return visit.page(
        "replays/new.html",
        choices=await edition_choices(visit),
        edition=edition,
        months=months,
        month=next(iter(fitting or months), None),
        numbers=[
            rule for rule in edition["rules"] if rule["kind"] == "VALUE" and rule["wording"][-1].isdigit()
        ],
    )


def _governing(month: str, periods: list[Data]) -> Data | None:
    first_day = str(Month.parse(month).first_day)
    return next((each["edition"] for each in reversed(periods) if each["firstDay"] <= first_day), None)
