from contextlib import closing, contextmanager
from datetime import date

import pytest
from sqlalchemy import event
from starlette.testclient import TestClient

from portal.app import create_app
from portal.services.base.access import COMMAND_LINE
from portal.services.base.running import Portal
from portal.services.review.swap_effects import obstacles
from portal.services.sweep import Task, sweep
from portal.store.base.database import Database
from tests.support.files import ROOT
from tests.support.market import ORDER_124, ORDER_231, UNDER_124, Market, bid, shifted
from tests.support.samples.rule_files import draft
from tests.support.topics.capacity import GATE, Auctions, block
from tests.support.topics.drafts import amending, least_bid, published, released, save

DAY = "2024-07-10"
DAY_BEFORE = shifted(UNDER_124, days=-1)
# RR closes 50 minutes before midnight in Bucharest.
FIRST_GATE = "2024-07-09T20:10Z"
OBSERVED = "observed-2025"
EFFECT = "effect { startsEarly { id } undoes { id } lastDay ending }"
CONFLICTS = "conflicts { nodes { bid { reference } violations { code citation } } }"


@pytest.fixture
def market(market):
    return market.at(UNDER_124, days=-3)


def propose(market, edition=OBSERVED, day=DAY):
    return market.tso.do("editionSwapPropose", edition=edition, startsOn=day, reason="Ordered.")["id"]


def approve(market, swap, selection="id"):
    return market.regulator.do("editionSwapApprove", selection, swapId=swap)


def preview(client, edition, selection=CONFLICTS, day=DAY):
    return client.get(f'editionSwapPreview(edition: "{edition}", startsOn: "{day}") {{ {selection} }}')


def conflicts(answer):
    return {
        each["bid"]["reference"]: [violation["code"] for violation in each["violations"]]
        for each in answer["conflicts"]["nodes"]
    }


def periods(market):
    found = market.anonymous.get("editionPeriods { edition { id } firstDay lastDay }")
    return [(each["edition"]["id"], each["firstDay"], each["lastDay"]) for each in found]


def rr(unit, start, mw, **further):
    return bid(unit, start, mw, product="RR", **further)


@contextmanager
def another_process(market, rules=None):
    with closing(Database(market.portal.database.engine.url)) as database:
        portal = Portal(database, rules or market.portal.rules, market.portal.clock)
        with TestClient(create_app(portal)) as http:
            yield Market(portal, http)


def test_another_process_follows_an_approval_at_its_next_request_and_sweep(market, rules):
    enacted = rules.edition(DAY).id
    unit, edition, seen = market.ready_unit(), published(market.regulator, least_bid(5)), []
    look = Task(lambda call: seen.append(call.rules.on(date.fromisoformat(DAY)).id) or [], None)
    with another_process(market) as other, another_process(market) as sweeper:
        swap = propose(market, edition)
        assert other.submit(rr(unit, UNDER_124, "4"))
        sweep(sweeper.portal, [look])
        assert approve(market, swap, "edition { governsFrom }") == {"edition": {"governsFrom": DAY}}

        sweep(sweeper.portal, [look])
        assert seen == [enacted, edition]
        assert other.refuses(other.submit, rr(unit, UNDER_124, "4")).codes == ["BID_SIZE_OUT_OF_RANGE"]
        receipt = other.submit(
            rr(unit, DAY_BEFORE, "4"), rr(unit, UNDER_124, "5"), selection="bids { nodes { edition { id } } }"
        )
        assert [each["edition"]["id"] for each in receipt["bids"]["nodes"]] == [enacted, edition]
        assert (enacted, "2024-07-01", "2024-07-09") in periods(other)


def test_following_takes_one_statement_while_nothing_is_approved(market):
    approve(market, propose(market))
    rules, statements = market.portal.rules_in_force(), []
    event.listen(
        market.portal.database.engine, "before_cursor_execute", lambda *call: statements.append(call)
    )
    assert market.portal.rules_in_force() is rules
    assert len(statements) == 1


def test_no_code_makes_a_call_with_the_rules_of_the_files_alone():
    sources = (path for path in (ROOT / "portal").rglob("*.py") if path.parent.name != "demo")
    assert [path.name for path in sources if "portal.rules," in path.read_text()] == []


