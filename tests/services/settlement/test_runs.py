from dataclasses import replace
from decimal import Decimal

import pytest
from starlette.testclient import TestClient

from portal.app import create_app
from tests.support.files import EXAMPLES
from tests.support.market import LAW_OF_JUNE, UNDER_124, UNDER_231, Market, bid, reading, shifted

ISSUED = "notes { nodes { party { name } version } }"
PENALTY = "totals { partialDeliveryPenalty }"


def issued(run):
    return [(note["party"]["name"], note["version"]) for note in run["notes"]["nodes"]]


def test_a_month_is_settled_only_once_it_has_ended(market):
    assert market.at("2024-06-30T20:59Z").refuses(market.settle, "2024-06").faults == [("CONFLICT", "month")]
    assert issued(market.at("2024-06-30T21:00Z").settle("2024-06", ISSUED)) == []


def test_missing_metering_and_prices_stop_the_run(market):
    unit = market.ready_unit()
    market.submit(bid(unit, UNDER_231))
    market.activate(UNDER_231, "10")
    market.at("2024-07-02T07:00Z")
    assert (
        market.refuses(market.settle, "2024-06").message == f"There is no metering for {unit} at {UNDER_231}."
    )
    market.meter(unit, UNDER_231, "0", "1")
    assert (
        market.refuses(market.settle, "2024-06").message
        == f"There are no initial imbalance prices for {UNDER_231}."
    )


@pytest.mark.parametrize(
    ("published", "receivable"), [("2024-07-03", "1250.00"), ("2024-07-02", None), ("2024-07-11", None)]
)
def test_a_day_with_no_rate_takes_the_last_one_unless_it_is_stale(market, published, receivable):
    market.at(UNDER_124, days=-1).submit(bid(market.ready_unit(), UNDER_124, "10", "100", currency="EUR"))
    market.activate(UNDER_124, "10")
    market.at("2024-08-01T07:00Z").rate(published, "5")
    if receivable:
        market.settle("2024-07")
        assert market.provider.nodes("notes", "totals { receivable }") == [
            {"totals": {"receivable": receivable}}
        ]
    else:
        assert market.refuses(market.settle, "2024-07").codes == ["MISSING_INPUT"]


def test_settling_again_corrects_only_the_notes_that_change(market):
    unit = market.short_delivery()
    assert issued(market.settle("2024-06", ISSUED)) == [("Provider SRL", 1), ("Rival SRL", 1)]
    assert issued(market.settle("2024-06", ISSUED)) == []
    market.meter(unit, UNDER_231, "50", "55")
    assert issued(market.settle("2024-06", ISSUED)) == [("Provider SRL", 2)]

    # 5 MWh at 600, and 5 at 85.
    assert [sheet["balance"] for sheet in market.provider.nodes("sheets", "balance")] == [
        "3000.00",
        "-425.00",
        "0.00",
    ]
    assert sum(Decimal(sheet["balance"]) for sheet in market.regulator.nodes("sheets", "balance")) == 0


def test_an_old_note_explains_itself_and_is_corrected_under_its_own_rules_after_the_files_change(
    market, rules
):
    unit = market.short_delivery()
    market.settle("2024-06")
    draft = rules.choose(str(EXAMPLES / "draft.yaml"))
    changed = replace(market.portal, rules=replace(rules, editions={draft.id: draft}).pinned_to(draft))

    with TestClient(create_app(changed)) as http:
        later = Market(changed, http)
        (note,) = later.provider.nodes(
            "notes", "lines { nodes { amount explanation { value edition { id } } } }"
        )
        assert [line["explanation"] for line in note["lines"]["nodes"]] == [
            {"value": amount, "edition": {"id": LAW_OF_JUNE}} for amount in ("4800.00", "170.00")
        ]
        later.meter(unit, UNDER_231, "50", "59")
        later.settle("2024-06")
        assert later.provider.nodes("notes", PENALTY) == [{"totals": {"partialDeliveryPenalty": "85.00"}}]
        later.settle("2024-06", adoptCurrentRules=True)
        assert later.provider.nodes("notes", PENALTY) == [{"totals": {"partialDeliveryPenalty": "170.00"}}]


def test_bad_metering_is_refused_whole(market):
    unit = market.ready_unit()
    market.at(UNDER_231, minutes=15)
    readings = [
        reading(unit, UNDER_231, "1", "1"),
        reading(unit, UNDER_231, "1", "1.0001"),
        reading("unit_9", shifted(UNDER_231, minutes=15), "1", "1"),
    ]
    assert market.refuses(market.tso.do, "meteringSubmit", readings=readings).faults == [
        ("DUPLICATE", "readings.1"),
        ("INVALID", "readings.1.meteredMwh"),
        ("INVALID", "readings.2.start"),
        ("NOT_FOUND", "readings.2.unitId"),
    ]


def test_bad_prices_and_rates_are_refused(market):
    assert market.refuses(market.price, "2019-01-01T00:00Z", "1.001", "1").faults == [
        ("NOT_IN_FORCE", "prices.0.start"),
        ("INVALID", "prices.0.deficitPrice"),
    ]
    assert market.refuses(market.rate, "2024-06-12", "0").faults == [
        ("INVALID", "rates.0.rate"),
        ("INVALID", "rates.0.day"),
    ]
