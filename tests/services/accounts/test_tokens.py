import re
from datetime import timedelta

import jwt
import pytest

from portal.services.base.settings import Settings
from tests.support.api import refusal
from tests.support.files import ROOT
from tests.support.neighbours import mock_issuer
from tests.support.servers import serving
from tests.support.sockets import socket_to


@pytest.fixture
def issuer(market):
    with mock_issuer(market.portal.clock) as issuer:
        yield issuer


@pytest.fixture
def linked(market, issuer):
    """The subject "ana" is the provider's user."""
    with market.served_with(
        settings=Settings(oidc_issuer=issuer.url, oidc_audience=issuer.AUDIENCE)
    ) as linked:
        linked.admin.do("identityLink", userId=user_of(linked.provider), subject="ana")
        yield linked


def user_of(client):
    return client.get("viewer { id }")["id"]


def answer_to(market, token):
    response = market.anonymous.with_key(token).post(json={"query": "{ viewer { name } }"})
    body = response.json()
    return (
        body["data"]["viewer"]["name"]
        if "data" in body
        else (response.status_code, body["errors"][0]["message"])
    )


def wait(market, **delta):
    market.portal.clock.now += timedelta(**delta)


def test_a_token_acts_as_its_linked_user_whatever_it_claims(linked, issuer):
    client = linked.anonymous.with_key(
        issuer.token(aud=["other", "portal"], roles=["TSO"], email="tso@test.example")
    )
    assert client.get("viewer { id roles }") == linked.provider.get("viewer { id roles }")
    key = client.do("apiKeyCreate", name="By token")["id"]
    assert client.nodes(f'events(subject: "{key}")', "user { name }") == [{"user": {"name": "provider"}}]
    assert issuer.fetches == 1


def test_a_token_is_refused_with_the_cause(linked, issuer):
    now, claims = issuer.seconds(), jwt.decode(issuer.token(), options={"verify_signature": False})
    head, _, signature = issuer.token().split(".")
    cases = [
        (issuer.token(iss="https://other.example"), "another issuer"),
        (issuer.token(iss=issuer.url[:-1]), "another issuer"),
        (issuer.token(aud="other"), "another audience"),
        (issuer.token(exp=now), "has expired"),
        (issuer.token(exp="never"), "malformed"),
        (issuer.token(nbf=now + 61), "not valid yet"),
        *(
            (issuer.token(**{claim: None}), f"lacks the claim {claim}")
            for claim in ("iss", "aud", "exp", "sub")
        ),
        (issuer.token(sub="ion"), "No user is linked to the subject “ion”"),
        (issuer.token(sub="\x00"), "No user is linked"),
        (issuer.token("second"), "does not publish"),
        (issuer.token("second", named="first"), "signature is wrong"),
        (f"{head}.{issuer.token(exp=now + 9).split('.')[1]}.{signature}", "signature is wrong"),
        (jwt.encode(claims, None, "none"), "algorithm"),
        (jwt.encode(claims, "s" * 32, "HS256", {"kid": "first"}), "algorithm"),
        ("a.b.c", "malformed"),
    ]
    for token, cause in cases:
        status, message = answer_to(linked, token)
        assert (status, cause in message) == (401, True), (cause, message)
    assert answer_to(linked, issuer.token(exp=now + 1, nbf=now + 60)) == "provider"


def test_a_new_key_works_within_seconds_and_a_withdrawn_one_stops_within_minutes(linked, issuer):
    assert answer_to(linked, issuer.token("first")) == "provider"
    issuer.published = ["first", "second"]
    wait(linked, seconds=10)
    assert answer_to(linked, issuer.token("second")) == answer_to(linked, issuer.token("first")) == "provider"
    issuer.published = ["second"]
    wait(linked, minutes=5)
    assert answer_to(linked, issuer.token("first"))[0] == 401
    assert answer_to(linked, issuer.token("second")) == "provider"


