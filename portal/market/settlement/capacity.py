"""What a provider is paid for the capacity that it made available, and owes for the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from portal.core.intervals import day_of
from portal.engine.editions import Edition, Scope
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product
from portal.market.settlement.notes import Line, LineKind, Side, amount_of


@dataclass(frozen=True)
class Contract:
    """MW held at one price, with the edition under which they were bought."""

    mw: Decimal
    price: Decimal
    edition: Edition


@dataclass(frozen=True, kw_only=True)
class Obligation:
    """All that one provider holds of a product in one direction and interval. A band has no direction."""

    provider: str
    product: Product
    direction: Direction | None
    start: datetime
    end: datetime
    held: Sequence[Contract]
    bid_mw: Decimal
    unavailable_mw: Decimal
    covered_mw: Decimal
    """What its units could give of it, by the account of their power."""

    @property
    def contracted_mw(self) -> Decimal:
        return sum((each.mw for each in self.held), Decimal())

    def facts(self, edition: Edition) -> dict[str, Value]:
        facts: dict[str, Value] = {"day": day_of(self.start), "product": self.product}
        scope, bid_mw, unavailable_mw = edition.scope(dict(facts)), self.bid_mw, self.unavailable_mw
        if self.covered_mw < self.contracted_mw and scope.holds("capacity_must_be_deliverable"):
            if scope["capacity_needs_energy_bids"]:
                bid_mw = min(bid_mw, self.covered_mw)
            else:
                unavailable_mw = max(unavailable_mw, self.contracted_mw - self.covered_mw)
        return facts | {
            "capacity_contracted_mw": self.contracted_mw,
            "capacity_bid_mw": bid_mw,
            "capacity_unavailable_mw": unavailable_mw,
        }


_AMOUNTS = (
    (LineKind.CAPACITY, Side.RECEIVABLE, "capacity_paid_mwh", "capacity_amount"),
    (LineKind.CAPACITY_PENALTY, Side.PAYABLE, "capacity_missing_mwh", "capacity_penalty"),
)


def realised_mw(obligation: Obligation) -> Decimal:
    """Each contract has its share of what its own edition counts as made available."""
    shares = (
        each.mw * Scope(each.edition, obligation.facts(each.edition)).number("capacity_realised_mw")
        for each in obligation.held
    )
    return sum(shares, Decimal()) / obligation.contracted_mw


def capacity_lines(obligation: Obligation, instead: Edition | None = None) -> Iterator[Line]:
    """Under each contract's own edition, unless another is given."""
    for contract in obligation.held:
        edition = instead or contract.edition
        facts = obligation.facts(edition) | {
            "capacity_held_mw": contract.mw,
            "capacity_price": contract.price,
        }
        scope = Scope(edition, facts)
        for kind, side, volume, rule in _AMOUNTS:
            is_payment = kind is LineKind.CAPACITY
            # A payment of nothing still shows what was contracted.
            if (mwh := scope.number(volume)) or is_payment:
                yield Line(
                    party=obligation.provider,
                    start=obligation.start,
                    kind=kind,
                    side=side,
                    product=obligation.product,
                    direction=obligation.direction,
                    committed_mwh=scope.number("capacity_contracted_mwh") if is_payment else None,
                    mwh=mwh,
                    price=contract.price,
                    amount=amount_of(scope, rule),
                    edition=edition,
                    rule=rule,
                    inputs=facts,
                )
