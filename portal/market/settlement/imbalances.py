"""A month of imbalances: positions, then costs and prices, then what each party pays and what is left."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from portal.core.errors import Problem, Refusal, refuse_if_any
from portal.core.intervals import Month, day_of, format_instant
from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.settlement.imbalance_gaps import system_gaps, unmeasured
from portal.market.settlement.notes import NO_MONEY, Line
from portal.market.settlement.positions import (
    Charges,
    Imbalance,
    Position,
    Positions,
    imbalances_of,
)
from portal.market.settlement.pricing import ImbalancePrice, PriceMethod, Stage
from portal.market.settlement.residue import Recovery, redistribute
from portal.market.settlement.system_balance import Energy, Prices, System

Penalties = Callable[[Mapping[datetime, ImbalancePrice]], Mapping[datetime, Decimal]]
"""Each interval's partial delivery penalties at some initial prices."""


@dataclass(frozen=True, kw_only=True)
class MonthFigures:
    """`positions` already hold each party's share of `energies`."""

    month: Month
    positions: Positions
    energies: Sequence[Energy] = ()
    system: Mapping[datetime, Mapping[str, Decimal]]
    metering: Mapping[datetime, Mapping[str, Mapping[str, Decimal]]] = field(default_factory=dict)
    """`notified_mwh` and `metered_mwh`, by interval and unit."""
    transfer_agents: Container[tuple[date, str]] = ()
    names: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SettledInterval:
    """`facts` give the system's imbalance and costs again."""

    start: datetime
    edition: Edition
    facts: Mapping[str, Value]
    prices: Mapping[Stage, Prices]
    imbalances: Sequence[Imbalance]
    charges: Charges
    system_imbalance_mwh: Decimal
    unclosed_mwh: Decimal
    surplus_mwh: Decimal
    deficit_mwh: Decimal
    cost: Decimal
    revenue: Decimal
    congestion_cost: Decimal
    balancing_cost: Decimal
    penalties: Decimal
    net_payment: Decimal
    residue: Decimal
    price_limited: bool

    @property
    def lines(self) -> list[Line]:
        return list(map(self.charges.line, self.imbalances))


@dataclass(frozen=True)
class SettledMonth:
    intervals: Sequence[SettledInterval]
    recovery: Recovery
    shares: Sequence[Line]

    def lines(self) -> Iterator[Line]:
        """By party and time."""
        by_party: dict[str, list[Imbalance]] = defaultdict(list)
        for interval in self.intervals:
            for each in interval.imbalances:
                by_party[each.party].append(each)
        charges = {each.start: each.charges for each in self.intervals}
        return (charges[each.start].line(each) for party in sorted(by_party) for each in by_party[party])

    def total(self, name: str) -> Decimal:
        return sum((getattr(each, name) for each in self.intervals), NO_MONEY)


def settle_imbalances(rules: Rulebook, figures: MonthFigures, penalties_at: Penalties) -> SettledMonth:
    """Refuses with all that is missing before it asks for any penalty.

    Penalties and the choice between one price and two depend on each other. So the choice is made once, with
    penalties at the single price, and they are worked out again where it gives two.
    """
    drafts = _drafts(rules, figures)
    single = {each.start: each.single for each in drafts}
    first = penalties_at(single)
    initial = {each.start: each.choose_method(first.get(each.start, ZERO)) for each in drafts}
    second = first if initial == single else penalties_at(initial)
    intervals = [each.finish(second.get(each.start, ZERO)) for each in drafts]

    last_day = figures.month.days[-1]
    edition = rules.on(last_day)
    recovery = Recovery(edition.scope({"day": last_day}).choice("residue_recovery"))
    if recovery is Recovery.TARIFF:
        return SettledMonth(intervals, recovery, [])
    sharing = (
        imbalance
        for each in intervals
        for imbalance in each.imbalances
        if (day_of(each.start), imbalance.party) not in figures.transfer_agents
    )
    residue = sum((each.residue for each in intervals), NO_MONEY)
    system = {each.start: each.system_imbalance_mwh for each in intervals}
    return SettledMonth(intervals, recovery, redistribute(edition, figures.month, residue, sharing, system))


def intervals_in_use(figures: MonthFigures) -> list[datetime]:
    """Those with system figures, a transaction, or a volume other than zero in some party's position."""
    starts = {*figures.system, *(each.start for each in figures.energies)}
    held = [start for (start, _), own in figures.positions.items() if not (start in starts or own.is_empty)]
    return sorted(starts.union(held))


def systems_of(
    rules: Rulebook,
    starts: Iterable[datetime],
    figures: Mapping[datetime, Mapping[str, Decimal]],
    energies: Iterable[Energy],
) -> dict[datetime, System]:
    by_start = defaultdict(list)
    for each in energies:
        by_start[each.start].append(each)
    return {
        start: System(rules.on(day_of(start)), start, figures.get(start, {}), by_start[start])
        for start in starts
    }


