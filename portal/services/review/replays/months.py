"""What the parts of a month's replay share: the two sets of rules, and the results so far.

A provider writes its own formulas, and a formula can show any input that it is given. So in a provider's
replay no rule is given a rival's figure, not even within a sum.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial

from portal.core.errors import Problem
from portal.core.i18n import Text, in_each_language, msg
from portal.core.intervals import MINUTE
from portal.engine.comparison import compare
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.engine.variants import with_rules_of
from portal.market.base.calendar import interval_length
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.jobs import written
from portal.services.settlement.runs import rules_of
from portal.store.review.replays import CaveatKind, Replay, ReplayCaveat, ReplayResult, ReplayTopic
from portal.store.settlement.runs import Settlement

INTERVAL_RULE = "interval_minutes"

_MOST_REASONS = 20


class MonthReplay:
    def __init__(self, call: Call, replay: Replay, settlement: Settlement) -> None:
        self.call, self.month, self.provider_id = call, settlement.month, replay.provider_id
        self.settlement_id, self.parts = settlement.id, settlement.parts
        self.results: dict[type[ReplayResult], list[dict[str, object]]] = defaultdict(list)
        self._other = kept(call, replay.edition_hash)
        self._counterpart = cache(self._on_the_intervals_of)
        self.before = rules_of(call, settlement)
        self.after = self.varied(lambda _, other: other)

    @property
    def pairs(self) -> list[tuple[Edition, Edition]]:
        """Each edition that governed a day of the month, with the one that takes its place."""
        return [
            (own, self._counterpart(own)) for own in dict.fromkeys(each for _, each in self.before.timeline)
        ]

    @cached_property
    def changed(self) -> frozenset[str]:
        return frozenset(each.rule.id for pair in self.pairs for each in compare(*pair).changes)

    def varied(self, vary: Callable[[Edition, Edition], Edition]) -> Rulebook:
        """The month under editions made from each of `pairs`."""
        made = {own: vary(own, other) for own, other in self.pairs}
        return replace(self.before, timeline=[(day, made[own]) for day, own in self.before.timeline])

    def add(self, table: type[ReplayResult], **values: object) -> None:
        self.results[table].append(values)

    def caveat(
        self, kind: CaveatKind, topic: ReplayTopic, message: Text, why: Sequence[Problem] = ()
    ) -> None:
        reasons = list({repr(problem): problem for problem in why}.values())
        if len(reasons) > _MOST_REASONS:
            message = msg(
                "{message} Reasons shown: {shown} of {count}.",
                message=message,
                shown=_MOST_REASONS,
                count=len(reasons),
            )
        words = in_each_language(message)
        self.add(
            ReplayCaveat, kind=kind, topic=topic, message=words, problems=written(reasons[:_MOST_REASONS])
        )

    def held_fixed(self, topic: ReplayTopic, message: Text) -> None:
        self.caveat(CaveatKind.HELD_FIXED, topic, message)

    def not_replayed(self, topic: ReplayTopic, message: Text, why: Sequence[Problem] = ()) -> None:
        self.caveat(CaveatKind.NOT_REPLAYED, topic, message, why)

    def _on_the_intervals_of(self, own: Edition) -> Edition:
        """Or a formula would take each stored interval for one of another length."""
        days = [day for day, edition in self.before.timeline if edition is own]
        lengths = (map(partial(interval_length, day=day), (own, self._other)) for day in days)
        for stored, asked in lengths:
            if stored != asked:
                minutes = {"stored": stored // MINUTE, "asked": asked // MINUTE}
                message = msg(
                    "Intervals of {asked} min cannot be made from trades and figures of {stored} min. "
                    "All other rules are applied to the intervals of {stored} min.",
                    **minutes,
                )
                self.not_replayed(ReplayTopic.INTERVALS, message)
                return with_rules_of(own, [INTERVAL_RULE], self._other)
        return self._other
