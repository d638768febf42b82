"""A file is read before its turn to write."""

from graphql import get_named_type

from portal.resolvers.root import schema
from portal.services.bidding import files
from portal.store.base.database import Database
from tests.support.api import refusal

SENDERS = ("provider", "tso", "settler")
OTHER_INPUTS = {"zoneId": "zone_1", "name": "Line", "unitId": "unit_1", "firstDay": "2024-07-01"}


def test_no_mutation_takes_a_turn_to_find_that_its_file_is_bad(market, monkeypatch):
    monkeypatch.setattr(Database, "writing", None)
    refused = {}
    for name, field in schema._schema.mutation_type.fields.items():
        inputs = get_named_type(field.args["input"].type).fields if "input" in field.args else {}
        # A convention is kept, and not read.
        if "file" in inputs and name != "conventionSign":
            input = {key: value for key, value in OTHER_INPUTS.items() if key in inputs}
            input["file"] = {"name": "empty", "text": ""}
            codes = (refusal(getattr(market, who).do, name, **input).codes for who in SENDERS)
            refused[name] = {code for own in codes for code in own} - {"FORBIDDEN"}
    assert refused.pop("draftSave") == {"BAD_RULES"}
    assert refused == {name: {"BAD_FILE"} for name in ("bidTableSubmit", "meteringFileSubmit", *refused)}


def test_a_file_is_read_again_if_a_swap_is_approved_before_its_turn(market, monkeypatch):
    unit, read, seen = market.ready_unit(), files.read_bid_table, []

    def overtaken_by_a_swap(file, rules):
        seen.append(len(rules.swaps))
        if len(seen) == 1:
            market.start_early("2024-06-20")
        return read(file, rules)

    monkeypatch.setattr(files, "read_bid_table", overtaken_by_a_swap)
    text = f"unit,product,direction,start,mw,price,currency\n{unit},mFRR,up,2024-06-21T07:00Z,10,500,RON\n"
    market.at("2024-06-18T07:00Z").provider.do("bidTableSubmit", file={"name": "bids.csv", "text": text})
    assert seen == [0, 1]
