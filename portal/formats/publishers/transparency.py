"""Prices from ENTSO-E's Transparency Platform: day-ahead (A44) and imbalance (A85)."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.formats.archives import unpacked
from portal.formats.containers import Container, container_of
from portal.formats.entsoe.curves import Period, limit_intervals, periods_of
from portal.formats.publishers.opcom import read_opcom_prices
from portal.formats.publishers.quotes import ImbalanceQuote, Quote, in_order
from portal.formats.tables.reading import Imported
from portal.formats.xml_documents import Node, code, number, parse_xml, text, wrong_document

DAY_AHEAD_ROOT = "Publication_MarketDocument"
IMBALANCE_ROOT = "Balancing_MarketDocument"

_DAILY_CONTRACT = "A01"
_AUCTION = "classificationSequence_AttributeInstanceComponent.position"
_SIDES = {"A04": ("surplus_price",), "A05": ("deficit_price",)}
_BOTH_SIDES = ("deficit_price", "surplus_price")


def read_day_ahead_prices(file: File, auction: int | None = None) -> Imported[Quote]:
    """From A44 documents or OPCOM's tables, zipped or not. `auction` chooses where A44 holds several."""
    quotes: list[Quote] = []
    warnings: list[Text] = []
    roots, problems = [], list[Problem]()
    for member in unpacked(file):
        with collecting(problems):
            if container_of(member) is Container.XML:
                roots.append(_document(member, DAY_AHEAD_ROOT, "A44", msg("day-ahead prices")))
            else:
                imported = read_opcom_prices(member)
                quotes += imported.rows
                warnings += imported.warnings
    refuse_if_any(problems)
    limit_intervals(file.name, roots)
    for series in _of_one_auction(file, list(_day_ahead_series(roots, warnings)), auction):
        area = series.get("in_Domain.mRID", text) or ""
        for period in periods_of(series):
            points = period.node.all("Point", required=True)
            quotes += _quotes(series, area, period, points, "price.amount", warnings)
    _check_whole(file, roots, quotes)
    return Imported(in_order(quotes), warnings)


def read_imbalance_prices(file: File) -> Imported[ImbalanceQuote]:
    """From A85 documents, zipped or not."""
    roots = [_document(member, IMBALANCE_ROOT, "A85", msg("imbalance prices")) for member in unpacked(file)]
    limit_intervals(file.name, roots)
    sides: dict[str, list[Quote]] = {side: [] for side in _BOTH_SIDES}
    warnings: list[Text] = []
    for root in roots:
        area = root.get("controlArea_Domain.mRID", text, required=False) or root.get("area_Domain.mRID", text)
        for series in root.all("TimeSeries"):
            for period in periods_of(series):
                for side, points in _by_side(period).items():
                    sides[side] += _quotes(
                        series, area or "", period, points, "imbalance_Price.amount", warnings
                    )
    deficits, surpluses = sides.values()
    _check_whole(file, roots, deficits + surpluses)
    return Imported(_paired(in_order(deficits), in_order(surpluses)), warnings)


def _document(file: File, name: str, kind: str, expected: Text) -> Node:
    root = parse_xml(file)
    if root.name != name:
        raise wrong_document(root, expected)
    if (found := root.get("type", text)) and found != kind:
        cause = msg(
            "This document is of type {found}, not {kind} ({expected}).",
            found=quoted(found),
            kind=kind,
            expected=expected,
        )
        raise file.refusal(cause)
    return root


def _day_ahead_series(roots: Sequence[Node], warnings: list[Text]) -> Iterator[Node]:
    for series in (series for root in roots for series in root.all("TimeSeries")):
        if series.get("contract_MarketAgreement.type", text, required=False) in (None, _DAILY_CONTRACT):
            yield series
        else:
            warnings.append(
                msg("{place}: this series is not day-ahead, and is not used.", place=series.place)
            )


def _of_one_auction(file: File, every_series: Sequence[Node], chosen: int | None) -> Sequence[Node]:
    auctions: dict[str, list[Node]] = defaultdict(list)
    for series in every_series:
        auctions[quoted(series.get(_AUCTION, text, required=False) or 1)].append(series)
    if not auctions or (chosen is None and len(auctions) == 1):
        return every_series
    if chosen is None:
        cause = msg(
            "The file holds several auctions: {auctions}. Choose one with the option “auction”.",
            auctions=sorted(auctions),
        )
        raise file.refusal(cause)
    if str(chosen) not in auctions:
        cause = msg(
            "The file has no auction {chosen}, only {auctions}.", chosen=chosen, auctions=sorted(auctions)
        )
        raise file.refusal(cause)
    return auctions[str(chosen)]


def _by_side(period: Period) -> dict[str, list[Node]]:
    """A price with no category is a single one."""
    points: dict[str, list[Node]] = defaultdict(list)
    for point in period.node.all("Point", required=True):
        for side in point.get("imbalance_Price.category", code(_SIDES), required=False) or _BOTH_SIDES:
            points[side].append(point)
    return points


def _quotes(
    series: Node, area: str, period: Period, points: Iterable[Node], amount: str, warnings: list[Text]
) -> Iterator[Quote]:
    currency = series.get("currency_Unit.name", _currency) or ""
    for unit in ("price_Measure_Unit.name", "price_Measurement_Unit.name"):
        series.get(unit, code({"MWH": True}), required=False)
    for block in period.blocks(points):
        if block.point is None:
            warnings.append(Problem(Code.BAD_FILE, block.absence()).at(period.node.place))
        elif (price := block.point.get(amount, number)) is not None:
            place = block.point.place
            for start, end in block.intervals():
                yield Quote(
                    start=start, end=end, price=price, currency=currency, area=quoted(area), place=place
                )


def _currency(node: Node) -> str:
    if not re.fullmatch("[A-Z]{3}", node.content):
        node.complain(msg("“{value}” is not a currency's code, such as EUR.", value=quoted(node.content)))
    return node.content


def _check_whole(file: File, roots: Sequence[Node], quotes: Sequence[Quote]) -> None:
    problems: list[Problem] = []
    for root in roots:
        with collecting(problems):
            root.refuse_if_faulty()
    refuse_if_any(problems)
    if not quotes:
        raise file.refusal(msg("The file holds no prices. They may not have been published yet."))
    if len(areas := sorted({quote.area for quote in quotes})) > 1:
        raise file.refusal(msg("The file mixes the prices of several areas: {areas}.", areas=areas))


def _paired(deficits: Sequence[Quote], surpluses: Sequence[Quote]) -> list[ImbalanceQuote]:
    deficit, surplus = (
        {(quote.start, quote.end, quote.currency): quote for quote in side} for side in (deficits, surpluses)
    )
    if alone := [(deficit.get(key) or surplus[key]) for key in sorted(deficit.keys() ^ surplus.keys())]:
        raise Refusal(*(_unpaired(quote) for quote in alone))
    return [
        ImbalanceQuote(
            start=quote.start,
            end=quote.end,
            deficit_price=quote.price,
            surplus_price=surplus[key].price,
            currency=quote.currency,
            area=quote.area,
            place=quote.place,
        )
        for key, quote in deficit.items()
    ]


def _unpaired(quote: Quote) -> Problem:
    cause = msg("{start} needs both a surplus price (A04) and a deficit price (A05).", start=quote.start)
    return Problem(Code.BAD_FILE, cause).at(quote.place)
