"""What a load balancer and a supervisor ask."""

import asyncio

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from portal.services.base.health.fitness import Fitness

_ALIVE, _READY = "/livez", ("/healthz", "/readyz")
PROBES = (_ALIVE, *_READY)


def health_routes(fitness: Fitness) -> list[Route]:
    async def alive(request: Request) -> Response:
        return JSONResponse({"status": "ok"})

    async def ready(request: Request) -> Response:
        if found := await asyncio.to_thread(fitness.find_fault):
            return JSONResponse({"status": "unavailable", "fault": found.fault}, 503)
        return JSONResponse({"status": "ok"})

    return [Route(_ALIVE, alive), *(Route(path, ready) for path in _READY)]
