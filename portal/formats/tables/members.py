"""A table of the members that join or leave a group."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from portal.core.files import File
from portal.core.i18n import msg
from portal.formats.tables.layouts import Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.reading import Imported, Table, choice, name
from portal.market.base.terms import Technology

LAYOUT = Layout(
    (
        Column("action", ("acțiune", "operație", "change")),
        Column("metering_point", ("punct de măsurare", "punct de măsură", "POD", "meter")),
        Column("name", ("nume", "denumire", "member"), required=False),
        Column("technology", ("tehnologie",), required=False),
        number_column(
            "installed_mw",
            "putere instalată (MW)",
            "putere instalată",
            "installed",
            required=False,
            measure=measures.POWER,
        ),
        number_column(
            "storage_mwh",
            "capacitate de stocare (MWh)",
            "capacitate de stocare",
            required=False,
            measure=measures.ENERGY,
        ),
        Column("balance_party", ("PRE", "BRP"), required=False),
        Column("dispatch_centre", ("centru de dispecer", "dispatch center"), required=False),
    )
)

_JOIN, _LEAVE = "join", "leave"
_action = choice({_JOIN: ("add", "intră", "adaugă"), _LEAVE: ("remove", "iese", "elimină")})
_technology = choice(
    {
        Technology.WIND: ("eolian",),
        Technology.SOLAR: ("fotovoltaic", "PV"),
        Technology.HYDRO: ("hidro",),
        Technology.PUMPED_STORAGE: ("acumulare prin pompaj",),
        Technology.COGENERATION: ("cogenerare",),
        Technology.THERMAL: ("termo", "termic"),
        Technology.NUCLEAR: (),
        Technology.BIOMASS: ("biomasă",),
        Technology.CONSUMER: ("consumator",),
        Technology.STORAGE: ("stocare", "battery", "baterie"),
        Technology.MIXED: ("mixt",),
        Technology.OTHER: ("altele",),
    }
)


@dataclass(frozen=True, kw_only=True)
class Details:
    name: str
    technology: Technology
    installed_mw: Decimal
    balance_party: str
    dispatch_centre: str
    storage_mwh: Decimal | None


@dataclass(frozen=True)
class MemberRow:
    metering_point: str
    details: Details | None
    """None for one that leaves."""

    @property
    def action(self) -> str:
        return _JOIN if self.details else _LEAVE


def read_members(file: File) -> Imported[MemberRow]:
    table = Table(file, LAYOUT)
    actions = table.required("action", _action)
    points = table.required("metering_point", lambda cell: name(cell).upper())
    columns: dict[str, list[Any]] = {
        "name": table.optional("name", name),
        "technology": table.optional("technology", _technology),
        "installed_mw": table.optional("installed_mw", table.numbers.unsigned),
        "balance_party": table.optional("balance_party", name),
        "dispatch_centre": table.optional("dispatch_centre", name),
    }
    stored = table.optional("storage_mwh", table.numbers.unsigned)
    table.refuse_if_faulty()
    table.require_unique(zip(actions, points, strict=True), "metering_point")
    rows = []
    for index, (number, action, point) in enumerate(zip(table.row_numbers, actions, points, strict=True)):
        given = {column: values[index] for column, values in columns.items()}
        for column, value in given.items():
            if action == _JOIN and value is None:
                table.complain(number, column, msg("A member that joins needs this."))
        details = Details(**given, storage_mwh=stored[index]) if action == _JOIN else None
        rows.append(MemberRow(point, details))
    table.refuse_if_faulty()
    return Imported(rows, table.warnings, table.row_numbers)