def test_the_proposer_cannot_approve_but_a_colleague_can(market):
    swap = propose(market)
    refused = market.refuses(market.tso.do, "editionSwapApprove", swapId=swap)
    assert refused.message == "You proposed this, so someone else must approve it."
    user = market.admin.do(
        "userCreate", name="Second", email="second@test.example", organisationId=market.id_of("tso")
    )
    key = market.admin.query(
        f'mutation {{ apiKeyCreate(input: {{name: "Key", userId: "{user["id"]}"}}) {{ secret }} }}'
    )
    colleague = market.tso.with_key(key["apiKeyCreate"]["secret"])
    assert colleague.do("editionSwapApprove", "status decider { name }", swapId=swap) == {
        "status": "APPROVED",
        "decider": {"name": "Second"},
    }
    assert market.refuses(approve, market, swap).codes == ["CONFLICT"]


def test_only_an_approval_is_public_and_every_step_is_in_the_audit_trail(market, rules):
    rejected, approved = propose(market), propose(market, day="2024-08-01")
    market.tso.do("editionSwapReject", swapId=rejected, reason="Too soon.")
    assert market.refuses(approve, market, rejected).codes == ["CONFLICT"]
    assert market.provider.nodes("editionSwaps", "id") == []
    approve(market, approved)

    assert market.anonymous.nodes("editionSwaps", "id proposer { name }") == [
        {"id": approved, "proposer": None}
    ]
    events = market.regulator.nodes("events", "kind user { name } details { name value }")[-4:]
    assert [(each["kind"], each["user"]["name"]) for each in events] == [
        ("edition_swap.proposed", "tso"),
        ("edition_swap.proposed", "tso"),
        ("edition_swap.rejected", "tso"),
        ("edition_swap.approved", "regulator"),
    ]
    assert {each["name"]: each["value"] for each in events[-1]["details"]} == {
        "edition": OBSERVED,
        "hash": rules.edition(OBSERVED).hash,
        "starts_on": "2024-08-01",
        "refused_bids": "0",
    }


def test_a_swap_is_undone_by_approving_the_former_edition_for_the_same_day(market):
    before, former = periods(market), market.anonymous.get(f'editionOn(day: "{DAY}") {{ id }}')["id"]
    assert market.refuses(propose, market, former).faults == [("DUPLICATE", "edition")]
    approve(market, propose(market))
    assert periods(market) != before
    approve(market, propose(market, former))
    assert periods(market) == before


def test_order_124_starts_early_beside_order_9_survives_a_restart_and_can_be_undone(market):
    # On the very day on which a provision of order 9 starts, so that the day before is no way back.
    day, before = "2025-05-01", periods(market.at("2025-04-20T07:00Z"))

    def stating(market):
        law = market.anonymous.get(f'editionOn(day: "{day}") {{ rules {{ id statedIn }} }}')
        stated = {each["id"]: each["statedIn"] for each in law["rules"]}
        return stated["estimated_method"], stated["regularisation_note_due_by"] == ORDER_124

    assert stating(market) == ("anre-9-2025", False)
    swap = propose(market, ORDER_124, day)
    effect = {
        "startsEarly": [{"id": ORDER_124}],
        "undoes": [],
        "lastDay": "2026-12-31",
        "ending": "OVERTAKEN",
    }
    assert market.tso.get(f'editionSwap(id: "{swap}") {{ preview {{ obstacles {{ code }} {EFFECT} }} }}') == {
        "preview": {"obstacles": [], "effect": effect}
    }
    assert approve(market, swap, EFFECT) == {"effect": effect}
    with another_process(market) as restarted:
        assert stating(restarted) == ("anre-9-2025", True)
        assert restarted.anonymous.nodes("editionSwaps", EFFECT) == [{"effect": effect}]
    assert market.refuses(propose, market, ORDER_124, day).faults == [("DUPLICATE", "edition")]

    approve(market, propose(market, f"enacted-{day}", day))
    assert (stating(market), periods(market)) == (("anre-9-2025", False), before)
    assert market.anonymous.nodes("editionSwaps", EFFECT)[0]["effect"]["lastDay"] == "2025-04-30"


@pytest.mark.parametrize(("amends", "undoes_order_9"), [(ORDER_124, True), ("2025-06-10", False)])
def test_a_draft_of_an_older_edition_warns_of_the_orders_that_it_would_undo(market, amends, undoes_order_9):
    edition = published(market.at("2025-06-01T07:00Z").regulator, least_bid(5, amends=amends))
    effect = market.tso.get(
        f'editionSwapPreview(edition: "{edition}", startsOn: "2025-06-10") {{ {EFFECT} }}'
    )["effect"]
    assert ({"id": "anre-9-2025"} in effect["undoes"]) is bool(effect["undoes"]) is undoes_order_9


