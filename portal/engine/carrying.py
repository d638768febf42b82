"""Keeps an approved change in force when the next provision of the files starts."""

from collections.abc import Collection
from datetime import date

from portal.core.i18n import in_each_language, msg
from portal.engine.consolidation import LAW_PREFIX, Consolidator
from portal.engine.definitions import Words
from portal.engine.editions import Edition
from portal.engine.rules import BrokenRules
from portal.engine.upgrades import rule_sets_of_both


def carried_over(
    law: Consolidator,
    swapped: Edition,
    since: date,
    day: date,
    repealed: Collection[str],
    decided_on: date,
) -> Edition | None:
    """What governs from `day`, a start in the files. None if the swap ends there.

    It ends at a new regulation, and where its rules no longer fit. A draft is laid on
    like an order issued when it was approved, so an order issued afterwards prevails over it.
    """
    acts = law.acts
    if acts.base_on(day) is not acts.base_on(since):
        return None
    below = law.law_on(day, swapped.content.started_early)
    newer = {
        name for name, rule in below.content.rules.items() if acts.by_id[rule.stated_in].issued > decided_on
    }
    drafted = {name: rule for name, rule in swapped.content.rules.items() if rule.stated_in not in acts.by_id}
    rules = {
        name: rule for name, rule in below.content.rules.items() if name not in repealed or name in newer
    }
    rules |= {name: rule for name, rule in drafted.items() if name not in newer}
    if rules == below.content.rules:
        return below
    title = msg("The law from {day}, with “{draft}”", day=day, draft=swapped.title)
    update = {
        "id": f"{LAW_PREFIX}{day}",
        "title": Words.model_construct(None, **in_each_language(title)),
        "rule_sets": rule_sets_of_both(below, swapped),
        "rules": dict(sorted(rules.items())),
    }
    try:
        return Edition(below.content.model_copy(update=update))
    except BrokenRules:
        return None
