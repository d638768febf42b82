"""The editions, and what differs between them."""

from starlette.responses import Response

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
