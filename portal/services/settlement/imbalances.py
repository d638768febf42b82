"""The part of a month's settlement that prices the imbalances and issues the parties' notes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from functools import cache, partial
from operator import attrgetter
from typing import Any

from sqlmodel import col

from portal.core.errors import Problem, collecting, refuse_if_any
from portal.core.intervals import day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, NoteKind
from portal.market.settlement.energy_rules import formulas_of
from portal.market.settlement.imbalances import (
    SettledInterval,
    SettledMonth,
    intervals_in_use,
    settle_imbalances,
)
from portal.market.settlement.notes import Line, LineKind, NoteSubject
from portal.market.settlement.positions import Position
from portal.market.settlement.pricing import ImbalancePrice, Stage
from portal.services.base.calls import Call, Step
from portal.services.settlement import imbalance_reports
from portal.services.settlement.energy_notes import each_line
from portal.services.settlement.imbalance_inputs import MonthReader
from portal.services.settlement.imbalance_prices import PRICE_KEY, price_row, size_problems, written_inputs
from portal.services.settlement.notes import Heading, contents_of, issuing_steps
from portal.services.settlement.parts import MonthRun
from portal.services.settlement.revisions import revise
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import as_columns
from portal.store.figures.prices import InitialPrice
from portal.store.settlement.imbalances import IntervalPrice, MonthlyImbalance, PartyPosition, SystemBalance

BALANCE_RULES = ("system_balance_mwh", "effective_balancing_cost", "network_restriction_cost")
_BALANCE_COLUMNS = [name for name in SystemBalance.model_fields if name in SettledInterval.__annotations__]
_VOLUMES = [name for name in Position.__slots__ if name in PartyPosition.model_fields]
_PENALTY_RULES = [f"partial_delivery_penalty_{direction}" for direction in Direction]


def settle(call: Call, run: MonthRun) -> list[Step]:
    month = work_out(call, run)
    issuer_id = imbalance_reports.issuer_of(call, run.month) or run.tso_id

    def notes(subject: NoteSubject, lines: Iterable[Line]) -> list[Step]:
        heading = Heading(
            subject=subject, kind=NoteKind.INFORMATION, issuer_id=issuer_id, counterparty_id=run.tso_id
        )
        return issuing_steps(call, run, heading, contents_of(call, lines))

    return [
        _price_step(run, month),
        *_position_steps(run, month),
        *notes(NoteSubject.IMBALANCE, month.lines()),
        *notes(NoteSubject.REDISTRIBUTION, month.shares),
        imbalance_reports.report_step(call, run, month, issuer_id),
    ]


def work_out(call: Call, run: MonthRun) -> SettledMonth:
    problems: list[Problem] = []
    paid_mwh: dict[str, Decimal] = {}
    if not all(formulas_of(run.rules.on(day), False).pays_as_committed for day in run.month.days):
        with collecting(problems):
            paid_mwh = {line.transaction or "": line.mwh for line in each_line(call, run, penalties=False)}
    reader = MonthReader(call, run.rules, run.month)
    figures = reader.figures(run.tso_id, paid_mwh)
    problems += reader.problems
    # Should this part refuse, the next ones are not to list every price that it would have given them.
    run.initial_prices |= {start: ImbalancePrice.of(start, ZERO, ZERO) for start in intervals_in_use(figures)}
    with collecting(problems):
        month = settle_imbalances(
            run.rules, figures, (lambda _: {}) if problems else partial(_penalties, call, run)
        )
    refuse_if_any({repr(problem): problem for problem in problems}.values())
    for each in month.intervals:
        initial = each.prices[Stage.INITIAL]
        run.initial_prices[each.start] = ImbalancePrice(
            each.start, initial.method, initial.deficit_price, initial.surplus_price
        )
    refuse_if_any(
        problem
        for each in month.intervals
        for prices in each.prices.values()
        for problem in size_problems(each.start, prices)
    )
    return month


def _penalties(
    call: Call, run: MonthRun, prices: Mapping[datetime, ImbalancePrice]
) -> dict[datetime, Decimal]:
    """The very amounts that the providers' notes will hold at these prices."""
    sums: dict[datetime, Decimal] = defaultdict(Decimal)
    editions = {run.rules.on(day) for day in map(day_of, prices)}
    if any(rule in edition.rules for edition in editions for rule in _PENALTY_RULES):
        for line in each_line(call, replace(run, initial_prices=dict(prices))):
            if line.kind is LineKind.PARTIAL_DELIVERY_PENALTY:
                sums[line.start] += line.amount
    return sums


