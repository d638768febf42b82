"""One interval of the whole system: its imbalance, what balancing it cost, and its prices at each stage."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from portal.core.intervals import day_of
from portal.core.quantities import ENERGY, MONEY, ONE, ZERO, round_to
from portal.engine.editions import Edition, MissingInput, Scope
from portal.engine.fusion import fuse
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.settlement.pricing import PriceMethod, Stage, facts_of_energy, method_rule

# Reading a member from its enum costs more than adding two decimals.
_UP, _CONGESTION = Direction.UP, Purpose.CONGESTION


@dataclass(frozen=True, kw_only=True, slots=True)
class SystemFigures:
    """What only the TSO knows of an interval. Exports are positive. The edition decides which are needed."""

    start: datetime
    unintended_exchange_mwh: Decimal
    frequency_exchange_mwh: Decimal
    netting_mwh: Decimal
    platform_exchange_mwh: Decimal | None = None
    consumption_mwh: Decimal | None = None
    netting_cost: Decimal | None = None
    netting_revenue: Decimal | None = None
    unintended_cost: Decimal | None = None
    unintended_revenue: Decimal | None = None
    frequency_cost: Decimal | None = None
    frequency_revenue: Decimal | None = None
    platform_cost: Decimal | None = None
    platform_revenue: Decimal | None = None
    trial_cost: Decimal | None = None
    trial_mwh: Decimal | None = None
    best_up_offer: Decimal | None = None
    best_down_offer: Decimal | None = None


SYSTEM_FIGURES = tuple(each.name for each in fields(SystemFigures) if each.name != "start")


# Not frozen, which would make each of a month's transactions several times dearer to create.
@dataclass(kw_only=True, slots=True)
class Energy:
    """A transaction, at its price in lei. `mwh` is what is paid for.

    One that is `avoided` was cancelled or is virtual: it only shows what a restriction cost.
    One with no provider and no unit was bought from other TSOs.
    """

    start: datetime
    provider: str | None = None
    unit: str | None = None
    product: Product
    direction: Direction
    purpose: Purpose
    committed_mwh: Decimal
    mwh: Decimal
    price: Decimal
    avoided: bool = False
    own_share: Decimal = ONE
    """The part that balances this system, and not another."""

    def own_mwh(self, *, committed: bool) -> Decimal:
        mwh = self.committed_mwh if committed else self.mwh
        return mwh if self.own_share == ONE else round_to(mwh * self.own_share, ENERGY.step)

    @property
    def net_mwh(self) -> Decimal:
        return self.mwh if self.direction is _UP else -self.mwh


@dataclass(frozen=True)
class Prices:
    """`facts` give these prices again."""

    stage: Stage
    method: PriceMethod
    deficit_price: Decimal
    surplus_price: Decimal
    facts: Mapping[str, Value]


class _Inquiry(Scope):
    """Notes a missing input and goes on with a stand-in, only so as to find what else is missing."""

    __slots__ = ("missing",)

    def __init__(self, edition: Edition, facts: Mapping[str, Value], missing: set[str]) -> None:
        super().__init__(edition, facts)
        self.missing = missing

    def __getitem__(self, name: str) -> Any:
        try:
            return super().__getitem__(name)
        except MissingInput as lack:
            self.missing.add(lack.name)
            self[lack.name] = ONE
            return self[name]


@dataclass
class System:
    """No result may be used while `missing` or `unmetered` holds anything."""

    edition: Edition
    start: datetime
    figures: Mapping[str, Decimal]
    energies: Sequence[Energy]
    missing: set[str] = field(default_factory=set)
    unmetered: set[str] = field(default_factory=set)

    def scope(self, facts: Mapping[str, Value]) -> Scope:
        return _Inquiry(self.edition, {"day": day_of(self.start), **facts}, self.missing)

    def estimate(self) -> Prices:
        """From committed energy, so it needs no metering."""
        counted = [each for each in self._those("counts_as_balancing", Stage.ESTIMATED) if each.unit]
        facts = self._money(committed=True) | {
            "activated_net_mwh": sum(
                (each.committed_mwh if each.direction is _UP else -each.committed_mwh for each in counted),
                ZERO,
            )
        }
        scope = self.scope(facts)
        figures = {
            "system_imbalance_mwh": scope.number("system_balance_mwh"),
            "congestion_cost": scope.number("network_restriction_cost"),
        }
        return self.prices(Stage.ESTIMATED, self._pricing(Stage.ESTIMATED, figures))

    def balance_facts(self, metering: Mapping[str, Mapping[str, Decimal]]) -> dict[str, Value]:
        """The inputs of `rules/system_balance.yaml`, but for the initial prices. `metering` is by unit."""
        units: dict[str, dict[str, Decimal]] = {}
        for each in self.energies:
            if (unit := each.unit) and not each.avoided:
                if unit not in units:
                    units[unit] = {
                        "balancing_net_mwh": ZERO,
                        "congestion_net_mwh": ZERO,
                        **metering.get(unit, {}),
                    }
                name = "congestion_net_mwh" if each.purpose is _CONGESTION else "balancing_net_mwh"
                units[unit][name] += each.net_mwh
        delivered, delivered_by = ZERO, fuse(self.edition, "unit_delivered_mwh")
        for unit, facts in units.items():
            try:
                delivered += delivered_by(facts)[0]
            except MissingInput:
                self.unmetered.add(unit)
        return self._money(committed=False) | {"activated_net_mwh": delivered}

    def price_facts(self, balance_facts: Mapping[str, Value]) -> dict[str, Value]:
        """The inputs of `rules/pricing.yaml`, but for those of the neutrality component."""
        balance = self.scope(balance_facts)
        facts = self._pricing(Stage.FINAL, {"system_imbalance_mwh": balance.number("system_balance_mwh")})
        if balance.choice("price_basis") == "costs":
            # These are net of congestion already, each direction of its own.
            facts |= {"up_value": balance["system_cost"], "down_value": balance["system_revenue"]}
        return facts

    def prices(self, stage: Stage, facts: Mapping[str, Value]) -> Prices:
        scope = self.scope(facts)
        return Prices(
            stage,
            PriceMethod(scope.choice(method_rule(stage))),
            scope.number(f"{stage}_deficit_price"),
            scope.number(f"{stage}_surplus_price"),
            facts,
        )

    def _those(self, rule: str, stage: Stage) -> list[Energy]:
        wanted = {each for each in Purpose if self.scope({"purpose": each, "price_stage": stage})[rule]}
        return [each for each in self.energies if not each.avoided and each.purpose in wanted]

    def _pricing(self, stage: Stage, figures: Mapping[str, Decimal]) -> dict[str, Value]:
        committed = stage is Stage.ESTIMATED
        priced = [
            (each.direction, mwh, each.price)
            for each in self._those("enters_price", stage)
            if (mwh := each.own_mwh(committed=committed))
        ]
        return facts_of_energy(self.start, {**self.figures, **figures}, priced)

    def _money(self, *, committed: bool) -> dict[str, Value]:
        """Each transaction is rounded as on its provider's note, so that the two agree to the ban."""
        by_kind: dict[tuple[Direction, Purpose, bool], Decimal] = defaultdict(Decimal)
        exchanged, step = ZERO, MONEY.step
        for each in self.energies:
            mwh = each.committed_mwh if committed else each.mwh
            paid = value = (mwh * each.price).quantize(step, ROUND_HALF_UP)
            if each.own_share != ONE:
                value = round_to(each.own_mwh(committed=committed) * each.price, step)
            by_kind[each.direction, each.purpose, each.avoided] += value
            if not each.avoided and (difference := (paid if each.unit else ZERO) - value):
                exchanged += each.direction.sign * difference
        sums = {
            prefix + name: ZERO
            for name in _MONEY_NAMES.values()
            for prefix in ("", "restricted_", "congestion_", "avoided_")
        }
        for (direction, purpose, avoided), value in by_kind.items():
            for prefix in ("avoided_",) if avoided else _PREFIXES[purpose]:
                sums[prefix + _MONEY_NAMES[direction]] += value
        return {**self.figures, **sums, "rr_exchange_value": exchanged}


_MONEY_NAMES = {Direction.UP: "up_cost", Direction.DOWN: "down_revenue"}
_PREFIXES = {
    Purpose.BALANCING: ("",),
    Purpose.REPLACING: ("", "restricted_"),
    Purpose.CONGESTION: ("", "restricted_", "congestion_"),
}
