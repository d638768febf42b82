"""No provider reaches another's data by any path. The demo's market supplies two with a full history."""

import pytest

from portal.demo.folder import HANDLES
from portal.schema.base import limits
from portal.store.base.events import Event
from portal.store.joining.changes import UnitChange
from tests.support.api import refusal
from tests.support.crawling import QUERIES, call, crawl
from tests.support.market import bid

OWNER_COLUMNS = ("provider_id", "party_id", "holder_id", "sender_id", "organisation_id")
BY_ID = [
    name for name, field in QUERIES.items() if "id" in field.args and str(field.args["id"].type) == "ID!"
]
# Open to all; of both of the demo's providers; of neither; with a test of its own.
NOT_ONE_PROVIDERS = ("capacityAuction", "tender", "capacityTransfer", "settlement", "attachmentFile")
NOT_ONE_PROVIDERS += ("draft", "draftVersion", "editionSwap", "replay", "bankStatement")
BY_ID = [name for name in BY_ID if name not in NOT_ONE_PROVIDERS]


@pytest.fixture(autouse=True)
def _no_limits(monkeypatch):
    monkeypatch.setattr(limits, "HIGHEST_COST", 10**30)
    monkeypatch.setattr(limits, "DEEPEST", 100)
    monkeypatch.setattr(limits, "MOST_FIELDS", 10_000)


def ids_of_moves(demo):
    """A unit's move, and its events, belong to both of the demo's providers."""
    moves = {each.public_id for each in demo.stage.all(UnitChange) if each.receiver_id}
    return moves | {each.public_id for each in demo.stage.all(Event) if each.subject in moves}


@pytest.mark.parametrize(("reader", "other"), [("provider", "aggregator"), ("aggregator", "provider")])
def test_no_list_or_link_leads_to_another_providers_data(demo, reader, other):
    demo.client(other)
    found = crawl(demo.client(reader))
    organisation = demo.organisation_of(other)
    private = demo.ids_of(other) - ids_of_moves(demo)
    assert found & (private | {organisation.iban, organisation.cui}) == set()
    assert {
        "unit",
        "bid",
        "transaction",
        "note",
        "line",
        "sheet",
        "entry",
        "capacity_offer",
        "capacity_annex",
    } <= {each.rpartition("_")[0] for each in found & demo.ids_of(reader)}


def test_the_crawl_would_find_that_data_for_the_regulator(demo):
    found = crawl(demo.client("regulator"))
    assert found & demo.ids_of("provider")
    assert found & demo.ids_of("aggregator")


@pytest.mark.parametrize("handle", HANDLES[2:])
def test_every_field_answers_for_every_role(demo, handle):
    assert f"{handle}@demo.example" in crawl(demo.client(handle), first=1)


def test_another_providers_object_reads_as_not_found(demo):
    reader, regulator = demo.client("aggregator"), demo.client("regulator")
    ids = sorted(demo.ids_of("provider") | {demo.organisation_of("provider").public_id})
    one_of_each = {each.rpartition("_")[0]: each for each in ids}.values()
    for name in BY_ID:
        lookups = " ".join(f"{each}: {call(name, QUERIES[name], each)} {{ id }}" for each in one_of_each)
        assert any(regulator.query(f"{{ {lookups} }}").values()), name
        assert not any(reader.query(f"{{ {lookups} }}").values()), name


def test_another_providers_object_cannot_be_used_in_a_mutation(demo):
    owner, other = demo.client("provider"), demo.client("aggregator")
    unit = owner.nodes("units", "id")[0]["id"]
    note = owner.nodes("notes", "id lines { nodes { id } }")[-1]
    own_note = other.nodes("notes", "id")[-1]["id"]
    attempts = [
        ("bidsSubmit", {"bids": [bid(unit, "2026-03-12T10:00Z", product="RR")]}),
        ("applicationSubmit", {"unitId": unit, "product": "AFRR", "reserveMw": "5"}),
        ("disputeOpen", {"noteId": note["id"], "reason": "Mine."}),
        ("disputeOpen", {"noteId": own_note, "lineId": note["lines"]["nodes"][0]["id"], "reason": "Mine."}),
    ]
    assert [refusal(other.do, name, **input).codes for name, input in attempts] == [["NOT_FOUND"]] * 4
