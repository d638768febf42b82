import re
from contextlib import ExitStack
from datetime import timedelta

import pytest
from sqlalchemy import event

from benchmarks.harness import eventually
from portal.web.api import sockets
from portal.web.rate_limits import Rate
from tests.support.api import refusal
from tests.support.databases import contents
from tests.support.files import ROOT
from tests.support.market import UNDER_231, bid
from tests.support.servers import serving
from tests.support.sockets import socket_to
from tests.support.topics.disputes import contest
from tests.support.topics.invoices import post_note

REVOKED = "This API key has been revoked."


@pytest.fixture
def connect(market):
    with serving(market.portal) as http, ExitStack() as stack:
        yield lambda **options: stack.enter_context(socket_to(http, **options))


def note(market, month, party="provider"):
    post_note(market.portal, "receivable 100", month=f"2024-0{month}", party=party)


def test_a_provider_hears_of_its_order_as_it_is_issued_and_then_as_it_stands(market, connect):
    market.submit(bid(market.ready_unit(), UNDER_231, "40", "550"))
    socket = connect().sign_in("provider")
    socket.follow("DISPATCH_ORDERS RESULTS", "kind transaction { mw } dispatchOrder { id status }")
    market.activate(UNDER_231, "30")
    issued = socket.item()["dispatchOrder"]
    assert socket.item() == {
        "kind": "transaction.committed",
        "transaction": {"mw": "30.000"},
        "dispatchOrder": None,
    }
    market.provider.do("dispatchOrderAcknowledge", orderId=issued["id"])
    assert (issued["status"], socket.item()["dispatchOrder"]["status"]) == ("ISSUED", "ACKNOWLEDGED")


def test_the_messages_in_the_docs_subscribe(market, connect):
    market.short_delivery()
    socket = connect()
    for line in re.findall(r'^\{"type".*', (ROOT / "docs/reference/events.md").read_text(), re.MULTILINE):
        socket.connection.send(line.replace("KEY", "provider"))
    assert socket.receive() == {"type": "connection_ack"}
    assert socket.item()["dispatchOrder"] == {"id": "order_1"}


def test_one_socket_follows_tenders_notes_and_disputes_and_nobody_elses(market, grid, connect):
    socket = connect(additional_headers={"Authorization": "Bearer provider"})
    socket.send("connection_init")
    assert socket.receive() == {"type": "connection_ack"}
    socket.follow("TENDERS NOTES DISPUTES")
    note(market, 6, "rival")
    contest(market.rival, noteId="note_1")
    grid.short_term()
    note(market, 6)
    contest(market.provider, noteId="note_2")
    assert [socket.item()["subject"] for _ in range(3)] == ["tender_1", "note_2", "dispute_2"]


def test_a_client_that_comes_back_gets_all_that_it_missed_and_then_the_news(market, connect):
    first = connect().sign_in("provider").follow("NOTES", "cursor")
    note(market, 1)
    cursor = first.item()["cursor"]
    first.connection.close()
    note(market, 2)
    note(market, 3)
    second = connect().sign_in("provider").follow("NOTES", after=cursor)
    assert [second.item()["subject"] for _ in range(2)] == ["note_2", "note_3"]
    note(market, 4)
    assert second.item()["subject"] == "note_4"


@pytest.mark.parametrize("ending", ["revoked", "deactivated", "expired"])
def test_a_subscription_ends_with_its_key_and_sends_nothing_after(market, connect, ending):
    made = market.provider.query('mutation { apiKeyCreate(input: {name: "A"}) { secret apiKey { id } } }')[
        "apiKeyCreate"
    ]
    socket = connect().sign_in(made["secret"]).follow("NOTES")
    note(market, 1)
    socket.item()
    if ending == "revoked":
        market.admin.do("apiKeyRevoke", apiKeyId=made["apiKey"]["id"])
        note(market, 2)
    elif ending == "deactivated":
        market.admin.do("userDeactivate", userId=market.provider.get("viewer { id }")["id"])
    else:
        market.portal.clock.now += timedelta(days=365)
    code, message = socket.error()
    assert (code, socket.closing()) == ("UNAUTHENTICATED", (4403, message))
    assert "expired" in message if ending == "expired" else message == REVOKED


