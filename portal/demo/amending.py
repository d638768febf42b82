"""Figures that come late: a transaction that was left out, and a reading that leaves a note stale."""

from decimal import Decimal

from portal.core.intervals import Month
from portal.demo.companies import TSO
from portal.demo.stage import Stage
from portal.market.base.terms import Product
from portal.services.dispatch import omissions
from portal.services.figures import metering
from portal.services.figures.metering import NewReading
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Transaction
from portal.store.figures.metering import MeterReading
from portal.store.joining.units import Unit


def add_an_omitted_transaction(stage: Stage, month: Month) -> None:
    """One more MW of the last bid that was taken only in part."""
    bids = {
        bid.id: bid for bid in stage.all(Bid, product=Product.MFRR) if month.start <= bid.start < month.end
    }
    taken = (each for each in reversed(stage.all(Transaction, superseded_at=None)) if each.bid_id in bids)
    bid_id = next(each.bid_id for each in taken if each.mw + 1 <= bids[each.bid_id or 0].mw)
    stage.acting(TSO).run(
        omissions.add_transaction,
        bid_id=Bid.public_id_of(bid_id or 0),
        mw=Decimal(1),
        reason="Ordered by telephone.",
    )


def read_a_meter_again(stage: Stage) -> None:
    """The reading is not approved yet, so the notes on it are marked and wait."""
    last = stage.all(MeterReading, superseded_at=None)[-1]
    reading = NewReading(
        unit_id=Unit.public_id_of(last.unit_id),
        start=last.start,
        notified_mwh=last.notified_mwh,
        metered_mwh=last.metered_mwh + Decimal("0.125"),
    )
    stage.acting(TSO).run(metering.submit_metering, readings=[reading])
