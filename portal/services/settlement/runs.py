"""Settles a month: asks each of its parts for notes, and stores those that have changed."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.core.memory import collector_paused
from portal.engine.rulebook import Rulebook
from portal.market.base.blocks import Block
from portal.services.base.access import MAY, THE_PORTAL, Action, require_role
from portal.services.base.calls import Call, Plan, Step, planned_use_case, use_case
from portal.services.base.changes import FiguresCorrected
from portal.services.base.editions import keep, kept
from portal.services.base.jobs import written
from portal.services.base.tso import tso_id
from portal.services.dispatch import stale_confirmations
from portal.services.settlement import (
    borrowed_rates,
    capacity_notes,
    energy_notes,
    imbalances,
    network_notes,
    stale_notes,
)
from portal.services.settlement.parts import MonthRun, Part
from portal.store.base.jobs import UNFINISHED, JobStatus
from portal.store.settlement.runs import Settlement, SettlementPart

PARTS: Mapping[SettlementPart, Part] = {
    SettlementPart.REGULARISATION: energy_notes.regularise,
    SettlementPart.IMBALANCES: imbalances.settle,
    SettlementPart.ENERGY: energy_notes.settle,
    SettlementPart.CAPACITY: capacity_notes.settle,
    SettlementPart.NETWORK_REGULARISATION: network_notes.regularise,
    SettlementPart.NETWORK_SERVICES: network_notes.settle,
}
USUAL_PARTS = (SettlementPart.REGULARISATION, SettlementPart.ENERGY, SettlementPart.CAPACITY)
NETWORK_PARTS = frozenset([SettlementPart.NETWORK_REGULARISATION, SettlementPart.NETWORK_SERVICES])
_COUNTS = col(Settlement.status) != JobStatus.FAILED


@use_case(Action.SETTLE_OWN_MARKET)
def start_settlement(
    call: Call,
    *,
    month: Month,
    parts: Sequence[SettlementPart] | None = None,
    adopt_current_rules: bool = False,
) -> Settlement:
    """Queues a run. It also redoes the parts that were settled before, by default under the same rules."""
    return _queue(call, month, _whose(call, parts), parts, adopt_current_rules)


def _whose(call: Call, parts: Sequence[SettlementPart] | None) -> int | None:
    """The network operator whose own month the caller means, unless it is the balancing market's."""
    is_network = not NETWORK_PARTS.isdisjoint(parts) if parts else not call.caller.roles & MAY[Action.SETTLE]
    require_role(call.caller, Action.OPERATE_NETWORK if is_network else Action.SETTLE)
    if is_network and not NETWORK_PARTS.issuperset(parts or ()):
        raise refusal(
            Code.INVALID, msg("A network's month is settled apart from the balancing market's."), "parts"
        )
    return call.organisation_id if is_network else None


def _next_run(
    call: Call,
    month: Month,
    operator_id: int | None,
    parts: Sequence[SettlementPart] | None,
    adopt_current_rules: bool,
) -> Settlement:
    """Not stored yet."""
    if call.now < month.end:
        raise refusal(Code.CONFLICT, msg("{month} has not ended yet.", month=month), "month")
    earlier = _runs_that_count(call, month, operator_id)
    wanted = {*(parts or ()), *(part for run in earlier for part in run.parts)}
    if parts is None and not earlier:
        wanted = {SettlementPart.NETWORK_SERVICES} if operator_id else set(USUAL_PARTS)
    if not wanted:
        raise refusal(Code.INVALID, msg("Name at least one part."), "parts")
    if earlier and not adopt_current_rules:
        editions = earlier[-1].editions
    else:
        editions = {day.isoformat(): call.rules.on(day).hash for day in month.days}
    return Settlement(
        month=month,
        operator_id=operator_id,
        parts=tuple(part for part in SettlementPart if part in wanted),
        editions=editions,
        status=JobStatus.QUEUED,
        requested_at=call.now,
        problems=[],
    )


def _queue(
    call: Call,
    month: Month,
    operator_id: int | None,
    parts: Sequence[SettlementPart] | None = None,
    adopt_current_rules: bool = False,
) -> Settlement:
    return _enter(call, _next_run(call, month, operator_id, parts, adopt_current_rules))


def _enter(call: Call, settlement: Settlement) -> Settlement:
    month, operator_id = settlement.month, settlement.operator_id
    for digest in set(settlement.editions.values()):
        keep(call, kept(call, digest))
    earlier = _runs_that_count(call, month, operator_id)
    asked: list[Settlement] = call.session.info.setdefault("runs asked for", [])
    if earlier and earlier[-1] in asked and earlier[-1].status is JobStatus.QUEUED:
        # One request makes one run of a month, however many of its figures it changes.
        earlier[-1].parts, earlier[-1].editions = settlement.parts, settlement.editions
        return earlier[-1]
    for run in earlier:
        if run.status in UNFINISHED:
            # It has read older figures, and must not post them over this run's.
            run.status = JobStatus.OVERTAKEN
    asked.append(call.add(settlement))
    call.record("settlement.requested", settlement, operator_id or tso_id(call), month=month)
    return settlement


