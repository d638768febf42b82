"""The demo has every subject and kind of note, so a new one is covered as soon as the demo shows it."""

import json
from decimal import Decimal

import pytest
from starlette.testclient import TestClient

from portal.app import create_app
from portal.demo.stage import Stage
from portal.services.accounts import keys
from portal.services.base.access import COMMAND_LINE
from tests.support.api import Client
from tests.support.commands import portal
from tests.support.reports import csv_rows, facts, fetched, pdf_text, sheets

TOTALS = "totals { receivable payable partialDeliveryPenalty notificationPenalty }"
AMOUNTS = ("Receivable", "Payable", "Penalties", "Partial delivery penalty", "Notification penalty")


@pytest.fixture
def regulator(demo_portal):
    user = Stage(demo_portal.database, demo_portal.rules, demo_portal.clock()).user("regulator")
    secret = keys.new_secret()
    demo_portal.acting_as(COMMAND_LINE).run(
        keys.create_key, name="Test", secret=secret, user_id=user.public_id
    )
    with TestClient(create_app(demo_portal)) as http:
        yield Client(http, secret.get_secret_value())


def added(rows):
    """The amounts of a sheet of a workbook, less its total."""
    header, *body = rows[:-2]
    return sum(
        Decimal(str(cell or 0))
        for row in body
        for name, cell in zip(header, row, strict=True)
        if name in AMOUNTS
    )


def test_each_table_of_each_kind_of_note_adds_up_to_its_totals(regulator):
    notes = regulator.nodes(
        "notes", f"number subject kind xlsx: downloadUrl(format: XLSX) pdf: downloadUrl(format: PDF) {TOTALS}"
    )
    one_of_each = {(note["subject"], note["kind"]): note for note in reversed(notes)}
    assert len(one_of_each) >= 3
    for note in one_of_each.values():
        sums = {
            name: added(rows)
            for name, rows in sheets(fetched(regulator, note["xlsx"])).items()
            if name != "Summary"
        }
        if "Penalties" in sums:
            sums["Transactions"] += sums.pop("Penalties")
        assert set(sums.values()) == {sum(map(Decimal, note["totals"].values()))}
        assert note["number"] in pdf_text(fetched(regulator, note["pdf"]))


def test_each_sheet_closes_at_its_balance(regulator):
    for sheet in regulator.nodes("sheets(first: 12)", "balance downloadUrl(format: CSV)"):
        assert (
            facts(csv_rows(fetched(regulator, sheet["downloadUrl"])))["Closing balance"] == sheet["balance"]
        )


def test_portal_settle_gives_the_totals_of_every_providers_month(regulator, tmp_path):
    notes = regulator.nodes(
        "notes(subject: ENERGY, kind: INFORMATION, withSuperseded: true)", f"settlementFilesUrl {TOTALS}"
    )
    assert len(notes) >= 4
    for note in notes:
        (path := tmp_path / "month.zip").write_bytes(fetched(regulator, note["settlementFilesUrl"]))
        (totals,) = json.loads(portal("settle", path, "--json").stdout)["providers"].values()
        assert list(totals.values()) == list(note["totals"].values())
