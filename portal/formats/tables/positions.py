"""The tables that imbalances are worked out from. A party is given as the file names it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, fields
from typing import Any, TypeVar

from portal.core.files import File
from portal.engine.rulebook import Rulebook
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.reading import Imported, Table, choice, name
from portal.market.settlement.positions import BlockExchange, BorderExchange, ExchangeKind, MeasuredPosition
from portal.market.settlement.system_balance import SYSTEM_FIGURES, SystemFigures

T = TypeVar("T")
_Columns = Mapping[str, Sequence[Any]]

_PARTY = Column("party", ("PRE", "BRP", "balance party"))
_ROMANIAN = {
    "unintended_exchange_mwh": "schimb neintenționat MWh",
    "frequency_exchange_mwh": "schimb frecvență MWh",
    "netting_mwh": "compensare dezechilibre MWh",
    "platform_exchange_mwh": "schimb OTS-OTS MWh",
    "consumption_mwh": "consum MWh",
    "netting_cost": "cost compensare",
    "netting_revenue": "venit compensare",
    "unintended_cost": "cost schimb neintenționat",
    "unintended_revenue": "venit schimb neintenționat",
    "frequency_cost": "cost schimb frecvență",
    "frequency_revenue": "venit schimb frecvență",
    "platform_cost": "cost schimb OTS-OTS",
    "platform_revenue": "venit schimb OTS-OTS",
    "trial_cost": "cost probe",
    "trial_mwh": "energie probe MWh",
    "best_up_offer": "cea mai bună ofertă creștere",
    "best_down_offer": "cea mai bună ofertă reducere",
}
_ALWAYS_NEEDED = {each.name for each in fields(SystemFigures) if each.default is MISSING}
_kind = choice(
    {
        ExchangeKind.TRADE: ("comercial", "contract"),
        ExchangeKind.AGGREGATION: ("agregare", "transfer"),
        ExchangeKind.CONGESTION: ("congestie", "congestii"),
    }
)


def _figure(english: str, romanian: str, *, required: bool = True) -> Column:
    """A heading may give the unit apart, or leave it out."""
    bare = (romanian.removesuffix(" MWh"), english.removesuffix("_mwh"))
    return number_column(
        english, romanian, *bare, required=required, measure=measures.measure_by_name(english)
    )


BLOCK_EXCHANGES = Layout(
    (
        *TIME_COLUMNS,
        Column("seller", ("vânzător", "PRE vânzătoare")),
        Column("buyer", ("cumpărător", "PRE cumpărătoare")),
        number_column("mwh", "energie MWh", "energie", "cantitate", "energy", measure=measures.ENERGY),
        Column("kind", ("tip", "type"), required=False),
        Column("reference", ("referință",), required=False),
    )
)
BORDER_EXCHANGES = Layout(
    (
        *TIME_COLUMNS,
        _PARTY,
        Column("zone", ("zonă", "graniță", "border")),
        _figure("import_mwh", "import MWh"),
        _figure("export_mwh", "export MWh"),
    )
)
MEASURED_POSITIONS = Layout(
    (
        *TIME_COLUMNS,
        _PARTY,
        _figure("production_mwh", "producție MWh"),
        _figure("consumption_mwh", "consum MWh"),
    )
)
SYSTEM = Layout(
    (
        *TIME_COLUMNS,
        *(_figure(each, _ROMANIAN[each], required=each in _ALWAYS_NEEDED) for each in SYSTEM_FIGURES),
    )
)


def read_block_exchanges(file: File, rules: Rulebook) -> Imported[BlockExchange]:
    table = Table(file, BLOCK_EXCHANGES)
    keys: _Columns = {
        "start": table.starts(rules),
        "seller_id": table.required("seller", name),
        "buyer_id": table.required("buyer", name),
        "kind": [kind or ExchangeKind.TRADE for kind in table.optional("kind", _kind)],
        "reference": [reference or "" for reference in table.optional("reference", name)],
    }
    return _imported(table, BlockExchange, keys, {"mwh": table.required("mwh", table.numbers.unsigned)})


def read_border_exchanges(file: File, rules: Rulebook) -> Imported[BorderExchange]:
    table = Table(file, BORDER_EXCHANGES)
    keys: _Columns = {
        "start": table.starts(rules),
        "party_id": table.required("party", name),
        "zone": table.required("zone", name),
    }
    return _imported(table, BorderExchange, keys, _volumes(table, "import_mwh", "export_mwh"))


def read_measured_positions(file: File, rules: Rulebook) -> Imported[MeasuredPosition]:
    table = Table(file, MEASURED_POSITIONS)
    keys: _Columns = {"start": table.starts(rules), "party_id": table.required("party", name)}
    return _imported(table, MeasuredPosition, keys, _volumes(table, "production_mwh", "consumption_mwh"))


def read_system_figures(file: File, rules: Rulebook) -> Imported[SystemFigures]:
    table = Table(file, SYSTEM)
    figures = {
        each: (table.required if each in _ALWAYS_NEEDED else table.optional)(
            each, table.numbers.unsigned if each == "consumption_mwh" else table.numbers.signed
        )
        for each in SYSTEM_FIGURES
    }
    return _imported(table, SystemFigures, {"start": table.starts(rules)}, figures)


def _volumes(table: Table, *names: str) -> _Columns:
    return {each: table.required(each, table.numbers.unsigned) for each in names}


def _imported(table: Table, record: Callable[..., T], keys: _Columns, values: _Columns) -> Imported[T]:
    table.refuse_if_faulty()
    table.require_unique(zip(*keys.values(), strict=True), "start")
    table.refuse_if_faulty()
    columns = {**keys, **values}
    rows = [record(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]
    return Imported(rows, table.warnings, table.row_numbers, table.headings)
