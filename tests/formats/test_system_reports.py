"""The reports of DAMAS and ENTSO-E, alone and joined."""

import json
from decimal import Decimal

import pytest

from portal.core.files import File
from portal.core.i18n import Language
from portal.formats.publishers.quotes import ROMANIA
from portal.formats.recognition import read_any
from portal.formats.system_reports import columns_of, read_system_intervals
from tests.support.files import complaint, text_file, workbook
from tests.support.samples.downloads import sample
from tests.support.samples.market_documents import period, zipped

START = "2026-04-06T21:00Z"
FIRST, SECOND = "7. 4. 2026 0:00 - 7. 4. 2026 0:15", "7. 4. 2026 0:15 - 7. 4. 2026 0:30"
ENERGY = sample("damas-energy.csv")
PRICES = "Time interval,aFRR Up [LEI],aFRR Down [LEI],mFRR Down Scheduled [LEI],mFRR Down Direct [LEI]\n"


@pytest.fixture
def joined(rules):
    def joined(*files):
        imported = read_system_intervals(files, rules)
        rows = [{name: value for name, value in columns_of(row).items() if value} for row in imported.rows]
        return rows, " ".join(warning.render(Language.EN) for warning in imported.warnings)

    return joined


def report(*items, **further):
    interval = {"from": START, "to": "2026-04-06T21:15Z"}
    return text_file(
        json.dumps({"itemList": [{"timeInterval": interval} | each for each in items], **further})
    )


def document(kind, *series, area=ROMANIA, status="X01"):
    head = f"<type>{kind}</type><docStatus><value>{status}</value></docStatus>"
    body = f"{head}<controlArea_Domain.mRID>{area}</controlArea_Domain.mRID>{''.join(series)}"
    return text_file(f"<Balancing_MarketDocument>{body}</Balancing_MarketDocument>", f"{kind}.xml")


def volumes(direction, values, unit="MWH", **options):
    points = period(values, start=START, amount="quantity", **{"minutes": 30} | options)
    return f"""<TimeSeries><flowDirection.direction>{direction}</flowDirection.direction>
      <quantity_Measure_Unit.name>{unit}</quantity_Measure_Unit.name>{points}</TimeSeries>"""


def prices(business, direction, values, currency="RON"):
    points = period(values, start=START, minutes=30, amount="activation_Price.amount")
    return f"""<TimeSeries><businessType>{business}</businessType><curveType>A03</curveType>
      <flowDirection.direction>{direction}</flowDirection.direction>
      <currency_Unit.name>{currency}</currency_Unit.name>{points}</TimeSeries>"""


@pytest.mark.parametrize("name", ["damas-energy.csv", "damas-energy.json"])
def test_activated_energy_is_read_in_bucharests_time(rules, name):
    reading = read_any(sample(name), rules)
    assert (reading.kind, reading.warnings) == ("activations", [])
    assert reading.plain_rows(Language.EN)[0] == {
        "start": START,
        "end": "2026-04-06T21:15Z",
        "afrr_up_mwh": "4.25",
        "afrr_down_mwh": "0",
    }


def test_reports_in_three_formats_are_joined_by_interval(joined):
    imbalance = workbook(
        [
            ["Estimated power system imbalance"],
            ["Time interval", "7. 4. 2026"],
            ["Time interval", "ISP", "Estimated system imbalance [MWh]", "Activated reserve [MWh]"],
            [SECOND, 2, 17.5, 1],
            [FIRST, 1, -5, 1],
            ["7. 4. 2026 0:30 - 7. 4. 2026 0:45", 3, 1, 1],
        ]
    )
    first_prices = report({"aFRR_Up": 800.5, "aFRR_Down": 0, "mFRR_Up_Scheduled": None})
    later_prices = text_file(f"{PRICES}{SECOND},0,-20,,-300\n")
    rows, warnings = joined(
        zipped(ENERGY, imbalance, sample("damas-energy.json")), first_prices, later_prices
    )
    assert rows == [
        {"afrr_up_mwh": Decimal("4.25"), "afrr_up_price": Decimal("800.5"), "system_imbalance_mwh": -5},
        {
            "afrr_down_mwh": Decimal("6.5"),
            "afrr_down_price": -20,
            "mfrr_down_mwh": 10,
            "mfrr_down_price": -300,
            "system_imbalance_mwh": Decimal("17.5"),
        },
    ]
    assert "not used: Activated reserve [MWh]" in warnings
    assert "1 interval is left out: no file gives its activated energy" in warnings


def test_entsoe_gives_prices_and_signs_the_imbalance_by_its_direction(joined):
    a84 = document(
        "A84", prices("A96", "A01", {1: 800}), prices("A96", "A02", {2: -20}), prices("A95", "A01", {1: 1})
    )
    rows, warnings = joined(ENERGY, a84, document("A86", volumes("A02", {1: 5}), volumes("A01", {2: 17})))
    assert [row["system_imbalance_mwh"] for row in rows] == [-5, 17]
    assert (rows[0]["afrr_up_price"], rows[1]["afrr_down_price"]) == (800, -20)
    assert "is not aFRR, mFRR or RR" in warnings


