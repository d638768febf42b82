"""Keeps an approved change in force when the next provision of the files starts."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from portal.core.i18n import in_each_language, msg
from portal.engine.definitions import StatedRule, Words
from portal.engine.editions import Edition
from portal.engine.law.acts import Acts
from portal.engine.law.consolidation import LAW_PREFIX, Consolidator
from portal.engine.rules import BrokenRules
from portal.engine.upgrades import rule_sets_of_both


@dataclass(frozen=True)
class Swap:
    """An edition that has been given a first day."""

    edition: Edition
    day: date
    repealed: Collection[str] = ()
    decided_on: date = date.max
    replaced: Edition | None = None
    """What was to govern that day."""
    parent: Edition | None = None
    """What a draft amends. A day that named it may name the draft itself from now on."""

    def drafted(self, acts: Acts) -> dict[str, StatedRule]:
        rules = self.edition.content.rules
        return {name: rule for name, rule in rules.items() if rule.stated_in not in acts.by_id}


def carried_over(
    law: Consolidator, swap: Swap, day: date, also_early: Collection[str] = ()
) -> Edition | None:
    """The law of the files on `day`, with what the swap has changed. None if the swap ends there.

    It ends at a new regulation, and where its rules no longer fit. A draft is laid on
    like an order issued when it was approved, so an order issued afterwards prevails over it.
    """
    acts, swapped = law.acts, swap.edition
    if acts.base_on(day) is not acts.base_on(swap.day):
        return None
    below = law.law_on(day, {*swapped.content.started_early, *also_early})
    drafted = swap.drafted(acts)
    newer = {
        name
        for name in (*drafted, *swap.repealed)
        for word in acts.words_on(name)
        if word.act.issued > swap.decided_on and word.day and word.day <= day
    }
    repealed = set(swap.repealed) - newer - drafted.keys()
    rules = {name: rule for name, rule in below.content.rules.items() if name not in repealed}
    rules |= {name: rule for name, rule in drafted.items() if name not in newer}
    if rules == below.content.rules:
        return below
    title = msg("The law from {day}, with “{draft}”", day=day, draft=swapped.title)
    if also_early or swapped.id.startswith(LAW_PREFIX):
        title = msg("{law}, with approved changes", law=below.title)
    update = {
        "id": f"{LAW_PREFIX}{day}",
        "title": Words.model_construct(None, **in_each_language(title)),
        "rule_sets": rule_sets_of_both(below, swapped),
        "rules": dict(sorted(rules.items())),
        "repealed": tuple(sorted(repealed)),
    }
    try:
        return Edition(below.content.model_copy(update=update))
    except BrokenRules:
        return None
