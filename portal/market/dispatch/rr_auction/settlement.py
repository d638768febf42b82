"""What the TSOs owe one another (art. 3(1)(b) and 5(1)(c)). All the amounts add up to zero."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from portal.engine.editions import Edition
from portal.market.dispatch.rr_auction.book import Line
from portal.market.dispatch.rr_auction.case import Node
from portal.market.dispatch.rr_auction.results import BidResult, Flow, ZoneResult
from portal.market.dispatch.rr_auction.shares import apportion
from portal.market.settlement.notes import NO_MONEY


class Accounts:
    def __init__(self, edition: Edition, prices: Mapping[Node, Decimal]) -> None:
        self._edition, self._prices = edition, prices
        self._positions: dict[Node, Decimal] = defaultdict(Decimal)
        self._exchange: dict[Node, Decimal] = defaultdict(lambda: NO_MONEY)
        self._rent: dict[Node, Decimal] = defaultdict(lambda: NO_MONEY)
        self._steering: dict[Node, Decimal] = defaultdict(lambda: NO_MONEY)

    def add_flow(self, line: Line, sent: Decimal, received: Decimal, steered_by: Sequence[Node]) -> Flow:
        """Each end is settled at its own price. The difference is the rent."""
        earned = self.value(sent, self._prices[line.source])
        paid = self.value(received, self._prices[line.target])
        self._positions[line.source] += sent
        self._positions[line.target] -= received
        self._exchange[line.source] += earned
        self._exchange[line.target] -= paid
        rent = paid - earned
        if rent < 0 and steered_by:
            self._charge(-rent, steered_by)
            rent = NO_MONEY
        exporters = self._edition.scope({"rr_congestion_rent": rent}).number("rr_exporter_rent")
        self._rent[line.source] += exporters
        self._rent[line.target] += rent - exporters
        return Flow(line.source.zone, line.target.zone, line.source.quarter, sent, received, rent)

    def add_paid_as_bid(self, result: BidResult, steered_by: Sequence[Node]) -> None:
        """Its own TSO pays the bid, and gets back what that costs beyond the zone's price."""
        bid = result.bid
        node = Node(bid.zone, bid.quarter)
        extra = self.value(result.accepted_mw, bid.direction.sign * (bid.price - self._prices[node]))
        self._steering[node] += extra
        self._charge(extra, steered_by)

    def value(self, mw: Decimal, price: Decimal) -> Decimal:
        return self._edition.scope({"rr_power_mw": mw, "rr_price": price}).number("rr_amount")

    def of(self, node: Node) -> ZoneResult:
        return ZoneResult(
            *node,
            price=self._prices.get(node),
            net_position_mw=self._positions[node],
            exchange_amount=self._exchange[node],
            congestion_rent=self._rent[node],
            desired_flow_amount=self._steering[node],
        )

    def _charge(self, amount: Decimal, payers: Sequence[Node]) -> None:
        for payer, share in zip(payers, apportion(amount, [1] * len(payers)), strict=True):
            self._steering[payer] -= share