def test_the_orders_that_a_draft_undoes_return_at_the_next_start(market):
    edition = published(market.at("2026-12-24T07:00Z").regulator, least_bid(5, amends=ORDER_124))
    effect = preview(market.tso, edition, "effect { undoneUntil lastDay }", "2026-12-28")["effect"]
    assert effect == {"undoneUntil": "2026-12-31", "lastDay": None}


def test_a_draft_of_a_days_law_keeps_its_difference_once_it_governs_that_day(market):
    edition = published(market.regulator, least_bid(5, amends=DAY))
    approve(market, propose(market, edition))
    assert market.anonymous.get(
        f'draftVersion(id: "{edition}") {{ diff {{ changes {{ rule {{ id appliesFrom }} }} }} }}'
    ) == {"diff": {"changes": [{"rule": {"id": "minimum_bid_mw", "appliesFrom": DAY}}]}}


def test_every_edition_and_the_law_of_every_period_is_fit_to_govern(market, rules):
    with market.portal.database.reading() as session:
        call = market.portal.call(session, COMMAND_LINE)
        editions = [*rules.editions.values(), *(each.edition for each in rules.periods())]
        found = [each for edition in editions for each in obstacles(call, edition, date.fromisoformat(DAY))]
    assert [each for each in found if each.code != "DUPLICATE"] == []


def test_a_start_is_refused_from_the_moment_that_its_first_gate_closes(market):
    swap = propose(market.at(FIRST_GATE, seconds=-1))
    assert market.at(FIRST_GATE).refuses(propose, market).faults == [("CONFLICT", "startsOn")]
    refused = market.refuses(approve, market, swap)
    assert refused.faults == [("CONFLICT", "swapId")]
    assert "23:10" in refused.message


def test_new_rules_cannot_close_a_gate_in_the_past(market):
    edition = published(market.regulator, amending("frr_gate_closes_at: {deadline: 72 hours before start}"))
    assert market.refuses(propose, market, edition).faults == [("CONFLICT", "startsOn")]
    assert propose(market, edition, "2024-07-11")


def test_a_settled_month_keeps_its_rules(market):
    market.short_delivery()
    market.settle("2024-06")
    refused = market.refuses(propose, market, OBSERVED, "2024-06-30")
    assert refused.faults == [("CONFLICT", "startsOn")] * 2
    assert "has been settled" in refused.message


def test_a_capacity_auction_is_reported_while_open_and_bars_the_start_once_closed(market):
    auction = Auctions(market, providers=()).announce(block(10))
    day = "2025-07-10"
    assert preview(market.tso, OBSERVED, "obstacles { code } capacityAuctions { id }", day) == {
        "obstacles": [],
        "capacityAuctions": [{"id": auction}],
    }
    swap = propose(market, day=day)
    assert auction in market.at(GATE).refuses(approve, market, swap).message
    assert propose(market, day="2025-07-11")


def test_an_unpublished_draft_cannot_govern(market):
    own, others = (save(client, least_bid(5))["id"] for client in (market.tso, market.regulator))
    assert market.refuses(propose, market, own).faults == [("CONFLICT", "edition")]
    assert market.refuses(propose, market, others).faults == [("NOT_FOUND", "edition")]


@pytest.mark.parametrize("rule", ["capacity_pricing: {repealed: true}", "interval_minutes: {value: 7}"])
def test_rules_that_the_market_cannot_run_on_cannot_govern(market, rule):
    edition = published(market.regulator, amending(rule))
    assert market.refuses(propose, market, edition).faults == [("BAD_RULES", "edition")]


