"""One run of the auction, from a case to its result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from portal.core.errors import Code, Problem, Refusal, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import ONE, PRICE, ZERO, round_to
from portal.engine.editions import Edition
from portal.market.dispatch.rr_auction.audit import checked, prices_hold
from portal.market.dispatch.rr_auction.book import Book, Item, Kind, Line, Order, book_of
from portal.market.dispatch.rr_auction.budget import Budget, OutOfWork, Stalled
from portal.market.dispatch.rr_auction.case import Bid, Case, Node
from portal.market.dispatch.rr_auction.model import Aims, Steering
from portal.market.dispatch.rr_auction.prices import orders_left, prices_of
from portal.market.dispatch.rr_auction.promise import keeping_promise
from portal.market.dispatch.rr_auction.results import (
    BidResult,
    DesiredFlowResult,
    NeedResult,
    Result,
    RunStatus,
)
from portal.market.dispatch.rr_auction.settlement import Accounts, Payers
from portal.market.dispatch.rr_auction.solver import NoResult
from portal.market.dispatch.rr_auction.steering import net_flow, steered
from portal.market.dispatch.rr_auction.validation import case_problems
from portal.market.dispatch.rr_auction.zone_limits import Gateways


@dataclass
class _Outcome:
    volumes: dict[Item, Decimal] = field(default_factory=dict)
    received: dict[Line, Decimal] = field(default_factory=dict)
    prices: dict[Node, Decimal] = field(default_factory=dict)
    left: set[Order] = field(default_factory=set)
    exempt: set[Order] = field(default_factory=set)
    unsteered: dict[Item, Decimal] = field(default_factory=dict)
    steered_by: dict[Item, Payers] = field(default_factory=dict)
    """For each volume that desired flows changed, who asked for them."""
    gap: float | None = None


def clear(case: Case, edition: Edition, *, timed_by: Edition | None = None) -> Result:
    """Where the budget ends with no solution, runs again with every border at zero (art. 13(6)).

    `timed_by` gives the time limits where `edition` is a user's draft, and could ask for any time at all.
    """
    refuse_if_any(case_problems(case))
    gateways = Gateways(case)
    return gateways.closed(_cleared(gateways.opened(), edition, timed_by or edition))


def _cleared(case: Case, edition: Edition, timed_by: Edition) -> Result:
    if not any(need.mw for need in case.needs):
        return _result(case, book_of(case), edition, RunStatus.NO_NEEDS, _Outcome())
    for status, attempt, time_limit in (
        (RunStatus.CLEARED, case, "rr_time_limit_seconds"),
        (RunStatus.FALLBACK, replace(case, borders=()), "rr_fallback_time_limit_seconds"),
    ):
        book, seconds = book_of(attempt), timed_by.scope().number(time_limit)
        try:
            outcome = _run(book, case, edition, Budget(seconds))
        except (NoResult, OutOfWork):
            continue
        except Stalled:
            message = msg("The auction was stopped, as this machine took far too long. Run it again.")
            raise refusal(Code.UNAVAILABLE, message) from None
        return _result(case, book, edition, status, outcome)
    rule = edition.rule("rr_fallback_time_limit_seconds")
    message = msg("The auction found no result, even with the borders at zero. Use the national merit order.")
    raise Refusal(Problem(Code.UNAVAILABLE, message, None, rule.id, rule.stated.citation))


def _run(book: Book, case: Case, edition: Edition, budget: Budget) -> _Outcome:
    rules = edition.scope()
    aims = Aims(least_counter_activation=rules.choice("rr_counter_activation") == "minimised")
    without_bids = round_to(rules.number("rr_price_without_bids"), PRICE.step)
    outcome, parts, gaps = _Outcome(), book.parts(), []
    for done, part in enumerate(parts):
        budget.share_among(len(parts) - done)
        levels, exempt, gap = keeping_promise(part, aims, budget)
        gaps.append(gap)
        free = allocation = checked(part, levels, budget)
        prices = prices_of(part, free.volumes, exempt)
        if not prices_hold(part, free, prices, exempt):
            raise NoResult
        all_prices = dict.fromkeys(part.nodes, without_bids) | prices
        desired = [each for each in case.desired_flows if part.lines_along(each)]
        if change := steered(part, aims, Steering(desired, levels, free.volumes, all_prices), budget):
            allocation, payers = change
            outcome.steered_by |= {
                item: payers for item, mw in allocation.volumes.items() if mw != free.volumes[item]
            }
        outcome.volumes.update(allocation.volumes)
        outcome.unsteered.update(free.volumes)
        outcome.received.update(allocation.received)
        outcome.prices.update(all_prices if any(allocation.volumes.values()) else prices)
        outcome.left.update(orders_left(part, allocation.volumes))
        outcome.exempt.update(exempt)
    outcome.gap = sum(gaps) if budget.fell_short else None
    return outcome


def _result(case: Case, book: Book, edition: Edition, status: RunStatus, outcome: _Outcome) -> Result:
    volumes, accounts = outcome.volumes, Accounts(edition, outcome.prices)
    flows = [
        accounts.add_flow(line, volumes[line], outcome.received[line], outcome.steered_by.get(line, ()))
        for line in book.lines
        if volumes.get(line)
    ]
    satisfied = dict.fromkeys((need.id for need in case.needs), ZERO)
    cost = ZERO
    for order in book.orders:
        if mw := volumes.get(order):
            cost += ZERO if order.limit is None else mw * order.cost
            if order.kind is not Kind.BID:
                satisfied[order.id] += mw
    return Result(
        status=status,
        bids=list(_bid_results(case.bids, book, outcome, accounts)),
        needs=[NeedResult(need, satisfied[need.id]) for need in case.needs],
        flows=flows,
        desired_flows=[DesiredFlowResult(each, net_flow(book, each, volumes)) for each in case.desired_flows],
        zones=accounts.of(case.nodes),
        welfare=accounts.value(ONE, -cost),
        welfare_gap=None if outcome.gap is None else accounts.value(ONE, Decimal(outcome.gap)),
    )


def _bid_results(
    bids: Sequence[Bid], book: Book, outcome: _Outcome, accounts: Accounts
) -> Iterator[BidResult]:
    orders = {order.id: order for order in book.orders if order.kind is Kind.BID}
    for bid in bids:
        order = orders.get(bid.id)
        if order is None or order.node not in outcome.prices:
            yield BidResult(bid)
            continue
        mw, price = outcome.volumes[order], outcome.prices[order.node]
        margin = order.margin_at(price)
        if mw and margin < 0:
            if (added := mw - outcome.unsteered[order]) > 0:
                accounts.add_steered_bid(order.node, added, -margin, outcome.steered_by[order])
            own_price = round_to(bid.price, PRICE.step)
            yield BidResult(bid, mw, own_price, paid_as_bid=True, for_own_need=order in outcome.exempt)
        else:
            yield BidResult(bid, mw, price if mw else None, False, margin > 0 and order in outcome.left)
