"""What the TSOs owe one another (art. 3(1)(b) and 5(1)(c)). All the amounts add up to zero."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from portal.engine.editions import Edition
from portal.market.dispatch.rr_auction.book import Line
from portal.market.dispatch.rr_auction.case import Node
from portal.market.dispatch.rr_auction.results import Flow, ZoneResult
from portal.market.dispatch.rr_auction.shares import apportion
from portal.market.settlement.notes import NO_MONEY

Payers = tuple[tuple[Node, Decimal], ...]
"""Who asked for desired flows, each with its weight in their cost."""


class Accounts:
    def __init__(self, edition: Edition, prices: Mapping[Node, Decimal]) -> None:
        self._edition, self._prices = edition, prices
        self._positions: dict[Node, Decimal] = defaultdict(Decimal)
        self._exchange: dict[Node, Decimal] = defaultdict(lambda: NO_MONEY)
        self._rent: dict[Node, Decimal] = defaultdict(lambda: NO_MONEY)
        self._repaid: dict[Node, Decimal] = defaultdict(lambda: NO_MONEY)
        self._owed: dict[Payers, Decimal] = defaultdict(lambda: NO_MONEY)

    def add_flow(self, line: Line, sent: Decimal, received: Decimal, steered_by: Payers) -> Flow:
        """Each end is settled at its own price. The difference is the rent."""
        earned = self.value(sent, self._prices[line.source])
        paid = self.value(received, self._prices[line.target])
        self._positions[line.source] += sent
        self._positions[line.target] -= received
        self._exchange[line.source] += earned
        self._exchange[line.target] -= paid
        rent = paid - earned
        if rent < 0 and steered_by:
            self._owed[steered_by] -= rent
            rent = NO_MONEY
        exporters = self._edition.scope({"rr_congestion_rent": rent}).number("rr_exporter_rent")
        self._rent[line.source] += exporters
        self._rent[line.target] += rent - exporters
        return Flow(line.source.zone, line.target.zone, line.source.quarter, sent, received, rent)

    def add_steered_bid(self, node: Node, mw: Decimal, loss: Decimal, steered_by: Payers) -> None:
        """Its own TSO pays the bid, and gets back what that costs beyond the zone's price."""
        extra = self.value(mw, loss)
        self._repaid[node] += extra
        self._owed[steered_by] += extra

    def value(self, mw: Decimal, price: Decimal) -> Decimal:
        return self._edition.scope({"rr_power_mw": mw, "rr_price": price}).number("rr_amount")

    def of(self, nodes: Sequence[Node]) -> list[ZoneResult]:
        steering = self._repaid.copy()
        for payers, amount in self._owed.items():
            shares = apportion(amount, [weight for _, weight in payers])
            for (payer, _), share in zip(payers, shares, strict=True):
                steering[payer] -= share
        return [
            ZoneResult(
                *node,
                price=self._prices.get(node),
                net_position_mw=self._positions[node],
                exchange_amount=self._exchange[node],
                congestion_rent=self._rent[node],
                desired_flow_amount=steering[node],
            )
            for node in nodes
        ]
