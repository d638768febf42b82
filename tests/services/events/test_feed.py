import pytest

from portal.resolvers.root import schema
from portal.services.base.pulse import family_of
from portal.services.events import feed
from tests.support.api import refusal
from tests.support.crawling import strings_in
from tests.support.topics.capacity import Auctions, block, offer
from tests.support.topics.disputes import answer, contest
from tests.support.topics.invoices import post_note
from tests.support.topics.tenders import OPENS

ALL = "DISPATCH_ORDERS RESULTS TENDERS NOTES INVOICES DISPUTES"


def page(client, topics, selection="kind subject", after="start", first=1000):
    return client.get(
        f'feed(topics: [{topics}], after: "{after}", first: {first}) {{ cursor hasMore nodes {{ {selection} }} }}'
    )


def heard(client, topics, selection="kind"):
    return [" ".join(item.values()) for item in page(client, topics, selection)["nodes"]]


def test_each_party_hears_of_its_own_orders_results_and_notes(settled):
    topics = "DISPATCH_ORDERS RESULTS NOTES"
    for number, client in enumerate([settled.provider, settled.rival], 1):
        assert heard(client, topics, "kind subject") == [
            f"dispatch_order.issued order_{number}",
            f"transaction.committed transaction_{number}",
            f"note.issued note_{number}",
        ]
    assert len(heard(settled.regulator, topics)) == 6
    assert heard(settled.distributor, "RESULTS NOTES") == []


def test_both_sides_hear_of_each_step_of_a_dispute_once(settled):
    answer(settled.tso, "Reject", contest(settled.provider, noteId="note_1"))
    assert (
        heard(settled.provider, "DISPUTES")
        == heard(settled.tso, "DISPUTES")
        == ["dispute.opened", "dispute.rejected"]
    )
    assert heard(settled.rival, "DISPUTES") == []


def test_everyone_hears_of_a_tender_but_not_of_its_bidders(market, grid):
    resource = grid.resource()
    grid.short_term("8")
    market.at(OPENS)
    grid.offer(resource, "8", "400")
    grid.select()
    for client in (market.provider, market.rival, market.distributor):
        assert heard(client, "TENDERS") == ["tender.announced", "tender.selected"]
    assert (heard(market.provider, "RESULTS"), heard(market.rival, "RESULTS")) == (["contract.concluded"], [])


def test_a_sealed_offer_makes_no_sound(market):
    auctions = Auctions(market, providers=["provider"])
    auctions.announce(block(5))
    auctions.offer(offer(5, 10))
    assert heard(market.tso, ALL) == ["capacity_auction.announced"]
    auctions.clear()
    assert heard(market.rival, ALL) == ["capacity_auction.announced", "capacity_auction.cleared"]
    assert "capacity_annex.issued" in heard(market.provider, ALL)


@pytest.mark.parametrize(("first", "scan"), [(1, 1000), (2, 3), (50, 1), (50, 2)])
def test_pages_of_any_size_miss_nothing_and_repeat_nothing(market, monkeypatch, first, scan):
    monkeypatch.setattr(feed, "LONGEST_SCAN", scan)
    for month, party in enumerate(["provider", "rival", "rival", "provider", "provider", "rival"], 1):
        post_note(market.portal, "receivable 1", month=f"2024-0{month}", party=party)
    last, subjects = {"cursor": "start", "hasMore": True}, []
    while last["hasMore"]:
        last = page(market.provider, "NOTES", after=last["cursor"], first=first)
        subjects += [item["subject"] for item in last["nodes"]]
    assert subjects == ["note_1", "note_4", "note_5"]


def test_with_no_cursor_the_feed_begins_now(settled):
    now = settled.provider.get("feed(topics: [NOTES]) { cursor nodes { kind } }")
    post_note(settled.portal, "receivable 1", month="2024-05")
    assert now["nodes"] == []
    assert page(settled.provider, "NOTES", "subject", now["cursor"])["nodes"] == [{"subject": "note_3"}]


def test_a_wrong_cursor_or_topic_is_refused(market):
    for cursor in ("", "note_1", "event_99999"):
        assert refusal(page, market.provider, "NOTES", after=cursor).faults == [("INVALID", "after")]
    assert refusal(page, market.provider, "").faults == [("INVALID", "topics")]
    assert refusal(page, market.balance_party, "NOTES DISPATCH_ORDERS").faults == [("FORBIDDEN", "topics")]


def test_the_demos_feed_has_every_family_and_leads_to_no_other_providers_data(demo):
    subjects = " ".join(
        f"{name} {{ id }}"
        for name, field in schema._schema.type_map["FeedItem"].fields.items()
        if hasattr(field.type, "fields")
    )
    items = page(demo.client("regulator"), ALL, f"kind subject {subjects}")["nodes"]
    assert {family_of(item["kind"]) for item in items} == set(feed.SOURCES)
    for item in items:
        assert [value["id"] for value in item.values() if isinstance(value, dict)] == [item["subject"]]

    found = set(strings_in(page(demo.client("aggregator"), ALL, f"subject {subjects}")))
    assert found & demo.ids_of("aggregator")
    assert found & demo.ids_of("provider") == set()
