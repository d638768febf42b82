"""Posts JSON to an application in this process, through all its middleware.

Starlette's `TestClient` crosses to the application's thread eight times for each request, which costs more
than most requests do. This crosses once.
"""

import asyncio
import json

import httpx
from starlette.testclient import TestClient


def is_running_here(http):
    return isinstance(http, TestClient) and http.portal and not http.cookies


def post_json(http, path, headers, content):
    body = json.dumps(content).encode()
    sent = {
        "host": http.base_url.host,
        "content-type": "application/json",
        "content-length": str(len(body)),
        **{name.lower(): value for name, value in (*http.headers.items(), *headers.items())},
    }
    scope = {
        "type": "http",
        "http_version": "1.1",
        "method": "POST",
        "scheme": http.base_url.scheme,
        "path": path,
        "root_path": "",
        "query_string": b"",
        "headers": [(name.encode(), value.encode()) for name, value in sent.items()],
        "client": http._transport.client,
    }
    start, *parts = http.portal.call(_messages_from, http.app, scope, body)
    answer = b"".join(part.get("body", b"") for part in parts)
    return httpx.Response(start["status"], headers=start["headers"], content=answer)


async def _messages_from(app, scope, body):
    incoming, outgoing = asyncio.Queue(), []
    incoming.put_nowait({"type": "http.request", "body": body})

    async def send(message):
        outgoing.append(message)

    await app(scope, incoming.get, send)
    return outgoing
