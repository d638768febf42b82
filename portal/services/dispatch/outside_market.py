"""The TSO orders power outside the market, for compensation."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import PRICE, ZERO, trimmed
from portal.core.validation import (
    list_problems,
    number_problems,
)
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.dispatch.outside_market import select_outside_market
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.intake.receipts import MOST_ITEMS
from portal.services.dispatch.energy_requests import checked_need, unit_numbers
from portal.services.dispatch.merit_orders import Run, activate, select_bids
from portal.services.dispatch.network_restrictions import TERTIARY, request_problems
from portal.services.dispatch.order_book import OrderBook
from portal.services.dispatch.tender_offers import unbought
from portal.services.figures.prices import DayAheadPrices
from portal.store.dispatch.activations import Activation, ActivationMode


@use_case(Action.ACTIVATE)
def activate_outside_market(
    call: Call,
    *,
    product: Product,
    direction: Direction,
    start: datetime,
    mw: Decimal,
    purpose: Purpose,
    reason: str,
    day_ahead_price: Decimal | None = None,
    unit_ids: Sequence[str] | None = None,
    block_start: datetime | None = None,
    block_end: datetime | None = None,
) -> Activation:
    problems = list(request_problems(product, reason))
    price = _day_ahead_price(call, start, day_ahead_price, problems)
    problems += () if unit_ids is None else list_problems("unit_ids", unit_ids, MOST_ITEMS)
    zone = None if unit_ids is None else unit_numbers(call, "unit_ids", unit_ids, problems)
    need = checked_need(
        call, product, direction, start, mw, block_start=block_start, block_end=block_end, problems=problems
    )
    need = replace(need, purpose=purpose, reason=reason.strip(), zone=zone)
    on_the_market = [OrderBook(call, replace(need, product=each)) for each in TERTIARY]
    untaken = sum(mw - select_bids(each).selection.shortfall_mw for each in on_the_market)
    offered = [
        each
        for each in unbought(call, call.organisation_id, direction, start)
        if zone is None or each.unit_id in zone
    ]
    scope = need.edition.scope(
        {
            "day": day_of(start),
            "untaken_bids_mw": min(Decimal(untaken), mw),
            "untaken_offers_mw": trimmed(sum((each.quantity for each in offered if each.stands), ZERO)),
        }
    )
    refuse_if_any(scope.violations("outside_market"))

    book = OrderBook(call, replace(need, mode=ActivationMode.OUTSIDE_MARKET))
    blocked = {unit for each in on_the_market for unit in each.units_blocked_by_the_network()}
    units = {unit: (book.state(unit), book.leeway(unit)) for unit in book.units if unit not in blocked}
    if purpose is Purpose.CONGESTION and scope.holds("offered_power_not_compensated"):
        for each in offered:
            if each.unit_id in units:
                state, leeway = units[each.unit_id]
                units[each.unit_id] = state, replace(leeway, mw=max(leeway.mw - each.quantity, ZERO))
    offers, selection = select_outside_market(need.edition, day_of(start), direction, mw, units, price)
    return activate(call, Run(book, offers, {offer.rank: offer.mw for offer in offers}, selection))


def _day_ahead_price(call: Call, start: datetime, given: Decimal | None, problems: list[Problem]) -> Decimal:
    """In lei. The one that is given stands only if none is stored."""
    problems += () if given is None else number_problems("day_ahead_price", given, PRICE)
    day, published = day_of(start), DayAheadPrices(call)
    if published.at(start) and (price := published.in_lei(start, day, call.rules.on(day))) is not None:
        return price
    if given is not None:
        return given
    message = msg("The portal has no day-ahead price in lei for this interval. Give one.")
    problems.append(Problem(Code.MISSING_INPUT, message, "day_ahead_price"))
    return ZERO
