from dataclasses import replace

from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.files import File
from portal.services.review.replays import causes
from tests.support.market import ORDER_124, ORDER_231, UNDER_124, UNDER_231, Market, bid
from tests.support.topics.drafts import amending
from tests.support.topics.imbalances import BOTH_PARTS, amounts, june
from tests.support.topics.replays import DOUBLE_PENALTY, PROVIDERS_UNIT, replay

ON_THE_OFFER = "partial_delivery_rate_up: {formula: partial_delivery_factor * highest_offer}"
CAUSE = "kind rules { id } difference"


def test_a_doubled_factor_costs_only_the_provider_that_fell_short(settled):
    done = replay(settled, DOUBLE_PENALTY)
    assert done.rows("money(by: [PARTY, CATEGORY, DAY])", "party { name } category day before after") == [
        ("Provider SRL", "ENERGY", "2024-06-12", "4800.00", "4800.00"),
        ("Provider SRL", "PARTIAL_DELIVERY_PENALTY", "2024-06-12", "-170.00", "-340.00"),
        ("Rival SRL", "ENERGY", "2024-06-12", "600.00", "600.00"),
    ]
    assert done.rows("money", "category difference") == [(None, "-170.00"), (None, "0.00")]
    assert done.get("total { before after }") == {"before": "5230.00", "after": "5060.00"}
    assert done.rows("causes", CAUSE) == [("ALONE", "partial_delivery_factor", "-170.00")]


def test_a_line_that_differs_has_both_explanations(settled):
    done = replay(settled, DOUBLE_PENALTY)
    ((line, unit),) = done.rows("lines", "id unit { code }")
    sides = done.get(
        f'line(id: "{line}") {{ beforeExplanation {{ value text }} afterExplanation {{ value text }} }}'
    )
    assert [unit, *(each["value"] for each in sides.values())] == ["U1", "170.00", "340.00"]
    assert "0.1 * abs(700" in sides["beforeExplanation"]["text"]
    assert "0.2 * abs(700" in sides["afterExplanation"]["text"]
    assert replay(settled).get(f'line(id: "{line}") {{ id }}') is None


def test_a_later_order_pays_what_was_contracted_and_has_no_penalty_line(settled):
    done = replay(settled, edition=ORDER_124)
    assert done.rows("lines", "category before after afterExplanation { value }") == [
        ("ENERGY", "4800.00", "6000.00", "6000.00"),
        ("PARTIAL_DELIVERY_PENALTY", "-170.00", "0.00", None),
    ]
    assert [each for each in done.rows("causes", CAUSE) if each[-1] != "0.00"] == [
        ("ALONE", "paid_mwh", "1200.00"),
        ("ALONE", "partial_delivery_penalty_up", "170.00"),
    ]


def test_what_two_rules_do_only_together_is_their_interaction(settled):
    # Alone: 2 × 0.2 × 850 and 2 × 0.1 × 550. Both: 2 × 0.2 × 550.
    done = replay(settled, DOUBLE_PENALTY, ON_THE_OFFER, "afrr_minimum_installed_mw: {value: 3}")
    assert done.rows("causes", CAUSE) == [
        ("ALONE", "partial_delivery_factor", "-170.00"),
        ("ALONE", "partial_delivery_rate_up", "60.00"),
        ("INTERACTION", "60.00"),
    ]
    assert done.get("total { difference }") == {"difference": "-50.00"}
    assert set(done.rows(f'causes(partyId: "{settled.id_of("rival")}")', "difference")) == {("0.00",)}


def test_a_new_rule_is_applied_with_the_rule_that_uses_it(settled):
    new = "flat_rate: {value: 100, new: {rule_set: penalties, title: {en: Rate, ro: Tarif}}}"
    done = replay(settled, new, "partial_delivery_rate_up: {formula: flat_rate}")
    assert done.rows("causes", CAUSE) == [("ALONE", "partial_delivery_rate_up", "flat_rate", "-30.00")]


def test_rules_that_give_no_result_alone_are_applied_together(settled):
    # Alone, the first makes the penalty negative and the second divides by zero.
    factor = "partial_delivery_factor: {value: -0.9}"
    rate = "partial_delivery_rate_up: {formula: 100 / (0.1 - partial_delivery_factor)}"
    assert replay(settled, factor, rate).rows("causes", CAUSE) == [
        ("TOGETHER", "partial_delivery_factor", "partial_delivery_rate_up", "-30.00")
    ]


def test_a_rule_that_needs_another_to_give_a_result_is_not_passed_off_as_interaction(settled):
    rate = "partial_delivery_rate_up: {formula: 10 / (partial_delivery_factor - 0.1)}"
    done = replay(settled, DOUBLE_PENALTY, rate)
    assert done.rows("causes", CAUSE) == [
        ("ALONE", "partial_delivery_factor", "-170.00"),
        ("UNSEPARATED", "partial_delivery_rate_up", "140.00"),
    ]
    assert "divides by zero" in done.limits()["CAUSES"]


