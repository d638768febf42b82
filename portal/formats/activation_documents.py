"""ENTSO-E Activation documents (IEC 62325-451-7), version 6.2: dispatch orders and the responses to them."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from decimal import Decimal
from enum import StrEnum

from lxml import etree

from portal.core.errors import Code, quoted
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, format_instant
from portal.core.quantities import format_decimal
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
from portal.market.terms import Direction, Product

ROOT = "Activation_MarketDocument"
LONGEST_ID = 60
LONGEST_REASON = 512
_NAMESPACE = "urn:iec62325.351:tc57wg16:451-7:activationdocument:6:2"
_ROMANIA = "10YRO-TEL------P"
_EIC, _NATIONAL = "A01", "NRO"
_SYSTEM_OPERATOR, _PROVIDER = "A04", "A46"
_BALANCING, _SYSTEM_REGULATION = "B49", "B22"
_MEGAWATT = "MAW"

_DIRECTION_CODES = {Direction.UP: "A01", Direction.DOWN: "A02"}
# The process and the business type. None is redispatch.
_PRODUCT_CODES = {
    Product.AFRR: ("A51", "A96"),
    Product.MFRR: ("A47", "A97"),
    Product.RR: ("A46", "A98"),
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


def write_order(document: ActivationDocument, product: Product | None, *, balancing: bool) -> bytes:
    process, business = _PRODUCT_CODES.get(product, _PRODUCT_CODES[None])

    def coded(name: str, value: str, scheme: str = _EIC) -> etree._Element:
        return _make(name, value, codingScheme=scheme)

    def party(name: str, eic: str, role: str) -> Iterator[etree._Element]:
        yield coded(f"{name}_MarketParticipant.mRID", eic)
        yield _make(f"{name}_MarketParticipant.marketRole.type", role)

    def span(name: str, start: datetime, end: datetime) -> etree._Element:
        return _make(name, _make("start", format_instant(start)), _make("end", format_instant(end)))

    def series(each: Series) -> etree._Element:
        return _make(
            "TimeSeries",
            _make("mRID", each.id),
            coded("resourceProvider_MarketParticipant.mRID", document.receiver),
            _make("businessType", business),
            coded("acquiring_Domain.mRID", _ROMANIA),
            coded("connecting_Domain.mRID", _ROMANIA),
            _make("measurement_Unit.name", _MEGAWATT),
            _make("flowDirection.direction", _DIRECTION_CODES[each.direction]),
            _make("marketObjectStatus.status", each.status.value),
            *([coded("registeredResource.mRID", each.unit, _NATIONAL)] if each.unit else []),
            _make(
                "Period",
                span("timeInterval", each.start, each.end),
                _make("resolution", f"PT{(each.end - each.start) // MINUTE}M"),
                _make("Point", _make("position", "1"), _make("quantity", format_decimal(each.mw))),
            ),
            _make(
                "Reason",
                _make("code", _BALANCING if balancing else _SYSTEM_REGULATION),
                *([_make("text", each.reason[:LONGEST_REASON])] if each.reason else []),
            ),
        )

    root = _make(
        ROOT,
        _make("mRID", document.id),
        _make("revisionNumber", "1"),
        _make("type", document.type.value),
        _make("process.processType", process),
        *party("sender", document.sender, _SYSTEM_OPERATOR),
        *party("receiver", document.receiver, _PROVIDER),
        _make("createdDateTime", f"{document.created_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"),
        span(
            "activation_Time_Period.timeInterval",
            min(each.start for each in document.series),
            max(each.end for each in document.series),
        ),
        coded("domain.mRID", _ROMANIA),
        *party("subject", document.receiver, _PROVIDER),
        _make("order_MarketDocument.mRID", document.order),
        _make("order_MarketDocument.revisionNumber", "1"),
        *map(series, document.series),
    )
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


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


def rows_of(document: ActivationDocument) -> tuple[str, list[Mapping[str, object]]]:
    """The kind of file and its rows, as `portal read` shows them."""
    kind = "activation-response" if document.type is DocumentType.RESPONSE else "activation-order"
    return kind, [
        {"order": document.order, **asdict(each), "status": each.status.name.lower()}
        for each in document.series
    ]


def _series(node: Node) -> Iterator[Series]:
    node.allow_only(_SERIES_ELEMENTS)
    series_id = node.get("mRID", text)
    unit = node.get("registeredResource.mRID", text, required=False)
    node.get("measurement_Unit.name", code({_MEGAWATT: _MEGAWATT}))
    direction = node.get("flowDirection.direction", code({v: k for k, v in _DIRECTION_CODES.items()}))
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


def _make(name: str, *content: str | etree._Element, **attributes: str) -> etree._Element:
    element = etree.Element(f"{{{_NAMESPACE}}}{name}", attributes, {None: _NAMESPACE})  # type: ignore[dict-item]
    for each in content:
        if isinstance(each, str):
            element.text = _xml_text(each)
        else:
            element.append(each)
    return element


def _xml_text(words: str) -> str:
    """XML cannot hold these two code points, which the database can."""
    return words.translate(dict.fromkeys((0xFFFE, 0xFFFF), "\N{REPLACEMENT CHARACTER}"))
