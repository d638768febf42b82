import pytest

from benchmarks.harness import eventually
from portal.web.reception import LONGEST_SOCKET_MESSAGE
from tests.support.api import Client
from tests.support.databases import contents
from tests.support.neighbours import LOOPBACK, receiver
from tests.support.sockets import socket_to
from tests.support.topics.invoices import post_note

pytestmark = pytest.mark.faults


def test_the_feed_crosses_processes_outlives_a_server_and_is_posted_once(new_market, start, monkeypatch):
    monkeypatch.setenv("PORTAL_WEBHOOK_NETWORKS", LOOPBACK)
    market = new_market()
    nodes = [
        start(market, "serve"),
        start(market, "serve", "--no-jobs"),
        start(market, "worker"),
        start(market, "worker"),
    ]
    doomed, lasting = (node.client() for node in nodes[:2])
    made = Client(lasting, "provider").query(
        'mutation { apiKeyCreate(input: {name: "A"}) { secret apiKey { id } } }'
    )
    key = made["apiKeyCreate"]
    assert all(eventually(lambda node=node: node.logged("Working")) for node in nodes[2:])

    def issue(*months):
        for month in months:
            post_note(market.portal, "receivable 100", month=f"2024-0{month}")

    def delivered():
        return market.provider.get("deliveries(status: DELIVERED) { totalCount }")["totalCount"]

    with receiver() as hook:
        Client(lasting, "provider").do("webhookCreate", url=hook.url, topics=["NOTES"])
        with socket_to(doomed) as socket:
            socket.sign_in(key["secret"]).follow("NOTES", "cursor")
            issue(1)
            cursor = socket.item()["cursor"]
            eventually(delivered)
            nodes[0].kill()
        issue(2, 3, 4)
        with socket_to(lasting) as socket:
            socket.sign_in(key["secret"]).follow("NOTES", after=cursor)
            issue(5, 6)
            assert [socket.item()["subject"] for _ in range(5)] == [
                f"note_{number}" for number in range(2, 7)
            ]
            market.admin.do("apiKeyRevoke", apiKeyId=key["apiKey"]["id"])
            assert (socket.error()[0], socket.closing()[0]) == ("UNAUTHENTICATED", 4403)
        eventually(lambda: delivered() == 6)
    assert sorted(hook.subjects()) == [f"note_{number}" for number in range(1, 7)]
    assert eventually(lambda: contents(market.portal.database)["checkpoints"])

    with socket_to(lasting) as socket:
        socket.sign_in("provider").ask(" " * LONGEST_SOCKET_MESSAGE)
        assert socket.closing()[0] == 1009
    with socket_to(lasting) as socket:
        socket.sign_in("provider").follow("NOTES", after=cursor)
        assert [socket.item() for _ in range(5)]
        nodes[1].process.terminate()
        assert socket.closing()[0] == 1012
    assert nodes[1].process.wait(60) == 0
    lines = [line for node in nodes for line in node.log()]
    assert [line for line in lines if line["level"] == "error"] == []
    assert not any(secret in str(lines) for secret in (key["secret"], "whsec_", hook.url))
