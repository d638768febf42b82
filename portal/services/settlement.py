"""Settles a month from its stored transactions, metering, prices and rates."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TypeVar

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.core.quantities import ONE
from portal.engine.rulebook import Rulebook
from portal.market import settlement as calculation
from portal.market.pricing import ImbalancePrice
from portal.market.terms import Currency
from portal.services.access import Action
from portal.services.calls import Call, use_case
from portal.services.editions import keep, kept
from portal.services.notes import issue_note
from portal.services.parties import the_tso
from portal.services.prices import Rates
from portal.store.activations import Transaction, TransactionStatus
from portal.store.metering import MeterReading
from portal.store.notes import Note, Settlement
from portal.store.parties import Organisation
from portal.store.prices import InitialPrice
from portal.store.units import Unit

_Dated = TypeVar("_Dated", Transaction, MeterReading, InitialPrice)


@use_case(Action.SETTLE)
def settle_month(call: Call, *, month: Month, adopt_current_rules: bool = False) -> Settlement:
    """A further run corrects only the notes that change, by default under the last run's rules."""
    if call.now < month.end:
        raise refusal(Code.CONFLICT, msg("{month} has not ended yet.", month=month), "month")
    tso = the_tso(call)
    if tso is None:
        raise refusal(Code.CONFLICT, msg("The market has no TSO yet."))
    rules = call.rules if adopt_current_rules else _rules_of_last_run(call, month)
    editions = {day: rules.on(day) for day in month.days}
    lines = _lines(call, rules, month)

    hashes = {edition: keep(call, edition) for edition in set(editions.values())}
    settlement = call.add(
        Settlement(
            month=month,
            settled_at=call.now,
            editions={day.isoformat(): hashes[edition] for day, edition in editions.items()},
        )
    )
    call.record("month.settled", settlement, tso.id, month=month)
    current = {
        Organisation.public_id_of(note.party_id): note
        for note in call.session.exec(select(Note).filter_by(month=month, superseded_at=None))
    }
    for provider, own in calculation.lines_by_provider(lines, current).items():
        issue_note(
            call,
            settlement,
            editions[month.days[-1]],
            issuer_id=tso.id,
            party_id=Organisation.number_in(provider) or 0,
            lines=own,
            current=current.get(provider),
        )
    return settlement


def _rules_of_last_run(call: Call, month: Month) -> Rulebook:
    query = select(Settlement).filter_by(month=month).order_by(col(Settlement.id).desc())
    last = call.session.exec(query).first()
    if last is None:
        return call.rules
    timeline = [
        (date.fromisoformat(day), kept(call, digest)) for day, digest in sorted(last.editions.items())
    ]
    return replace(call.rules, timeline=timeline)


def _lines(call: Call, rules: Rulebook, month: Month) -> list[calculation.Line]:
    """Refuses with all that is missing: nothing is taken as zero."""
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
        lines = calculation.settle(rules, transactions, metering, prices)
    refuse_if_any(replace(problem, field="month") for problem in problems)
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
