"""A day's confirmation, in the columns and English terms of annex 1 of the selection procedure."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from babel.dates import format_date

from portal.core.files import File
from portal.formats.tables.writing import csv_file

START_UP = "Start-up"
_COLUMNS = (
    "DELIVERY DATE",
    "DI",
    "UNIT CODE",
    "UNIT NAME",
    "SERVICE",
    "PRICE",
    "QUANTITY",
    "BID_NUMBER",
    "DO_ID",
)


@dataclass(frozen=True)
class Confirmed:
    """Downward energy is negative. The annex has no column for `marks`, so they follow the service."""

    interval: int
    service: str
    price: Decimal
    quantity: Decimal
    bid: str | None
    order: str | None
    marks: tuple[str, ...] = ()


def write_confirmation(
    name: str, day: date, unit_code: str, unit_name: str, lines: Iterable[Confirmed]
) -> File:
    delivery_date = format_date(day, "dd-MMM-yy", locale="en")
    rows = (
        (
            delivery_date,
            each.interval,
            unit_code,
            unit_name,
            _service(each),
            each.price,
            each.quantity,
            each.bid,
            each.order,
        )
        for each in lines
    )
    return csv_file(name, _COLUMNS, rows)


def _service(line: Confirmed) -> str:
    # The annex capitalises its names, but aFRR and mFRR are spelt so.
    name = line.service.capitalize() if line.service.islower() else line.service
    return f"{name} ({', '.join(line.marks)})" if line.marks else name
