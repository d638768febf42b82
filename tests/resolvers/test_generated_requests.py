"""No request, however odd, ends in an unexpected error. PORTAL_TEST_ROUNDS sets how many each field gets."""

import os
import socket
from random import Random

import pytest

from portal.demo.folder import HANDLES
from portal.services.base.visibility import SEES
from tests.support.crawling import MUTATIONS, QUERIES, strings_in
from tests.support.generating import Generator

ROUNDS = int(os.environ.get("PORTAL_TEST_ROUNDS", "2"))
# They would lock the caller out of the rest of the test.
LAST = ("apiKeyRevoke", "userDeactivate", "organisationUpdate")


@pytest.fixture(autouse=True)
def _nothing_goes_out(monkeypatch, demo):
    """Whatever address a request names, answering it takes no connection and no name lookup."""
    attempts, database_host, look_up = [], demo.portal.database.engine.url.host, socket.getaddrinfo

    def refuse(*arguments, **options):
        attempts.append(arguments)
        raise OSError

    def look_up_database_alone(host, *arguments, **options):
        return look_up(host, *arguments, **options) if host and host == database_host else refuse(host)

    monkeypatch.setattr(socket, "getaddrinfo", look_up_database_alone)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    yield
    assert attempts == []


@pytest.mark.parametrize("handle", [*HANDLES, None])
def test_generated_requests_meet_no_unexpected_error(demo, handle):
    client = demo.client(handle)
    generator = Generator(
        Random(f"{handle} {ROUNDS}"), {row.public_id for table in SEES for row in demo.stage.all(table)}
    )
    fields = [("query", *each) for each in QUERIES.items()] + [
        ("mutation", *each) for each in MUTATIONS.items()
    ]
    unexpected, answered = [], 0
    for operation, name, field in sorted(fields, key=lambda each: each[1] in LAST):
        for _ in range(ROUNDS):
            request = generator.request(operation, name, field)
            response = client.post(json=request)
            said = set(strings_in(response.json()))
            if response.status_code >= 500 or "INTERNAL" in said:
                unexpected.append((name, request["variables"]))
            if said & {"FORBIDDEN", "UNAUTHENTICATED"}:
                break
            answered += "errors" not in response.json()
    assert unexpected == []
    assert answered > ROUNDS * 10
