"""Notes of each subject on their way through invoices, payments, disputes, corrections and exports."""

from decimal import Decimal

import pytest

from portal.services.settlement import jobs, notes
from portal.services.settlement.jobs import run_settlements
from portal.services.sweep import sweep
from tests.support.market import UNDER_124, shifted
from tests.support.reports import csv_rows, fetched, link, table
from tests.support.topics.dispatch import rows
from tests.support.topics.disputes import contest, missed
from tests.support.topics.imbalances import (
    BOTH_PARTS,
    amounts,
    exchange,
    july,
    last_report,
    measure,
    report_system,
)
from tests.support.topics.invoices import balances, pay
from tests.support.topics.tenders import LONG_CLOSES, START, Grid

INVOICE = "category kind total dueOn"


def pay_all(market, day, who="tso"):
    for number, left in rows(getattr(market, who), "invoices", "id outstanding"):
        if Decimal(left):
            pay(market, number, left, day, who)


def invoiced_july(market):
    """The price is 500: the parties pay 1000, get 2000 and pay 7000, and the rival gets the 1000 left over."""
    july(market)
    market.settle("2024-07", parts=BOTH_PARTS)
    sweep(market.at("2024-08-05T07:00Z").portal)


def test_a_paid_month_of_imbalances_is_disputed_settled_again_and_cleared(market):
    invoiced_july(market)
    assert rows(market.rival, "invoices", INVOICE) == [
        ("IMBALANCES", "ORIGINAL", "2380.00", "2024-08-12"),
        ("REDISTRIBUTION", "ORIGINAL", "1190.00", "2024-08-12"),
    ]
    pay_all(market, "2024-08-06")
    dispute = contest(market.balance_party, noteId=market.balance_party.nodes("notes", "id")[0]["id"])
    measure(market, UNDER_124, balance_party=-67)
    market.settler.do("disputeAccept", disputeId=dispute["id"], reason="A meter was read twice.")
    # Now 10 MWh are short in all, so 500 covers the 5000 exactly and nothing is left to share.
    assert amounts(market, "REDISTRIBUTION") == {"Rival": "0.00"}
    sweep(market.at("2024-08-07T07:00Z").portal)
    assert [rows(client, "invoices", INVOICE)[-1] for client in (market.balance_party, market.rival)] == [
        ("IMBALANCES", "CREDIT_NOTE", "-1190.00", "2024-08-14"),
        ("REDISTRIBUTION", "CREDIT_NOTE", "-1190.00", "2024-08-14"),
    ]
    pay_all(market, "2024-08-14")
    # Only the party that disputed gets interest: on 1190 lei, for 13 August, the day after it was first due.
    assert {
        (each["holder"]["name"], each["category"], each["balance"])
        for each in market.regulator.nodes("sheets", "holder { name } category balance")
        if Decimal(each["balance"])
    } == {
        ("Balance SRL", "LATE_INTEREST", "0.12"),
        ("Transport SA", "LATE_INTEREST", "-0.12"),
    }


def test_a_late_correction_of_an_imbalance_is_invoiced_at_the_first_invoices_vat(market):
    invoiced_july(market)
    pay_all(market, "2024-08-06")
    note = market.balance_party.nodes("notes", "id")[0]["id"]
    asked = market.at("2024-12-02T07:00Z").balance_party.do(
        "correctionRequest", noteId=note, ground="AGGREGATION", arguments="A meter was counted twice."
    )
    case = market.tso.do("correctionPublish", requestId=asked["id"], consultedIds=["org_6"])["id"]
    market.settler.do("correctionOpinionGive", caseId=case, text="It was.")
    market.tso.do("correctionDecide", caseId=case, favourable=True, reason="It was.")
    measure(market.at("2025-09-01T07:00Z"), UNDER_124, balance_party=-67)
    market.settler.do("correctionsRun", month="2024-07")
    sweep(market.at("2025-09-02T07:00Z").portal)
    assert rows(market.balance_party, "invoices", "net vat") == [
        ("7000.00", "1330.00"),
        ("-1000.00", "-190.00"),
    ]


