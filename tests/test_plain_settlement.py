"""The settlement benchmark's plain script shares no code with the portal, so it is a second opinion."""

import json
from decimal import Decimal

import pytest

from benchmarks import settlement_database, settlement_month, settlement_plain
from benchmarks.settlement import MONTHS
from portal.core.intervals import Month


@pytest.mark.parametrize(("edition", "penalises"), [("anre-231-2020", True), ("anre-124-2022", False)])
def test_a_stored_month_has_the_totals_of_the_plain_script(edition, penalises, tmp_path, capsys):
    month = Month.parse(MONTHS[edition])
    settlement_month.main(tmp_path, month, units=2)

    settlement_database.main(tmp_path / "market.sqlite3", month)

    ((provider, totals),) = json.loads(capsys.readouterr().out)["providers"].items()
    stored = {name: Decimal(amount) for name, amount in totals.items()}
    assert stored == settlement_plain.settle(tmp_path, edition)[provider]
    assert (stored["partial_delivery_penalty"] > 0) is penalises
