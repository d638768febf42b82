from decimal import Decimal

import pytest
from sqlmodel import select

from portal.core.intervals import parse_instant
from portal.services.base.access import THE_PORTAL
from portal.services.base.calls import Call
from portal.services.settlement import runs
from portal.store.settlement.runs import Settlement
from tests.support.databases import contents
from tests.support.market import UNDER_124, UNDER_231, bid, shifted
from tests.support.topics.disputes import contest, missed
from tests.support.topics.imbalances import (
    BOTH_PARTS,
    amounts,
    exchange,
    july,
    june,
    last_report,
    measure,
    report_system,
)

MONEY = "balancingCost netPayment penalties residue priceLimitResidue recovery redistributed leftWithTso"
ISSUED = "notes { nodes { subject party { name } version } }"


def prices(market, day, selection="stage deficitPrice", more=""):
    found = market.anonymous.get(f'imbalancePrices(day: "{day}" {more}) {{ {selection} }}')
    return sorted(tuple(each.values()) for each in found)


def test_under_order_231_the_parties_pay_the_cost_less_the_penalties(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    # The penalty is 2 × 0.1 × (600 + 50), so the price is (5400 − 130) / (9 − 2).
    assert prices(market, "2024-06-12", "stage deficitPrice deficitComponent systemImbalanceMwh") == [
        ("ESTIMATED", "600.00", None, "-11.000"),
        ("FINAL", "752.86", "152.86", "-9.000"),
        ("INITIAL", "600.00", None, "-9.000"),
    ]
    assert amounts(market, "IMBALANCE") == {"Provider": "-752.86", "Rival": "1505.72", "Balance": "-6022.88"}
    assert amounts(market, "ENERGY") == {"Provider": "4670.00", "Rival": "600.00"}
    assert amounts(market, "REDISTRIBUTION") == {}
    assert list(last_report(market, "2024-06", MONEY).values()) == [
        *("5400.00", "5270.02", "130.00", "-0.02", "0.00", "TARIFF", "0.00", "-0.02")
    ]
    assert market.rival.nodes("initialPrices", "deficitPrice") == [{"deficitPrice": "600.00"}]
    assert market.balance_party.nodes("notes", "issuer { name } counterparty { name }") == [
        {"issuer": {"name": "Settlement SA"}, "counterparty": {"name": "Transport SA"}}
    ]


def test_what_the_floor_leaves_is_reported_to_anre_by_the_fifth_of_the_next_month(market):
    june(market)
    measure(market, UNDER_231, provider=58, rival=11, balance_party=-69)
    market.settle("2024-06", parts=BOTH_PARTS)
    # 5270 / 9 is below the mean of 600.
    assert last_report(market, "2024-06", "priceLimitResidue leftWithTso reportDueBy") == {
        "priceLimitResidue": "-130.00",
        "leftWithTso": "-130.00",
        "reportDueBy": "2024-08-05T21:00Z",
    }
    assert {"kind": "imbalance_report.issued"} in market.regulator.nodes("events(first: 1000)", "kind")


def test_under_order_127_a_revenue_goes_to_the_party_that_eased_the_imbalance(market):
    july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    # 5000 / 12 is below the mean of 500, at which the parties pay 1000 too much.
    assert amounts(market, "IMBALANCE") == {"Provider": "-1000.00", "Rival": "2000.00", "Balance": "-7000.00"}
    assert amounts(market, "REDISTRIBUTION") == {"Rival": "1000.00"}
    assert last_report(market, "2024-07", "residue redistributed leftWithTso") == {
        "residue": "-1000.00",
        "redistributed": "-1000.00",
        "leftWithTso": "0.00",
    }
    assert market.balance_party.nodes("partyPositions", "contractualMwh measuredMwh imbalanceMwh") == [
        {"contractualMwh": "-55.000", "measuredMwh": "-69.000", "imbalanceMwh": "-14.000"}
    ]
    assert market.rival.nodes("monthlyImbalances", "surplusMwh netMwh") == [
        {"surplusMwh": "4.000", "netMwh": "4.000"}
    ]
    tso_sheets = market.tso.nodes(f'sheets(holderId: "{market.id_of("tso")}")', "balance")
    assert sum(Decimal(sheet["balance"]) for sheet in tso_sheets) == 0


def test_a_transfer_agent_takes_no_share(market):
    july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    market.tso.do(
        "balancePartyDesignate", partyId=market.id_of("rival"), kind="TRANSFER_AGENT", firstDay="2024-07-01"
    )
    market.settle("2024-07")
    assert amounts(market, "REDISTRIBUTION") == {"Rival": "0.00"}
    assert last_report(market, "2024-07", "leftWithTso") == {"leftWithTso": "-1000.00"}


def test_every_price_cost_and_line_explains_itself(market):
    july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    selection = "deficitPrice method deficitExplanation { value } surplusExplanation { value } methodExplanation { value }"
    for each in market.anonymous.get(f'imbalancePrices(day: "2024-07-10") {{ {selection} }}'):
        assert list(each.values()) == [
            "500.00",
            "SINGLE",
            *({"value": v} for v in ("500.00", "500.00", "single")),
        ]
    (balance,) = market.anonymous.speaking("ro").get(
        'systemBalances(day: "2024-07-10") { unclosedMwh imbalanceExplanation { value } costExplanation { value text } }'
    )
    assert (balance["imbalanceExplanation"]["value"], balance["costExplanation"]["value"]) == ("-8", "5000")
    assert "Costul efectiv al echilibrării" in balance["costExplanation"]["text"]
    # 62 MWh were produced and 5 imported, but 69 consumed.
    assert balance["unclosedMwh"] == "-2.000"
    notes = market.rival.nodes("notes", "lines { nodes { explanation { value } } }")
    assert [note["lines"]["nodes"][0]["explanation"]["value"] for note in notes] == ["2000.00", "1000.00"]


def test_correcting_one_partys_metering_makes_new_versions_of_the_others_notes(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    measure(market, UNDER_231, balance_party=-69)
    issued = market.settle("2024-06", ISSUED)["notes"]["nodes"]
    assert [(note["subject"], note["version"]) for note in issued] == [("IMBALANCE", 2)] * 3
    # 5270 / 8.
    assert amounts(market, "IMBALANCE") == {"Provider": "-658.75", "Rival": "1317.50", "Balance": "-5928.75"}
    assert prices(market, "2024-06-12", "deficitPrice", "stage: FINAL withSuperseded: true") == [
        ("658.75",),
        ("752.86",),
    ]
    assert market.rival.nodes("partyPositions(withSuperseded: true)", "imbalanceMwh") == [
        {"imbalanceMwh": "2.000"}
    ]


def test_approved_positions_queue_a_new_run(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    measure(market, UNDER_231, approved=True, balance_party=-69)
    assert market.tso.nodes("settlements", "status parts")[-1] == {"status": "QUEUED", "parts": BOTH_PARTS}


def test_a_resettled_month_equals_one_settled_afresh(market, other_market):
    def correct(market, unit):
        market.meter(unit, UNDER_124, "50", "49")
        measure(market, UNDER_124, provider=49, rival=0, balance_party=-52)
        report_system(market, UNDER_124, unintendedExchangeMwh=-3, unintendedCost="900.01")
        market.settle("2024-07", parts=BOTH_PARTS)
        notes = market.regulator.nodes(
            "notes", "subject party { id } lines { nodes { side mwh price amount } }"
        )
        sheets = market.regulator.nodes("sheets", "holder { id } counterparty { id } category balance")
        return (
            sorted(str(note) for note in notes if note["lines"]["nodes"]),
            sorted(str(sheet) for sheet in sheets if Decimal(sheet["balance"])),
            sorted(map(str, market.regulator.nodes("partyPositions", "party { id } imbalanceMwh"))),
            sorted(map(str, market.regulator.nodes("monthlyImbalances", "party { id } netMwh"))),
            prices(market, "2024-07-10"),
            last_report(market, "2024-07", MONEY),
        )

    unit = july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    resettled = correct(market, unit)
    assert resettled == correct(other_market, july(other_market))
    assert resettled[-1]["balancingCost"] == "5900.01"


def test_repeating_the_steps_of_a_run_changes_nothing(market):
    july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    portal, before = market.portal, contents(market.portal.database)
    with portal.database.writing() as session:
        call = Call(session, THE_PORTAL, portal.rules, parse_instant("2024-09-01T07:00Z"))
        for step in runs.work_out(call, session.exec(select(Settlement)).one()):
            step(call)
    assert contents(portal.database) == before


def test_all_that_is_missing_is_listed_at_once(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.submit(bid(unit, UNDER_124, "40", "100", currency="EUR"))
    market.activate(UNDER_124, "40")
    second, third = shifted(UNDER_124, minutes=15), shifted(UNDER_124, minutes=30)
    market.at("2024-08-02T07:00Z").tso.do(
        "blockExchangesSubmit",
        exchanges=[exchange(market, start, "provider", "rival", 5) for start in (second, third)]
        + [exchange(market, shifted(third, hours=1), "provider", "balance_party", 0)],
    )
    measure(market, second, rival=-5)
    report_system(market, third, trialCost=None, bestUpOffer=None, bestDownOffer=None)
    assert market.refuses(market.settle, "2024-07", parts=BOTH_PARTS).message.splitlines() == [
        "There is no rate of EUR for 10 July 2024.",
        f"Provider SRL has no measured position in the intervals in use from {UNDER_124} to {third}.",
        f"Rival SRL has no measured position at {UNDER_124}.",
        f"Rival SRL has no measured position at {third}.",
        f"There is no metering for {unit} at {UNDER_124}.",
        f"There are no system figures in the intervals in use from {UNDER_124} to {second}.",
        f"The system figures lack trial_cost, best_up_offer, best_down_offer at {third}.",
    ]


def test_the_estimate_is_public_as_soon_as_the_systems_figures_allow(market):
    market.at(UNDER_124, days=-1).submit(bid(market.ready_unit(), UNDER_124, "40", "100", currency="EUR"))
    market.activate(UNDER_124, "40")
    report_system(market.at(UNDER_124, minutes=20), UNDER_124)
    assert prices(market, "2024-07-10") == []
    market.rate("2024-07-10", "5")
    report_system(market, UNDER_124)
    assert prices(market, "2024-07-10") == [("ESTIMATED", "500.00")]


def relieve(market, start, **bid_terms):
    """The rival gives 5 MWh at 900 for congestion, and the provider 5 at 550 for balancing."""
    unit, rivals = market.at(start, days=-1).ready_unit(), market.ready_unit("rival")
    market.submit(bid(unit, start, "40", "550", **bid_terms))
    market.submit(bid(rivals, start, "40", "900", **bid_terms), who="rival")
    market.at(start, minutes=-12).tso.do(
        "congestionRelieve",
        product="MFRR",
        direction="UP",
        start=start,
        mw="20",
        unitIds=[rivals],
        reason="Line.",
    )
    market.activate(start, "20")
    market.at(start, days=25)
    for each in (unit, rivals):
        market.meter(each, start, "0", "5")
    measure(market, start, provider=5, rival=5, balance_party=-10)
    report_system(market, start)


def test_under_order_231_congestion_costs_only_what_it_adds(market):
    relieve(market, UNDER_231)
    market.settle("2024-06", parts=BOTH_PARTS)
    # The virtual transaction would have given those 5 MWh at 550.
    assert last_report(market, "2024-06", "congestionCost balancingCost") == {
        "congestionCost": "1750.00",
        "balancingCost": "5500.00",
    }
    assert amounts(market, "IMBALANCE") == {"Provider": "0.00", "Rival": "0.00", "Balance": "-5500.00"}


def test_under_order_124_congestion_energy_is_sold_to_the_party_of_the_tsos_losses(market):
    relieve(market.start_early("2024-07-01"), UNDER_124, currency="EUR")
    market.rate("2024-07-10", "1")
    assert "TSO's network losses" in market.refuses(market.settle, "2024-07", parts=BOTH_PARTS).message
    market.tso.do(
        "balancePartyDesignate",
        partyId=market.id_of("balance_party"),
        kind="NETWORK_LOSSES",
        operatorId=market.id_of("tso"),
        firstDay="2024-07-01",
    )
    market.settle("2024-07", parts=BOTH_PARTS)
    positions = market.tso.nodes("partyPositions", "soldMwh boughtMwh imbalanceMwh")
    assert [list(map(Decimal, each.values())) for each in positions] == [[0, 0, 0], [5, 0, 0], [0, 5, -5]]
    assert last_report(market, "2024-07", "congestionCost balancingCost residue") == {
        "congestionCost": "4500.00",
        "balancingCost": "2750.00",
        "residue": "0.00",
    }


def test_a_providers_energy_goes_to_the_party_that_answered_for_it_that_day(market):
    unit = market.at(UNDER_124, days=-3).ready_unit()
    asked = market.provider.do(
        "balanceAssignmentPropose", firstDay="2024-07-10", balancePartyId=market.id_of("rival")
    )
    market.rival.do("balanceAssignmentAccept", assignmentId=asked["id"])
    market.tso.do("balanceAssignmentApprove", assignmentId=asked["id"])
    market.tso.do("unitCharacteristicsSet", unitId=unit, characteristics={"fcrMwPerHz": "100"})
    with market.at(UNDER_124, days=25).under("anre-127-2021") as with_fcr:
        with_fcr.tso.do("fcrEnergyRecord", start=UNDER_124, meanFrequencyHz="49.96", units=[{"unitId": unit}])
    measure(market, UNDER_124, rival=3)
    report_system(market, UNDER_124, bestUpOffer=500, bestDownOffer=-100)
    market.settle("2024-07", parts=BOTH_PARTS)
    # 0.04 Hz × 100 MW/Hz for a quarter of an hour is 1 MWh. The other 2 are paid the idle price.
    assert amounts(market, "IMBALANCE") == {"Rival": "600.00"}


def test_notes_are_late_only_against_the_positions_that_they_first_answer(market):
    june(market)
    market.at("2024-07-05T20:59Z").settle("2024-06", parts=BOTH_PARTS)
    assert last_report(market, "2024-06", "notesDueBy") == {"notesDueBy": "2024-07-05T21:00Z"}
    market.at("2024-07-19T07:00Z").settle("2024-06")
    measure(market, UNDER_231, balance_party=-69)
    assert missed(market.regulator, "IMBALANCE_NOTES") == []
    subject, due = "2024-06/2024-07-19T07:00Z", "2024-07-24T21:00Z"
    assert missed(market.at(due).settler, "IMBALANCE_NOTES") == [(subject, due, None)]
    market.settle("2024-06")
    assert missed(market.regulator, "IMBALANCE_NOTES") == [(subject, due, due)]


def test_an_accepted_dispute_on_one_partys_note_corrects_the_others_too(market):
    june(market)
    market.settle("2024-06", parts=BOTH_PARTS)
    dispute = contest(market.balance_party, noteId=market.balance_party.nodes("notes", "id")[0]["id"])
    measure(market, UNDER_231, balance_party=-69)
    market.settler.do("disputeAccept", disputeId=dispute["id"], reason="A meter was left out.")
    assert amounts(market, "IMBALANCE") == {"Provider": "-658.75", "Rival": "1317.50", "Balance": "-5928.75"}


def test_the_unintended_exchange_and_its_price_are_public(market):
    july(market)
    report_system(market, UNDER_124, unintendedExchangeMwh=-3, unintendedCost=900)
    market.settle("2024-07", parts=BOTH_PARTS)
    assert market.anonymous.get(
        'systemBalances(day: "2024-07-10") { unintendedExchangeMwh unintendedExchangePrice }'
    ) == [{"unintendedExchangeMwh": "-3", "unintendedExchangePrice": "300.00"}]


def test_with_no_unintended_exchange_there_is_no_price(market):
    july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    (balance,) = market.anonymous.get('systemBalances(day: "2024-07-10") { unintendedExchangePrice }')
    assert balance == {"unintendedExchangePrice": None}


def test_the_bids_of_intervals_with_no_activation_are_due_ten_days_after_the_month(market):
    july(market)
    report_system(market, UNDER_124, bestUpOffer=None)
    idle, due = shifted(UNDER_124, minutes=15), "2024-08-10T21:00Z"
    report_system(market, idle, bestDownOffer=None)
    assert missed(market.at(due, minutes=-1).regulator, "IDLE_BIDS") == []
    assert missed(market.at(due).regulator, "IDLE_BIDS") == [("2024-07", due, None)]
    report_system(market, idle)
    assert missed(market.regulator, "IDLE_BIDS") == [("2024-07", due, due)]


def revise_invoice(market, start, cost):
    """The month is settled with 1000 lei for the unintended exchange, and then that cost is revised."""
    measure(market.at(start, days=40), start, balance_party=-2)
    report_system(market, start, unintendedExchangeMwh=-2, unintendedCost=1000)
    market.settle(start[:7], parts=["IMBALANCES"])
    report_system(
        market.at(start, days=90), start, revised=True, unintendedExchangeMwh=-2, unintendedCost=cost
    )


def settled_cost(market, month):
    market.settle(month)
    return last_report(market, month, "balancingCost")["balancingCost"]


def test_a_small_revision_of_a_european_invoice_waits_for_the_same_month_of_the_next_year(market):
    revise_invoice(market, "2025-04-10T07:00Z", "1499.99")
    assert market.tso.nodes("systemFigures", "deferredTo") == [{"deferredTo": "2026-04"}]
    assert settled_cost(market.at("2026-03-31T20:59Z"), "2025-04") == "1000.00"
    due = "2026-04-30T21:00Z"
    assert missed(market.at(due).regulator, "YEARLY_SETTLEMENT") == [("2025-04/2026-04", due, None)]
    assert settled_cost(market, "2025-04") == "1499.99"
    assert missed(market.regulator, "YEARLY_SETTLEMENT") == [("2025-04/2026-04", due, due)]


@pytest.mark.parametrize(
    ("start", "cost"), [("2025-04-10T07:00Z", "1500.00"), ("2024-12-26T07:00Z", "1100.00")]
)
def test_a_large_revision_or_one_before_order_9_counts_at_once(market, start, cost):
    revise_invoice(market, start, cost)
    assert settled_cost(market, start[:7]) == cost


def test_a_revision_that_arrives_on_the_first_day_of_order_9_waits_although_its_month_is_older(market):
    revise_invoice(market, "2024-12-27T07:00Z", "1100.00")
    assert market.tso.nodes("systemFigures", "deferredTo") == [{"deferredTo": "2026-12"}]


def test_only_figures_that_were_sent_can_be_revised(market):
    refused = market.refuses(report_system, market.at(UNDER_124, days=40), UNDER_124, revised=True)
    assert refused.faults == [("CONFLICT", "revisedInvoice")]