def test_open_bids_that_the_new_rules_would_refuse_are_reported_before_and_at_approval(market):
    unit, rivals = market.ready_unit(), market.ready_unit("rival")
    edition = published(market.regulator, least_bid(5))
    market.submit(
        rr(unit, DAY_BEFORE, "4", reference="earlier"),
        rr(unit, UNDER_124, "4", reference="small"),
        rr(unit, UNDER_124, "5", reference="large"),
        rr(unit, UNDER_124, "3", reference="cancelled"),
    )
    market.submit(rr(unit, UNDER_124, "0", reference="cancelled"))
    too_small = ["BID_SIZE_OUT_OF_RANGE"]
    assert conflicts(preview(market.tso, edition)) == {"small": too_small}

    swap = propose(market, edition)
    market.submit(rr(rivals, UNDER_124, "2", reference="later"), who="rival")
    assert conflicts(approve(market, swap, CONFLICTS)) == {"small": too_small, "later": too_small}
    (own,) = market.rival.speaking("ro").nodes(
        "editionSwaps", "conflicts { nodes { violations { message } } }"
    )
    assert own["conflicts"]["nodes"] == [
        {"violations": [{"message": "O ofertă are între 5 și 9.999 MW, nu 2 MW."}]}
    ]
    assert conflicts(market.anonymous.nodes("editionSwaps", CONFLICTS)[0]) == {}
    assert market.rival.nodes("events", "kind")[-1] == {"kind": "edition_swap.bids_in_conflict"}
    assert market.rival.nodes("bids", "reference") == [{"reference": "later"}]
    assert market.submit(rr(rivals, UNDER_124, "0", reference="later"), who="rival")


def test_a_provider_tries_a_private_draft_on_its_own_bids(market):
    unit, rivals = market.ready_unit(), market.ready_unit("rival")
    link = [{"reference": "hour", "condition": "AVAILABLE_IF_ACTIVATED"}]
    market.rate("2024-07-05", "5")
    market.submit(
        bid(unit, UNDER_124, currency="EUR", reference="hour"),
        bid(unit, shifted(UNDER_124, minutes=15), currency="EUR", reference="quarter", links=link),
    )
    market.submit(rr(rivals, UNDER_124, "4"), who="rival")
    hourly = save(market.provider, amending("interval_minutes: {value: 60}"))["id"]
    assert conflicts(preview(market.provider, hourly)) == {"hour": ["INVALID"], "quarter": ["INVALID"]}
    # A gate that would not be open yet is no fault of a bid.
    later = save(market.provider, amending("gate_opens_at: {deadline: 2 hours before start}"))["id"]
    assert conflicts(preview(market.provider, later)) == {}


def test_a_fault_that_the_present_rules_find_too_is_not_laid_on_the_swap(market):
    unit = market.ready_unit()
    market.submit(rr(unit, UNDER_124, "80", reference="large"))
    market.provider.do("unitRetire", unitId=unit, lastDay="2024-07-08", reason="Closed.")
    assert market.refuses(market.submit, rr(unit, UNDER_124, "80", reference="large")).codes == [
        "UNIT_NOT_QUALIFIED"
    ]
    assert conflicts(preview(market.tso, OBSERVED)) == {}


def test_an_older_edition_reports_the_bids_in_a_currency_that_it_does_not_take(market):
    market.rate("2024-07-05", "5")
    market.submit(bid(market.ready_unit(), UNDER_124, currency="EUR", reference="euro"))
    assert list(conflicts(preview(market.tso, ORDER_231))) == ["euro"]


@pytest.mark.parametrize("swapped_in", ["draft", "shipped"])
def test_after_a_release_an_approved_edition_says_the_same_and_gains_the_new_rules(market, rules, swapped_in):
    unit = market.ready_unit()
    text = amending("bid_off_step: {repealed: true}")
    edition = published(market.regulator, text) if swapped_in == "draft" else OBSERVED
    approve(market, propose(market, edition))
    base = ORDER_124 if swapped_in == "draft" else OBSERVED
    release = (ROOT / "examples/new-order.yaml").read_text().replace("2030-12-31", base)

    with another_process(market, released(rules, rules.draft(draft(release)), base)) as later:
        # The files now ask for 5 MW, and have a new check on the price.
        assert later.submit(rr(unit, UNDER_124, "4.5" if swapped_in == "draft" else "4"))
        refused = later.refuses(later.submit, rr(unit, UNDER_124, "4", price="-1"))
        assert refused.codes == ["UPWARD_PRICE_NEGATIVE"]


def test_a_rule_that_a_draft_brought_has_a_history_once_the_draft_governs(market):
    edition = published(market.regulator, (ROOT / "examples/new-order.yaml").read_text())
    approve(market, propose(market, edition))
    history = market.anonymous.get('ruleHistory(rule: "upward_price_negative") { edition { id } change }')
    assert [each for each in history if each["change"]] == [{"edition": {"id": edition}, "change": "ADDED"}]
