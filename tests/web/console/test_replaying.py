"""Replays, through the console. In `settled`, the provider is 2 MWh short at a rate of 0.1 × 850 lei."""

import json

import pytest

from portal.services.review.replays.jobs import run_replays
from tests.support.console import MARKUP, Visitor
from tests.support.market import ORDER_124, ORDER_231
from tests.support.topics.capacity import Auctions, block, offer
from tests.support.topics.drafts import amending, save
from tests.support.topics.imbalances import BOTH_PARTS, june
from tests.support.topics.replays import DOUBLE_PENALTY, queue, replay

REFRESH = "//meta[@http-equiv='refresh']"


def opened(market, done, path="", who="regulator"):
    return Visitor(market.portal, who).open(f"/replays/{done.id}{path}")


def rows(page, title):
    return page.texts(f"//*[@aria-label='{title}']//tr[td]")


def test_a_sweep_starts_from_a_rules_page_and_its_page_refreshes_until_it_is_done(settled):
    regulator = Visitor(settled.portal, "regulator")
    form = regulator.open(f"/rules/partial_delivery_factor?edition={ORDER_231}").follow("Try a range")
    refused = form.submit("replayStart", {"sweep.first": "0", "sweep.last": "0.2", "sweep.step": "0.001"})
    assert "at most 21 values" in refused.faults_beside("sweep.step")[0]
    assert settled.regulator.nodes("replays", "id") == []

    waiting = refused.submit("replayStart", {"sweep.step": "0.1"})
    assert waiting.tree.xpath(REFRESH)
    assert regulator.open(f"{waiting.path}/bids").path == waiting.path
    run_replays(settled.portal)

    done = regulator.open(waiting.path)
    assert not done.tree.xpath(REFRESH)
    assert "Nothing differs in what could be replayed." in done.text
    assert rows(done, "Range of values") == ["0 +170.00", "0.1 0.00", "0.2 −170.00"]


def test_a_comparison_offers_the_side_that_did_not_settle_the_month(settled):
    regulator = Visitor(settled.portal, "regulator")
    for before, after in (("2024-06-01", ORDER_124), (ORDER_124, "2024-06-01")):
        form = regulator.open(f"/compare?before={before}&after={after}").follow("See who gains")
        assert (form.field("edition").value, form.field("firstMonth").value) == (ORDER_124, "2024-06")


def test_the_interaction_is_shown_as_such(settled):
    # Alone: 2 × 0.2 × 850 and 2 × 0.1 × 550. Both: 2 × 0.2 × 550.
    on_the_offer = "partial_delivery_rate_up: {formula: partial_delivery_factor * highest_offer}"
    page = opened(settled, replay(settled, DOUBLE_PENALTY, on_the_offer))
    assert rows(page, "Causes") == [
        "Factor of the partial delivery penalty −170.00",
        "Penalty for each MWh not delivered upward +60.00",
        "Interaction of the changed rules +60.00",
    ]
    assert rows(page, "Who gains and who loses") == ["Provider SRL −50.00"]


def test_money_narrows_by_party_category_and_day_down_to_the_steps_that_differ(settled):
    page = opened(settled, replay(settled, DOUBLE_PENALTY))
    assert "not settled for this month, so not replayed" in page.text
    assert "Everyone acts as they did" in page.texts("//ul[@class='remarks']")[0]
    assert page.follow("Rival SRL").texts("//dd") == ["600.00 RON", "600.00 RON", "0.00 RON"]

    penalty = page.follow("Partial delivery penalty")
    assert rows(penalty, "By day") == ["12 Jun 2024 −170.00 −340.00 −170.00"]
    assert rows(penalty.follow("12 Jun 2024").follow("12 Jun 2024, 10:00"), "Steps that differ") == [
        "Factor of the partial delivery penalty 0.1 0.2",
        "Penalty for each MWh not delivered upward, RON/MWh 85.000 170.000",
        "Penalty for partial delivery upward, RON 170.00 340.00",
    ]
    assert page.follow("Excel").response.content.startswith(b"PK")
    assert page.follow("PDF").response.content.startswith(b"%PDF")


