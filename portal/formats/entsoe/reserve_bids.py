"""ENTSO-E ReserveBid documents (IEC 62325-451-7), versions 7.1, 7.2, 7.4 and 7.6, and the Nordic variant."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from portal.core.errors import Code, quoted
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import MINUTE
from portal.core.quantities import ZERO
from portal.formats.entsoe.codes import (
    DIRECT_PRODUCTS,
    DIRECTIONS_BY_CODE,
    MEGAWATT,
    PRODUCTS_BY_PROCESS,
    YES_OR_NO,
)
from portal.formats.entsoe.curves import limit_intervals, periods_of
from portal.formats.entsoe.statuses import status_of
from portal.formats.xml_documents import (
    Node,
    code,
    duration,
    number,
    parse_xml,
    text,
    wrong_document,
)
from portal.market.base.terms import Direction, Product

ROOT = "ReserveBid_MarketDocument"
_NAMESPACE = re.compile(r"urn:iec62325(\.351:tc57wg16:451-7|:ediel:nbm):reservebiddocument:7:[1246]")

_USUAL_STATUSES = {None, "A06", "A65", "A66"}
_UNAVAILABLE = "A11"
_GROUPS_AND_LINKS = (
    "exclusiveBidsIdentification",
    "multipartBidIdentification",
    "inclusiveBidsIdentification",
    "linkedBidsIdentification",
    "maximum_ConstraintDuration.duration",
    "resting_ConstraintDuration.duration",
)
# Elements that set a term of another market just by being there.
_UNSUPPORTED = {
    "activation_ConstraintDuration.duration": msg("activation time"),
    "minimum_ConstraintDuration.duration": msg("minimum duration"),
    "stepIncrementQuantity": msg("quantity step"),
}
_NEED = "B75"
_SPECIFIC_PRODUCT = "A02"
_PERIOD_SHIFTS = {"Z64", "Z65"}

# What the schemas allow, taken together.
DOCUMENT_ELEMENTS = frozenset(
    """mRID revisionNumber type process.processType createdDateTime reserveBid_Period.timeInterval domain.mRID
    sender_MarketParticipant.mRID sender_MarketParticipant.marketRole.type
    receiver_MarketParticipant.mRID receiver_MarketParticipant.marketRole.type
    subject_MarketParticipant.mRID subject_MarketParticipant.marketRole.type Bid_TimeSeries""".split()  # noqa: SIM905
)
SERIES_ELEMENTS = frozenset(_UNSUPPORTED).union(
    _GROUPS_AND_LINKS,
    """mRID auction.mRID businessType acquiring_Domain.mRID connecting_Domain.mRID
    provider_MarketParticipant.mRID currency_Unit.name divisible blockBid status priority
    quantity_Measure_Unit.name price_Measure_Unit.name energyPrice_Measure_Unit.name
    quantity_Measurement_Unit.name price_Measurement_Unit.name energyPrice_Measurement_Unit.name
    registeredResource.mRID flowDirection.direction validity_Period.timeInterval mktPSRType.psrType
    marketAgreement.type marketAgreement.mRID marketAgreement.createdDateTime
    standard_MarketProduct.marketProductType original_MarketProduct.marketProductType
    curveType Period AvailableMBA_Domain AvailableBiddingZone_Domain Reason Linked_BidTimeSeries
    ProcuredFor_MarketParticipant SharedWith_MarketParticipant ExchangedWith_MarketParticipant""".split(),  # noqa: SIM905
)
POINT_ELEMENTS = frozenset(
    {"position", "quantity.quantity", "minimum_Quantity.quantity", "price.amount", "energy_Price.amount"}
)


@dataclass(frozen=True)
class Link:
    """Another bid, and the status code that says how its activation bears on this one."""

    bid: str
    status: str | None


@dataclass(frozen=True, kw_only=True)
class DocumentBid:
    """One interval of a series, with its id. `unsupported` names terms that this market lacks."""

    id: str
    unit: str | None
    product: Product | None
    start: datetime
    end: datetime
    direction: Direction
    mw: Decimal
    min_mw: Decimal
    price: Decimal | None
    currency: str | None
    unsupported: tuple[Text, ...]
    line: int
    status: str | None = None
    exclusive_group: str | None = None
    multipart_group: str | None = None
    inclusive_group: str | None = None
    technical_link: str | None = None
    max_duration_minutes: int | None = None
    resting_minutes: int | None = None
    direct_activation: bool = False
    links: tuple[Link, ...] = ()


@dataclass(frozen=True)
class BidDocument:
    id: str
    revision: str
    sender: str
    bids: tuple[DocumentBid, ...]


@dataclass(frozen=True)
class _Slot:
    start: datetime
    end: datetime
    point: Node


@dataclass(frozen=True)
class _Offer:
    mw: Decimal
    min_mw: Decimal
    price: Decimal | None
    unsupported: tuple[Text, ...]


def read_bid_document(file: File) -> BidDocument:
    return bid_document(parse_xml(file))


def bid_document(root: Node) -> BidDocument:
    if root.name != ROOT:
        raise wrong_document(root, msg("a ReserveBid document"))
    if not _NAMESPACE.fullmatch(root.namespace):
        cause = msg(
            "The namespace “{namespace}” is not that of ReserveBid 7.1, 7.2, 7.4 or 7.6.",
            namespace=quoted(root.namespace, 100),
        )
        root.complain(cause, Code.UNSUPPORTED)
        root.refuse_if_faulty()
    root.allow_only(DOCUMENT_ELEMENTS)
    if any(root.descendants("curveType")):
        limit_intervals(root.file.name, [root])
    document_id = root.get("mRID", text) or ""
    revision = root.get("revisionNumber", text) or ""
    sender = root.get("sender_MarketParticipant.mRID", text) or ""
    product = root.get("process.processType", code(PRODUCTS_BY_PROCESS), required=False)
    lines_by_id: dict[str, int] = {}
    bids = [bid for series in root.all("Bid_TimeSeries") for bid in _bids(series, product, lines_by_id)]
    root.refuse_if_faulty()
    return BidDocument(document_id, revision, sender, tuple(bids))


def _bids(series: Node, product: Product | None, lines_by_id: dict[str, int]) -> Iterator[DocumentBid]:
    def optional(name: str) -> str | None:
        return series.get(name, text, required=False)

    def minutes(name: str) -> int | None:
        length = series.get(name, duration, required=False)
        return length // MINUTE if length else None

    series.allow_only(SERIES_ELEMENTS)
    product_type = optional("standard_MarketProduct.marketProductType")
    if _SPECIFIC_PRODUCT in (product_type, optional("original_MarketProduct.marketProductType")):
        product = Product.SPECIFIC
    bid_id = series.get("mRID", text)
    if bid_id in lines_by_id:
        cause = msg("The bid {id} is already on line {line}.", id=quoted(bid_id), line=lines_by_id[bid_id])
        series.complain(cause, Code.DUPLICATE)
    elif bid_id:
        lines_by_id[bid_id] = series.line
    _unit(series, "quantity", MEGAWATT, required=True)
    _unit(series, "energyPrice", "MWH")
    price_is_for_energy = _unit(series, "price", "MWH")
    divisible = series.get("divisible", code(YES_OR_NO))
    direction = series.get("flowDirection.direction", code(DIRECTIONS_BY_CODE))
    status = status_of(series, "status")
    links = tuple(
        Link(link.get("mRID", text) or "", status_of(link, "status"))
        for link in series.all("Linked_BidTimeSeries")
    )
    unsupported = tuple(_unsupported(series, status))
    for slot in _slots(series):
        offer = _offer(slot.point, bool(divisible), price_is_for_energy)
        if offer and bid_id and direction:
            yield DocumentBid(
                id=bid_id,
                unit=optional("registeredResource.mRID"),
                product=product,
                start=slot.start,
                end=slot.end,
                direction=direction,
                mw=offer.mw,
                min_mw=offer.min_mw,
                price=offer.price,
                currency=optional("currency_Unit.name"),
                unsupported=unsupported + offer.unsupported,
                line=slot.point.line,
                status=status,
                exclusive_group=optional("exclusiveBidsIdentification"),
                multipart_group=optional("multipartBidIdentification"),
                inclusive_group=optional("inclusiveBidsIdentification"),
                technical_link=optional("linkedBidsIdentification"),
                max_duration_minutes=minutes("maximum_ConstraintDuration.duration"),
                resting_minutes=minutes("resting_ConstraintDuration.duration"),
                direct_activation=product is Product.MFRR and product_type in DIRECT_PRODUCTS,
                links=links,
            )


def _unit(series: Node, measure: str, expected: str, *, required: bool = False) -> bool:
    """Whether the series states the unit. Version 7.4 renamed these elements, and senders mix the two."""
    older, newer = f"{measure}_Measure_Unit.name", f"{measure}_Measurement_Unit.name"
    stated = series.all(older) + series.all(newer)
    if required and not stated:
        series.one(newer if series.namespace.endswith(("4", "6")) else older)
    for unit in stated:
        if unit.content != expected:
            cause = msg(
                "The unit “{value}” is not accepted. Give quantities in MW (MAW) and prices per MWh (MWH).",
                value=quoted(unit.content),
            )
            unit.complain(cause, Code.UNSUPPORTED)
    return bool(stated)


def _unsupported(series: Node, status: str | None) -> Iterator[Text]:
    for name, term in _UNSUPPORTED.items():
        if series.get(name, text, required=False):
            yield term
    if status not in _USUAL_STATUSES:
        yield msg("unavailable") if status == _UNAVAILABLE else msg("status {code}", code=quoted(status))
    if series.get("blockBid", code(YES_OR_NO), required=False):
        yield msg("block bid")
    if series.all("validity_Period.timeInterval"):
        yield msg("validity period")
    if series.get("businessType", text, required=False) == _NEED:
        yield msg("need, not offer")
    if any(reason.get("code", text) in _PERIOD_SHIFTS for reason in series.all("Reason")):
        yield msg("period shift")


def _slots(series: Node) -> list[_Slot]:
    slots: list[_Slot] = []
    for period in periods_of(series):
        points = period.node.all("Point", required=True)
        for point in points:
            point.allow_only(POINT_ELEMENTS)
        slots += (
            _Slot(start, end, block.point)
            for block in period.blocks(points)
            if block.point
            for start, end in block.intervals()
        )
    for earlier, later in pairwise(sorted(slots, key=lambda slot: slot.start)):
        if later.start < earlier.end:
            cause = msg("The Point on line {line} already covers this time.", line=earlier.point.line)
            later.point.complain(cause, Code.DUPLICATE)
    return slots


def _offer(point: Node, divisible: bool, price_is_for_energy: bool) -> _Offer | None:
    mw = point.get("quantity.quantity", _megawatts)
    minimum = point.get("minimum_Quantity.quantity", _megawatts, required=False) or ZERO
    price = point.get("energy_Price.amount", number, required=False)
    other_price = point.get("price.amount", number, required=False)
    if price is None and price_is_for_energy:
        price, other_price = other_price, None
    if mw is None:
        return None
    # A quantity of zero withdraws a bid, and senders leave the rest of it as it was.
    if divisible and ZERO < mw < minimum:
        point.complain(
            msg("The minimum of {minimum} MW is above the {mw} MW offered.", minimum=minimum, mw=mw)
        )
    unsupported = () if other_price is None else (msg("capacity price"),)
    return _Offer(mw, min(minimum, mw) if divisible else mw, price, unsupported)


def _megawatts(node: Node) -> Decimal | None:
    value = number(node)
    if value is not None and value < 0:
        node.complain(msg("{value} is negative.", value=value))
        return None
    return value