def test_idle_subscriptions_share_one_query(market, connect):
    note(market, 1)
    socket, statements = connect().sign_in("provider"), []
    for number in range(5):
        socket.follow("NOTES", id=str(number)).item()

    def record(connection, cursor, statement, *rest):
        statements.append(statement)

    event.listen(market.portal.database.engine, "before_cursor_execute", record)
    assert eventually(lambda: len(statements) > 3 and all("GROUP BY" in each for each in statements[-4:]))
    event.remove(market.portal.database.engine, "before_cursor_execute", record)


def test_a_socket_needs_a_key_and_no_cookie_will_do(connect):
    for payload in ({}, {"Authorization": "Bearer unknown"}, {"Authorization": ["provider"]}):
        socket = connect(additional_headers={"Cookie": "portal_key=provider"})
        socket.send("connection_init", payload=payload)
        assert socket.closing()[0] == 4403
    assert connect().follow("TENDERS").closing()[0] == 4401
    assert connect(subprotocols=["graphql-ws"]).closing()[0] == 4406


def test_a_socket_that_does_not_sign_in_is_closed(connect, monkeypatch):
    monkeypatch.setattr(sockets, "SIGN_IN_WITHIN", timedelta(0))
    assert connect().closing()[0] == 4408


def test_queries_and_mutations_go_over_http_and_subscriptions_do_not(market, connect):
    socket, before = connect().sign_in("provider"), contents(market.portal.database)
    for request in ("{ viewer { id } }", 'mutation { apiKeyCreate(input: {name: "A"}) { secret } }'):
        assert socket.ask(request).error()[0] == "UNSUPPORTED"
    assert contents(market.portal.database) == before
    assert refusal(market.provider.query, "subscription { feed(topics: [NOTES]) { kind } }").codes == [
        "UNSUPPORTED"
    ]


def test_the_limits_of_a_query_hold_and_a_refusal_leaves_the_socket_open(market, connect):
    socket = connect().sign_in("provider", **{"Accept-Language": "ro"})
    lines = "lines(first: 1000) { nodes { note { lines(first: 1000) { nodes { id } } } } }"
    for selection in (
        " ".join(f"a{number}: kind" for number in range(101)),
        "kind " * 1001,
        "note { " + "supersedes { " * 15 + "id" + " }" * 16,
        f"note {{ {lines} }}",
    ):
        assert socket.follow("NOTES", selection).error()[0] == "TOO_LARGE", selection
    long = f"subscription {{ feed(topics: [{'NOTES ' * 4000}]) {{ kind }} }}"
    for request in (
        "subscription {",
        "subscription { nothing }",
        "subscription { feed(topics: []) { no such } }",
        "fragment A on Note { id }",
        "{" * 5000,
        long,
    ):
        assert socket.ask(request).error()[0] in ("INVALID", "TOO_LARGE"), request
    code, message = socket.follow("NOTES", after="x").error()
    assert (code, message.startswith("„x”")) == ("INVALID", True)
    note(market, 1)
    assert socket.follow("NOTES").item()["subject"] == "note_1"


def test_what_is_no_message_closes_the_socket(connect):
    subscribe = '{"type": "subscribe", "id": %s, "payload": {"query": %s}}'
    for text in (
        "",
        "[]",
        "[" * 50_000,
        '{"type": 1}',
        subscribe % ("[]", '"a"'),
        subscribe % ('"1"', "1"),
        b"{}",
    ):
        socket = connect().sign_in("provider")
        socket.connection.send(text)
        assert socket.closing()[0] == 4400, text[:50]


def test_sockets_subscriptions_and_messages_are_limited(connect, monkeypatch):
    monkeypatch.setattr(sockets, "MOST_SOCKETS", 1)
    monkeypatch.setattr(sockets, "MOST_SUBSCRIPTIONS", 1)
    monkeypatch.setattr(sockets, "MESSAGE_RATE", Rate(each_second=0.001, at_once=3))
    first, second = connect().sign_in("provider"), connect()
    second.send("connection_init", payload={"Authorization": "Bearer provider"})
    assert second.closing() == (4429, "You have as many sockets open as you may: 1.")
    assert first.follow("NOTES").follow("NOTES", id="2").error()[0] == "TOO_LARGE"
    first.send("ping")
    assert first.closing()[0] == 4429
    connect().sign_in("rival")
    connect().sign_in("provider")
