"""What a load balancer and a supervisor ask."""

import asyncio

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from portal.store.base.database import Database

_ALIVE, _READY = "/livez", ("/healthz", "/readyz")
PROBES = (_ALIVE, *_READY)


def health_routes(database: Database) -> list[Route]:
    async def alive(request: Request) -> Response:
        return JSONResponse({"status": "ok"})

    async def ready(request: Request) -> Response:
        is_ready = await asyncio.to_thread(database.is_ready)
        return JSONResponse({"status": "ok" if is_ready else "unavailable"}, 200 if is_ready else 503)

    return [Route(_ALIVE, alive), *(Route(path, ready) for path in _READY)]
