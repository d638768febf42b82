import json

import pytest

from tests.support.commands import portal
from tests.support.files import EXAMPLES
from tests.support.samples import downloads


def read(path):
    return json.loads(portal("read", path, "--json").stdout)


def test_every_published_bid_file_is_read(shared_data):
    files = list((shared_data / "bids").iterdir())
    assert len(files) == 11
    for file in files:
        reading = read(file)
        assert reading["kind"] == "bids"
        assert len(reading["rows"]) == file.read_text().count("<Point>")
        assert portal("read", file).exit_code == 0


def test_an_indivisible_bids_minimum_is_all_of_it(shared_data):
    first, second, *_ = read(shared_data / "bids" / "SN_Simple_ReserveBid_MarketDocument.xml")["rows"]
    expected = {
        "unit": "NOKG90901",
        "start": "2021-09-04T09:00Z",
        "end": "2021-09-04T09:15Z",
        "direction": "down",
        "mw": "27",
        "min_mw": "27",
        "price": "5.39",
        "currency": "EUR",
    }
    assert expected.items() <= first.items()
    assert (second["mw"], second["min_mw"]) == ("43", "10")


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("activations", "activations"),
        ("settlement/transactions", "transactions"),
        ("settlement/metering", "metering"),
        ("settlement/prices", "imbalance-prices"),
    ],
)
def test_a_table_is_recognised_by_its_header(name, kind):
    assert read(EXAMPLES / f"{name}.csv")["kind"] == kind


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("draft.yaml", "not a file that the portal imports"),
        ("none.csv", "no such file"),
        ("settlement", "a folder"),
    ],
)
def test_anything_else_is_refused(name, cause):
    result = portal("read", EXAMPLES / name)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("name", "option", "answer", "shown"),
    [
        ("opcom-hourly.csv", "day", "03.11.2025", '"2025-11-02T23:00Z"'),
        ("opcom.xml", "currency", "eur", '"EUR"'),
        ("load-curve.csv", "energy-unit", "kwh", '"-0.001"'),
    ],
)
def test_what_a_file_lacks_is_asked_for_by_its_flag(name, option, answer, shown):
    asked = portal("read", downloads.FOLDER / name)
    assert (asked.exit_code, f"“{option}”" in asked.stderr) == (1, True)
    assert shown in portal("read", downloads.FOLDER / name, f"--{option}", answer, "--json").stdout
