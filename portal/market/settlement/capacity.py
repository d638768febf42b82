"""What a provider is paid for the capacity that it made available, and owes for the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.engine.fusion import fuse
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product
from portal.market.settlement.notes import Line, LineKind, Side, as_amount


class Contract(NamedTuple):
    """MW held at one price, with the edition under which they were bought."""

    mw: Decimal
    price: Decimal
    edition: Edition


# Not frozen, which would make each of a month's obligations several times dearer to create.
@dataclass(kw_only=True, slots=True)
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
        return self.held[0].mw if len(self.held) == 1 else sum((each.mw for each in self.held), ZERO)

    def facts(self, edition: Edition) -> dict[str, Value]:
        facts: dict[str, Value] = {"day": day_of(self.start), "product": self.product}
        contracted_mw, bid_mw, unavailable_mw = self.contracted_mw, self.bid_mw, self.unavailable_mw
        if self.covered_mw < contracted_mw and (scope := edition.scope(facts)).holds(
            "capacity_must_be_deliverable"
        ):
            if scope["capacity_needs_energy_bids"]:
                bid_mw = min(bid_mw, self.covered_mw)
            else:
                unavailable_mw = max(unavailable_mw, contracted_mw - self.covered_mw)
        facts["capacity_contracted_mw"] = contracted_mw
        facts["capacity_bid_mw"], facts["capacity_unavailable_mw"] = bid_mw, unavailable_mw
        return facts


_PAYMENT, _PENALTY = (LineKind.CAPACITY, Side.RECEIVABLE), (LineKind.CAPACITY_PENALTY, Side.PAYABLE)
_ALWAYS_NEEDED = ("capacity_paid_mwh", "capacity_contracted_mwh", "capacity_amount", "capacity_missing_mwh")


def realised_mw(obligation: Obligation) -> Decimal:
    """Each contract has its share of what its own edition counts as made available."""
    total = ZERO
    for mw, _, edition in obligation.held:
        total += mw * fuse(edition, "capacity_realised_mw")(obligation.facts(edition))[0]
    return total / obligation.contracted_mw


def capacity_lines(obligation: Obligation, instead: Edition | None = None) -> Iterator[Line]:
    """Under each contract's own edition, unless another is given."""
    for mw, price, own_edition in obligation.held:
        edition = instead or own_edition
        facts = obligation.facts(edition)
        facts["capacity_held_mw"], facts["capacity_price"] = mw, price
        paid_mwh, contracted_mwh, amount, missing_mwh = fuse(edition, *_ALWAYS_NEEDED)(facts)
        # A payment of nothing still shows what was contracted.
        amounts = [(_PAYMENT, "capacity_amount", amount, paid_mwh, contracted_mwh)]
        if missing_mwh:
            (penalty,) = fuse(edition, "capacity_penalty")(facts)
            amounts.append((_PENALTY, "capacity_penalty", penalty, missing_mwh, None))
        for (kind, side), rule, lei, mwh, committed_mwh in amounts:
            yield Line(
                obligation.provider,
                obligation.start,
                kind,
                side,
                mwh,
                as_amount(lei, rule),
                edition,
                rule,
                facts,
                product=obligation.product,
                direction=obligation.direction,
                committed_mwh=committed_mwh,
                price=price,
            )
