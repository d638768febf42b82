from tests.support.market import UNDER_231
from tests.support.topics.capacity import GATE, Auctions, block, offer


def found(client, search):
    return [each["kind"] for each in client.nodes(f"events({search})", "kind")]


def user_of(client):
    return client.get("viewer { id }")["id"]


def test_the_trail_is_searched_by_kind_user_party_time_and_text(market):
    key = market.at(UNDER_231).provider.do("apiKeyCreate", name="A")["id"]
    market.at(UNDER_231, hours=1).admin.do("apiKeyRevoke", apiKeyId=key)
    market.at(UNDER_231, hours=2).admin.do(
        "organisationUpdate", organisationId=market.id_of("rival"), name='Șt "50%" SRL'
    )
    searches = {
        'kind: "key"': ["key.created", "key.revoked"],
        'kind: "key", newestFirst: true': ["key.revoked", "key.created"],
        'kind: "key.revoked"': ["key.revoked"],
        'kind: "k_y"': [],
        f'subject: "{key}", userId: "{user_of(market.admin)}"': ["key.revoked"],
        f'concerningId: "{market.id_of("rival")}", kind: "organisation"': [
            "organisation.created",
            "organisation.updated",
        ],
        'since: "2024-06-12T08:00Z", until: "2024-06-12T09:00Z"': ["key.revoked"],
        r'text: "Șt \"50%\" srl"': ["organisation.updated"],
        'text: "%srl"': [],
    }
    assert {search: found(market.regulator, search) for search in searches} == searches


def test_a_search_finds_nothing_that_the_list_would_hide(market):
    auctions = Auctions(market, providers=["provider"])
    auctions.announce(block(5))
    auctions.offer(offer(5, 10))
    by_provider = f'userId: "{user_of(market.provider)}", newestFirst: true'
    own = found(market.provider, by_provider)
    assert found(market.regulator, by_provider) == own[1:]
    assert found(market.at(GATE).regulator, by_provider) == own
    assert found(market.rival, by_provider) == []
    # The provider reads that it was registered, but not by whom.
    assert found(market.provider, 'kind: "provider"') == ["provider.registered"]
    assert found(market.provider, f'userId: "{user_of(market.tso)}"') == []
