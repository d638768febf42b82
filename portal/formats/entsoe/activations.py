"""ENTSO-E Activation documents (IEC 62325-451-7), version 6.2: dispatch orders and the responses to them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.errors import Code, quoted
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import MINUTE
from portal.formats.entsoe.codes import BUSINESSES, DIRECTIONS, DIRECTIONS_BY_CODE, MEGAWATT, PROCESSES
from portal.formats.entsoe.writing import Element
from portal.formats.publishers.quotes import ROMANIA
from portal.formats.xml_documents import (
    Node,
    code,
    duration,
    instant,
    number,
    parse_xml,
    text,
    wrong_document,
)
from portal.market.base.terms import Direction, Product

ROOT = "Activation_MarketDocument"
_NAMESPACE = "urn:iec62325.351:tc57wg16:451-7:activationdocument:6:2"
_NATIONAL_SCHEME = "NRO"
_BALANCING, _SYSTEM_REGULATION = "B49", "B22"

# The process and the business type. None is redispatch.
_PRODUCT_CODES: dict[Product | None, tuple[str, str]] = {
    **{each: (PROCESSES[each], BUSINESSES[each]) for each in (Product.AFRR, Product.MFRR, Product.RR)},
    None: ("A41", "A85"),
}
_DOCUMENT_ELEMENTS = frozenset(
    """mRID revisionNumber type process.processType createdDateTime activation_Time_Period.timeInterval
    sender_MarketParticipant.mRID sender_MarketParticipant.marketRole.type domain.mRID
    receiver_MarketParticipant.mRID receiver_MarketParticipant.marketRole.type
    subject_MarketParticipant.mRID subject_MarketParticipant.marketRole.type
    order_MarketDocument.mRID order_MarketDocument.revisionNumber TimeSeries""".split()  # noqa: SIM905
)
_SERIES_ELEMENTS = frozenset(
    """mRID resourceProvider_MarketParticipant.mRID businessType acquiring_Domain.mRID connecting_Domain.mRID
    measurement_Unit.name flowDirection.direction marketObjectStatus.status registeredResource.mRID
    Period Reason""".split()  # noqa: SIM905
)


class DocumentType(StrEnum):
    DEACTIVATION = "A36"
    SCHEDULED = "A39"
    DIRECT = "A40"
    RESPONSE = "A41"


class SeriesStatus(StrEnum):
    ACTIVATED = "A07"
    CANCELLED = "A09"
    ORDERED = "A10"
    UNAVAILABLE = "A11"


@dataclass(frozen=True, kw_only=True)
class Series:
    """One Point. `id` is usually that of a bid."""

    id: str
    unit: str | None
    direction: Direction
    start: datetime
    end: datetime
    mw: Decimal
    status: SeriesStatus
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class ActivationDocument:
    id: str
    type: DocumentType
    order: str
    sender: str
    receiver: str
    created_at: datetime
    series: tuple[Series, ...]


def write_order(document: ActivationDocument, product: Product | None, *, balancing: bool) -> File:
    process, business = _PRODUCT_CODES.get(product, _PRODUCT_CODES[None])
    root = Element.root(ROOT, _NAMESPACE)
    root.add_id("mRID", document.id)
    root.add("revisionNumber", "1")
    root.add("type", document.type.value)
    root.add("process.processType", process)
    root.add_parties(document.sender, document.receiver)
    root.add_creation(document.created_at)
    start, end = min(each.start for each in document.series), max(each.end for each in document.series)
    root.add_interval("activation_Time_Period.timeInterval", start, end)
    root.add_eic("domain.mRID", ROMANIA)
    root.add_id("order_MarketDocument.mRID", document.order)
    root.add("order_MarketDocument.revisionNumber", "1")
    for each in document.series:
        series = root.child("TimeSeries")
        series.add_id("mRID", each.id)
        series.add_eic("resourceProvider_MarketParticipant.mRID", document.receiver)
        series.add("businessType", business)
        series.add_eic("acquiring_Domain.mRID", ROMANIA)
        series.add_eic("connecting_Domain.mRID", ROMANIA)
        series.add("measurement_Unit.name", MEGAWATT)
        series.add("flowDirection.direction", DIRECTIONS[each.direction])
        series.add("marketObjectStatus.status", each.status.value)
        series.add("registeredResource.mRID", each.unit, codingScheme=_NATIONAL_SCHEME)
        period = series.child("Period")
        period.add_interval("timeInterval", each.start, each.end)
        period.add("resolution", f"PT{(each.end - each.start) // MINUTE}M")
        point = period.child("Point")
        point.add("position", "1")
        point.add("quantity", each.mw)
        series.add_reason(_BALANCING if balancing else _SYSTEM_REGULATION, each.reason or "")
    return root.file("activation", document.id)


def read_activation_document(file: File) -> ActivationDocument:
    return activation_document(parse_xml(file))


def activation_document(root: Node) -> ActivationDocument:
    if root.name != ROOT:
        raise wrong_document(root, msg("an Activation document"))
    if root.namespace != _NAMESPACE:
        cause = msg(
            "The namespace “{namespace}” is not that of Activation 6.2.",
            namespace=quoted(root.namespace, 100),
        )
        root.complain(cause, Code.UNSUPPORTED)
        root.refuse_if_faulty()
    root.allow_only(_DOCUMENT_ELEMENTS)
    document_id = root.get("mRID", text) or ""
    kind = root.get("type", code({each.value: each for each in DocumentType}))
    order = root.get("order_MarketDocument.mRID", text, required=kind is DocumentType.RESPONSE)
    sender = root.get("sender_MarketParticipant.mRID", text) or ""
    receiver = root.get("receiver_MarketParticipant.mRID", text) or ""
    created_at = root.get("createdDateTime", instant)
    series = tuple(each for node in root.all("TimeSeries", required=True) for each in _series(node))
    root.refuse_if_faulty()
    assert kind
    assert created_at
    return ActivationDocument(
        id=document_id,
        type=kind,
        order=order or document_id,
        sender=sender,
        receiver=receiver,
        created_at=created_at,
        series=series,
    )


def _series(node: Node) -> Iterator[Series]:
    node.allow_only(_SERIES_ELEMENTS)
    series_id = node.get("mRID", text)
    unit = node.get("registeredResource.mRID", text, required=False)
    node.get("measurement_Unit.name", code({MEGAWATT: MEGAWATT}))
    direction = node.get("flowDirection.direction", code(DIRECTIONS_BY_CODE))
    status = node.get("marketObjectStatus.status", code({each.value: each for each in SeriesStatus}))
    reasons = [
        each.get("text", text, required=False) or each.get("code", text) for each in node.all("Reason")
    ]
    for period in node.all("Period", required=True):
        for start, end, mw in _points(period):
            if series_id and direction and status:
                yield Series(
                    id=series_id,
                    unit=unit,
                    direction=direction,
                    start=start,
                    end=end,
                    mw=mw,
                    status=status,
                    reason="; ".join(filter(None, reasons)) or None,
                )


def _points(period: Node) -> Iterator[tuple[datetime, datetime, Decimal]]:
    period.allow_only({"timeInterval", "resolution", "Point"})
    span = period.one("timeInterval")
    start, end = (span and span.get(edge, instant) for edge in ("start", "end"))
    resolution = period.get("resolution", duration)
    points = period.all("Point", required=True)
    if start and end and resolution and points and end - start != resolution * len(points):
        period.complain(msg("The points do not fill this period at its resolution."))
    for index, point in enumerate(points):
        point.allow_only({"position", "quantity", "Reason"})
        if point.get("position", number) not in (None, index + 1):
            point.complain(msg("Position {position} was expected here.", position=index + 1))
        mw = point.get("quantity", number)
        if mw is not None and mw < 0:
            point.complain(msg("{value} is negative.", value=mw))
        elif start and end and resolution and mw is not None and resolution * (index + 1) <= end - start:
            yield start + index * resolution, start + (index + 1) * resolution, mw
