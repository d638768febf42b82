"""What a provider is paid for the capacity that it made available, and owes for the rest."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.engine.fusion import fuse
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product
from portal.market.settlement.notes import Line, LineKind, Side, as_amount


class Contract(NamedTuple):
    """MW held at one price, with the edition under which they were bought."""

    mw: Decimal
    price: Decimal
    edition: Edition


class Supply(NamedTuple):
    """All that one provider holds of a product in one direction and interval, and what it made available."""

    day: date
    product: Product
    held: tuple[Contract, ...]
    bid_mw: Decimal
    covered_mw: Decimal
    """What its units could give of it, by the account of their power."""
    unavailable_mw: Decimal

    @property
    def contracted_mw(self) -> Decimal:
        return self.held[0].mw if len(self.held) == 1 else sum((each.mw for each in self.held), ZERO)

    def facts(self, edition: Edition) -> dict[str, Value]:
        facts: dict[str, Value] = {"day": self.day, "product": self.product}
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


class Obligation(NamedTuple):
    """A band has no direction. Many intervals have the same `supply`, which need be worked out only once."""

    provider: str
    direction: Direction | None
    start: datetime
    end: datetime
    supply: Supply


class _Amount(NamedTuple):
    kind: LineKind
    side: Side
    mwh: Decimal
    lei: Decimal
    edition: Edition
    rule: str
    facts: Mapping[str, Value]
    committed_mwh: Decimal | None
    price: Decimal


_PAYMENT, _PENALTY = (LineKind.CAPACITY, Side.RECEIVABLE), (LineKind.CAPACITY_PENALTY, Side.PAYABLE)
_ALWAYS_NEEDED = ("capacity_paid_mwh", "capacity_contracted_mwh", "capacity_amount", "capacity_missing_mwh")
_SUPPLIES_KEPT = 1000


def realised_mw(supply: Supply) -> Decimal:
    """Each contract has its share of what its own edition counts as made available."""
    total = ZERO
    for mw, _, edition in supply.held:
        total += mw * fuse(edition, "capacity_realised_mw")(supply.facts(edition))[0]
    return total / supply.contracted_mw


def capacity_lines(obligations: Iterable[Obligation], instead: Rulebook | None = None) -> Iterator[Line]:
    """Under each contract's own edition, unless other rules are given."""
    amounts = lru_cache(_SUPPLIES_KEPT)(
        lambda of: list(_amounts(of, instead.on(of.day) if instead else None))
    )
    for provider, direction, start, _, supply in obligations:
        for kind, side, mwh, lei, edition, rule, facts, committed_mwh, price in amounts(supply):
            yield Line(
                provider,
                start,
                kind,
                side,
                mwh,
                lei,
                edition,
                rule,
                facts,
                product=supply.product,
                direction=direction,
                committed_mwh=committed_mwh,
                price=price,
            )


def _amounts(supply: Supply, instead: Edition | None) -> Iterator[_Amount]:
    for mw, price, own_edition in supply.held:
        edition = instead or own_edition
        facts = supply.facts(edition)
        facts["capacity_held_mw"], facts["capacity_price"] = mw, price
        paid_mwh, contracted_mwh, amount, missing_mwh = fuse(edition, *_ALWAYS_NEEDED)(facts)
        # A payment of nothing still shows what was contracted.
        amounts = [(_PAYMENT, "capacity_amount", amount, paid_mwh, contracted_mwh)]
        if missing_mwh:
            (penalty,) = fuse(edition, "capacity_penalty")(facts)
            amounts.append((_PENALTY, "capacity_penalty", penalty, missing_mwh, None))
        for (kind, side), rule, lei, mwh, committed_mwh in amounts:
            yield _Amount(kind, side, mwh, as_amount(lei, rule), edition, rule, facts, committed_mwh, price)
