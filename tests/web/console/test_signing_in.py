import pytest

from tests.support.api import Client
from tests.support.console import Visitor


def is_signed_in(visitor):
    return "sign-out" in visitor.open("/").forms


def test_a_key_gives_a_cookie_that_scripts_and_other_sites_cannot_use(market):
    visitor = Visitor(market.portal, address="https://testserver")
    page = visitor.open("/sign-in").submit("key", {"key": market.provider.key})
    (cookie,) = page.response.history[0].headers.get_list("set-cookie")
    assert cookie.startswith("__Host-portal_key=")
    assert {"HttpOnly", "SameSite=lax", "Secure"} <= set(cookie.split("; "))


def test_any_process_knows_the_cookie(market):
    first, second = Visitor(market.portal, market.provider.key), Visitor(market.portal)
    second.http.cookies = first.http.cookies
    assert is_signed_in(second)


def test_revoking_the_key_signs_its_holder_out(market):
    visitor = Visitor(market.portal, market.provider.key)
    (key,) = market.provider.get("viewer { apiKeys { nodes { id } } }")["apiKeys"]["nodes"]
    market.provider.do("apiKeyRevoke", apiKeyId=key["id"])
    assert "This API key has been revoked." in visitor.open("/").text
    assert not is_signed_in(visitor)


def test_signing_out_takes_a_form(market):
    visitor = Visitor(market.portal, market.provider.key)
    visitor.open("/sign-out")
    assert is_signed_in(visitor)
    visitor.home.submit("sign-out")
    assert not is_signed_in(visitor)


def test_a_wrong_key_is_refused_beside_its_field_and_not_shown_again(market):
    page = Visitor(market.portal).open("/sign-in").submit("key", {"key": "bmp_wrong"})
    assert (page.status, page.faults_beside("key")) == (422, ["This API key is not known."])
    assert "bmp_wrong" not in page.response.text


def test_the_cookie_does_not_open_the_api(market):
    visitor = Visitor(market.portal, market.provider.key)
    answer = Client(visitor.http).post(json={"query": "{ viewer { id } }"}).json()
    assert answer["errors"][0]["extensions"]["code"] == "UNAUTHENTICATED"


def test_a_form_needs_the_token_of_its_own_browser(market):
    visitor, other = (Visitor(market.portal, client.key) for client in (market.provider, market.tso))
    others_token = other.home.tree.xpath("//input[@name='token']/@value")[0]
    for token in ("", "ș", others_token):
        assert visitor.home.submit("sign-out", {"token": token}).status == 403
    assert visitor.home.submit("sign-out", headers={"Sec-Fetch-Site": "cross-site"}).status == 403
    assert is_signed_in(visitor)


def test_signing_in_needs_a_token_too(market):
    visitor = Visitor(market.portal)
    assert visitor.http.post("/sign-in", data={"form": "key", "key": market.provider.key}).status_code == 403
    assert not is_signed_in(visitor)


@pytest.mark.parametrize(
    "target",
    ["https://elsewhere.example", "//elsewhere.example", "/\\elsewhere.example", "/%09/elsewhere.example"],
)
def test_sign_in_leads_only_to_this_site(market, target):
    visitor = Visitor(market.portal)
    page = visitor.open(f"/sign-in?next={target}")
    visitor.http.follow_redirects = False
    assert "elsewhere" not in page.submit("key", {"key": market.provider.key}).response.headers["location"]


def test_only_the_demo_offers_sign_in_at_a_click(market):
    demo = Visitor(market.portal, demo_keys={"tso": market.tso.key})
    page = demo.open("/sign-in")
    page.submit("demo", {"as": "tso"})
    assert is_signed_in(demo)

    real = Visitor(market.portal)
    assert real.open("/sign-in").forms == ["key"]
    assert real.open("/sign-in").submit("key", {"form": "demo", "as": "tso"}).status == 422
    assert not is_signed_in(real)


def test_the_chosen_language_outlasts_the_browsers(market):
    visitor = Visitor(market.portal)
    visitor.http.headers["Accept-Language"] = "ro-RO"
    assert visitor.open("/").tree.get("lang") == "ro"
    visitor.open("/?lang=en")
    assert visitor.open("/sign-in").tree.get("lang") == "en"


def test_a_visitors_form_is_small(market):
    assert (
        Visitor(market.portal).open("/sign-in").submit("key", {"a": "a" * 600_000, "b": "b" * 600_000}).status
        == 413
    )


def test_no_page_shows_a_key(demo_portal, demo_keys):
    page = Visitor(demo_portal, demo_keys["provider"], demo_keys=demo_keys).open("/sign-in")
    assert "demo" in page.forms
    assert not any(key in page.response.text for key in demo_keys.values())
