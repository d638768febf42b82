"""What a provider won in a capacity auction: an ENTSO-E ReserveAllocationResult, version 6.4."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, refusal
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import MINUTE
from portal.formats.entsoe.codes import BUSINESSES, DIRECTIONS, MEGAWATT, PROCESSES
from portal.formats.entsoe.writing import Element
from portal.formats.publishers.quotes import ROMANIA
from portal.market.base.terms import Currency, Direction, Product

_NAMESPACE = "urn:iec62325.351:tc57wg16:451-7:reserveallocationresultdocument:6:4"
_ALLOCATION_RESULT = "A38"
_SYMMETRIC = "A03"
_ACCEPTED, _DIVIDED, _NOT_ACCEPTED = "A73", "A72", "B09"


@dataclass(frozen=True)
class AllocatedOffer:
    """Prices are in lei for one MW held one hour. An offer that won nothing needs no contract or price."""

    offer_id: str
    contract_id: str | None
    direction: Direction | None
    """None is symmetric."""
    start: datetime
    end: datetime
    offered_mw: Decimal
    offer_price: Decimal
    mw: Decimal
    price: Decimal | None


def write_allocation_result(
    *,
    id: str,
    created_at: datetime,
    sender_eic: str,
    receiver_eic: str,
    auction_id: str,
    product: Product,
    results: Sequence[AllocatedOffer],
) -> File:
    if not results:
        raise refusal(Code.NOT_FOUND, msg("There are no offers to report on."))
    root = Element.root("ReserveAllocationResult_MarketDocument", _NAMESPACE)
    root.add_id("mRID", id)
    root.add("revisionNumber", "1")
    root.add("type", _ALLOCATION_RESULT)
    root.add("process.processType", PROCESSES.get(product))
    root.add_parties(sender_eic, receiver_eic)
    root.add_creation(created_at)
    start, end = min(result.start for result in results), max(result.end for result in results)
    root.add_interval("reserveBid_Period.timeInterval", start, end)
    root.add_eic("domain.mRID", ROMANIA)
    for number, result in enumerate(results, 1):
        series = root.child("TimeSeries")
        series.add("mRID", str(number))
        series.add_id("bid_Original_MarketDocument.bid_BidTimeSeries.mRID", result.offer_id)
        series.add_eic("bid_Original_MarketDocument.tendering_MarketParticipant.mRID", receiver_eic)
        series.add_id("auction.mRID", auction_id)
        series.add("businessType", BUSINESSES[product])
        _add_result(series, result)
    return root.file("allocation-result", id)


def _add_result(series: Element, result: AllocatedOffer) -> None:
    series.add_eic("acquiring_Domain.mRID", ROMANIA)
    series.add_eic("connecting_Domain.mRID", ROMANIA)
    series.add_id("marketAgreement.mRID", result.contract_id)
    series.add("quantity_Measurement_Unit.name", MEGAWATT)
    series.add("currency_Unit.name", Currency.RON)
    # One point spans the whole offer, so a price by the MW would read as the price of all its hours.
    series.add("price_Measurement_Unit.name", "MWH")
    series.add("flowDirection.direction", DIRECTIONS[result.direction] if result.direction else _SYMMETRIC)
    period = series.child("Period")
    period.add_interval("timeInterval", result.start, result.end)
    period.add("resolution", f"PT{(result.end - result.start) // MINUTE}M")
    point = period.child("Point")
    point.add("position", "1")
    point.add("quantity", result.mw)
    point.add("price.amount", result.price)
    point.add("secondaryQuantity", result.offered_mw)
    point.add("bid_Price.amount", result.offer_price)
    if not result.mw:
        series.add_reason(_NOT_ACCEPTED)
    else:
        series.add_reason(_DIVIDED if result.mw < result.offered_mw else _ACCEPTED)
