"""Capacity auctions: one that is delivered, one cleared and partly transferred, one open, one cancelled."""

from datetime import date, datetime
from decimal import Decimal

from portal.core.files import File
from portal.core.intervals import DAY, HOUR, day_of, format_instant, local_time, start_of
from portal.demo.companies import AGGREGATOR, HYDRO, TSO
from portal.demo.founding import id_of
from portal.demo.stage import Stage
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import NewOffer
from portal.services.capacity import auctions, transfers
from portal.services.capacity import offers as capacity_offers
from portal.services.capacity.blocks import Block
from portal.services.capacity.obligations import Unavailable, record_unavailable_capacity
from portal.services.dispatch import confirmations
from portal.services.sweep import sweep

# MW and lei. Of the 60 MW asked for, the aggregator's dearer offer gets 10. Each is paid its own price.
_HYDRO_OFFER = (40, 45)
_AGGREGATOR_OFFERS = ((10, 52), (14, 68))


def confirm_past_capacity(stage: Stage, day: date) -> None:
    """The hydro plant is found 5 MW short for a quarter of an hour."""
    missing = Unavailable(
        product=Product.MFRR, direction=Direction.UP, start=_evening(day, 0).start, mw=Decimal(5)
    )
    stage.acting(TSO).run(
        record_unavailable_capacity,
        provider_id=id_of(stage, HYDRO),
        intervals=[missing],
        reason="One turbine did not answer the dispatcher.",
    )
    stage.acting(TSO).run(confirmations.issue_confirmations, day=day)


def sell_capacity(stage: Stage, now: datetime) -> None:
    """Tomorrow's last quarter-hour bought has no mFRR bids, so it shows as a shortfall."""
    today = day_of(now)
    sold = cleared_auction(stage, today + DAY)
    transfer = stage.acting(HYDRO, at=stage.clock.now + HOUR).run(
        transfers.propose_transfer,
        auction_id=sold,
        receiver_id=id_of(stage, AGGREGATOR),
        blocks=[_evening(today + DAY, mw=4)],
    )
    stage.acting(AGGREGATOR).run(transfers.accept_transfer, transfer_id=transfer.public_id)
    stage.acting(TSO).run(transfers.approve_transfer, transfer_id=transfer.public_id)

    _auction(stage, today + 2 * DAY, opens_at=now, gate_closes_at=start_of(today + DAY) + 18 * HOUR)
    mistaken = stage.acting(TSO).run(
        auctions.announce_auction,
        product=Product.RR,
        gate_closes_at=start_of(today + DAY) + 18 * HOUR,
        needs=[_evening(today + 2 * DAY, mw=60)],
    )
    stage.acting(TSO).run(
        auctions.cancel_auction, auction_id=mistaken.public_id, reason="Announced for the wrong product."
    )


def cleared_auction(stage: Stage, day: date) -> str:
    morning = start_of(day - 2 * DAY) + 9 * HOUR
    auction_id = _auction(stage, day, opens_at=morning, gate_closes_at=morning + HOUR)
    stage.clock.now = morning + HOUR
    sweep(stage.portal)
    return auction_id


def _evening(day: date, mw: int) -> Block:
    start = local_time(day, 19)
    return Block(start=start, end=start + HOUR, direction=Direction.UP, mw=Decimal(mw))


def _auction(stage: Stage, day: date, opens_at: datetime, gate_closes_at: datetime) -> str:
    need = _evening(day, mw=60)
    auction = stage.acting(TSO, at=opens_at).run(
        auctions.announce_auction, product=Product.MFRR, gate_closes_at=gate_closes_at, needs=[need]
    )
    stage.acting(HYDRO).run(capacity_offers.submit_offer_file, file=_hydro_offer(auction.public_id, need))
    for mw, price in _AGGREGATOR_OFFERS:
        offer = NewOffer(
            start=need.start, end=need.end, direction=Direction.UP, mw=Decimal(mw), price=Decimal(price)
        )
        stage.acting(AGGREGATOR).run(
            capacity_offers.submit_offers, auction_id=auction.public_id, offers=[offer]
        )
    return auction.public_id


def _hydro_offer(auction_id: str, need: Block) -> File:
    """Its trading system still writes the XML that DAMAS takes."""
    mw, price = _HYDRO_OFFER
    period = f"{format_instant(need.start)}/{format_instant(need.start + HOUR)}"
    document = f"""<ReserveBidDocument>
      <AuctionIdentification v="{auction_id}"/><MeasureUnitQuantity v="MAW"/><Currency v="LEI"/>
      <TS bi="evening" bt="X03" di="A01"><P t="{period}" r="PT60M"><I o="1" q="{mw}" p="{price}"/></P></TS>
    </ReserveBidDocument>"""
    return File("offer.xml", document.encode())