def test_a_final_volume_wins_over_an_estimate(joined):
    estimate, final = (
        document("A86", volumes("A02", {1: 5})),
        document("A86", volumes("A01", {1: 2}), status="A02"),
    )
    assert joined(ENERGY, final, estimate)[0][0]["system_imbalance_mwh"] == 2


def test_a_table_of_ones_own_adds_what_no_report_has(joined):
    rows, _ = joined(ENERGY, text_file(f"start,consumption_mwh\n{START},1500\n"))
    assert rows[0]["consumption_mwh"] == 1500


def test_tables_of_ones_own_keep_their_intervals_with_no_activation(joined):
    header = "start,afrr_up_mwh,best_up_offer\n"
    first, second = f"{header}{START},1,\n2026-04-06T21:15Z,,700\n", f"{header}2026-04-06T21:30Z,2,\n"
    rows, _ = joined(text_file(first), text_file(second))
    assert rows == [{"afrr_up_mwh": 1}, {"best_up_offer": 700}, {"afrr_up_mwh": 2}]


def test_mfrr_with_two_prices_and_one_energy_gets_neither(joined):
    rows, warnings = joined(ENERGY, text_file(f"{PRICES}{SECOND},0,-20,-100,-300\n"))
    assert "mfrr_down_price" not in rows[1]
    assert "scheduled and direct mFRR differ in price" in warnings


@pytest.mark.parametrize(("surplus", "published"), [(800, 800), (100, None)])
def test_a_single_estimate_is_the_published_price(joined, surplus, published):
    estimates = {"estimatedPriceNegativeImbalance": 800, "estimatedPricePositiveImbalance": surplus}
    rows, _ = joined(ENERGY, report({"estimatedSystemImbalance": -5} | estimates))
    assert rows[0].get("published_price") == published


def test_placeholders_gaps_and_a_partial_page_are_named(joined):
    items = ({"id": "a", "type": "N/A"}, {"type": "Surplus"})
    imbalance = report(*(each | {"estimatedSystemImbalance": 9} for each in items), pageInfo={"total": 96})
    rows, warnings = joined(sample("damas-energy.json", ('"aFRR_Down":0', '"aFRR_Down":null')), imbalance)
    assert rows == [{"afrr_up_mwh": Decimal("4.25")}]
    for expected in ("2 intervals have no figures", "only one page", "no value is given for afrr_down_mwh"):
        assert expected in warnings


def test_a_title_can_name_another_zone(rules):
    file = File("energy.csv", b"Time zone: CET\n" + ENERGY.content)
    assert read_any(file, rules).plain_rows(Language.EN)[0]["start"] == "2026-04-06T22:00Z"


REFUSED = {
    "row 2, column aFRR Up [MWh]: -4.25 is negative": [sample("damas-energy.csv", ("4.25", "-4.25"))],
    "item 1, key afrr_up: “many” must be a number": [sample("damas-energy.json", ("4.25", '"many"'))],
    "item 1, key timeInterval": [sample("damas-energy.json", (".000Z", ""))],
    "Energy must be in [MWh]": [sample("damas-energy.csv", ("aFRR Up [MWh]", "aFRR Up [MW]"))],
    "prices in [LEI]": [ENERGY, text_file(PRICES.replace("LEI", "EUR"))],
    "row 2, column FCR [MWh]: The values seem to have moved": [sample("damas-energy.csv", (",,4.25,0,", ",4.25,0,,"))],
    "row 2: The row does not have the 8 cells": [sample("damas-energy.csv", (",,4.25", ",4.25"))],
    "already has another value of afrr_up_mwh, at damas-energy.csv, row 2": [ENERGY, sample("damas-energy.json", ("4.25", "4"))],
    "is not one interval of 15 min": [ENERGY, document("A86", volumes("A01", {1: 5}, minutes=60, step=60))],
    "No file gives the activated energy": [report({"estimatedSystemImbalance": 1})],
    "not the keys of DAMAS's report": [report({"aFRR_Up": 1})],
    "no “itemList”": [text_file('{"error": 1}')],
    "The report is empty": [report()],
    "in EUR, not in lei": [ENERGY, document("A84", prices("A96", "A01", {1: 5}, "EUR"))],
    "for the area 10YAT-APG------L": [ENERGY, document("A86", volumes("A01", {1: 5}), area="10YAT-APG------L")],
    "Only imbalance volumes in MWh": [document("A86", volumes("A01", {1: 5}, "MAW"))],
    "-5 does not agree with the series' direction": [document("A86", volumes("A02", {1: -5}))],
    "has withdrawn": [ENERGY, document("A86", volumes("A01", {1: 5}), status="A13")],
    "of type A85, not A84, A86": [ENERGY, document("A85")],
}  # fmt: skip


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_report_is_refused_with_its_cause(rules, cause):
    assert cause in complaint(read_system_intervals, REFUSED[cause], rules)
