"""The conditions on an elastic need: one that the TSO wants met only up to a price."""

from collections.abc import Iterator

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.market.base.terms import Purpose
from portal.market.dispatch.offers import marginal_price
from portal.services.base.calls import Call
from portal.services.dispatch.order_book import OrderBook
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus


def priced_need_problems(call: Call, book: OrderBook) -> Iterator[Problem]:
    need = book.need
    if need.price is None:
        return
    start = need.interval.start
    scope = need.edition.scope({"day": day_of(start), "product": need.product, "direction": need.direction})
    scope.update(direct=need.direct, need_price=need.price)
    if not scope.holds("priced_needs_allowed"):
        yield Problem(Code.UNSUPPORTED, msg("These rules have no needs with a price."), "price")
        return
    if book.currency not in (None, currency := scope.choice("bid_currency")):
        message = msg(
            "This merit order runs in {own}, so it takes no need priced in {currency}.",
            own=book.currency,
            currency=currency,
        )
        yield Problem(Code.CONFLICT, message, "price")
        return

    inelastic = select(Activation).filter_by(start=start, purpose=Purpose.BALANCING, need_price=None)
    runs = call.session.exec(inelastic.where(col(Activation.mode) != ActivationMode.OUTSIDE_MARKET)).all()
    taken = (
        select(Transaction)
        .filter_by(product=need.product, direction=need.direction, rr_auction_id=None)
        .filter_by(status=TransactionStatus.COMMITTED, superseded_at=None)
        .where(col(Transaction.activation_id).in_([run.id for run in runs if run.mode is need.mode]))
        .where(col(Transaction.mw) > 0)
    )
    prices = [row.offer_price for row in call.session.exec(taken)]
    scope.update(has_inelastic_need=bool(runs), has_inelastic_price=bool(prices))
    if prices:
        scope["inelastic_price"] = marginal_price(prices, need.direction)
    yield from scope.violations("priced_need")