def test_the_note_of_a_share_gives_the_imbalances_that_it_rests_on(market):
    invoiced_july(market)
    content = fetched(market.rival, link(market.rival, "notes(subject: REDISTRIBUTION)", "CSV"))
    assert ["The share rests on 4.000 MWh of surpluses and 0 MWh of deficits."] in csv_rows(content)


def test_the_regulator_sees_what_an_operator_paid_late_or_not_at_all(market):
    invoiced_july(market)
    (imbalances,), (share,) = rows(market.rival, "invoices", "id")
    pay(market, imbalances, "2380", "2024-08-12")
    pay(market, share, "190", "2024-08-12")
    assert missed(market.at("2024-08-12T20:59Z").regulator, "PAYMENT") == []
    # The parties have not paid the TSO either, but they are no operators.
    assert missed(market.at("2024-08-12T21:00Z").regulator, "PAYMENT") == [(share, "2024-08-12T21:00Z", None)]
    pay(market, share, "1000", "2024-08-13")
    assert missed(market.tso, "PAYMENT") == [(share, "2024-08-12T21:00Z", "2024-08-12T21:00Z")]
    assert missed(market.distributor, "PAYMENT") == []


class Killed(BaseException):
    pass


@pytest.mark.parametrize("notes_stored", [0, 2, 3, 4])
def test_a_run_killed_among_the_imbalances_ends_as_one_on_the_latest_figures(
    market, monkeypatch, notes_stored
):
    def store_or_die(*arguments):
        if next(stored) == notes_stored:
            raise Killed
        store(*arguments)

    july(market)
    market.tso.do("settlementStart", month="2024-07", parts=BOTH_PARTS)
    store, stored = notes.store_lines, iter(range(100))
    monkeypatch.setattr(notes, "store_lines", store_or_die)
    with pytest.raises(Killed):
        run_settlements(market.portal)
    measure(market, UNDER_124, balance_party=-71)
    market.portal.clock.now += jobs.SILENCE
    assert run_settlements(market.portal) == 1
    # 16 MWh short at 500, so the parties pay 2000 more than the cost.
    assert balances(market, "balance_party") == {"IMBALANCES": "-8000.00"}
    assert balances(market, "rival") == {"IMBALANCES": "2000.00", "REDISTRIBUTION": "2000.00"}
    assert last_report(market, "2024-07", "residue") == {"residue": "-2000.00"}


def test_the_tsos_own_tenders_stay_out_of_the_cost_of_balancing(market):
    grid = Grid(market, "tso")
    grid.activation(grid.resource(), "8", "400")
    measure(market.at("2024-08-02T07:00Z"), START, provider=2, balance_party=-2)
    report_system(market, START, bestUpOffer=500, bestDownOffer=100)
    market.settle("2024-07", parts=BOTH_PARTS)
    market.settle("2024-07", parts=["NETWORK_SERVICES"])
    assert last_report(market, "2024-07", "balancingCost residue") == {
        "balancingCost": "0.00",
        "residue": "0.00",
    }
    assert balances(market) == {"CONGESTION": "800.00"}


@pytest.mark.parametrize(
    ("first", "count", "month", "later"),
    [("2024-10-26T21:00Z", 100, "2024-10", "2024-11-04"), ("2025-03-29T22:00Z", 92, "2025-03", "2025-04-02")],
)
def test_a_day_on_which_the_clocks_change_is_settled_whole(market, first, count, month, later):
    starts = [shifted(first, minutes=15 * number) for number in range(count)]
    market.at(f"{later}T07:00Z").tso.do(
        "blockExchangesSubmit", exchanges=[exchange(market, each, "provider", "rival", 1) for each in starts]
    )
    positions = [
        {"start": each, "partyId": party, "productionMwh": 0, "consumptionMwh": 0}
        for each in starts
        for party in ("org_1", "org_2")
    ]
    market.settler.do("measuredPositionsSubmit", positions=positions)
    report_system(market, *starts, bestUpOffer=500, bestDownOffer=100)
    market.settle(month, parts=BOTH_PARTS)
    assert amounts(market, "IMBALANCE") == {"Provider": f"-{300 * count}.00", "Rival": f"{300 * count}.00"}
    assert len(table(market.rival, "notes", "days")) == 2
    assert [int(row[1]) for row in table(market.rival, "notes", "lines")[1:]] == [*range(1, count + 1)]


