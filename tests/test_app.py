import logging

import pytest

from portal.services.base import listing
from tests.support.api import refusal

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    "body", [b"{", b"\xff\xfe\x00", b"[" * 100_000, b"{}", b'{"query": 1}', b"[]", b"7"], ids=range(7)
)
def test_a_malformed_request_gets_a_typed_error(public, body):
    response = public.post(content=body, headers=JSON)
    assert (response.status_code, response.json()["errors"][0]["extensions"]["code"]) == (400, "INVALID")


@pytest.mark.parametrize(
    "query",
    [
        "{ editions { ",
        "{ nothing }",
        "{ ...A } fragment A on Query { ...A }",
        "subscription { a }",
        f"{{ bids(first: {'9' * 5000}) {{ totalCount }} }}",
        "{ a" * 5000,
    ],
)
def test_an_invalid_query_gets_a_typed_error(public, query):
    assert set(refusal(public.query, query).codes) == {"INVALID"}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("{ editions {" + " amends {" * 20 + " id" + " }" * 22, "nested more than"),
        ("{ a" * 150 + "}" * 150 + "{ a }" * 900, "fields"),
        ("{" + "".join(f" a{n}: editions {{ id }}" for n in range(101)) + "}", "aliases"),
        ("{ editions {" + " id" * 1001 + "} }", "fields"),
        ("{ editions { rules { edition { rules { edition { rules { id } } } } } } }", "could return"),
        (
            "query ($n: Int! = 1000) { notes(first: $n) { nodes { lines(first: $n) { nodes { id } } } } }",
            "could return",
        ),
        (
            "{ ...F0 }"
            + "".join(f" fragment F{n} on Query {{ ...F{n + 1} ...F{n + 1} }}" for n in range(40))
            + " fragment F40 on Query { editions { id } }",
            "could return",
        ),
    ],
    ids=range(7),
)
def test_a_query_that_asks_too_much_is_refused(public, query, cause):
    refused = refusal(public.query, query)
    assert refused.codes == ["TOO_LARGE"]
    assert cause in refused.message


def test_a_visitors_request_is_small(public):
    assert public.post(json={"query": "{ editions { id } }" + " " * 2**20}).status_code == 413


def test_a_lone_surrogate_is_refused_like_any_bad_text(market):
    body = b'{"query": "mutation ($n: String!) { apiKeyCreate(input: {name: $n}) { errors { field } } }", "variables": {"n": "\\ud800"}}'
    assert market.provider.post(content=body, headers=JSON).json()["data"]["apiKeyCreate"]["errors"] == [
        {"field": "name"}
    ]


def test_only_an_unexpected_error_is_masked_and_logged(market, monkeypatch, caplog):
    def fail(*arguments):
        raise RuntimeError("a secret of the database")

    with caplog.at_level(logging.ERROR):
        refusal(market.anonymous.nodes, "units", "id")
        assert caplog.text == ""
        monkeypatch.setattr(listing, "rows", fail)
        refused = refusal(market.provider.nodes, "units", "id")
    assert refused.codes == ["INTERNAL"]
    assert "secret" not in refused.message
    assert "a secret of the database" in caplog.text


@pytest.mark.parametrize("header", ["Bearer nothing", "Basic provider", "Bearer"])
def test_a_bad_key_is_refused_even_for_a_public_query(market, header):
    response = market.anonymous.post(json={"query": "{ editions { id } }"}, headers={"Authorization": header})
    assert (response.status_code, response.headers["WWW-Authenticate"]) == (401, "Bearer")
