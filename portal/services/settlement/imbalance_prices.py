"""Imbalance prices as they are stored and published, with the inputs that explain them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Generic, TypeVar

from sqlmodel import col, func, select

from portal.core.errors import Problem, Refusal, refuse_if_any
from portal.core.intervals import Month, day_of, end_of, format_instant, start_of
from portal.core.quantities import PRICE, trimmed
from portal.core.validation import number_problems
from portal.engine.editions import Edition, per_edition
from portal.engine.explanations import Explanation, explain
from portal.engine.values import Value, format_value
from portal.market.settlement.imbalances import systems_of
from portal.market.settlement.pricing import Stage, method_rule
from portal.market.settlement.system_balance import Prices
from portal.services.base.calls import Call
from portal.services.base.changes import FiguresCorrected, SystemFiguresArrived
from portal.services.base.editions import keep, kept
from portal.services.figures.system_figures import figures_that_count
from portal.services.settlement.imbalance_inputs import MonthReader
from portal.services.settlement.revisions import revise
from portal.store.base.bulk import as_columns
from portal.store.base.stale_marks import Figure
from portal.store.figures.positions import SystemFigures
from portal.store.settlement.imbalances import IMBALANCE_PRICE, IntervalPrice, SystemBalance

W = TypeVar("W", IntervalPrice, SystemBalance)

PRICE_KEY = ("start", "stage")


def publish_estimates(call: Call, arrived: SystemFiguresArrived) -> None:
    """An interval that still lacks an input is passed over. Settling its month names that input."""
    months = defaultdict(list)
    for start in sorted(arrived.starts):
        months[Month.of(day_of(start))].append(start)
    for month, own in months.items():
        reader, rows = MonthReader(call, call.rules, month), []
        figures = reader.with_day_ahead_prices(figures_that_count(call, month, own), own)
        systems = systems_of(call.rules, own, figures, reader.energies({}, own))
        for start, system in systems.items():
            with suppress(Refusal):
                estimate = system.estimate()
                if not system.missing and start not in reader.without_rate:
                    refuse_if_any(size_problems(start, estimate))
                    rows.append(price_row(system.edition, start, estimate))
        for edition in {system.edition for system in systems.values()}:
            keep(call, edition)
        among = col(IntervalPrice.start).between(own[0], own[-1])
        revise(
            call, IntervalPrice, PRICE_KEY, as_columns(rows), among, withdraw_others=False, stored_at=call.now
        )


def revise_estimates(call: Call, change: FiguresCorrected) -> None:
    """Of the days that the change touches, since one price or rate covers many intervals."""
    if change.days and change.figure in (Figure.TRANSACTION, Figure.DAY_AHEAD_PRICE, Figure.EXCHANGE_RATE):
        start, days = col(SystemFigures.start), set(change.days)
        reported = select(start).where(start >= start_of(change.days[0]), start < end_of(change.days[-1]))
        starts = {each for each in call.session.exec(reported) if day_of(each) in days}
        publish_estimates(call, SystemFiguresArrived(starts))


def size_problems(start: datetime, prices: Prices) -> Iterator[Problem]:
    scale = PRICE if prices.stage is Stage.INITIAL else IMBALANCE_PRICE
    for price in {prices.deficit_price, prices.surplus_price}:
        yield from (problem.at(format_instant(start)) for problem in number_problems("", price, scale))


def price_row(
    edition: Edition, start: datetime, prices: Prices, initial: Prices | None = None
) -> dict[str, object]:
    """Given the `initial` prices, it also holds how far these are from them."""
    stage = prices.stage
    rules = (f"{stage}_deficit_price", f"{stage}_surplus_price", method_rule(stage))
    return {
        "start": start,
        "stage": stage,
        "method": prices.method,
        "deficit_price": prices.deficit_price,
        "surplus_price": prices.surplus_price,
        "deficit_component": initial and prices.deficit_price - initial.deficit_price,
        "surplus_component": initial and prices.surplus_price - initial.surplus_price,
        "system_imbalance_mwh": prices.facts["system_imbalance_mwh"],
        "edition_hash": edition.hash,
        "inputs": written_inputs(edition, rules, prices.facts),
    }


def written_inputs(edition: Edition, rules: tuple[str, ...], facts: Mapping[str, Value]) -> dict[str, str]:
    """The facts that these rules may ask for, each written the same way whatever gave it."""
    reached = _reached(edition, rules)
    return {
        name: format_value(trimmed(value) if isinstance(value, Decimal) else value)
        for name, value in facts.items()
        if name in reached
    }


@per_edition
def _reached(edition: Edition, rules: tuple[str, ...]) -> frozenset[str]:
    return frozenset(name for rule in rules for name in edition.reached_from(rule))


@dataclass(frozen=True)
class Worked(Generic[W]):
    """A published row, with the edition that gave it as that was then."""

    row: W
    edition: Edition

    def explain(self, rule: str) -> Explanation:
        return explain(self.edition, rule, **self.row.inputs)

    def number(self, name: str) -> Decimal | None:
        """An input or a rule's result, if the row and its edition have one."""
        with suppress(Refusal):
            if name in self.row.inputs or name in self.edition.rules:
                return self.edition.scope(self.edition.read(self.row.inputs)).number(name)
        return None


def published_on(
    call: Call, table: type[W], day: date, *, with_superseded: bool, **equal: object
) -> Sequence[Worked[W]]:
    """These are public, so no caller's filter applies."""
    query = select(table).where(col(table.start) >= start_of(day), col(table.start) < end_of(day))
    query = query.filter_by(**{name: value for name, value in equal.items() if value is not None})
    query = query if with_superseded else query.filter_by(superseded_at=None)
    rows = call.session.exec(query.order_by(col(table.start), col(table.id))).all()
    editions = {digest: kept(call, digest) for digest in {row.edition_hash for row in rows}}
    return [Worked(row, editions[row.edition_hash]) for row in rows]


def last_priced_day(call: Call, before: date | None) -> date | None:
    query = select(func.max(IntervalPrice.start)).filter_by(superseded_at=None)
    start = call.session.exec(query.where(IntervalPrice.start < start_of(before)) if before else query).one()
    return day_of(start) if start else None
