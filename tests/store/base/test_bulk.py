from decimal import Decimal

import pytest
from sqlalchemy import select

from portal.market.base.terms import Technology, UnitKind
from portal.store.base.bulk import PackedRows, insert_columns, select_rows
from portal.store.joining.units import Unit

SHARED = {"provider_id": 1, "kind": UnitKind.UFR, "technology": Technology.HYDRO}


def stored(session, names):
    return list(select_rows(session, select(*(getattr(Unit, name) for name in names)).order_by(Unit.id)))


@pytest.mark.parametrize("count", [0, 1, 20, 443])
def test_rows_come_back_in_their_order_however_they_fall_into_statements(portal, count):
    columns = {
        "name": ["The same"] * count,
        "code": [f"U{number}" for number in range(count)],
        "metering_point": [None] * count,
        "installed_mw": [Decimal(number + 1) / 8 for number in range(count)],
        "storage_mwh": [Decimal(number) if number % 2 else None for number in range(count)],
    }
    with portal.database.writing() as session:
        PackedRows(session, Unit, columns).insert(session, **SHARED)
        assert stored(session, columns) == list(zip(*columns.values(), strict=True))


def test_a_decimal_that_would_be_cut_is_not_stored(portal):
    columns = {"name": "AB", "code": "AB", "installed_mw": [Decimal(1), Decimal("1.0000001")]}
    with portal.database.writing() as session, pytest.raises(ValueError, match="decimals"):
        insert_columns(session, Unit, columns, **SHARED)
