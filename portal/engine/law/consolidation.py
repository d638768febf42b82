"""Makes editions of the acts: the regulation as each left it, and the law on any day."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from functools import cache, lru_cache

from portal.core.errors import refuse_if_any
from portal.core.i18n import in_each_language, msg
from portal.engine.definitions import Basis, EditionContent, RuleSet, StatedRule, Words
from portal.engine.editions import Edition
from portal.engine.law.acts import Act, Acts
from portal.engine.resolution import Layer, compiled, laid, review

LAW_PREFIX = "law-"
_EARLY_LAWS_KEPT = 16

_Stack = tuple[tuple[str, tuple[int, ...]], ...]
"""Acts in the order of their issue, each with the positions of its clauses that count."""


class Consolidator:
    def __init__(self, acts: Acts, rule_sets: Mapping[str, RuleSet], sources: Mapping[str, Words]) -> None:
        self.acts, self._rule_sets, self._sources = acts, dict(rule_sets), sources
        self._days = acts.days()
        self._laid: dict[_Stack, Mapping[str, StatedRule]] = {(): {}}
        self._enacted = cache(self._law)
        # Anyone who previews a swap chooses its day, and each day makes another edition.
        self._started_early = lru_cache(maxsize=_EARLY_LAWS_KEPT)(self._law)
        self.editions: dict[str, Edition] = {}
        """The regulation as each act left it."""
        for act in acts:
            self.editions[act.id] = self._edition(self._whole(act), act.id, act.entry.title, act)
            self._review(act, as_left=True)
        for act in acts:
            self._review(act, as_left=False)

    def before(self, act: Act) -> Edition | None:
        """The regulation as that act found it."""
        *earlier, _ = self.acts.up_to(act)
        return self.editions[earlier[-1].id] if earlier else None

    def timeline(self) -> list[tuple[date, Edition]]:
        return [(day, self.law_on(day)) for day in self._days if self.acts.base_on(day)]

    def law_on(self, day: date, early: Collection[str] = ()) -> Edition:
        """With every provision that applies by then, and all those of the `early` orders."""
        assert self.acts.base_on(day), "no base text governs yet"
        if early := tuple(sorted(name for name in early if self.is_pending(name, day))):
            return self._started_early(day, early)
        return self._enacted(max(each for each in self._days if each <= day), ())

    def is_pending(self, order_id: str, day: date) -> bool:
        """Whether it is an order that has still to start, although its regulation governs that day."""
        act = self.acts.by_id.get(order_id)
        return bool(
            act
            and act.is_order
            and self.acts.base_of(act) is self.acts.base_on(day)
            and any(
                start.day > day and each.leader(act.id) == act.id for each, start in self.acts.clauses[act.id]
            )
        )

    def _law(self, day: date, early: tuple[str, ...]) -> Edition:
        base = self.acts.base_on(day)
        assert base
        stack: _Stack = ()
        for act in self.acts.under(base):
            counted = tuple(
                index
                for index, (clause, start) in enumerate(self.acts.clauses[act.id])
                if start.day <= day or not {clause.leader(act.id), *start.tied_to}.isdisjoint(early)
            )
            if counted or not act.is_order:
                stack += ((act.id, counted),)
        last = self.acts.by_id[stack[-1][0]]
        begins = self.acts.commencement(last)
        if not early and begins and begins.day == day and stack == self._whole(last):
            return self.editions[last.id]
        title = msg("The law from {day}", day=day)
        if early:
            titles = [self.acts.by_id[name].entry.title for name in early]
            title = msg("The law from {day}, with {orders} started early", day=day, orders=titles)
        return self._edition(stack, f"{LAW_PREFIX}{day}", Words(**in_each_language(title)), last, early)

    def _whole(self, last: Act) -> _Stack:
        acts = (act for act in self.acts.up_to(last) if act.clauses or act is last or not act.is_order)
        return tuple((act.id, tuple(range(len(act.clauses)))) for act in acts)

    def _edition(
        self, stack: _Stack, name: str, title: Words, last: Act, early: Sequence[str] = ()
    ) -> Edition:
        content = EditionContent(
            id=name, title=title, rule_sets=self._rule_sets, rules=self._rules(stack), started_early=early
        )
        statements = (each for level in stack for each in self._layer(*level).statements)
        return compiled(content, statements, last.place)

    def _rules(self, stack: _Stack) -> Mapping[str, StatedRule]:
        if stack not in self._laid:
            below = self._rules(stack[:-1])
            if self.acts.by_id[stack[-1][0]].entry.replaces:
                below = {name: self._outlived(rule) for name, rule in below.items()}
            self._laid[stack] = laid(self._layer(*stack[-1]), below, self._rule_sets, self._sources)
        return self._laid[stack]

    def _outlived(self, rule: StatedRule) -> StatedRule:
        """A rule whose regulation is replaced stands only for want of a newer one."""
        if self.acts.lineage(self.acts.by_id[rule.stated_in])[-1].stands_alone:
            return rule
        return rule.model_copy(update={"basis": Basis.ASSUMED})

    def _layer(self, act_id: str, counted: Sequence[int]) -> Layer:
        clauses = self.acts.clauses[act_id]
        return Layer(
            act_id, self.acts.by_id[act_id].source, [clauses[index][0].statement for index in counted]
        )

    def _review(self, act: Act, *, as_left: bool) -> None:
        """An act's last word on a rule is tried in its own edition, and any earlier one on its first day."""
        clauses, before = self.acts.clauses[act.id], self.before(act)
        last = {clause.statement.rule: clause for clause, _ in clauses}
        refuse_if_any(
            problem
            for clause, start in clauses
            if (last[clause.statement.rule] is clause) == as_left
            and (as_left or self.acts.base_on(start.day))
            for problem in review(
                clause.statement, self.editions[act.id] if as_left else self.law_on(start.day), before
            )
        )