def test_a_later_order_refuses_bids_and_has_no_penalty_line(settled):
    page = opened(settled, replay(settled, edition="anre-127-2021"), "?category=PARTIAL_DELIVERY_PENALTY")
    assert "These rules give no such line." in page.follow("12 Jun 2024, 10:00").text
    assert ["euro" in row for row in rows(page.follow("Refused bids"), "Refused bids")] == [True, True]


def test_units_and_prices_have_their_own_tabs(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    page = opened(
        market,
        replay(
            market, "initial_deficit_price: {formula: '1000'}", "unit_minimum_installed_mw: {value: 5000}"
        ),
    )
    assert (
        "600.00 → 1,000.00"
        in rows(page.follow("Imbalance prices").follow("Initial"), "Prices that differ")[0]
    )
    assert "is no longer eligible" in rows(page.follow("Eligibility"), "Eligibility")[0]


def test_an_auction_is_shown_without_the_offer_that_would_be_refused(market):
    auctions = Auctions(market)
    auctions.announce(block(80))
    auctions.offer(offer(60, 20))
    auctions.offer(offer(60, 30), who="rival")
    auctions.clear()
    market.at("2025-08-02T07:00Z").settle("2025-07")
    capped = "capacity_price_negative: {refuse_when: capacity_price > 25}"
    page = opened(market, replay(market, capped, edition="anre-127-2021", month="2025-07"), "/auctions")
    # For a quarter-hour, the rival loses its 20 MW at 30 lei, and the provider's 20 lei become the marginal price.
    assert rows(page, "Value of the capacity won") == ["Rival SRL −150.00"]
    assert rows(page, "Capacity auctions")[0].endswith("20 → 0 150.00 → 0.00")
    assert rows(page.follow("Refused bids"), "Refused bids")[0].startswith("Capacity Rival SRL")


def test_a_providers_replay_has_its_own_money_and_is_its_own(settled):
    done = replay(settled, DOUBLE_PENALTY, who="provider")
    own = opened(settled, done, who="provider")
    assert own.texts("//dd") == ["4,630.00 RON", "4,460.00 RON", "−170.00 RON"]
    assert (
        "Rival" not in own.text + opened(settled, done, f"?party={settled.id_of('rival')}", "provider").text
    )
    addresses = [own.path, f"{own.path}/bids", own.follow("12 Jun 2024, 10:00").path]
    for who in ("rival", "regulator"):
        visitor = Visitor(settled.portal, who)
        assert [visitor.open(each).status for each in addresses] == [404, 404, 404]
        assert own.path not in visitor.open("/replays").links
    assert [
        Visitor(settled.portal, "settler").open(each).status for each in ("/replays", "/replays/new")
    ] == [403, 403]


def test_a_replay_that_fails_says_why_and_stops_refreshing(settled):
    queued = queue(settled.regulator, "interval_minutes: {value: 7}")
    run_replays(settled.portal)
    page = opened(settled, queued)
    assert page.texts("//*[@class='faults']//li") == [queued.get("problems { message }")[0]["message"]]
    assert not page.tree.xpath(REFRESH)


def test_with_no_settled_month_there_is_no_form(market):
    page = Visitor(market.portal, "regulator").open("/replays/new")
    assert "No month has been settled yet." in page.text
    assert "replayStart" not in page.forms


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/nothing", 404),
        ("/lines/nothing", 404),
        ("?category=nothing", 400),
        ("?day=soon", 422),
        ("/prices?stage=x", 400),
    ],
)
def test_a_bad_address_gets_a_page_that_says_so(settled, path, status):
    assert opened(settled, replay(settled), path).status == status


def test_markup_in_a_drafts_title_stays_text(settled):
    title = json.dumps({"en": MARKUP, "ro": MARKUP})
    version = save(settled.regulator, amending(DOUBLE_PENALTY, amends=ORDER_231) + f"title: {title}")["id"]
    page = opened(settled, replay(settled, edition=version))
    others = map(page.visitor.open, ("/replays", "/replays/new", f"{page.path}?party={MARKUP}"))
    for each in (page, page.follow("12 Jun 2024, 10:00"), *others):
        assert MARKUP in each.text, each.path
        assert not each.tree.xpath("//script | //b"), each.path
