import base64

import pytest

from tests.support.api import refusal
from tests.support.market import ORDER_124, ORDER_231
from tests.support.topics.drafts import amending, least_bid, published, save

NEW_RULE = "margin: {new: {rule_set: bidding, title: {en: Margin, ro: Marjă}}, value: 2}"


def least_bid_in(client, edition):
    return client.get(f'ruleEvaluate(rule: "minimum_bid_mw", edition: "{edition}") {{ value }}')["value"]


def test_each_save_is_a_version_that_keeps_its_text_and_its_rules(market):
    first = save(market.regulator, least_bid(5), "id draft { id }")
    second = save(market.regulator, least_bid(7), draftId=first["draft"]["id"])
    (draft,) = market.regulator.nodes(
        "drafts", "latest { id } versions { nodes { number text author { name } edition { amends { id } } } }"
    )
    shared = {"author": {"name": "regulator"}, "edition": {"amends": {"id": ORDER_124}}}
    assert draft == {
        "latest": second,
        "versions": {
            "nodes": [
                {"number": 1, "text": least_bid(5)} | shared,
                {"number": 2, "text": least_bid(7)} | shared,
            ]
        },
    }
    assert [least_bid_in(market.regulator, each["id"]) for each in (first, second)] == ["5", "7"]
    assert least_bid_in(market.regulator, ORDER_124) == "1"


def test_an_upload_in_windows_1250_is_kept_as_text(market):
    text = "title: {en: Less, ro: Mai puţin}\n" + least_bid(5)
    file = {"name": "draft.yaml", "base64": base64.b64encode(text.encode("cp1250")).decode()}
    saved = market.provider.speaking("ro").do("draftSave", "edition { title }", file=file)
    assert saved == {"edition": {"title": "Mai puțin"}}


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (amending("minimum_bid_mw: {value: 5}", "no_such: {value: 1}", "nor_this: {value: 1}"), [4, 5]),
        (
            amending(
                "minimum_bid_mw:", "  value: 5", "  examples:", "    - {expect: 5}", "    - {expect: 6}"
            ),
            [7],
        ),
        (amending("minimum_bid_mw: {formula: 1 +}"), [3]),
        (least_bid(5, amends="draft_version_9"), [1]),
        ("amends: [\n\x07", [1]),
    ],
)
def test_mistakes_come_with_their_lines_and_nothing_is_saved(market, text, lines):
    answer = market.regulator.query(
        """mutation ($text: String!) {
            draftSave(input: {file: {name: "a.yaml", text: $text}}) { errors { code field line } } }""",
        text=text,
    )
    assert answer["draftSave"]["errors"] == [
        {"code": "BAD_RULES", "field": "file", "line": line} for line in lines
    ]
    assert market.regulator.nodes("drafts", "id") == []


def test_a_version_counts_the_examples_that_were_run(market):
    text = amending(
        "minimum_bid_mw: {value: 5, examples: [{expect: 5}]}",
        "bid_size_out_of_range: {examples: [{given: {mw: 4}, expect: true}]}",
    )
    assert save(market.regulator, text, "exampleCount") == {"exampleCount": 2}


def test_a_save_sent_twice_is_one_version(market):
    first, again = (save(market.provider, least_bid(5), idempotencyKey="once") for _ in range(2))
    assert first == again
    refused = market.refuses(save, market.provider, least_bid(6), idempotencyKey="once")
    assert refused.codes == ["IDEMPOTENCY_KEY_REUSED"]


def test_a_draft_is_hidden_even_from_the_regulator_until_it_is_published(market):
    saved = save(market.provider, least_bid(5), "id draft { id }")
    version, draft = saved["id"], saved["draft"]["id"]
    lookups = f"""{{ draft(id: "{draft}") {{ id }} draftVersion(id: "{version}") {{ id }}
        edition(id: "{version}") {{ id }} }}"""
    assert all(market.provider_reader.query(lookups).values())
    for other in (market.rival, market.regulator, market.tso, market.admin, market.anonymous):
        assert not any(other.query(lookups).values())
        assert other.nodes("drafts", "id") == []
        assert refusal(least_bid_in, other, version).faults == [("NOT_FOUND", "edition")]
    assert market.refuses(market.rival.do, "draftPublish", versionId=version).codes == ["NOT_FOUND"]
    assert market.refuses(save, market.rival, least_bid(6), draftId=draft).codes == ["NOT_FOUND"]
    assert market.refuses(save, market.rival, least_bid(6, amends=version)).codes == ["BAD_RULES"]


def test_publishing_shows_one_version_to_all_and_leaves_the_draft_its_owners(market):
    saved = save(market.provider, least_bid(5), "id draft { id }")
    version, draft = saved["id"], saved["draft"]["id"]
    save(market.provider, least_bid(6), draftId=draft)
    market.provider.do("draftPublish", versionId=version)

    assert market.anonymous.nodes(
        "drafts", "organisation { name } versions { totalCount } latest { id author { email } }"
    ) == [
        {
            "organisation": {"name": "Provider SRL"},
            "versions": {"totalCount": 1},
            "latest": {"id": version, "author": None},
        }
    ]
    assert least_bid_in(market.anonymous, version) == "5"
    assert least_bid_in(market.anonymous, "2030-01-01") == "1"
    assert market.refuses(save, market.rival, least_bid(6), draftId=draft).codes == ["FORBIDDEN"]
    assert market.refuses(market.provider.do, "draftPublish", versionId=version).codes == ["CONFLICT"]


def test_a_draft_can_amend_a_published_one_and_the_rule_that_it_brought(market):
    parent = published(market.regulator, amending(NEW_RULE))
    child = save(
        market.provider,
        amending("margin: {value: 3}", amends=parent),
        "diff { before { id } changes { before { wording statedIn } after { wording } } }",
    )
    assert child["diff"] == {
        "before": {"id": parent},
        "changes": [{"before": {"wording": "2", "statedIn": parent}, "after": {"wording": "3"}}],
    }


def test_two_stored_drafts_are_compared_with_what_the_change_reaches(market):
    before, after = (
        save(market.regulator, amending(f"partial_delivery_factor: {{value: {factor}}}", amends=ORDER_231))[
            "id"
        ]
        for factor in ("0.15", "0.2")
    )
    diff = market.regulator.get(
        f"""editionDiff(before: "{before}", after: "{after}") {{
            topics {{ ruleSet {{ id }} changes {{ rule {{ id }} reaches {{ id }} }} reached {{ id }} }} }}"""
    )
    (topic,) = diff["topics"]
    (change,) = topic["changes"]
    reaches = [rule["id"] for rule in change["reaches"]]
    assert (topic["ruleSet"]["id"], change["rule"]["id"]) == ("penalties", "partial_delivery_factor")
    assert {"partial_delivery_rate_up", "partial_delivery_penalty_up"} <= set(reaches)
    assert reaches.index("partial_delivery_rate_up") < reaches.index("partial_delivery_penalty_up")
    assert [rule["id"] for rule in topic["reached"]] == sorted(reaches)
