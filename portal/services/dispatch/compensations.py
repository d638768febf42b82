"""Keeps the compensation for orders outside the market in step with the stored day-ahead price."""

from sqlmodel import col, select

from portal.core.intervals import day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.market.dispatch.leeway import Characteristics, UnitState
from portal.market.dispatch.outside_market import compensation_price
from portal.services.base.calls import Call
from portal.services.base.changes import FiguresCorrected, as_one
from portal.services.base.editions import kept
from portal.services.dispatch.transactions import supersede
from portal.services.figures.prices import DayAheadPrices
from portal.services.joining.composition import Composition
from portal.services.power.characteristics import characteristics_over_time
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.joining.units import Unit


def reprice(call: Call, change: FiguresCorrected) -> None:
    """With the costs that were known at the order. A price that the TSO corrected by hand stays."""
    if not (change.is_for_every_operator and change.days):
        return
    start = col(Activation.start)
    query = (
        select(Transaction, Activation)
        .filter_by(superseded_at=None, status=TransactionStatus.COMMITTED, price_set_by_hand=False)
        .join(Activation, col(Activation.id) == Transaction.activation_id)
        .where(col(Activation.mode) == ActivationMode.OUTSIDE_MARKET)
        .where(start >= start_of(change.days[0]), start < end_of(change.days[-1]))
    )
    if not (orders := call.session.exec(query.order_by(start, col(Transaction.id))).all()):
        return
    unit_ids = {row.unit_id for row, _ in orders}
    composition, history = Composition(call, unit_ids), characteristics_over_time(call, unit_ids)
    published = DayAheadPrices(call)
    with as_one(call):
        for row, run in orders:
            day, edition = day_of(run.start), kept(call, run.edition_hash)
            if day not in change.days or (day_ahead := published.in_lei(run.start, day, edition)) is None:
                continue
            known = (each for set_at, each in history.get(row.unit_id, ()) if set_at <= run.selected_at)
            unit = UnitState(
                technology=composition.technology(day, call.get(Unit, row.unit_id)),
                characteristics=next(known, Characteristics()),
                lowest_mw=ZERO,
                highest_mw=ZERO,
            )
            if (price := compensation_price(edition, day, row.direction, unit, day_ahead)) != row.price:
                supersede(call, row, "transaction.repriced", price=price, offer_price=price)
