"""Working days that were settled at an earlier day's exchange rate, for want of their own."""

from collections import defaultdict
from datetime import date

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of, start_of
from portal.core.working_days import add_working_days, is_working_day
from portal.market.base.terms import Currency
from portal.services.base.calls import Call
from portal.services.base.changes import FiguresCorrected
from portal.services.settlement import stale_notes
from portal.store.base.stale_marks import Figure
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.figures.prices import ExchangeRate


def warn(call: Call, month: Month) -> list[Problem]:
    """Names each missing rate, and marks the notes that wait for it."""
    rates = select(col(ExchangeRate.day), col(ExchangeRate.currency)).filter_by(superseded_at=None)
    published = set(map(tuple, call.session.exec(rates)))
    traded = select(col(Transaction.start), col(Transaction.currency), col(Transaction.provider_id))
    traded = traded.filter_by(status=TransactionStatus.COMMITTED, superseded_at=None).where(
        Transaction.start >= month.start, Transaction.start < month.end, Transaction.currency != Currency.RON
    )
    missing: set[tuple[date, Currency]] = set()
    waiting: dict[int, set[date]] = defaultdict(set)
    for start, currency, provider_id in call.session.exec(traded.distinct()):
        day = day_of(start)
        rate_day = day if is_working_day(day) else add_working_days(day, -1)
        if published.isdisjoint([(day, currency), (rate_day, currency)]):
            missing.add((rate_day, currency))
            waiting[provider_id].add(day)
    if waiting:
        starts = {start_of(day) for days in waiting.values() for day in days}
        change = FiguresCorrected(
            starts, figure=Figure.EXCHANGE_RATE, party_ids=set(waiting), provisional=True
        )
        stale_notes.mark(call, change)
    return [
        Problem(
            Code.MISSING_INPUT,
            msg(
                "There is no rate of {currency} for the working day {day}, so an earlier one was used. "
                "Enter it, and the month is settled again.",
                currency=currency,
                day=day,
            ),
        )
        for day, currency in sorted(missing)
    ]