def test_rules_beyond_the_bound_on_trials_are_applied_together(settled, monkeypatch):
    monkeypatch.setattr(causes, "MOST_TRIALS", 1)
    assert replay(settled, DOUBLE_PENALTY, ON_THE_OFFER).rows("causes", CAUSE) == [
        ("ALONE", "partial_delivery_factor", "-170.00"),
        ("TOGETHER", "partial_delivery_rate_up", "60.00"),
        ("INTERACTION", "60.00"),
    ]


def test_a_sweep_gives_each_value_its_difference_and_none_where_there_is_no_result(settled):
    done = replay(
        settled, sweep={"rule": "partial_delivery_factor", "first": "-0.1", "last": "0.25", "step": "0.1"}
    )
    assert done.rows("sweep", "value difference") == [
        ("-0.1", None),
        ("0", "170.00"),
        ("0.1", "0.00"),
        ("0.2", "-170.00"),
    ]
    assert "negative" in done.limits()["SWEEP"]
    assert done.get("stepsDone") == done.get("steps")


def test_imbalances_come_out_as_a_real_settlement_under_the_draft_gives_them(market, other_market):
    text = amending(DOUBLE_PENALTY, amends=ORDER_231)
    rules = other_market.portal.rules
    portal = replace(
        other_market.portal, rules=rules.pinned_to(rules.draft(File("draft.yaml", text.encode())))
    )
    with TestClient(create_app(portal)) as http:
        real = {}
        for side, each in {"before": market, "after": Market(portal, http)}.items():
            june(each)
            each.settle("2024-06", parts=BOTH_PARTS)
            real[side] = {subject: amounts(each, subject) for subject in ("IMBALANCE", "REDISTRIBUTION")}
    assert real["before"] != real["after"]
    done = replay(market, DOUBLE_PENALTY)
    for side, subjects in real.items():
        for subject, owed in subjects.items():
            found = done.rows(f"money(category: {subject})", f"party {{ name }} {side}")
            assert {name.split()[0]: amount for name, amount in found} == owed


def test_another_initial_price_reaches_the_penalty(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    done = replay(market, "initial_deficit_price: {formula: '1000'}")
    prices = done.rows("prices(stage: INITIAL, changed: true)", "beforeDeficitPrice afterDeficitPrice")
    assert prices == [("600.00", "1000.00")]
    # 2 × 0.1 × (600 + 50), and 2 × 0.1 × (1000 + 450).
    assert done.rows("money(category: PARTIAL_DELIVERY_PENALTY)", "before after") == [("-130.00", "-290.00")]


def test_a_missing_input_leaves_its_part_out_of_both_sides_and_is_named(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.submit(bid(unit, UNDER_124, "40", "100", currency="EUR"))
    market.activate(UNDER_124, "40")
    market.at("2024-08-02T07:00Z").rate("2024-07-10", "5")
    market.settle("2024-07")
    done = replay(market, edition=ORDER_231, month="2024-07")
    assert done.rows("money", "before after") == []
    assert f"There is no metering for {unit}" in done.limits()["ENERGY"]
    done.client = done.client.speaking("ro")
    assert "Energia și penalitățile" in done.limits()["ENERGY"]


def test_quarter_hours_are_not_made_from_an_hourly_month(market):
    start = "2020-10-14T07:00Z"
    unit = market.at(start, days=-1).ready_unit()
    market.submit(bid(unit, start, "10", "550"))
    market.activate(start, "10")
    market.at("2020-11-02T07:00Z").meter(unit, start, "50", "58")
    market.price(start, "700", "700")
    market.settle("2020-10")
    done = replay(market, DOUBLE_PENALTY, month="2020-10")
    assert (
        "Intervals of 15 min cannot be made from trades and figures of 60 min" in done.limits()["INTERVALS"]
    )
    assert done.get("total { before after }") == {"before": "4230.00", "after": "4060.00"}


def test_metering_sent_after_the_settlement_is_not_passed_off_as_a_rules_effect(settled):
    unit = PROVIDERS_UNIT
    settled.meter(unit, UNDER_231, "50", "60")
    done = replay(settled)
    assert done.get("total { difference }") == {"difference": "0.00"}
    assert "its notes total 4,630.00 lei, and today's figures give 6,000.00 lei" in done.limits()["FIGURES"]


def test_each_of_several_months_is_compared_with_its_own_rules(settled):
    unit = PROVIDERS_UNIT
    settled.at(UNDER_124, days=-1).submit(bid(unit, UNDER_124, "40", "100", currency="EUR"))
    settled.activate(UNDER_124, "40")
    settled.at("2024-08-02T07:00Z").rate("2024-07-10", "5")
    settled.settle("2024-07")
    done = replay(settled, edition="2024-07-10", lastMonth="2024-07")
    assert done.rows("money(by: [DAY])", "day before difference") == [
        ("2024-06-12", "5230.00", "1370.00"),
        ("2024-07-10", "5000.00", "0.00"),
    ]
    own = [settled.anonymous.get(f'editionOn(day: "{day}") {{ id }}') for day in ("2024-06-12", "2024-07-10")]
    assert done.get("ownEditions { id }") == own
