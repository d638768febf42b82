"""The differences between two editions."""

from dataclasses import dataclass
from typing import Self

from portal.engine import comparison, editions
from portal.engine.comparison import ChangeKind
from portal.schema.base.context import Info
from portal.schema.base.fields import View, computed, field, output, resolver, taken_from
from portal.schema.review.rules import Edition, InEdition, Rule, RuleSet, rule_in, rule_set_in, rules_in

_INCOMPARABLE = (
    "Rules of two texts that have the same words here, although one side is only reconstructed. "
    "Whether the texts agree is not known."
)


@dataclass(frozen=True)
class _Compared:
    before: editions.Edition
    after: editions.Edition
    difference: comparison.Difference

    def shown(self, changes: tuple[comparison.Change, ...], topic: str | None = None) -> list["RuleChange"]:
        own = (each for each in changes if topic in (None, each.rule.stated.rule_set))
        return [RuleChange.of(_Placed(self, each)) for each in own]

    def reached(self, topic: str | None = None) -> list[Rule]:
        own = (rule for rule in self.difference.reached if topic in (None, rule.stated.rule_set))
        return rules_in(self.after, (rule.id for rule in own))


@dataclass(frozen=True)
class _Placed:
    compared: _Compared
    change: comparison.Change

    @property
    def edition(self) -> editions.Edition:
        """The later of the two that has the rule."""
        return self.compared.after if self.change.after else self.compared.before


@output
class RuleChange(View[_Placed]):
    """How one rule differs between two editions."""

    kind: ChangeKind = taken_from("change.kind", "What happened to it.")
    rule: Rule = computed(
        lambda own, _: Rule.of(InEdition(own.edition, own.change.rule)),
        "Its later version, or its last if it was repealed.",
    )
    before: Rule | None = computed(
        lambda own, _: rule_in(own.compared.before, own.change.before), "The rule in the earlier edition."
    )
    after: Rule | None = computed(
        lambda own, _: rule_in(own.compared.after, own.change.after), "The rule in the later edition."
    )
    uncertain: bool = taken_from("change.is_uncertain", "Whether either side is assumed or reconstructed.")
    reaches: list[Rule] = computed(
        lambda own, _: rules_in(own.edition, own.edition.resting_on(own.change.rule.id)),
        "The rules that rest on it, nearest first. For a repealed rule, those that did.",
    )


@output
class TopicDiff:
    """What differs within one topic."""

    rule_set: RuleSet = field("The topic.")
    changes: list[RuleChange] = field("Rules added, changed or repealed.")
    recited: list[RuleChange] = field("Rules that say the same under another article or basis.")
    incomparable: list[RuleChange] = field(_INCOMPARABLE)
    reached: list[Rule] = field("Rules that say the same, but rest on a change in any topic.")


@output
class EditionDiff(View[_Compared]):
    """What differs between two editions."""

    before: Edition = computed(lambda own, _: Edition.of(own.before), "The edition compared from.")
    after: Edition = computed(lambda own, _: Edition.of(own.after), "The edition compared to.")
    changes: list[RuleChange] = computed(
        lambda own, _: own.shown(own.difference.changes), "Rules added, changed or repealed, by topic and id."
    )
    recited: list[RuleChange] = computed(
        lambda own, _: own.shown(own.difference.recited),
        "Rules that say the same under another article or basis.",
    )
    incomparable: list[RuleChange] = computed(
        lambda own, _: own.shown(own.difference.incomparable), _INCOMPARABLE
    )
    reached: list[Rule] = computed(
        lambda own, _: own.reached(), "Rules that say the same, but rest on one that changed."
    )

    @resolver
    def topics(self, info: Info) -> list[TopicDiff]:
        """The same, for each topic that has any of it."""
        own = self.source
        holders = dict.fromkeys(own.before.content.rule_sets, own.before)
        holders |= dict.fromkeys(own.after.content.rule_sets, own.after)
        topics = (
            TopicDiff(
                rule_set=rule_set_in(info, holders[name], name),
                changes=own.shown(own.difference.changes, name),
                recited=own.shown(own.difference.recited, name),
                incomparable=own.shown(own.difference.incomparable, name),
                reached=own.reached(name),
            )
            for name in sorted(holders)
        )
        return [
            topic for topic in topics if topic.changes or topic.recited or topic.incomparable or topic.reached
        ]

    @classmethod
    def between(cls, before: editions.Edition, after: editions.Edition) -> Self:
        return cls.of(_Compared(before, after, comparison.compare(before, after)))
