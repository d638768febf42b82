"""A month's money and imbalance prices under two sets of rules, by the calculations that settled it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property

from sqlmodel import select

from portal.core.errors import Code, Problem, Refusal, refusal, refuse_if_any
from portal.core.i18n import Text, msg
from portal.core.intervals import day_of
from portal.core.quantities import MONEY
from portal.engine.editions import Edition
from portal.engine.explanations import Explanation, explain
from portal.engine.rulebook import Rulebook
from portal.market.settlement.imbalances import SettledInterval
from portal.market.settlement.notes import NO_MONEY, Line, LineKind, NoteSubject, Side
from portal.market.settlement.pricing import Stage
from portal.services.accounts.parties import directory
from portal.services.base.tso import tso_id
from portal.services.review.replays.months import MonthReplay
from portal.services.settlement import capacity_notes, energy_notes, imbalances
from portal.services.settlement.parts import MonthRun
from portal.store.accounts.parties import Organisation
from portal.store.joining.units import Unit
from portal.store.review.replays import CaveatKind, ReplayAmount, ReplayLine, ReplayPrice, ReplayTopic
from portal.store.settlement.notes import Note
from portal.store.settlement.runs import SettlementPart

Sums = Mapping[tuple[int, LineKind], Decimal]
"""By party and category."""

EDITION_KEY, _RULE_KEY = "@edition", "@rule"
# In the order of a settlement: the imbalances give the prices that penalties need.
_SUBJECTS = {
    SettlementPart.IMBALANCES: (NoteSubject.IMBALANCE, NoteSubject.REDISTRIBUTION),
    SettlementPart.ENERGY: (NoteSubject.ENERGY,),
    SettlementPart.CAPACITY: (NoteSubject.CAPACITY,),
}
_NAMES: Mapping[SettlementPart, Text] = {
    SettlementPart.IMBALANCES: msg("Imbalance prices, imbalances and redistribution"),
    SettlementPart.ENERGY: msg("Energy and its penalties"),
    SettlementPart.CAPACITY: msg("Capacity and its penalties"),
}
# Leaves room for the sums and differences of many such months.
_LARGEST_TURNOVER = MONEY.limit // 1000

_party_id = cache(lambda public_id: Organisation.number_in(public_id) or 0)


@dataclass
class Outcome:
    lines: list[Line] = field(default_factory=list)
    intervals: Sequence[SettledInterval] = ()
    failures: dict[SettlementPart, Sequence[Problem]] = field(default_factory=dict)

    @cached_property
    def sums(self) -> Sums:
        sums: dict[tuple[int, LineKind], Decimal] = defaultdict(Decimal)
        for line in self.lines:
            sums[_party_id(line.party), line.kind] += _signed(line)
        return dict(sums)


class Money:
    """Both sides cover the same parts: one that either cannot work out is left out of both, and named."""

    def __init__(self, replay: MonthReplay) -> None:
        self._replay = replay
        self.parts = self._wanted_parts()
        while True:
            self.before, self.after = self._work_out(replay.before), self._work_out(replay.after)
            if not (failures := {**self.after.failures, **self.before.failures}):
                break
            for part, problems in failures.items():
                self.parts.remove(part)
                message = msg("{part}: left out of both sides, for the reasons given.", part=_NAMES[part])
                replay.not_replayed(ReplayTopic(part), message, problems)
        if SettlementPart.IMBALANCES not in self.parts and SettlementPart.ENERGY in self.parts:
            message = msg("Penalties use the initial imbalance prices as they were published.")
            replay.held_fixed(ReplayTopic.IMBALANCES, message)

    def difference_under(self, rules: Rulebook) -> Sums:
        """From the month under its own rules. Refuses unless every part can be worked out."""
        outcome = self._work_out(rules)
        refuse_if_any(problem for problems in outcome.failures.values() for problem in problems)
        return less(outcome.sums, self.before.sums)

    def report(self) -> None:
        self._report_lines()
        self._report_prices()
        self._check_against_notes()

    def _wanted_parts(self) -> list[SettlementPart]:
        replay, parts = self._replay, []
        for part in _SUBJECTS:
            if part not in replay.parts:
                message = msg("{part}: not settled for this month, so not replayed.", part=_NAMES[part])
                replay.not_replayed(ReplayTopic(part), message)
            elif part is SettlementPart.IMBALANCES and replay.provider_id:
                message = msg("{part}: not replayed, as they rest on other parties' data.", part=_NAMES[part])
                replay.not_replayed(ReplayTopic(part), message)
            else:
                parts.append(part)
        return parts

    def _work_out(self, rules: Rulebook) -> Outcome:
        replay, outcome = self._replay, Outcome()
        tso = tso_id(replay.call)
        run = MonthRun(replay.settlement_id, replay.month, rules, tso, tso, provider_id=replay.provider_id)
        for part in self.parts:
            try:
                outcome.lines += _bounded(self._lines_of(part, run, outcome))
            except Refusal as refused:
                outcome.failures[part] = refused.problems
                # What follows would rest on prices that there are not.
                if part is SettlementPart.IMBALANCES:
                    break
        return outcome

    def _lines_of(self, part: SettlementPart, run: MonthRun, outcome: Outcome) -> list[Line]:
        call = self._replay.call
        if part is SettlementPart.ENERGY:
            return energy_notes.energy_lines(call, run)
        if part is SettlementPart.CAPACITY:
            return list(capacity_notes.month_lines(call, run, as_contracted=run.rules is self._replay.before))
        month = imbalances.work_out(call, run)
        outcome.intervals = month.intervals
        return [*(line for each in month.intervals for line in each.lines), *month.shares]

    def _report_lines(self) -> None:
        before, after = _by_place(self.before.lines), _by_place(self.after.lines)
        days: dict[tuple[object, ...], list[Decimal]] = defaultdict(lambda: [NO_MONEY, NO_MONEY])
        day_at, inputs_of = cache(day_of), cache(Edition.inputs_of)

        def working(line: Line | None) -> dict[str, str] | None:
            if line is None:
                return None
            names = (name for name in inputs_of(line.edition, line.rule) if name in line.inputs)
            given = {name: str(line.inputs[name]) for name in names}
            return given | {EDITION_KEY: line.edition.hash, _RULE_KEY: line.rule}

        for place, line in sorted((after | before).items(), key=lambda item: (item[1].start, item[1].party)):
            old, new = before.get(place), after.get(place)
            party_id, day = _party_id(line.party), day_at(line.start)
            sums = days[party_id, line.kind, day]
            sums[0] += (was := _signed(old))
            sums[1] += (becomes := _signed(new))
            if was != becomes:
                self._replay.add(
                    ReplayLine,
                    party_id=party_id,
                    unit_id=Unit.number_in(line.unit or ""),
                    category=line.kind,
                    day=day,
                    start=line.start,
                    product=line.product,
                    direction=line.direction,
                    before=was,
                    after=becomes,
                    before_working=working(old),
                    after_working=working(new),
                )
        for key, amounts in days.items():
            names = ("party_id", "category", "day", "before", "after")
            self._replay.add(ReplayAmount, **dict(zip(names, (*key, *amounts), strict=True)))

    def _report_prices(self) -> None:
        later = {each.start: each for each in self.after.intervals}
        names = ("method", "deficit_price", "surplus_price")
        for interval in self.before.intervals:
            for stage in (Stage.INITIAL, Stage.FINAL) if interval.start in later else ():
                old, new = (
                    {name: getattr(each.prices[stage], name) for name in names}
                    for each in (interval, later[interval.start])
                )
                self._replay.add(
                    ReplayPrice,
                    start=interval.start,
                    stage=stage,
                    changed=old != new,
                    **{f"before_{name}": value for name, value in old.items()},
                    **{f"after_{name}": value for name, value in new.items()},
                )

    def _check_against_notes(self) -> None:
        """Figures can change after a settlement, and that must not pass for the effect of a rule."""
        replay, subjects = self._replay, {subject for part in self.parts for subject in _SUBJECTS[part]}
        noted: dict[int, Decimal] = defaultdict(lambda: NO_MONEY)
        worked_out: dict[int, Decimal] = defaultdict(lambda: NO_MONEY)
        for note in replay.call.session.exec(select(Note).filter_by(month=replay.month, superseded_at=None)):
            if note.is_posted and note.subject in subjects and replay.provider_id in (None, note.party_id):
                noted[note.party_id] += note.totals.net
        for (party_id, _), amount in self.before.sums.items():
            worked_out[party_id] += amount
        problems = [
            Problem(
                Code.CONFLICT,
                msg(
                    "{party}: its notes total {noted} lei, and today's figures give {amount} lei.",
                    party=party.name,
                    noted=noted[party.id],
                    amount=worked_out[party.id],
                ),
            )
            for party in directory(replay.call)
            if noted[party.id] != worked_out[party.id]
        ]
        if problems:
            message = msg(
                "Figures have changed since the month was settled. Both sides use today's, "
                "so the difference comes from the rules alone."
            )
            replay.caveat(CaveatKind.FIGURES_CHANGED, ReplayTopic.FIGURES, message, problems)


def less(sums: Sums, *others: Sums) -> Sums:
    left: dict[tuple[int, LineKind], Decimal] = defaultdict(lambda: NO_MONEY, sums)
    for other in others:
        for key, amount in other.items():
            left[key] -= amount
    return dict(left)


def explain_working(edition: Edition, working: Mapping[str, str]) -> Explanation:
    given = {name: value for name, value in working.items() if name not in (EDITION_KEY, _RULE_KEY)}
    return explain(edition, working[_RULE_KEY], **given)


def _signed(line: Line | None) -> Decimal:
    if line is None:
        return NO_MONEY
    return line.amount if line.side is Side.RECEIVABLE else -line.amount


def _bounded(lines: Collection[Line]) -> Collection[Line]:
    if sum(line.amount for line in lines) >= _LARGEST_TURNOVER:
        raise refusal(Code.UNDEFINED_RESULT, msg("The amounts are too large to add up."))
    return lines


def _by_place(lines: Iterable[Line]) -> dict[object, Line]:
    """Keys that find the same line under other rules, which may turn a surplus into a deficit."""
    seen: Counter[object] = Counter()
    placed: dict[object, Line] = {}
    for line in lines:
        direction = None if line.kind is LineKind.IMBALANCE else line.direction
        place = (line.party, line.start, line.kind, line.unit, line.product, direction, line.transaction)
        seen[place] += 1
        placed[place, seen[place]] = line
    return placed
