"""Availability declarations and physical notifications as tables, one row a unit and interval."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from portal.core.files import File
from portal.engine.rulebook import Rulebook
from portal.formats.tables import columns
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.reading import Imported, Table, name

DECLARATIONS = Layout(
    (
        *TIME_COLUMNS,
        columns.UNIT,
        number_column(
            "available_mw", "putere disponibilă", "disponibil", "available", measure=measures.POWER
        ),
        Column("reason", ("motiv", "motivație"), required=False),
        Column("dispatcher_request", ("cerere dispecer", "număr cerere"), required=False),
    )
)
NOTIFICATIONS = Layout(
    (
        *TIME_COLUMNS,
        columns.UNIT,
        number_column("mw", "putere notificată", "putere", "notified_mw", measure=measures.POWER),
    )
)


@dataclass(frozen=True)
class DeclarationRow:
    row: int
    unit: str
    start: datetime
    available_mw: Decimal
    reason: str | None
    dispatcher_request: str | None


@dataclass(frozen=True)
class NotificationRow:
    row: int
    unit: str
    start: datetime
    mw: Decimal


def read_declaration_table(file: File, rules: Rulebook) -> Imported[DeclarationRow]:
    table = Table(file, DECLARATIONS)
    spread = table.timeline(rules).spread()
    rows = map(
        DeclarationRow,
        spread(table.row_numbers),
        spread(table.required("unit", name)),
        spread.starts,
        spread(table.required("available_mw", table.numbers.unsigned)),
        spread(table.optional("reason", str)),
        spread(table.optional("dispatcher_request", name)),
    )
    table.refuse_if_faulty()
    return Imported(list(rows), table.warnings, headings=table.headings)


def read_notification_table(file: File, rules: Rulebook) -> Imported[NotificationRow]:
    table = Table(file, NOTIFICATIONS)
    spread = table.timeline(rules).spread()
    rows = map(
        NotificationRow,
        spread(table.row_numbers),
        spread(table.required("unit", name)),
        spread.starts,
        spread(table.required("mw", table.numbers.signed)),
    )
    table.refuse_if_faulty()
    return Imported(list(rows), table.warnings, headings=table.headings)
