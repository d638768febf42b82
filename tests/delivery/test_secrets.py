"""Webhook secrets at rest."""

from contextlib import contextmanager

import pytest
from cryptography.fernet import Fernet

from portal.delivery.webhooks import signature
from portal.services.base.settings import Settings
from portal.services.events import stored_secrets
from tests.support import neighbours
from tests.support.commands import portal as command
from tests.support.databases import contents, url_of
from tests.support.files import complaint
from tests.support.neighbours import LOOPBACK, deliver
from tests.support.topics.invoices import post_note

OLD, NEW = (Fernet.generate_key().decode() for _ in range(2))


@pytest.fixture
def receiver():
    with neighbours.receiver() as receiver:
        yield receiver


@pytest.fixture
def with_keys(market):
    market.at("2024-07-02T07:00Z")
    return lambda *keys: market.served_with(settings=Settings(webhook_networks=LOOPBACK, secret_keys=keys))


@pytest.fixture
def started(with_keys):
    @contextmanager
    def started(*keys):
        with with_keys(*keys) as server:
            stored_secrets.lock_all(server.portal)
            yield server

    return started


def create(server, receiver, **further):
    query = "mutation ($input: WebhookCreateInput!) { webhookCreate(input: $input) { secret } }"
    made = server.provider.query(query, input={"url": receiver.url, "topics": ["NOTES"]} | further)
    return made["webhookCreate"]["secret"]


def is_stored(server, secret):
    return secret.removeprefix("whsec_") in str(contents(server.portal.database))


def signs_with(server, receiver, secret):
    post_note(server.portal, "receivable 100")
    deliver(server.portal)
    (request,) = receiver.requests
    message_id, sent_at = request.headers["Webhook-Id"], request.headers["Webhook-Timestamp"]
    return request.headers["Webhook-Signature"] == signature(secret, message_id, sent_at, request.body)


def test_a_new_secret_is_shown_once_and_never_stored_as_it_is(started, receiver):
    with started(NEW) as server:
        secret = create(server, receiver, idempotencyKey="once")
        assert create(server, receiver, idempotencyKey="once") is None
        assert not is_stored(server, secret)
        assert signs_with(server, receiver, secret)


def test_an_existing_secret_is_encrypted_when_a_key_is_set_and_outlives_that_key(started, receiver):
    with started() as server:
        secret = create(server, receiver)
        assert is_stored(server, secret)
    for keys in ([OLD], [OLD, NEW], [NEW, OLD]):
        with started(*keys) as server:
            assert not is_stored(server, secret)
    with started(NEW) as server:
        assert signs_with(server, receiver, secret)


@pytest.mark.parametrize("keys", [[], [NEW]], ids=["missing", "wrong"])
def test_without_the_key_no_server_starts_and_one_that_runs_sends_nothing(started, with_keys, receiver, keys):
    with started(OLD) as server:
        secret = create(server, receiver)
    before = contents(server.portal.database)
    assert "lacks the key to the secrets of these webhooks: destination_1" in complaint(
        started(*keys).__enter__
    )
    assert contents(server.portal.database) == before

    with with_keys(*keys) as running:
        post_note(running.portal, "receivable 100")
        deliver(running.portal)
        assert running.provider.nodes("deliveries", "status attempts { nodes { failure } }") == [
            {
                "status": "PENDING",
                "attempts": {"nodes": [{"failure": "The portal could not sign the request."}]},
            }
        ]
    assert receiver.requests == []
    with started(OLD) as server:
        deliver(server.at("2024-07-02T07:01Z").portal)
    (request,) = receiver.requests
    assert request.headers["Webhook-Signature"] == signature(secret, "delivery_1", "1719903660", request.body)


def test_a_lost_key_costs_only_the_webhooks_that_it_locked(market, started, with_keys, receiver):
    for key in (OLD, NEW):
        with with_keys(key) as server:
            secret = create(server, receiver)

    accepted = command("accept", "lost-key", "--database", url_of(market), env={"PORTAL_SECRET_KEYS": NEW})

    assert [word for word in accepted.stdout.split() if word.startswith("destination")] == ["destination_1"]
    with started(NEW) as server:
        assert signs_with(server, receiver, secret)
