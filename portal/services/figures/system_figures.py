"""Which of the system's figures count. A small revision of a European invoice waits for the next year."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of, format_instant
from portal.core.quantities import ZERO
from portal.market.settlement.system_balance import SYSTEM_FIGURES, SystemFigures
from portal.services.base.calls import Call
from portal.store.figures import positions as stored

Figures = dict[datetime, dict[str, Decimal]]

_INVOICED = [
    name for name in SYSTEM_FIGURES if name.startswith(("unintended", "frequency", "netting", "platform"))
]


def figures_that_count(call: Call, month: Month, among: Sequence[datetime] = ()) -> Figures:
    """Those of the whole month, unless only some intervals are wanted."""
    table, this_month = stored.SystemFigures, Month.of(call.today)
    query = select(*(getattr(table, name) for name in ("start", "deferred_to", *SYSTEM_FIGURES)))
    query = query.where(table.start >= month.start, table.start < month.end).order_by(col(table.id))
    if among:
        query = query.where(col(table.start).in_(among))
    return {
        start: _known(dict(zip(SYSTEM_FIGURES, values, strict=True)))
        for start, deferred_to, *values in call.session.connection().execute(query)
        if not deferred_to or deferred_to <= this_month
    }


def deferrals(call: Call, revised: Sequence[SystemFigures]) -> dict[Month, Month]:
    """For each delivery month whose revision waits, the month in which it is settled."""
    months: dict[Month, Figures] = defaultdict(dict)
    for each in revised:
        months[Month.of(day_of(each.start))][each.start] = _known(asdict(each))
    found = {month: _settled_in(call, month, own) for month, own in months.items()}
    return {month: later for month, later in found.items() if later}


def _settled_in(call: Call, month: Month, revised: Figures) -> Month | None:
    before, day = figures_that_count(call, month), month.days[-1]
    if new := revised.keys() - before.keys():
        message = msg("There are no figures to revise at {start}.", start=format_instant(min(new)))
        raise refusal(Code.CONFLICT, message, "revised_invoice")
    # The order speaks of when the invoice arrives, whichever month it revises.
    edition = call.rules.on(call.today)
    if "revision_is_small" not in edition.rules:
        return None
    for name in _INVOICED:
        first, now = _total(before, name), _total(before | revised, name)
        scope = edition.scope({"day": day, "first_invoiced_figure": first, "revised_figure": now})
        if now != first and not scope["revision_is_small"]:
            return None
    scope = edition.scope({"day": day, "revision_year": Decimal(call.today.year)})
    return Month.of(month.first_day.replace(year=int(scope.number("revision_settlement_year"))))


def _known(values: Mapping[str, Decimal | None]) -> dict[str, Decimal]:
    return {name: value for name in SYSTEM_FIGURES if (value := values[name]) is not None}


def _total(figures: Figures, name: str) -> Decimal:
    """Without signs, or imports would cancel exports."""
    return sum((abs(each.get(name, ZERO)) for each in figures.values()), ZERO)
