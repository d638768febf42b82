from collections import Counter
from decimal import Decimal

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.market import UNDER_231, bid, reading, shifted

TOTALS = "receivable payable partialDeliveryPenalty notificationPenalty"
NEXT_DAY = shifted(UNDER_231, days=1)


def two_days(market):
    """10 MWh up at 600 on the 12th, of which 8 came; 5 MWh down at 100 on the 13th, which all came."""
    unit = market.at(UNDER_231, days=-1).ready_unit()
    market.submit(bid(unit, UNDER_231, "40", "600"), bid(unit, NEXT_DAY, "20", "100", direction="DOWN"))
    market.activate(UNDER_231, "40")
    market.activate(NEXT_DAY, "20", direction="DOWN")
    market.at("2024-07-02T07:00Z")
    market.meter(unit, UNDER_231, "50", "58")
    market.meter(unit, NEXT_DAY, "50", "45")
    return unit


def priced(market):
    for start in (UNDER_231, NEXT_DAY):
        market.price(start, "700", "700")
    return market


def values(found):
    return [list(each.values()) for each in found]


def test_a_regularisation_note_needs_no_prices_and_posts_nothing(market):
    two_days(market)
    market.settle("2024-06", parts=["REGULARISATION"])
    (note,) = market.provider.nodes(
        "notes", "kind contestBy lines { nodes { product committedMwh mwh price } }"
    )
    assert (note["kind"], note["contestBy"]) == ("REGULARISATION", "2024-07-03T21:00Z")
    assert values(note["lines"]["nodes"]) == [
        ["MFRR", "10.000", "8.000", "600.000000"],
        ["MFRR", "5.000", "5.000", "100.000000"],
    ]
    assert {each["balance"] for each in market.provider.nodes("sheets", "balance")} == {"0.00"}


def test_an_information_note_has_its_days_and_its_volumes(market):
    two_days(market)
    priced(market).settle("2024-06")
    volumes = "volumes { kind direction purpose outsideMarket side committedMwh mwh amount }"
    (note,) = market.provider.nodes("notes", f"days {{ day totals {{ {TOTALS} }} }} {volumes}")
    # The penalty is 0.1 × (700 + 100) for each of 2 MWh.
    assert [[each["day"], *each["totals"].values()] for each in note["days"]] == [
        ["2024-06-12", "4800.00", "0.00", "160.00", "0.00"],
        ["2024-06-13", "0.00", "500.00", "0.00", "0.00"],
    ]
    assert values(note["volumes"]) == [
        ["ENERGY", "UP", "BALANCING", False, "RECEIVABLE", "10.000", "8.000", "4800.00"],
        ["PARTIAL_DELIVERY_PENALTY", "UP", None, False, "PAYABLE", None, "2.000", "160.00"],
        ["ENERGY", "DOWN", "BALANCING", False, "PAYABLE", "5.000", "5.000", "500.00"],
    ]


def test_a_penalty_leads_to_its_own_transactions_alone(market):
    market.short_delivery()
    market.settle("2024-06")
    lines = "lines(kind: PARTIAL_DELIVERY_PENALTY) { nodes { sourceTransactions { mwh offerPrice } } }"
    (note,) = market.provider.nodes("notes", lines)
    assert note["lines"]["nodes"] == [{"sourceTransactions": [{"mwh": "10.000", "offerPrice": "550.00"}]}]


def test_each_notes_term_runs_from_the_step_before(market):
    def deadlines():
        return values(market.regulator.get('noteDeadlines(month: "2024-06") { kind dueBy metAt }'))

    two_days(market)
    assert deadlines() == [["REGULARISATION", "2024-07-04T21:00Z", None]]
    market.at("2024-07-05T07:00Z").settle("2024-06", parts=["REGULARISATION"])
    assert deadlines() == [
        ["REGULARISATION", "2024-07-04T21:00Z", "2024-07-05T07:00Z"],
        ["INFORMATION", "2024-07-12T21:00Z", None],
    ]


def test_after_any_corrections_a_note_equals_its_lines_and_a_month_settled_afresh(market):
    unit = two_days(market)
    priced(market)
    energy = st.decimals(40, 65, places=3)

    @settings(max_examples=12, suppress_health_check=list(HealthCheck))
    @given(energy, energy)
    def resettle(first, second):
        readings = [reading(unit, UNDER_231, "50", str(first)), reading(unit, NEXT_DAY, "50", str(second))]
        market.tso.do("meteringSubmit", readings=readings)
        market.settle("2024-06")
        (note,) = market.provider.nodes(
            "notes", f"totals {{ {TOTALS} net }} lines {{ nodes {{ side amount }} }}"
        )
        totals = {name: Decimal(amount) for name, amount in note["totals"].items()}

        up, down = min(max(first - 50, 0), 10), min(max(50 - second, 0), 5)
        # Downward the penalty is 0.1 × (700 + 600).
        assert (totals["receivable"], totals["payable"]) == (up * 600, down * 100)
        assert totals["partialDeliveryPenalty"] == (10 - up) * 80 + (5 - down) * 130
        by_side = Counter()
        for line in note["lines"]["nodes"]:
            by_side[line["side"]] += Decimal(line["amount"])
        assert (by_side["RECEIVABLE"], by_side["RECEIVABLE"] - by_side["PAYABLE"]) == (
            totals["receivable"],
            totals["net"],
        )
        assert (
            sum(Decimal(each["balance"]) for each in market.provider.nodes("sheets", "balance"))
            == totals["net"]
        )

    resettle()