def _drafts(rules: Rulebook, figures: MonthFigures) -> list["_Draft"]:
    starts = intervals_in_use(figures)
    systems = systems_of(rules, starts, figures.system, figures.energies)
    by_party: dict[str, dict[datetime, Position]] = defaultdict(dict)
    for (start, party), position in figures.positions.items():
        by_party[party][start] = position
    problems: list[Problem] = []
    measured: dict[datetime, dict[str, Position]] = {start: {} for start in starts}
    for party, own in sorted(by_party.items()):
        if all(each.is_empty for each in own.values()):
            continue
        lacking = set()
        for start in starts:
            if start in own and own[start].party_production_mwh is not None:
                measured[start][party] = own[start]
            else:
                lacking.add(start)
        problems += unmeasured(figures.names.get(party, party), starts, lacking)
    drafts = []
    for start, system in systems.items():
        try:
            drafts.append(_Draft(system, measured[start], figures.metering.get(start, {})))
        except Refusal as refused:
            problems += (problem.at(format_instant(start)) for problem in refused.problems)
    refuse_if_any([*problems, *system_gaps(systems)])
    return drafts


class _Draft:
    """An interval on its way through the two passes."""

    def __init__(
        self, system: System, positions: Mapping[str, Position], metering: Mapping[str, Mapping[str, Decimal]]
    ) -> None:
        self._system, self.start = system, system.start
        self._imbalances = imbalances_of(system.edition, self.start, positions)
        self._estimate = system.estimate()
        self._balance = system.balance_facts(metering) | {
            "parties_net_mwh": sum(
                (
                    each.measured_mwh - each.position.export_mwh + each.position.import_mwh
                    for each in self._imbalances
                ),
                ZERO,
            )
        }
        self._pricing = system.price_facts(self._balance) | {
            "brp_surplus_mwh": sum((each.mwh for each in self._imbalances if each.mwh > ZERO), ZERO),
            "brp_deficit_mwh": sum((-each.mwh for each in self._imbalances if each.mwh < ZERO), ZERO),
        }
        self.single = self._take_initial_prices({"final_method": PriceMethod.SINGLE})
        # A trial run, which shows the figures that the last steps will lack.
        system.scope(self._balance).number("unclosed_mwh")
        system.prices(Stage.FINAL, self._pricing | {"penalties": ZERO, "dual_penalties": ZERO})

    def choose_method(self, penalties: Decimal) -> ImbalancePrice:
        self._pricing["penalties"] = penalties
        tested = dict(self._pricing)
        initial = self._take_initial_prices({})
        if self._pricing != tested:
            # The new prices have moved the cost, and the test is not repeated.
            self._pricing["final_method"] = self._system.scope(tested).choice("final_method")
        return initial

    def finish(self, penalties: Decimal) -> SettledInterval:
        system, edition = self._system, self._system.edition
        pricing = self._pricing | {"dual_penalties": penalties}
        final = system.prices(Stage.FINAL, pricing)
        charges = Charges(edition, self._imbalances, final.deficit_price, final.surplus_price)
        paid = charges.net_payment
        balance = system.scope(self._balance)
        settled = system.scope(pricing | {"parties_net_payment": paid, "settled_penalties": penalties})
        return SettledInterval(
            start=self.start,
            edition=edition,
            facts=self._balance,
            prices={
                each.stage: each for each in (self._estimate, system.prices(Stage.INITIAL, pricing), final)
            },
            imbalances=self._imbalances,
            charges=charges,
            system_imbalance_mwh=settled.number("system_imbalance_mwh"),
            unclosed_mwh=balance.number("unclosed_mwh"),
            surplus_mwh=settled.number("brp_surplus_mwh"),
            deficit_mwh=settled.number("brp_deficit_mwh"),
            cost=balance.number("system_cost"),
            revenue=balance.number("system_revenue"),
            congestion_cost=balance.number("network_restriction_cost"),
            balancing_cost=settled.number("balancing_cost"),
            penalties=penalties,
            net_payment=paid,
            residue=settled.number("settled_residue"),
            price_limited=settled["price_was_limited"],
        )

    def _take_initial_prices(self, assuming: Mapping[str, Value]) -> ImbalancePrice:
        """The cost of balancing follows them, since they price the unplanned exchange."""
        initial = self._system.prices(Stage.INITIAL, {**self._pricing, **assuming})
        self._balance |= {"deficit_price": initial.deficit_price, "surplus_price": initial.surplus_price}
        self._pricing["balancing_cost"] = self._system.scope(self._balance).number("effective_balancing_cost")
        return ImbalancePrice.of(self.start, initial.deficit_price, initial.surplus_price)
