"""The HTTP application: the API, downloads, health and the console."""

from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, nullcontext
from functools import partial

from sqlalchemy.orm import configure_mappers
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.routing import BaseRoute, Route, Router, WebSocketRoute

from portal.core.i18n import in_each_language, msg
from portal.operations.health import health_routes
from portal.services.base.running import Portal
from portal.web.api.downloads import download_route
from portal.web.api.endpoint import Endpoint
from portal.web.api.sockets import Sockets
from portal.web.aside.processes import CAN_FORK, Processes
from portal.web.aside.requests import Answerer, Aside
from portal.web.console.site import console_routes
from portal.web.observing import Observed
from portal.web.rate_limits import RateLimit
from portal.web.reception import Reception


def create_app(
    portal: Portal,
    *,
    with_explorer: bool = False,
    demo_keys: Mapping[str, str] | None = None,
    announcing: bool = False,
    reopen: Callable[[], Portal] | None = None,
) -> Starlette:
    """The explorer, GraphiQL, loads its scripts from elsewhere, so it is off unless asked for.

    A server that shares its database with other processes must be `announcing`, so that their gates wait
    for the requests that it has received.

    `reopen` is pickled, and opens the same portal for the processes that answer heavy requests. Without it,
    this process answers them too, under no cap.
    """
    keys = dict(demo_keys or {})
    processes = Processes(partial(_answerer, reopen, keys)) if reopen and CAN_FORK else None

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        with (
            portal.arrivals.announcing() if announcing or processes else nullcontext(),
            processes.running() if processes else nullcontext(),
        ):
            yield

    return Starlette(
        routes=_routes(portal, keys, with_explorer),
        middleware=[
            Middleware(Observed),
            Middleware(Reception, portal=portal),
            Middleware(RateLimit, portal=portal),
            *([Middleware(Aside, portal=portal, processes=processes)] if processes else []),
        ],
        lifespan=lifespan,
    )


def _routes(portal: Portal, demo_keys: Mapping[str, str], with_explorer: bool = False) -> list[BaseRoute]:
    return [
        Route("/graphql", Endpoint(portal, with_explorer)),
        WebSocketRoute("/graphql", Sockets(portal)),
        download_route(portal),
        *health_routes(portal.fitness),
        *console_routes(portal, demo_keys),
    ]


def _answerer(reopen: Callable[[], Portal], demo_keys: Mapping[str, str]) -> Answerer:
    portal = reopen()
    # What is loaded now, each process has from its start.
    configure_mappers()
    in_each_language(msg("yes"))
    return Answerer(Router(_routes(portal, demo_keys)), portal)