def _price_step(run: MonthRun, month: SettledMonth) -> Step:
    prices = [
        price_row(
            each.edition, each.start, prices, each.prices[Stage.INITIAL] if stage is Stage.FINAL else None
        )
        for each in month.intervals
        for stage, prices in each.prices.items()
    ]
    balances = [
        {name: getattr(each, name) for name in _BALANCE_COLUMNS}
        | {
            "edition_hash": each.edition.hash,
            "inputs": written_inputs(each.edition, BALANCE_RULES, each.facts),
        }
        for each in month.intervals
    ]
    initial = [
        {"start": each.start, "deficit_price": each.deficit_price, "surplus_price": each.surplus_price}
        for each in run.initial_prices.values()
    ]

    def store(call: Call) -> None:
        now = call.now
        revise(
            call, IntervalPrice, PRICE_KEY, as_columns(prices), *_during(run, IntervalPrice), stored_at=now
        )
        revise(
            call, SystemBalance, ["start"], as_columns(balances), *_during(run, SystemBalance), stored_at=now
        )
        during = _during(run, InitialPrice)
        revise(call, InitialPrice, ["start"], as_columns(initial), *during, withdraw_others=False)

    return store


def _position_steps(run: MonthRun, month: SettledMonth) -> Iterator[Step]:
    """A step for each day, so that no write holds the others up for long."""
    days = defaultdict(list)
    for each in month.intervals:
        days[day_of(each.start)].append(each)
    yield from (partial(_store_positions, own) for own in days.values())
    yield partial(_store_totals, run, _totals(run, month))


def _store_positions(intervals: Sequence[SettledInterval], call: Call) -> None:
    imbalances = [each for interval in intervals for each in interval.imbalances]
    positions = [each.position for each in imbalances]
    columns: dict[str, Sequence[object]] = {
        "start": [each.start for each in imbalances],
        "party_id": list(map(cache(Organisation.number_in), (each.party for each in imbalances))),
        "contractual_mwh": [each.contractual_mwh for each in imbalances],
        "measured_mwh": [each.measured_mwh for each in imbalances],
        "imbalance_mwh": [each.mwh for each in imbalances],
        **{name: list(map(attrgetter(name), positions)) for name in _VOLUMES},
    }
    day = day_of(intervals[0].start)
    among = col(PartyPosition.start) >= start_of(day), col(PartyPosition.start) < end_of(day)
    revise(call, PartyPosition, ["start", "party_id"], columns, *among, stored_at=call.now)


def _totals(run: MonthRun, month: SettledMonth) -> list[dict[str, object]]:
    sums: dict[str, dict[str, Decimal]] = defaultdict(lambda: {"surplus_mwh": ZERO, "deficit_mwh": ZERO})
    for interval in month.intervals:
        for each in interval.imbalances:
            sums[each.party]["surplus_mwh" if each.mwh > ZERO else "deficit_mwh"] += abs(each.mwh)
    return [
        {"month": run.month, "party_id": Organisation.number_in(party), **own} for party, own in sums.items()
    ]


def _store_totals(run: MonthRun, rows: Sequence[Mapping[str, object]], call: Call) -> None:
    revise(
        call,
        MonthlyImbalance,
        ["party_id"],
        as_columns(rows),
        col(MonthlyImbalance.month) == run.month,
        stored_at=call.now,
    )


def _during(run: MonthRun, table: Any) -> tuple[Any, Any]:
    return table.start >= run.month.start, table.start < run.month.end
