"""DAMAS's public reports of activated energy, marginal prices and system imbalance: JSON, CSV or Excel."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import product

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg, msg_count
from portal.core.intervals import parse_instant
from portal.formats import json_documents
from portal.formats.publishers.downloads import Download, Header, Heading, Row, find_header, has_value
from portal.formats.publishers.figures import PRICES_BY_ACTIVATION, PUBLISHED_PRICE, SYSTEM_IMBALANCE, Figure
from portal.formats.publishers.spans import Span
from portal.formats.tables import activations
from portal.formats.tables.columns import PRODUCT_WORDS
from portal.formats.tables.grids import Grid
from portal.formats.tables.layouts import simplified
from portal.formats.tables.meaning.measures import ENERGY, PRICE
from portal.formats.tables.meaning.zones import BUCHAREST
from portal.formats.tables.numbers import LIMIT
from portal.market.base.terms import Direction, Product
from portal.market.settlement.pricing import activation_column

_TIME = "timeinterval"
_DEFICIT_PRICE, _SURPLUS_PRICE = "deficit_price", "surplus_price"
_ENERGIES = list(product(PRODUCT_WORDS, Direction))

# A key of the JSON and a heading of the table are the same once simplified: `aFRR_Up`, `aFRR Up [MWh]`.
_ENERGY = {simplified("".join(each)): activation_column(*each, "mwh") for each in _ENERGIES}
_PRICES_OF_MFRR = {
    simplified(Product.MFRR + direction + measure.removesuffix("price")): activation_column(
        Product.MFRR, direction, measure
    )
    for direction, measure in product(Direction, PRICES_BY_ACTIVATION)
}
_PRICES = {
    simplified("".join(each)): activation_column(*each, "price") for each in _ENERGIES
} | _PRICES_OF_MFRR
_IMBALANCE = {"estimatedsystemimbalance": SYSTEM_IMBALANCE}
_ESTIMATES = {
    "estimatedpricenegativeimbalance": _DEFICIT_PRICE,
    "estimatedpricepositiveimbalance": _SURPLUS_PRICE,
}
_IN_LEI = _PRICES | _ESTIMATES
_BY_UNIT = {"MWH": _ENERGY | _IMBALANCE, **dict.fromkeys(("LEI", "LEI/MWH", "RON", "RON/MWH"), _IN_LEI)}
_READ = {name for names in _BY_UNIT.values() for name in names}
# FCR has no part in the imbalance price.
_NO_FIGURES = {_TIME, "id", "isp", "type", "fcr"}
_NOT_YET = "N/A"


@dataclass(frozen=True)
class _Item:
    span: Span
    values: Mapping[str, Decimal | None]
    place: Text


def header_in(grids: Sequence[Grid]) -> Header | None:
    return find_header(grids, _is_of_a_report)


def _is_of_a_report(header: Header) -> bool:
    """A table with any of the portal's own columns of figures is one of the portal's."""
    if not (header.find(_TIME) and header.find(*_READ)):
        return False
    own = {column.name for column in activations.LAYOUT.columns if column.numeric}
    others = (heading.text for heading in header.headings if heading.name not in _READ)
    return own.isdisjoint(map(activations.LAYOUT.name_of, others))


def table_figures(file: File, header: Header, warnings: list[Text]) -> list[Figure]:
    table = Download(file, header, warnings)
    [time, *_] = (heading for heading in header.headings if heading.name == _TIME)
    columns: dict[str, Heading] = {}
    for heading in header.headings:
        if heading.name not in _READ:
            continue
        if not (name := _BY_UNIT.get(heading.unit, {}).get(heading.name)):
            table.complain(header.row, heading, msg("Energy must be in [MWh], and prices in [LEI]."))
        elif columns.setdefault(name, heading) is not heading:
            table.complain(
                header.row, None, msg("The column {name} appears twice.", name=quoted(heading.text))
            )
    table.require_units(PRICE if set(columns) - {*_BY_UNIT["MWH"].values()} else ENERGY)
    rows = [row for row in table.rows if any(has_value(row, heading) for heading in columns.values())]
    _check_alignment(table, rows, header.find("fcr"), columns)
    items = [
        _Item(
            span,
            {
                name: table.number(row, heading, signed=name not in _ENERGY.values())
                for name, heading in columns.items()
            },
            table.place(row.number),
        )
        for row, span in table.spans(rows, time, BUCHAREST)
    ]
    table.refuse_if_faulty()
    known = _READ | _NO_FIGURES
    warnings += _unused(heading.text for heading in header.headings if heading.name not in known)
    return _figures(file, items, len(table.rows), warnings)


def _check_alignment(
    table: Download, rows: Sequence[Row], fcr: Heading | None, columns: Mapping[str, Heading]
) -> None:
    """Copied from the page, a row loses its empty cell for FCR. DAMAS gives both directions or neither."""
    energies = [columns[name] for name in _ENERGY.values() if name in columns]
    if not fcr or len(energies) < len(_ENERGY):
        return
    for row in rows:
        if has_value(row, fcr) and sum(has_value(row, heading) for heading in energies) % 2:
            cause = msg("The values seem to have moved one column to the left. Download the report again.")
            table.complain(row.number, fcr, cause)


def json_figures(file: File, warnings: list[Text]) -> list[Figure]:
    document = json_documents.parse_json(file)
    listed = document.get("itemlist") if isinstance(document, dict) else document
    if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
        raise file.refusal(msg("This JSON is not a report of DAMAS: it has no “itemList” of intervals."))
    keys = {key for each in listed for key in each}
    names = _names_in_report(file, set(map(simplified, keys))) if listed else {}
    used = {key: names[simplified(key)] for key in sorted(keys) if simplified(key) in names}
    items, problems = [], list[Problem]()
    for position, each in enumerate(listed, 1):
        # DAMAS fills the intervals that it has not yet published with placeholders.
        if each.get("type") != _NOT_YET and ("id" not in keys or each.get("id")):
            with collecting(problems):
                items.append(_item(each, used, msg("{file}, item {item}", file=file.name, item=position)))
    refuse_if_any(problems)
    warnings += _unused(key for key in sorted(keys - set(used)) if simplified(key) not in _NO_FIGURES)
    page = document.get("pageinfo") if isinstance(document, dict) else None
    if isinstance(page, dict) and page.get("total") not in (None, str(len(listed))):
        warnings.append(msg("{file}: this is only one page of the report.", file=file.name))
    return _figures(file, items, len(listed), warnings)


def _names_in_report(file: File, keys: set[str]) -> Mapping[str, str]:
    """The JSON states no units, and `aFRR_Up` is an energy in one report and a price in another."""
    if keys & _IMBALANCE.keys():
        return _IMBALANCE | _ESTIMATES
    if keys & _PRICES_OF_MFRR.keys():
        return _PRICES
    if keys >= {"fcr", *_ENERGY}:
        return _ENERGY
    cause = msg(
        "These are not the keys of DAMAS's report of activated energy, marginal prices or system imbalance."
    )
    raise file.refusal(cause)


def _item(given: Mapping[str, object], used: Mapping[str, str], place: Text) -> _Item:
    problems: list[Problem] = []
    values: dict[str, Decimal | None] = dict.fromkeys(used.values())
    for key, name in used.items():
        if (written := given.get(key)) not in (None, "", _NOT_YET):
            with collecting(problems, under=key):
                values[name] = _number(written, signed=name not in _ENERGY.values())
    with collecting(problems, under="timeInterval"):
        span = _span(given.get(_TIME))
    refuse_if_any(
        Problem(each.code, each.message).at(msg("{place}, key {key}", place=place, key=quoted(each.field)))
        for each in problems
    )
    return _Item(span, values, place)


def _number(written: object, *, signed: bool) -> Decimal:
    value = json_documents.decimal(written)
    if abs(value) >= LIMIT:
        raise _fault(msg("{value} is too large: stay below {limit}.", value=value, limit=Decimal(LIMIT)))
    if value < 0 and not signed:
        raise _fault(msg("{value} is negative.", value=value))
    return value


def _span(interval: object) -> Span:
    start, end = (
        _instant(interval.get(key) if isinstance(interval, dict) else None) for key in ("from", "to")
    )
    if end <= start:
        raise _fault(msg("The end must be after the start."))
    return Span(start, end)


def _instant(written: object) -> datetime:
    try:
        return parse_instant(str(written).strip())
    except ValueError:
        cause = msg(
            "“{value}” is not a time with its zone, such as 2025-07-31T21:00Z.", value=quoted(written or "")
        )
        raise _fault(cause) from None


def _fault(cause: Text) -> Refusal:
    return Refusal(Problem(Code.BAD_FILE, cause))


def _unused(names: Iterable[str]) -> Iterator[Text]:
    """It names no file, so that a folder of daily reports says it once."""
    if shown := list(map(quoted, names)):
        yield msg("These figures of DAMAS are not used: {names}.", names=shown)


def _gaps_in_energy(item: _Item) -> list[str]:
    """DAMAS always gives aFRR, and gives mFRR and RR in both directions or in neither."""
    gaps = []
    for each in PRODUCT_WORDS:
        names = [activation_column(each, direction, "mwh") for direction in Direction]
        empty = [name for name in names if name in item.values and item.values[name] is None]
        if each is Product.AFRR or len(empty) < len(names):
            gaps += empty
    return gaps


def _figures(file: File, items: Sequence[_Item], listed: int, warnings: list[Text]) -> list[Figure]:
    figures, filled = list[Figure](), 0
    for item in items:
        values = {name: value for name, value in item.values.items() if value is not None}
        filled += bool(values)
        if values and (gaps := _gaps_in_energy(item)):
            warning = msg(
                "{place}: no value is given for {names}. It is taken as no activation.",
                place=item.place,
                names=gaps,
            )
            warnings.append(warning)
        deficit, surplus = values.pop(_DEFICIT_PRICE, None), values.pop(_SURPLUS_PRICE, None)
        if deficit is not None and deficit == surplus:
            values[PUBLISHED_PRICE] = deficit
        start, end = item.span
        figures += (
            Figure(start=start, end=end, name=name, value=value, place=item.place)
            for name, value in values.items()
        )
    if not listed:
        raise file.refusal(msg("The report is empty. It may not have been published yet."))
    if empty := listed - filled:
        warning = msg_count(
            "{file}: {count} interval has no figures.",
            "{file}: {count} intervals have no figures.",
            empty,
            file=file.name,
        )
        warnings.append(warning)
    return figures
