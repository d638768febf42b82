"""The HTTP application: the API, downloads, health and the console."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, nullcontext

from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.routing import Route, WebSocketRoute

from portal.operations.health import health_routes
from portal.services.base.running import Portal
from portal.web.api.downloads import download_route
from portal.web.api.endpoint import Endpoint
from portal.web.api.sockets import Sockets
from portal.web.console.site import console_routes
from portal.web.observing import Observed
from portal.web.rate_limits import RateLimit


def create_app(
    portal: Portal,
    *,
    with_explorer: bool = False,
    demo_keys: Mapping[str, str] | None = None,
    announcing: bool = False,
) -> Starlette:
    """The explorer, GraphiQL, loads its scripts from elsewhere, so it is off unless asked for.

    A server that shares its database with other processes must be `announcing`, so that their gates wait
    for the requests that it has received.
    """

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        with portal.arrivals.announcing() if announcing else nullcontext():
            yield

    return Starlette(
        routes=[
            Route("/graphql", Endpoint(portal, with_explorer)),
            WebSocketRoute("/graphql", Sockets(portal)),
            download_route(portal),
            *health_routes(portal.fitness),
            *console_routes(portal, demo_keys or {}),
        ],
        middleware=[Middleware(Observed), Middleware(RateLimit, portal=portal)],
        lifespan=lifespan,
    )