@planned_use_case(Action.SETTLE_OWN_MARKET)
def settle_month(
    call: Call,
    *,
    month: Month,
    parts: Sequence[SettlementPart] | None = None,
    adopt_current_rules: bool = False,
) -> Plan[Settlement]:
    """The same run at once. It is entered only when it has been worked out, so a refusal leaves nothing.

    From then on it is a job like any other: should this process die, a worker finishes it.
    """
    asked = _next_run(call, month, _whose(call, parts), parts, adopt_current_rules)
    confirmations = [stale_confirmations.reissue(call, each) for each in confirmations_due(call, asked)]
    run = _run_of(call, asked)
    steps = _steps(call, run, asked.parts)

    def start(call: Call) -> None:
        settlement = _enter(call, asked)
        settlement.status, settlement.alive_at = JobStatus.RUNNING, call.now
        settlement.steps, settlement.steps_done = len(asked.parts) + len(steps), len(asked.parts)
        run.settlement_id = settlement.id

    def advance(store: Callable[[Call], object], counted: int, call: Call) -> None:
        store(call)
        settlement = call.get(Settlement, run.settlement_id)
        settlement.steps_done, settlement.alive_at = settlement.steps_done + counted, call.now

    def end(call: Call) -> Settlement:
        settlement = call.get(Settlement, run.settlement_id)
        finish(call, settlement, stale_notes.latest(call))
        return settlement

    reissues = (partial(advance, each.carry_out, 0) for each in confirmations)
    return Plan(
        Block(month.start, month.end), end, [start, *reissues, *(partial(advance, each, 1) for each in steps)]
    )


def resettle(call: Call, change: FiguresCorrected) -> None:
    """Queues a run for each settled month that has one of the intervals."""
    if change.provisional:
        return
    for month in change.days_by_month:
        settled = select(Settlement.operator_id).filter_by(month=month).where(_COUNTS)
        for operator_id in sorted(call.session.exec(settled.distinct()), key=lambda number: number or 0):
            if change.is_for_every_operator or operator_id == change.operator_id:
                _queue(_entitled(call, operator_id), month, operator_id)


def _entitled(call: Call, operator_id: int | None) -> Call:
    """The portal itself asks for the run, if whoever changed the figures has no part in that month."""
    if operator_id == call.caller.organisation_id if operator_id else call.caller.roles & MAY[Action.SETTLE]:
        return call
    return replace(call, caller=THE_PORTAL)


def confirmations_due(call: Call, settlement: Settlement) -> list[int]:
    """No note runs ahead of the confirmations that it rests on. Each stale day is named by a mark."""
    return [] if settlement.operator_id else stale_confirmations.due_in(call, settlement.month)


def work_out(
    call: Call, settlement: Settlement, after_each_part: Callable[[], None] = lambda: None
) -> list[Step]:
    return _steps(call, _run_of(call, settlement), settlement.parts, after_each_part)


def work_out_some(
    call: Call, settlement: Settlement, needs: Collection[tuple[SettlementPart, int | None]]
) -> list[Step]:
    """Only those of its parts, each for one provider or for all."""
    run = _run_of(call, settlement)
    return [
        step
        for part in settlement.parts
        for provider_id in sorted((who for wanted, who in needs if wanted is part), key=lambda who: who or 0)
        for step in _steps(call, replace(run, provider_id=provider_id), [part])
    ]


def _run_of(call: Call, settlement: Settlement) -> MonthRun:
    rules, tso = rules_of(call, settlement), tso_id(call)
    return MonthRun(settlement.id, settlement.month, rules, tso, settlement.operator_id or tso)


@collector_paused()
def _steps(
    call: Call,
    run: MonthRun,
    parts: Sequence[SettlementPart],
    after_each_part: Callable[[], None] = lambda: None,
) -> list[Step]:
    """Refuses with all that any part lacks: nothing is taken as zero."""
    steps: list[Step] = []
    problems: list[Problem] = []
    for part in SettlementPart:
        if part in parts:
            with collecting(problems):
                steps += PARTS[part](call, run)
            after_each_part()
    run.shared.clear()
    distinct = {repr(problem): problem for problem in problems}
    refuse_if_any(replace(problem, field="month") for problem in distinct.values())
    return steps


def rules_of(call: Call, settlement: Settlement) -> Rulebook:
    days = sorted(settlement.editions.items())
    return replace(
        call.rules, timeline=[(date.fromisoformat(day), kept(call, digest)) for day, digest in days]
    )


def finish(call: Call, settlement: Settlement, answered_mark: int) -> None:
    stale_notes.clear(call, settlement, answered_mark)
    if settlement.operator_id is None and set(settlement.parts) != {SettlementPart.CAPACITY}:
        settlement.warnings = written(borrowed_rates.warn(call, settlement.month))
    settlement.status, settlement.settled_at = JobStatus.DONE, call.now
    call.record("month.settled", settlement, settlement.operator_id or tso_id(call), month=settlement.month)


def _runs_that_count(call: Call, month: Month, operator_id: int | None) -> Sequence[Settlement]:
    query = select(Settlement).filter_by(month=month, operator_id=operator_id).order_by(col(Settlement.id))
    return call.session.exec(query.where(_COUNTS)).all()
