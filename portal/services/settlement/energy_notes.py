"""Providers' notes for balancing energy, from the stored transactions, metering, prices and rates."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from itertools import starmap
from typing import Any

from sqlalchemy import Select, select
from sqlmodel import col

from portal.core.errors import Problem, collecting, refuse_if_any
from portal.core.intervals import Month, day_of
from portal.core.memory import collector_paused
from portal.core.quantities import ONE
from portal.market.base.terms import Currency, NoteKind
from portal.market.settlement import energy as calculation
from portal.market.settlement.energy_rules import has_penalties, needs_idle_metering
from portal.market.settlement.notes import Line, NoteSubject
from portal.market.settlement.pricing import ImbalancePrice
from portal.services.base.calls import Call, Step
from portal.services.figures.prices import Rates, no_rate
from portal.services.settlement.notes import Heading, contents_of, issuing_steps
from portal.services.settlement.parts import MonthRun, only
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import select_columns, select_rows
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.figures.metering import MeterReading
from portal.store.figures.prices import InitialPrice
from portal.store.joining.units import Unit

_Dated = type[Transaction | MeterReading | InitialPrice]


def regularise(call: Call, run: MonthRun) -> list[Step]:
    """Committed beside definitive transactions. It needs no imbalance prices, which come later."""
    return _steps(call, run, NoteKind.REGULARISATION, penalties=False)


def settle(call: Call, run: MonthRun) -> list[Step]:
    return _steps(call, run, NoteKind.INFORMATION, penalties=True)


def _steps(call: Call, run: MonthRun, kind: NoteKind, *, penalties: bool) -> list[Step]:
    """Where the rules have no penalties, both kinds of note have the same lines."""
    name = "notes with penalties" if penalties and has_penalties(run.rules) else "notes with no penalties"
    if name not in run.shared:
        run.shared[name] = contents_of(call, each_line(call, run, penalties=penalties))
    heading = Heading(subject=NoteSubject.ENERGY, kind=kind, issuer_id=run.tso_id, counterparty_id=run.tso_id)
    return issuing_steps(call, run, heading, run.shared[name])


@collector_paused()
def energy_lines(call: Call, run: MonthRun, *, penalties: bool = True) -> list[Line]:
    return list(each_line(call, run, penalties=penalties))


def each_line(call: Call, run: MonthRun, *, penalties: bool = True) -> Iterator[Line]:
    """By provider and time. A refusal comes after the last."""
    rules, month = run.rules, run.month
    problems: list[Problem] = []
    transactions = _transactions(call, run, problems)
    metering = readings(call, month, run.provider_id, of_idle_units=needs_idle_metering(rules, penalties))
    stored = _query(InitialPrice, month, "start", "deficit_price", "surplus_price")
    prices = [*starmap(ImbalancePrice.of, select_rows(call.session, stored)), *run.initial_prices.values()]
    with collecting(problems):
        yield from calculation.each_line(rules, transactions, metering, prices, penalties=penalties)
    refuse_if_any(problems)


def _transactions(call: Call, run: MonthRun, problems: list[Problem]) -> list[calculation.Transaction]:
    published, provider, unit = Rates(call), cache(Organisation.public_id_of), cache(Unit.public_id_of)
    unrated: set[tuple[date, Currency]] = set()

    @cache
    def rate(start: datetime, currency: Currency) -> Decimal:
        day = day_of(start)
        if (found := published.on(day, currency, run.rules.on(day))) is None:
            unrated.add((day, currency))
        # With a rate missing the run is refused anyway, and goes on only to find what else is.
        return found or ONE

    figures = ("product", "direction", "mwh", "price", "offer_price", "purpose")
    names = ("id", "bid_id", "provider_id", "unit_id", "start", "currency", *figures)
    transactions: list[calculation.Transaction] = []
    committed = _query(Transaction, run.month, *names).filter_by(
        status=TransactionStatus.COMMITTED, **only(run.provider_id)
    )
    # Of two equal transactions the earlier is filled first.
    for columns in select_columns(
        call.session, committed.order_by(col(Transaction.start), col(Transaction.id))
    ):
        ids, bid_ids, provider_ids, unit_ids, starts, currencies, *own = columns
        where = map(provider, provider_ids), map(unit, unit_ids), starts
        rates = map(rate, starts, currencies)
        origins = Transaction.public_ids_of(ids), [bid_id is None for bid_id in bid_ids]
        transactions += map(calculation.Transaction, *where, *own, rates, *origins)
    problems += (no_rate(day, currency) for day, currency in sorted(unrated))
    return transactions


def readings(
    call: Call, month: Month, provider_id: int | None = None, *, of_idle_units: bool = False
) -> Iterator[calculation.Metering]:
    """By default, only of the intervals in which a unit has a transaction."""
    provider, unit = cache(Organisation.public_id_of), cache(Unit.public_id_of)
    names = ("provider_id", "unit_id", "start", "notified_mwh", "metered_mwh")
    if of_idle_units:
        query = _query(MeterReading, month, *names)
    else:
        # A reading comes once for each transaction, which costs less than making it come only once.
        same = col(MeterReading.start) == Transaction.start, col(MeterReading.unit_id) == Transaction.unit_id
        query = _query(Transaction, month, "start").where(*same, col(MeterReading.superseded_at).is_(None))
        query = query.with_only_columns(*(getattr(MeterReading, name) for name in names))
    if provider_id:
        query = query.where(col(MeterReading.provider_id) == provider_id)
    for provider_ids, unit_ids, *figures in select_columns(call.session, query):
        yield from map(calculation.Metering, map(provider, provider_ids), map(unit, unit_ids), *figures)


def _query(table: _Dated, month: Month, *names: str) -> Select[Any]:
    query = select(*(getattr(table, name) for name in names)).filter_by(superseded_at=None)
    return query.where(col(table.start) >= month.start, col(table.start) < month.end)
