"""Capacity offers in the XML that DAMAS takes. Its values are all attributes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar

from portal.core.errors import Code, quoted
from portal.core.i18n import Text, msg
from portal.core.intervals import parse_instant
from portal.formats.entsoe.codes import MEGAWATT, YES_OR_NO
from portal.formats.xml_documents import Node, code, duration, number, text, wrong_document
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import NewOffer

T = TypeVar("T")

ROOT = "ReserveBidDocument"

_SERVICES = {
    "X01": (Product.AFRR, Direction.UP),
    "X02": (Product.AFRR, Direction.DOWN),
    "X03": (Product.MFRR, Direction.UP),
    "X04": (Product.MFRR, Direction.DOWN),
    "X05": (Product.FCR, None),
}
_ELEMENTS = frozenset(
    """DocumentIdentification DocumentVersion DocumentType SenderIdentification SenderRole
    ReceiverIdentification ReceiverRole CreationDateTime ReserveBidTimeInterval Domain SubjectParty
    SubjectRole AuctionIdentification InArea OutArea MeasureUnitQuantity Currency MeasureUnitPrice
    MeasureUnitEnergyPrice TS""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class DocumentOffer:
    offer: NewOffer
    product: Product
    place: Text


@dataclass(frozen=True)
class OfferDocument:
    auction_id: str
    sender: str | None
    offers: list[DocumentOffer]


def offer_document(root: Node) -> OfferDocument:
    def value(name: str, read: Callable[[Node], T | None], *, required: bool = True) -> T | None:
        element = root.one(name, required=required)
        return element.attribute("v", read) if element else None

    if root.name != ROOT:
        raise wrong_document(root, msg("DAMAS's capacity offers"))
    root.allow_only(_ELEMENTS)
    value("DocumentType", code({"A37": True}), required=False)
    value("MeasureUnitQuantity", code({MEGAWATT: True}))
    value("MeasureUnitPrice", code({"MWH": True}), required=False)
    value("Currency", code({"LEI": True, "RON": True}))
    auction_id = value("AuctionIdentification", text) or ""
    sender = value("SenderIdentification", text, required=False)
    offers = [offer for series in root.all("TS", required=True) for offer in _offers(series)]
    root.refuse_if_faulty()
    return OfferDocument(auction_id.lower(), sender, offers)


def _offers(series: Node) -> Iterator[DocumentOffer]:
    series.allow_only({"P"}, attributes={"bi", "bt", "di"})
    reference, service = series.attribute("bi", text), series.attribute("bt", code(_SERVICES))
    divisible = series.attribute("di", code(YES_OR_NO))
    first: dict[datetime, Node] = {}
    for period in series.all("P", required=True):
        for point, start, end in _points(period):
            if (earlier := first.setdefault(start, point)) is not point:
                point.complain(msg("Line {line} already gives this.", line=earlier.line), Code.DUPLICATE)
            mw, price = point.attribute("q", number), point.attribute("p", number)
            if mw is not None and mw < 0:
                point.complain(msg("{value} is negative.", value=mw))
            elif service and mw is not None and price is not None:
                product, direction = service
                offer = NewOffer(
                    start=start,
                    end=end,
                    direction=direction,
                    mw=mw,
                    price=price,
                    indivisible=not divisible,
                    reference=reference,
                )
                yield DocumentOffer(offer, product, point.place)


def _points(period: Node) -> Iterator[tuple[Node, datetime, datetime]]:
    period.allow_only({"I"}, attributes={"t", "r"})
    span, step = period.attribute("t", _span), period.attribute("r", duration)
    if not (span and step):
        return
    start, end = span
    if end <= start or (end - start) % step:
        period.complain(msg("The period's length is not a multiple of its resolution."))
        return
    last = (end - start) // step
    for point in period.all("I", required=True):
        point.allow_only((), attributes={"o", "q", "p"})
        if (position := point.attribute("o", number)) is None:
            continue
        if position == int(position) and 1 <= position <= last:
            yield point, start + (int(position) - 1) * step, start + int(position) * step
        else:
            cause = msg(
                "The position must be a whole number from 1 to {last}, not {value}.",
                last=last,
                value=position,
            )
            point.complain(cause)


def _span(node: Node) -> tuple[datetime, datetime] | None:
    try:
        start, end = map(parse_instant, node.content.split("/"))
    except ValueError:
        cause = msg(
            "“{value}” is not a period such as 2025-07-31T21:00Z/2025-08-01T21:00Z.",
            value=quoted(node.content),
        )
        node.complain(cause)
        return None
    return start, end
