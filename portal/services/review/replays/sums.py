"""A finished replay's money, added up as its reader asks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from sqlalchemy import func, select
from sqlmodel import col

from portal.engine.editions import Edition
from portal.engine.rules import Rule
from portal.market.settlement.notes import NO_MONEY, LineKind
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.listing import Filter
from portal.services.base.visibility import visible
from portal.store.base.jobs import JobStatus
from portal.store.review.replays import (
    CauseKind,
    Replay,
    ReplayAmount,
    ReplayAward,
    ReplayEffect,
    ReplayResult,
    ReplaySweepAmount,
)
from portal.store.settlement.runs import Settlement


class ReplayGrouping(StrEnum):
    PARTY = "party_id"
    CATEGORY = "category"
    DAY = "day"


@dataclass(frozen=True, kw_only=True)
class MoneySum:
    party_id: int | None = None
    category: LineKind | None = None
    day: date | None = None
    before: Decimal
    after: Decimal

    @property
    def difference(self) -> Decimal:
        return self.after - self.before


@dataclass(frozen=True)
class Cause:
    kind: CauseKind
    rules: Sequence[tuple[Edition, Rule]]
    difference: Decimal


@dataclass(frozen=True)
class SweepPoint:
    value: Decimal
    difference: Decimal | None


def money(call: Call, replay: Replay, by: Collection[ReplayGrouping], *filters: Filter) -> list[MoneySum]:
    keys = [each.value for each in ReplayGrouping if each in by]
    sums = func.sum(ReplayAmount.before).label("before"), func.sum(ReplayAmount.after).label("after")
    found = _grouped(call, replay, ReplayAmount, keys, sums, filters)
    return [MoneySum(**row._mapping) for row in found if row.before is not None]


def total(call: Call, replay: Replay, *filters: Filter) -> MoneySum | None:
    if replay.status is not JobStatus.DONE:
        return None
    return next(iter(money(call, replay, (), *filters)), MoneySum(before=NO_MONEY, after=NO_MONEY))


def award_totals(call: Call, replay: Replay) -> list[MoneySum]:
    sums = (
        func.sum(ReplayAward.before_value).label("before"),
        func.sum(ReplayAward.after_value).label("after"),
    )
    return [MoneySum(**row._mapping) for row in _grouped(call, replay, ReplayAward, ["party_id"], sums, ())]


def causes(call: Call, replay: Replay, *filters: Filter) -> list[Cause]:
    """The largest first, and what is left of the difference last."""
    editions = [kept(call, replay.edition_hash), *own_editions(call, replay)]

    def stated(names: str) -> list[tuple[Edition, Rule]]:
        """A repealed rule is shown as it last stood."""
        found = (next((each for each in editions if name in each.rules), None) for name in names.split())
        return [(each, each.rules[name]) for each, name in zip(found, names.split(), strict=True) if each]

    rows = _grouped(
        call, replay, ReplayEffect, ["kind", "rules"], [func.sum(ReplayEffect.difference)], filters
    )
    found = [Cause(kind, stated(names), difference) for kind, names, difference in rows]
    return sorted(found, key=lambda each: (list(CauseKind).index(each.kind), -abs(each.difference)))


def sweep_points(call: Call, replay: Replay, *filters: Filter) -> list[SweepPoint]:
    if replay.status is not JobStatus.DONE:
        return []
    difference = col(ReplaySweepAmount.difference)
    sums = func.sum(difference), func.count() - func.count(difference)
    rows = _grouped(call, replay, ReplaySweepAmount, ["value"], sums, filters)
    found = {value: None if unknown else amount for value, amount, unknown in rows}
    return [SweepPoint(Decimal(value), found.get(value, NO_MONEY)) for value in replay.sweep_values]


def own_editions(call: Call, replay: Replay) -> list[Edition]:
    days = (day for each in replay.settlement_ids for day in call.get(Settlement, each).editions.items())
    return [kept(call, each) for each in dict.fromkeys(digest for _, digest in sorted(days))]


def _grouped(
    call: Call,
    replay: Replay,
    table: type[ReplayResult],
    keys: Sequence[str],
    measures: Sequence[Any],
    filters: Sequence[Filter],
) -> Sequence[Any]:
    columns = [getattr(table, key) for key in keys]
    query = select(*columns, *measures).where(
        col(table.replay_id) == replay.results_key,
        visible(call.caller, table),
        *(each.condition(table) for each in filters),
    )
    return call.session.connection().execute(query.group_by(*columns).order_by(*columns)).all()
