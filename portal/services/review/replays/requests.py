"""Asks for a replay: settled months under another edition or a draft, with nothing real changed."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import func
from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month
from portal.core.quantities import UNIT_PRICE, trimmed
from portal.core.validation import number_problems, positive_problems
from portal.engine.definitions import RuleKind
from portal.engine.editions import Edition
from portal.engine.values import Kind, format_value
from portal.services.base.access import Action, require_role, sees_whole_market
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import keep
from portal.services.review.drafts import named_edition
from portal.services.review.replays.months import INTERVAL_RULE
from portal.store.base.jobs import UNFINISHED, JobStatus
from portal.store.review.replays import Replay
from portal.store.settlement.runs import Settlement

MOST_MONTHS = 12
MOST_VALUES = 21
MOST_UNFINISHED = 3


@dataclass(frozen=True, kw_only=True)
class Sweep:
    rule: str
    first: Decimal
    last: Decimal
    step: Decimal


@use_case(Action.REPLAY)
def start_replay(
    call: Call,
    *,
    edition: str,
    first_month: Month,
    last_month: Month | None = None,
    sweep: Sweep | None = None,
) -> Replay:
    last_month = last_month or first_month
    problems = list(_queue_problems(call))
    with collecting(problems):
        settlement_ids = _settlement_ids(call, first_month, last_month)
    values: list[Decimal] = []
    with collecting(problems):
        other = named_edition(call, edition)
        with collecting(problems, under="sweep"):
            values = _values(other, sweep) if sweep else []
    refuse_if_any(problems)
    replay = call.add(
        Replay(
            organisation_id=call.organisation_id,
            provider_id=None if sees_whole_market(call.caller) else call.organisation_id,
            first_month=first_month,
            last_month=last_month,
            settlement_ids=settlement_ids,
            edition_hash=keep(call, other),
            sweep_rule=sweep.rule if sweep else None,
            sweep_values=list(map(format_value, values)),
            status=JobStatus.QUEUED,
            requested_at=call.now,
            problems=[],
        )
    )
    call.record("replay.requested", replay, replay.organisation_id)
    return replay


def settled_months(call: Call) -> list[Month]:
    require_role(call.caller, Action.REPLAY)
    return sorted(_last_runs(call))


def _last_runs(call: Call) -> dict[Month, int]:
    query = select(col(Settlement.month), col(Settlement.id)).filter_by(
        status=JobStatus.DONE, operator_id=None
    )
    return dict(call.session.exec(query.order_by(col(Settlement.id))).all())


def _settlement_ids(call: Call, first: Month, last: Month) -> list[int]:
    if last < first:
        raise refusal(Code.INVALID, msg("The last month cannot be before the first."), "last_month")
    runs = {month: run for month, run in sorted(_last_runs(call).items()) if first <= month <= last}
    if len(runs) > MOST_MONTHS:
        message = msg("A replay covers at most {limit} months.", limit=MOST_MONTHS)
        raise refusal(Code.TOO_LARGE, message, "last_month")
    month = first
    while month in runs and month < last:
        month = Month.of(month.days[-1] + DAY)
    if month not in runs:
        message = msg("{month} has not been settled, so it cannot be replayed.", month=month)
        raise refusal(Code.CONFLICT, message, "first_month" if month == first else "last_month")
    return list(runs.values())


def _queue_problems(call: Call) -> Iterator[Problem]:
    own = col(Replay.organisation_id) == call.organisation_id, col(Replay.status).in_(UNFINISHED)
    if call.session.exec(select(func.count()).where(*own)).one() >= MOST_UNFINISHED:
        message = msg(
            "Your organisation has {limit} unfinished replays. Wait for one.", limit=MOST_UNFINISHED
        )
        yield Problem(Code.CONFLICT, message)


def _values(edition: Edition, sweep: Sweep) -> list[Decimal]:
    problems = [
        *number_problems("first", sweep.first, UNIT_PRICE),
        *number_problems("last", sweep.last, UNIT_PRICE),
        *positive_problems("step", sweep.step, UNIT_PRICE),
    ]
    with collecting(problems):
        rule = edition.rule(sweep.rule)
        if rule.kind is not RuleKind.VALUE or rule.body.type.kind is not Kind.NUMBER:
            raise refusal(Code.INVALID, msg("Only a rule that states a number can be swept."), "rule")
        if rule.id == INTERVAL_RULE:
            raise refusal(Code.INVALID, msg("A replay keeps the intervals that were traded."), "rule")
    if sweep.last < sweep.first:
        problems.append(Problem(Code.INVALID, msg("The last value cannot be below the first."), "last"))
    refuse_if_any(problems)
    if (count := int((sweep.last - sweep.first) // sweep.step) + 1) > MOST_VALUES:
        message = msg("A sweep has at most {limit} values. Take a larger step.", limit=MOST_VALUES)
        raise Refusal(Problem(Code.TOO_LARGE, message, "step"))
    return [trimmed(sweep.first + number * sweep.step) for number in range(count)]