@pytest.mark.parametrize(
    ("details", "accepted"),
    [
        ({}, ["RS256", "RS512", "PS256", "ES256"]),
        ({"alg": "PS256"}, ["PS256"]),
        ({"kid": "one id for both types"}, ["RS256", "RS512", "PS256", "ES256"]),
    ],
)
def test_a_key_serves_the_algorithm_that_it_names_or_else_any_allowed_one_of_its_type(
    linked, issuer, details, accepted
):
    issuer.published, issuer.key_details = ["first", "second"], details
    signers = dict.fromkeys(["RS256", "RS384", "RS512", "PS256"], "first") | {"ES256": "second"}
    allowed = {"oidc_algorithms": ("RS256", "RS512", "PS256", "ES256")}
    with linked.served_with(settings=linked.portal.settings.model_copy(update=allowed)) as market:
        tokens = {name: issuer.token(key, details.get("kid"), name) for name, key in signers.items()}
        assert [name for name, token in tokens.items() if answer_to(market, token) == "provider"] == accepted


def test_a_key_that_is_published_for_encryption_checks_no_token(linked, issuer):
    issuer.key_details = {"use": "enc"}
    assert answer_to(linked, issuer.token())[0] == 503


def test_made_up_keys_cost_the_issuer_one_request_in_ten_seconds(linked, issuer):
    assert {answer_to(linked, issuer.token("third", named=f"key {each}"))[0] for each in range(5)} == {401}
    assert issuer.fetches == 1


def test_known_keys_outlast_an_outage_by_an_hour_and_api_keys_for_good(linked, issuer):
    assert answer_to(linked, issuer.token()) == "provider"
    issuer.is_up = False
    wait(linked, minutes=59)
    assert answer_to(linked, issuer.token()) == "provider"
    wait(linked, minutes=1)
    assert answer_to(linked, issuer.token())[0] == 503
    assert answer_to(linked, "provider") == "provider"
    issuer.is_up = True
    wait(linked, seconds=10)
    assert answer_to(linked, issuer.token()) == "provider"


@pytest.mark.parametrize("change", [{"issuer": "https://other.example"}, {"jwks_uri": None}])
def test_a_wrong_configuration_yields_no_keys(linked, issuer, change):
    issuer.changes = change
    assert (answer_to(linked, issuer.token())[0], issuer.fetches) == (503, 0)


@pytest.mark.parametrize("ending", ["unlinked", "deactivated", "expired"])
def test_a_token_and_its_subscription_end_together(linked, issuer, ending):
    token = issuer.token()
    with serving(linked.portal) as http, socket_to(http) as socket:
        socket.sign_in(token).follow("NOTES")
        if ending == "unlinked":
            linked.admin.do("identityUnlink", identityId="identity_1")
        elif ending == "deactivated":
            linked.admin.do("userDeactivate", userId=user_of(linked.provider))
        else:
            wait(linked, days=1)
        assert socket.error()[0] == "UNAUTHENTICATED"
    assert answer_to(linked, token)[0] == 401


def test_a_subject_stands_for_one_user_at_a_time(linked, issuer):
    link = {"userId": user_of(linked.rival), "subject": "ana"}
    assert linked.refuses(linked.admin.do, "identityLink", **link).faults == [("DUPLICATE", "subject")]
    assert linked.rival.nodes("identities", "id") == []
    linked.admin.do("identityUnlink", identityId="identity_1")
    linked.admin.do("identityLink", **link)
    assert answer_to(linked, issuer.token()) == "rival"


def test_the_request_in_the_docs_links_a_subject(linked, issuer):
    (request,) = re.findall(r"^mutation .*", (ROOT / "docs/operating/sign-in.md").read_text(), re.MULTILINE)
    assert linked.admin.query(request)["identityLink"]["errors"] == []
    assert answer_to(linked, issuer.token(sub="248289761001")) == "rival"


def test_with_no_issuer_set_no_token_works(market, linked, issuer):
    assert (answer_to(market, issuer.token()), issuer.fetches) == ((401, "This API key is not known."), 0)
    assert refusal(market.admin.do, "identityLink", userId="user_1", subject="a").codes == ["UNSUPPORTED"]