@pytest.mark.parametrize(
    ("month", "first", "last", "hours"),
    [
        ("2024-10", "2024-10-01", "2024-11-05", 31 * 4 + 1),
        ("2025-03", "2025-03-01", "2025-04-05", 31 * 4 - 1),
    ],
)
def test_a_reservation_is_paid_for_the_hours_that_the_night_really_has(
    market, grid, month, first, last, hours
):
    resource = grid.resource()
    grid.reservation(firstDay=first, lastDay=last, fromHour=1, untilHour=5)
    grid.offer(resource, "1", "10")
    grid.select(LONG_CLOSES)
    market.at(f"{last}T07:00Z").distributor.do("monthSettle", month=month)
    assert balances(market) == {"RESERVATION": f"{hours}0.00"}


def test_a_corrected_contract_settles_its_paid_months_again(market, grid):
    resource = grid.resource()
    grid.reservation()
    grid.offer(resource, "2.5", "20")
    grid.select(LONG_CLOSES)
    for month in ("2024-07", "2024-08"):
        market.at("2024-09-02T07:00Z").distributor.do("monthSettle", month=month)
    sweep(market.at("2024-09-03T07:00Z").portal)
    pay_all(market, "2024-09-04", "distributor")
    grid.operator.do("contractCorrect", contractId=grid.contracts("id")[0][0], quantity="2", reason="A slip.")
    assert run_settlements(market.portal) == 2
    sweep(market.at("2024-09-05T07:00Z").portal)
    # A fifth of 2200 and of 1000.
    assert rows(market.provider, "invoices", "net")[2:] == [("-440.00",), ("-200.00",)]
    assert balances(market) == {"RESERVATION": "-761.60"}
    assert table(market.provider, "invoices", "lines")[0][1] == "Quantity (MW × h)"
    assert missed(market.at("2024-10-01T07:00Z").regulator, "PAYMENT") == []


def test_approved_reactive_metering_settles_its_month_again_or_tells_the_operator_why_not(market, grid):
    def meter(end, mvarh, **further):
        reading = {"start": "2024-07-09T21:00Z", "end": end, "mvarh": mvarh}
        grid.operator.do("reactiveMeteringSubmit", contractId=contract, readings=[reading], **further)
        return run_settlements(market.portal)

    resource = grid.resource(inductiveMvar="4")
    grid.reactive()
    grid.offer(resource, "2", "10")
    grid.select(LONG_CLOSES)
    ((contract, number),) = grid.contracts("id number")
    market.at("2024-08-01T07:00Z")
    meter("2024-07-11T21:00Z", "30")
    grid.operator.do("monthSettle", month="2024-07")
    assert [meter("2024-07-11T21:00Z", "40"), meter("2024-07-11T21:00Z", "40", approved=True)] == [0, 1]
    assert table(grid.operator, "notes", "lines") == [
        [
            "Start",
            "Interval",
            "Unit",
            "Contract",
            "For",
            "Settled (MVArh)",
            "Price (lei/MVArh)",
            "Receivable",
            "Payable",
        ],
        [
            "2024-07-10T00:00+03:00",
            "1",
            "distributor-0",
            number,
            "reactive energy",
            "40.000",
            "10.000000",
            "400.00",
            "",
        ],
    ]
    meter("2024-07-10T21:00Z", "20", approved=True)
    assert [
        ("settlement.failed",) in rows(client, "events(first: 200)", "kind")
        for client in (grid.operator, market.tso)
    ] == [True, False]
