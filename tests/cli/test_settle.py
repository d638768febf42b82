import json
import shutil

import pytest

from tests.support.commands import portal
from tests.support.files import EXAMPLES, workbook

FOLDER = EXAMPLES / "settlement"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "month")


def providers(*arguments):
    return json.loads(portal("settle", *arguments, "--json").stdout)["providers"]


def test_all_four_totals_are_printed_as_strings():
    assert providers(FOLDER)["Example Storage"] == {
        "receivable": "500.00",
        "payable": "0.00",
        "partial_delivery_penalty": "66.00",
        "notification_penalty": "0.00",
    }


def test_a_draft_is_named_by_its_path():
    assert (
        providers(FOLDER, "--edition", EXAMPLES / "draft.yaml")["Example Storage"]["partial_delivery_penalty"]
        == "132.00"
    )


def test_two_editions_stand_side_by_side():
    printed = portal("settle", FOLDER, "--against", "anre-124-2022", "--lang", "ro").stdout
    assert ["5.518,75", "9.718,75", "4.200,00"] in [line.split()[-3:] for line in printed.splitlines()]


def test_a_workbook_serves_as_well_as_csv(folder):
    rows = [line.split(",") for line in (folder / "metering.csv").read_text().splitlines()]
    (folder / "Metering.XLSX").write_bytes(workbook(rows).content)
    assert "Keep only one" in portal("settle", folder).stderr
    (folder / "metering.csv").unlink()
    assert providers(folder) == providers(FOLDER)


def test_a_missing_table_is_named(folder):
    (folder / "prices.csv").unlink()
    result = portal("settle", folder)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "no prices.csv or prices.xlsx" in result.stderr


def test_the_output_of_prices_is_the_input_of_settle(folder):
    (folder / "prices.csv").write_text(portal("prices", EXAMPLES / "activations.csv", "--initial").stdout)
    # 7 MWh at 0.1 × (850 + 300).
    assert providers(folder)["Example Hydro"]["partial_delivery_penalty"] == "805.00"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("partial_delivery_factor: {value: -1}", "is negative or too large"),
        ("interval_minutes: {value: 0}", "does not divide the hour"),
        ("interval_minutes: {value: 7.5}", "does not divide the hour"),
        ("minimum_reserve_mw: {value: []}", "has the wrong form"),
    ],
)
def test_a_draft_that_makes_no_sense_is_refused(tmp_path, change, cause):
    (draft := tmp_path / "draft.yaml").write_text(f"amends: anre-231-2020\nrules:\n  {change}\n")
    result = portal("settle", FOLDER, "--edition", draft)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("metered", "receivable", "penalty"), [("58", "4800.00", "170.00"), ("62", "6800.00", "0.00")]
)
def test_energy_outside_the_market_is_filled_last_and_never_penalised(folder, metered, receivable, penalty):
    row = "P,U,2024-06-12T07:00Z"
    (folder / "transactions.csv").write_text(
        "provider,unit,start,product,direction,mwh,price,offer_price,purpose\n"
        f"{row},mFRR,up,10,600,550,balancing\n{row},mFRR,up,5,400,400,compensation\n"
    )
    (folder / "metering.csv").write_text(
        f"provider,unit,start,notified_mwh,metered_mwh\n{row},50,{metered}\n"
    )
    (folder / "prices.csv").write_text(
        "start,method,deficit_price,surplus_price\n2024-06-12T07:00Z,single,700,700\n"
    )
    totals = providers(folder)["P"]
    assert (totals["receivable"], totals["partial_delivery_penalty"]) == (receivable, penalty)
