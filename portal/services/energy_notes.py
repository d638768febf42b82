"""Providers' notes for balancing energy, from the stored transactions, metering, prices and rates."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import TypeVar

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.core.quantities import ONE
from portal.market import settlement as calculation
from portal.market.notes import Line, NoteSubject
from portal.market.pricing import ImbalancePrice
from portal.market.terms import Currency, NoteKind
from portal.services.calls import Call
from portal.services.month_runs import MonthRun, Step
from portal.services.notes import Heading, note_steps
from portal.services.prices import Rates
from portal.store.activations import Transaction, TransactionStatus
from portal.store.metering import MeterReading
from portal.store.parties import Organisation
from portal.store.prices import InitialPrice
from portal.store.units import Unit

_Dated = TypeVar("_Dated", Transaction, MeterReading, InitialPrice)


def regularise(call: Call, run: MonthRun) -> list[Step]:
    """Committed beside definitive transactions. It needs no imbalance prices, which come later."""
    return note_steps(
        call, run, _heading(run, NoteKind.REGULARISATION), energy_lines(call, run, penalties=False)
    )


def settle(call: Call, run: MonthRun) -> list[Step]:
    return note_steps(call, run, _heading(run, NoteKind.INFORMATION), energy_lines(call, run))


def _heading(run: MonthRun, kind: NoteKind) -> Heading:
    return Heading(subject=NoteSubject.ENERGY, kind=kind, issuer_id=run.tso_id, counterparty_id=run.tso_id)


def energy_lines(call: Call, run: MonthRun, *, penalties: bool = True) -> list[Line]:
    rules, month = run.rules, run.month
    stored = [
        each for each in _current(call, Transaction, month) if each.status is TransactionStatus.COMMITTED
    ]
    published = Rates(call)
    rates = {
        (day, currency): published.on(day, currency, rules.on(day))
        for day, currency in sorted({(day_of(each.start), each.currency) for each in stored})
    }
    problems = [_no_rate(day, currency) for (day, currency), rate in rates.items() if rate is None]
    # With a rate missing the run is refused anyway, and goes on only to find what else is.
    transactions = [_transaction(each, rates[day_of(each.start), each.currency] or ONE) for each in stored]
    metering = [_metering(each) for each in _current(call, MeterReading, month)]
    prices = [
        ImbalancePrice.of(each.start, each.deficit_price, each.surplus_price)
        for each in _current(call, InitialPrice, month)
    ]
    with collecting(problems):
        lines = calculation.settle(
            rules, transactions, metering, [*prices, *run.initial_prices.values()], penalties=penalties
        )
    refuse_if_any(problems)
    return lines


def _current(call: Call, table: type[_Dated], month: Month) -> Iterator[_Dated]:
    query = select(table).where(col(table.start) >= month.start, col(table.start) < month.end)
    return iter(call.session.exec(query.filter_by(superseded_at=None).order_by(col(table.id))))


def _no_rate(day: date, currency: Currency) -> Problem:
    return Problem(
        Code.MISSING_INPUT, msg("There is no rate of {currency} for {day}.", currency=currency, day=day)
    )


def _transaction(stored: Transaction, rate: Decimal) -> calculation.Transaction:
    return calculation.Transaction(
        id=stored.public_id,
        provider=Organisation.public_id_of(stored.provider_id),
        unit=Unit.public_id_of(stored.unit_id),
        start=stored.start,
        product=stored.product,
        direction=stored.direction,
        purpose=stored.purpose,
        mwh=stored.mwh,
        price=stored.price,
        offer_price=stored.offer_price,
        exchange_rate=rate,
    )


def _metering(stored: MeterReading) -> calculation.Metering:
    return calculation.Metering(
        provider=Organisation.public_id_of(stored.provider_id),
        unit=Unit.public_id_of(stored.unit_id),
        start=stored.start,
        notified_mwh=stored.notified_mwh,
        metered_mwh=stored.metered_mwh,
    )
