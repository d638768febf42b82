"""Published prices: day-ahead (ENTSO-E's A44, its website, or OPCOM) and imbalance (A85, or the website)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.formats.archives import unpacked
from portal.formats.containers import Container, container_of
from portal.formats.entsoe.curves import Period, limit_intervals, periods_of
from portal.formats.entsoe.statuses import is_final, standing_series
from portal.formats.publishers import opcom, website
from portal.formats.publishers.documents import (
    BALANCING_ROOT,
    DAY_AHEAD_ROOT,
    control_area,
    currency_for_one_mwh,
    refuse_faulty,
    require_document,
)
from portal.formats.publishers.quotes import ImbalanceQuote, Quote, in_order, preferring_final
from portal.formats.questions import require_agreement
from portal.formats.tables.grids import grids_of
from portal.formats.tables.reading import Imported
from portal.formats.xml_documents import Node, code, number, parse_xml, text

_DAILY_CONTRACT = "A01"
_AUCTION = "classificationSequence_AttributeInstanceComponent.position"
_FIRST_AUCTION = "1"
_SIDES = {"A04": ("surplus_price",), "A05": ("deficit_price",)}
_BOTH_SIDES = ("deficit_price", "surplus_price")


def read_day_ahead_prices(
    file: File, auction: int | None = None, *, day: date | None = None, currency: str | None = None
) -> Imported[Quote]:
    """Zipped or not. `auction` chooses among several; `day` and `currency` are for files that name none."""
    quotes: list[Quote] = []
    auctions: dict[str, list[Quote]] = defaultdict(list)
    warnings: list[Text] = []
    roots, problems = [], list[Problem]()
    for member in unpacked(file):
        with collecting(problems):
            if container_of(member) is Container.XML:
                if (root := parse_xml(member)).name == opcom.ROOT:
                    quotes += opcom.document_prices(root, day, currency)
                else:
                    roots.append(require_document(root, DAY_AHEAD_ROOT, ["A44"], msg("day-ahead prices")))
            elif header := website.day_ahead_header(grids_of(member)):
                for listed in website.read_prices(member, header, warnings):
                    auctions[listed.auction].append(listed.quote)
            else:
                imported = opcom.read_opcom_prices(member, day)
                quotes += imported.rows
                warnings += imported.warnings
    refuse_if_any(problems)
    limit_intervals(file.name, roots)
    for root in roots:
        for series in _day_ahead_series(root, warnings):
            area = quoted(series.get("in_Domain.mRID", text) or "")
            own = auctions[quoted(series.get(_AUCTION, text, required=False) or _FIRST_AUCTION)]
            for period in periods_of(series):
                points = period.node.all("Point", required=True)
                own += _quotes(root, series, area, period, points, "price.amount", warnings)
    refuse_faulty(roots)
    quotes += _of_one_auction(file, auctions, auction, warnings)
    _check_whole(file, quotes, warnings)
    for stated in {quote.currency for quote in quotes}:
        require_agreement(file, "currency", stated, currency)
    return Imported(in_order(preferring_final(file, quotes, warnings)), warnings)


def read_imbalance_prices(file: File) -> Imported[ImbalanceQuote]:
    """Zipped or not."""
    sides: dict[str | None, list[Quote]] = {side: [] for side in _BOTH_SIDES}
    warnings: list[Text] = []
    roots = []
    for member in unpacked(file):
        if container_of(member) is not Container.XML and (
            header := website.imbalance_header(grids_of(member))
        ):
            for listed in website.read_prices(member, header, warnings):
                sides[listed.side].append(listed.quote)
        else:
            roots.append(
                require_document(parse_xml(member), BALANCING_ROOT, ["A85"], msg("imbalance prices"))
            )
    limit_intervals(file.name, roots)
    for root in roots:
        area = control_area(root)
        for series in standing_series(root, warnings):
            for period in periods_of(series):
                for side, points in _by_side(period).items():
                    sides[side] += _quotes(
                        root, series, area, period, points, "imbalance_Price.amount", warnings
                    )
    refuse_faulty(roots)
    deficits, surpluses = sides.values()
    _check_whole(file, deficits + surpluses, warnings)
    # An interval is replaced on both sides, so one warning is enough.
    deficits, surpluses = preferring_final(file, deficits, warnings), preferring_final(file, surpluses, [])
    return Imported(_paired(in_order(deficits), in_order(surpluses)), warnings)


def _day_ahead_series(root: Node, warnings: list[Text]) -> Iterator[Node]:
    for series in standing_series(root, warnings):
        if series.get("contract_MarketAgreement.type", text, required=False) in (None, _DAILY_CONTRACT):
            yield series
        else:
            warnings.append(
                msg("{place}: this series is not day-ahead, and is not used.", place=series.place)
            )


def _of_one_auction(
    file: File, auctions: Mapping[str, list[Quote]], chosen: int | None, warnings: list[Text]
) -> list[Quote]:
    if not auctions:
        return []
    if chosen is None and len(auctions) == 1:
        [(only, quotes)] = auctions.items()
        if only != _FIRST_AUCTION:
            warnings.append(
                msg(
                    "{file}: these prices are of auction {auction}, not the first.",
                    file=file.name,
                    auction=only,
                )
            )
        return quotes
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
    root: Node,
    series: Node,
    area: str,
    period: Period,
    points: Iterable[Node],
    amount: str,
    warnings: list[Text],
) -> Iterator[Quote]:
    currency, final = currency_for_one_mwh(series), is_final(root)
    for block in period.blocks(points):
        if block.point is None:
            warnings.append(Problem(Code.BAD_FILE, block.absence()).at(period.node.place))
        elif (price := block.point.get(amount, number)) is not None:
            place = block.point.place
            for start, end in block.intervals():
                yield Quote(
                    start=start, end=end, price=price, currency=currency, area=area, place=place, final=final
                )


def _check_whole(file: File, quotes: Sequence[Quote], warnings: Sequence[Text]) -> None:
    """A file may hold no prices only where a warning says why."""
    if not quotes and not warnings:
        raise file.refusal(msg("The file holds no prices. They may not have been published yet."))
    if len(areas := sorted({quote.area for quote in quotes} - {""})) > 1:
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
            final=quote.final and surplus[key].final,
        )
        for key, quote in deficit.items()
    ]


def _unpaired(quote: Quote) -> Problem:
    cause = msg("{start} needs both a surplus price (A04) and a deficit price (A05).", start=quote.start)
    return Problem(Code.BAD_FILE, cause).at(quote.place)
