import base64
import hmac
import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest

from portal.core.i18n import msg
from portal.delivery import webhooks
from portal.services.base.settings import Settings
from portal.services.events import deliveries
from tests.support import neighbours
from tests.support.databases import contents
from tests.support.neighbours import LOOPBACK, RECEIVERS_NAME, deliver
from tests.support.topics.dispatch import rows
from tests.support.topics.invoices import post_note

NOW = "2024-07-02T07:00Z"


@pytest.fixture
def allowing(market):
    with market.at(NOW).served_with(settings=Settings(webhook_networks=LOOPBACK)) as allowing:
        yield allowing


@pytest.fixture
def receiver():
    with neighbours.receiver() as receiver:
        yield receiver


@pytest.fixture
def named(monkeypatch):
    """Every name leads to loopback, with no name server asked. Holds the names that were looked up."""
    names, look_up = [], socket.getaddrinfo

    def to_loopback(host, *arguments, **options):
        if isinstance(host, bytes) and host.endswith(b".test"):
            names.append(host.decode())
            host = LOOPBACK
        return look_up(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", to_loopback)
    return names


def hook(client, url, **further):
    query = "mutation ($input: WebhookCreateInput!) { webhookCreate(input: $input) { secret destination { id } } }"
    made = client.query(query, input={"url": url, "topics": ["NOTES"]} | further)["webhookCreate"]
    return made["destination"]["id"], made["secret"]


def log(client):
    return [
        (each["status"], [tuple(attempt.values()) for attempt in each["attempts"]["nodes"]])
        for each in client.nodes("deliveries", "status attempts { nodes { replyCode failure } }")
    ]


def one_note_for(market, url):
    made = hook(market.provider, url)
    post_note(market.portal, "receivable 100")
    return made


def test_a_webhook_gets_its_users_news_signed_and_once(allowing, receiver):
    post_note(allowing.portal, "receivable 5", month="2024-05")
    _, secret = one_note_for(allowing, receiver.url)
    post_note(allowing.portal, "receivable 7", month="2024-04", party="rival")
    deliver(allowing.portal)
    deliver(allowing.portal)

    (request,) = receiver.requests
    cursor = allowing.provider.nodes('events(subject: "note_2")', "id")[0]["id"]
    assert request.path == "/hook?site=1"
    assert json.loads(request.body) == {
        "cursor": cursor,
        "kind": "note.issued",
        "at": "2024-07-02T07:00:00+00:00",
        "subject": "note_2",
    }
    assert (request.headers["Webhook-Id"], request.headers["Webhook-Timestamp"]) == (
        "delivery_1",
        "1719903600",
    )
    signed = hmac.digest(base64.b64decode(secret[6:]), b"delivery_1.1719903600." + request.body, "sha256")
    assert request.headers["Webhook-Signature"] == "v1," + base64.b64encode(signed).decode()
    assert log(allowing.provider) == [("DELIVERED", [(200, None)])]


def test_failures_are_retried_ever_later_then_given_up_and_can_be_retried_by_hand(allowing, receiver):
    one_note_for(allowing, receiver.url)
    receiver.status, clock = 503, allowing.portal.clock
    deliver(allowing.portal)
    for tried, seconds in enumerate([5, 30, 120, 600, 3600, 14_400, 43_200, 86_400], 1):
        clock.now += timedelta(seconds=seconds - 1)
        deliver(allowing.portal)
        assert len(receiver.requests) == tried
        assert allowing.refuses(allowing.provider.do, "deliveryRetry", deliveryId="delivery_1").codes == [
            "CONFLICT"
        ]
        clock.now += timedelta(seconds=1)
        deliver(allowing.portal)
    failures = [(503, "The answer had status 503.")] * 9
    assert log(allowing.provider) == [("FAILED", failures)]

    receiver.status = 204
    allowing.provider.do("deliveryRetry", deliveryId="delivery_1")
    deliver(allowing.portal)
    assert log(allowing.provider) == [("DELIVERED", [*failures, (204, None)])]
    assert {request.headers["Webhook-Id"] for request in receiver.requests} == {"delivery_1"}


def test_a_redirection_is_not_followed(allowing, receiver):
    one_note_for(allowing, receiver.url)
    receiver.status = 307
    deliver(allowing.portal)
    assert len(receiver.requests) == 1
    assert log(allowing.provider) == [("PENDING", [(307, "The answer had status 307.")])]
    assert log(allowing.provider.speaking("ro")) == [("PENDING", [(307, "Răspunsul a avut codul 307.")])]


def test_a_silent_receiver_holds_up_no_write(allowing, receiver):
    receiver.meanwhile = lambda: post_note(allowing.portal, "receivable 7", month="2024-04", party="rival")
    one_note_for(allowing, receiver.url)
    deliver(allowing.portal)
    assert log(allowing.provider) == [("DELIVERED", [(200, None)])]


def test_an_answer_that_does_not_come_is_a_failure(allowing, receiver, monkeypatch):
    monkeypatch.setattr(webhooks, "WAIT_SECONDS", 0.2)
    answering = threading.Event()
    receiver.meanwhile = lambda: answering.wait(60)
    one_note_for(allowing, receiver.url)
    deliver(allowing.portal)
    answering.set()
    assert log(allowing.provider) == [("PENDING", [(None, "No answer came in time.")])]


def test_several_processes_send_each_delivery_once(allowing, receiver):
    hook(allowing.tso, receiver.url)
    for month in range(1, 7):
        post_note(allowing.portal, "receivable 100", month=f"2024-0{month}")
    with ThreadPoolExecutor() as pool:
        list(pool.map(deliver, [replace(allowing.portal) for _ in range(4)]))
    assert sorted(receiver.subjects()) == [f"note_{number}" for number in range(1, 7)]


def test_a_delivery_whose_sender_fell_silent_is_sent_again_and_a_late_failure_changes_nothing(
    allowing, receiver
):
    one_note_for(allowing, receiver.url)
    deliveries.enqueue(allowing.portal)
    parcel = deliveries.begin(allowing.portal, 1)
    deliver(allowing.at(NOW, seconds=4).portal)
    assert receiver.requests == []
    deliver(allowing.at(NOW, seconds=5).portal)
    assert log(allowing.provider) == [("DELIVERED", [(None, None), (200, None)])]

    deliveries.settle(allowing.portal, parcel, deliveries.Outcome(503, msg("No answer came in time.")))
    deliver(allowing.at(NOW, days=2).portal)
    assert log(allowing.provider) == [("DELIVERED", [(503, "No answer came in time."), (200, None)])]


def test_a_delivery_that_kills_each_of_its_senders_is_given_up(allowing, receiver):
    one_note_for(allowing, receiver.url)
    deliveries.enqueue(allowing.portal)
    begun = [deliveries.begin(allowing.at(NOW, days=day).portal, 1) is not None for day in range(11)]
    assert begun == [True] * 9 + [False] * 2
    assert log(allowing.provider) == [("FAILED", [(None, None)] * 9)]


def test_nothing_is_written_while_the_followed_topics_are_quiet(allowing, receiver):
    one_note_for(allowing, receiver.url)
    deliver(allowing.portal)
    allowing.provider.do("apiKeyCreate", name="Other business")
    before = contents(allowing.portal.database)
    deliver(allowing.portal)
    assert contents(allowing.portal.database) == before


@pytest.mark.parametrize("ending", ["stopped", "user left"])
def test_a_webhook_ends_when_it_is_stopped_or_its_user_leaves(allowing, receiver, ending):
    destination, _ = one_note_for(allowing, receiver.url)
    deliveries.enqueue(allowing.portal)
    if ending == "stopped":
        allowing.provider.do("destinationStop", destinationId=destination)
    else:
        allowing.admin.do("userDeactivate", userId=allowing.provider.get("viewer { id }")["id"])
    deliver(allowing.portal)
    post_note(allowing.portal, "receivable 5", month="2024-05")
    deliver(allowing.portal)
    assert receiver.requests == []
    assert log(allowing.admin) == [("CANCELLED", [])]


def test_https_goes_to_the_address_that_was_checked_and_needs_the_names_certificate(allowing, tls, named):
    with neighbours.receiver(tls) as receiver:
        hook(allowing.provider, f"https://{RECEIVERS_NAME}:{receiver.port}/")
        one_note_for(allowing, f"https://impostor.test:{receiver.port}/")
        deliver(allowing.portal)
    assert [request.headers["Host"] for request in receiver.requests] == [f"{RECEIVERS_NAME}:{receiver.port}"]
    assert sorted(named) == ["impostor.test", RECEIVERS_NAME]
    assert log(allowing.provider) == [
        ("DELIVERED", [(200, None)]),
        ("PENDING", [(None, "The request failed (ConnectError).")]),
    ]


def test_a_name_that_leads_to_a_private_address_gets_nothing_unless_allowed(market, tls, named):
    with neighbours.receiver(tls) as receiver:
        one_note_for(market.at(NOW), f"https://{RECEIVERS_NAME}:{receiver.port}/")
        assert named == []
        deliver(market.portal)
    assert receiver.requests == []
    ((_, [(_, failure)]),) = log(market.provider)
    assert "not public" in failure


def test_a_private_address_is_refused_at_once(market, receiver):
    refused = market.refuses(market.provider.do, "webhookCreate", url=receiver.url, topics=["NOTES"])
    assert refused.faults == [("INVALID", "url")]


def test_the_secret_is_shown_once_and_the_webhook_to_its_user_and_the_administrator(allowing, receiver):
    destination, secret = hook(allowing.provider, receiver.url, idempotencyKey="a")
    assert hook(allowing.provider, receiver.url, idempotencyKey="a") == (destination, None)
    post_note(allowing.portal, "receivable 100")
    deliver(allowing.portal)
    assert secret not in str(contents(allowing.portal.database)["events"])
    assert rows(allowing.admin, "destinations", "address topics") == [(receiver.url, ["NOTES"])]
    for other in (allowing.provider_reader, allowing.rival, allowing.regulator):
        assert other.nodes("destinations", "id") == log(other) == []
    assert allowing.refuses(allowing.rival.do, "destinationStop", destinationId=destination).codes == [
        "NOT_FOUND"
    ]


def test_a_user_has_at_most_ten_webhooks(allowing, receiver):
    made = [hook(allowing.provider, receiver.url) for _ in range(10)]
    assert allowing.refuses(
        allowing.provider.do, "webhookCreate", url=receiver.url, topics=["NOTES"]
    ).codes == ["TOO_LARGE"]
    allowing.provider.do("destinationStop", destinationId=made[0][0])
    assert hook(allowing.provider, receiver.url)
