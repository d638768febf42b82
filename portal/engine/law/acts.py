"""The texts that make up the law, and the day from which each of their provisions applies."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from portal.core.i18n import Language
from portal.core.intervals import DAY
from portal.engine.definitions import EditionEntry, Postponement, Words
from portal.engine.documents import Place
from portal.engine.law.statements import Statement

Start = date | str
"""A day, or the id of the act with which something starts."""


@dataclass(frozen=True)
class Clause:
    """A statement, with its start as its own act wrote it."""

    statement: Statement
    start: Start
    prevails_over: Collection[str] = ()

    def leader(self, act_id: str) -> str:
        """The act whose early start brings it along: its own, unless it waits for another."""
        return self.start if isinstance(self.start, str) else act_id


@dataclass(frozen=True)
class Act:
    """A base text of editions.yaml, or an order."""

    id: str
    entry: EditionEntry
    source: Words
    issued: date
    start: Start | None
    """None for a text that never governs by itself."""
    clauses: Sequence[Clause]
    place: Place
    is_order: bool = False
    postpones: Sequence[Postponement] = ()

    @property
    def follows(self) -> str | None:
        return self.entry.amends or self.entry.replaces

    @property
    def stands_alone(self) -> bool:
        return self.is_order and not self.follows


@dataclass(frozen=True)
class Deferral:
    """A postponement, with the order that made it."""

    by: Act
    terms: Postponement

    @property
    def citation(self) -> Words:
        return Words(**{each: f"{self.by.source.render(each)}, {self.terms.cite}" for each in Language})

    @property
    def is_whole(self) -> bool:
        return not (self.terms.rules or self.terms.rule_sets)

    def names(self, statement: Statement) -> bool:
        return statement.rule in self.terms.rules or statement.rule_set in self.terms.rule_sets


@dataclass(frozen=True)
class Commencement:
    """When something starts after all postponements."""

    day: date
    deferral: Deferral | None = None
    tied_to: tuple[str, ...] = ()
    """The acts whose start it shares."""


@dataclass(frozen=True, eq=False)
class Word:
    """What one act says of a rule from one day."""

    act: Act
    clause: Clause
    start: Commencement

    @property
    def day(self) -> date | None:
        """None if its act never governs by itself."""
        return self.start.day if self.act.start else None


class Acts:
    """Every act, in the order of their issue."""

    def __init__(self, acts: Sequence[Act]) -> None:
        self.by_id: Mapping[str, Act] = {act.id: act for act in acts}
        self.deferrals: dict[str, list[Deferral]] = {act.id: [] for act in acts}
        for act in acts:
            for terms in act.postpones:
                self.deferrals[terms.text].append(Deferral(act, terms))
        self.clauses: Mapping[str, Sequence[tuple[Clause, Commencement]]] = {
            act.id: sorted(((each, self._begins(act, each)) for each in act.clauses), key=lambda x: x[1].day)
            for act in acts
        }
        """By act, earliest first."""
        self._words: dict[str, list[Word]] = {}
        for act in acts:
            for clause, start in self.clauses[act.id]:
                self._words.setdefault(clause.statement.rule, []).append(Word(act, clause, start))

    def __iter__(self) -> Iterator[Act]:
        return iter(self.by_id.values())

    def commencement(self, act: Act) -> Commencement | None:
        if act.start is None:
            return None
        if whole := [each for each in self.deferrals[act.id] if each.is_whole]:
            return Commencement(whole[-1].terms.to, whole[-1], (act.id,))
        own = self._resolved(act.start)
        return Commencement(own.day, own.deferral, (act.id, *own.tied_to))

    def due_before(self, deferral: Deferral) -> date:
        """When the first of what it postpones was to start."""
        act, deferrals = self.by_id[deferral.terms.text], self.deferrals[deferral.terms.text]
        earlier = deferrals[: [id(each) for each in deferrals].index(id(deferral))]
        whole = [each.terms.to for each in earlier if each.is_whole]
        own = whole[-1] if whole else self._resolved(act.start or date.min).day

        def due(clause: Clause) -> date:
            start = own if clause.start == act.id else self._resolved(clause.start).day
            return max([start, *(each.terms.to for each in earlier if each.names(clause.statement))])

        return min((due(each) for each in act.clauses if deferral.names(each.statement)), default=own)

    def words_on(self, rule: str) -> Sequence[Word]:
        """In the order in which they are laid on each other."""
        return self._words.get(rule, ())

    def starts(self, act: Act) -> dict[date, list[Statement]]:
        """Its own day and those of its provisions, earliest first."""
        if (own := self.commencement(act)) is None:
            return {}
        starts: dict[date, list[Statement]] = {own.day: []}
        for clause, start in self.clauses[act.id]:
            starts.setdefault(start.day, []).append(clause.statement)
        return dict(sorted(starts.items()))

    def days(self) -> list[date]:
        """Those on which anything starts."""
        starts = [self.commencement(act) for act in self if not act.is_order]
        starts += [start for act in self if act.start for _, start in self.clauses[act.id]]
        return sorted({start.day for start in starts if start})

    def span(self, act: Act) -> tuple[date | None, date | None]:
        """Its first day and, once another text has taken its place, its last. Neither if it never began."""
        if (start := self.commencement(act)) is None:
            return None, None
        bases = [each for each in self if not each.is_order and each.start]
        succession = [each.id for each in reversed(self.lineage(bases[-1]))] if bases else []
        followers = succession[succession.index(act.id) + 1 :] if act.id in succession else []
        ends = [found.day for name in followers if (found := self.commencement(self.by_id[name]))]
        if not ends:
            return start.day, None
        return (start.day, min(ends) - DAY) if min(ends) > start.day else (None, None)

    def lineage(self, act: Act) -> list[Act]:
        """The act, the one that it follows, and so on."""
        return [act, *self.lineage(self.by_id[act.follows])] if act.follows else [act]

    def base_on(self, day: date) -> Act | None:
        """The base text that governs."""
        begun = [
            act for act in self if not act.is_order and (start := self.commencement(act)) and start.day <= day
        ]
        return begun[-1] if begun else None

    def under(self, base: Act) -> list[Act]:
        """The acts that can apply while that base text governs."""
        bases = {act.id for act in self.lineage(base)}
        return [act for act in self if act.is_order or act.id in bases]

    def base_of(self, act: Act) -> Act:
        """For an order that amends nothing, the last regulation issued before it."""
        first = self.lineage(act)[-1]
        if base := next((each for each in self.lineage(act) if not each.is_order), None):
            return base
        bases = [each for each in self if not each.is_order]
        return ([each for each in bases if each.start and each.issued <= first.issued] or bases[:1])[-1]

    def up_to(self, act: Act) -> list[Act]:
        """The regulation as that act left it."""
        acts = self.under(self.base_of(act))
        return acts[: [each.id for each in acts].index(act.id) + 1]

    def _begins(self, act: Act, clause: Clause) -> Commencement:
        own = self._resolved(clause.start)
        partial = [each for each in self.deferrals[act.id] if each.names(clause.statement)]
        # A later postponement of the whole text may have overtaken it.
        if partial and partial[-1].terms.to > own.day:
            return Commencement(partial[-1].terms.to, partial[-1])
        return own

    def _resolved(self, start: Start) -> Commencement:
        if isinstance(start, date):
            return Commencement(start)
        return self.commencement(self.by_id[start]) or Commencement(date.min)
