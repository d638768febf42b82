import pytest

from portal.demo.companies import Company
from tests.support.api import refusal
from tests.support.databases import contents
from tests.support.market import COMPANIES, UNDER_231, shifted

NEW = Company("new", "New SRL", (), 20)
DETAILS = {"name": NEW.name, "roles": ["PROVIDER"], "cui": NEW.cui, "eic": NEW.eic, "iban": NEW.iban}


def new_key(client, **input):
    query = """mutation ($input: ApiKeyCreateInput!) { apiKeyCreate(input: $input) {
        errors { code } secret apiKey { id hint } } }"""
    return client.query(query, input={"name": "Key", **input})["apiKeyCreate"]


def test_codes_are_stored_in_one_form(market):
    typed = {"cui": f"ro {NEW.cui}", "eic": NEW.eic.lower(), "iban": f"{NEW.iban[:4]} {NEW.iban[4:].lower()}"}
    created = market.admin.do("organisationCreate", "cui eic iban", **DETAILS | typed)
    assert created == {"cui": NEW.cui, "eic": NEW.eic, "iban": NEW.iban}


def test_every_bad_code_is_reported_at_once(market):
    wrong = {"name": " ", "cui": "18547291", "eic": "10YRO-TEL------X", "iban": "RO49AAAA1B31007593840001"}
    refused = market.refuses(market.admin.do, "organisationCreate", **DETAILS | wrong)
    assert refused.faults == [("INVALID", field) for field in ("name", "cui", "eic", "iban")]
    assert "check digits" in refused.message


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"cui": "RO" + COMPANIES["rival"].cui}, ("DUPLICATE", "cui")),
        ({"eic": COMPANIES["rival"].eic}, ("DUPLICATE", "eic")),
        ({"eic": None}, ("INVALID", "eic")),
        ({"name": "A\0B"}, ("INVALID", "name")),
        ({"roles": []}, ("INVALID", "roles")),
        ({"roles": ["TSO"]}, ("DUPLICATE", "roles")),
        ({"roles": ["REGULATOR", "PROVIDER"]}, ("INVALID", "roles")),
        ({"roles": ["ADMINISTRATOR"]}, ("INVALID", "roles")),
    ],
)
def test_an_organisation_is_refused(market, changes, fault):
    assert market.refuses(market.admin.do, "organisationCreate", **DETAILS | changes).faults == [fault]


def test_a_name_stays_text(market):
    name = "=Ș'); DROP TABLE users; -- <b>{0}</b>"
    market.admin.do("organisationUpdate", organisationId=market.id_of("provider"), name=name)
    assert market.provider.get("viewer { organisation { name iban } }")["organisation"] == {
        "name": name,
        "iban": COMPANIES["provider"].iban,
    }


@pytest.mark.parametrize(
    ("input", "fault"),
    [
        ({"organisationId": "org_1", "roles": ["TSO"]}, ("INVALID", "roles")),
        ({}, ("INVALID", "roles")),
        ({"organisationId": "org_99"}, ("NOT_FOUND", "organisationId")),
        ({"organisationId": "org_1", "email": "Rival@test.example"}, ("DUPLICATE", "email")),
        ({"organisationId": "org_1", "email": "nobody"}, ("INVALID", "email")),
    ],
)
def test_a_user_is_refused(market, input, fault):
    refused = market.refuses(
        market.admin.do, "userCreate", **{"name": "User", "email": "new@test.example"} | input
    )
    assert refused.faults == [fault]


def test_a_user_can_have_fewer_roles_than_its_organisation(market):
    user = market.admin.do(
        "userCreate",
        name="User",
        email="new@test.example",
        organisationId="org_1",
        roles=["BALANCE_RESPONSIBLE_PARTY"],
    )
    client = market.anonymous.with_key(new_key(market.admin, userId=user["id"])["secret"])
    assert refusal(client.nodes, "bids", "id").codes == ["FORBIDDEN"]


def test_only_a_digest_of_a_key_is_stored(market):
    made = new_key(market.provider, idempotencyKey="once")
    assert made["secret"].endswith(made["apiKey"]["hint"])
    assert made["secret"] not in str(contents(market.portal.database))
    assert new_key(market.provider, idempotencyKey="once") == made | {"secret": None}


def test_a_key_stops_at_the_moment_of_its_expiry(market):
    client = market.anonymous.with_key(new_key(market.provider, expiresAt=UNDER_231)["secret"])
    market.at(UNDER_231, seconds=-1)
    assert client.get("viewer { name }") == {"name": "provider"}
    market.at(UNDER_231)
    assert "expired" in refusal(client.get, "viewer { name }").message


@pytest.mark.parametrize("days", [-2, 800])
def test_a_key_must_expire_within_two_years(market, days):
    refused = market.refuses(
        market.provider.do, "apiKeyCreate", name="Key", expiresAt=shifted(UNDER_231, days=days)
    )
    assert refused.faults == [("INVALID", "expiresAt")]


def test_a_revoked_key_stops_at_once(market):
    made = new_key(market.provider)
    assert market.refuses(market.rival.do, "apiKeyRevoke", apiKeyId=made["apiKey"]["id"]).codes == [
        "NOT_FOUND"
    ]
    market.provider.do("apiKeyRevoke", apiKeyId=made["apiKey"]["id"])
    response = market.anonymous.with_key(made["secret"]).post(json={"query": "{ editions { id } }"})
    assert (response.status_code, response.json()["errors"][0]["message"]) == (
        401,
        "This API key has been revoked.",
    )


def test_no_one_but_an_administrator_makes_a_colleagues_key(market):
    colleague = market.provider_reader.get("viewer { id }")["id"]
    assert market.refuses(market.provider.do, "apiKeyCreate", name="Key", userId=colleague).codes == [
        "FORBIDDEN"
    ]


def test_a_deactivated_user_has_no_working_key(market):
    user, admin = (client.get("viewer { id }")["id"] for client in (market.provider, market.admin))
    market.admin.do("userDeactivate", userId=user)
    assert refusal(market.provider.get, "viewer { id }").codes == ["UNAUTHENTICATED"]
    assert market.refuses(market.admin.do, "apiKeyCreate", name="Key", userId=user).codes == ["CONFLICT"]
    assert market.refuses(market.admin.do, "userDeactivate", userId=admin).codes == ["CONFLICT"]
