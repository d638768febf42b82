"""Keeps a stored edition usable by a later release, whose calculations may ask for rules that it lacks."""

from collections.abc import Collection

from portal.engine.definitions import Basis, RuleSet
from portal.engine.editions import Edition
from portal.engine.rules import BrokenRules


def completed(stored: Edition, base: Edition, repealed: Collection[str] = ()) -> Edition:
    """Adds, as assumed, the rules that `base` has gained. Nothing that `stored` says is changed."""
    content = stored.content
    added = {
        name: rule.model_copy(update={"basis": Basis.ASSUMED})
        for name, rule in base.content.rules.items()
        if name not in content.rules and name not in repealed and name not in content.repealed
    }
    while added:
        rules = dict(sorted({**added, **content.rules}.items()))
        try:
            return Edition(
                content.model_copy(update={"rule_sets": rule_sets_of_both(stored, base), "rules": rules})
            )
        except BrokenRules as broken:
            # A rule that rests on a repealed one is left out with it.
            fitting = {name: rule for name, rule in added.items() if name not in broken.causes}
            added = fitting if len(fitting) < len(added) else {}
    return stored


def rule_sets_of_both(stored: Edition, base: Edition) -> dict[str, RuleSet]:
    merged = dict(stored.content.rule_sets)
    for name, newer in base.content.rule_sets.items():
        own = merged.get(name, RuleSet(title=newer.title))
        inputs = {key: spec for key, spec in newer.inputs.items() if key not in stored.rules}
        merged[name] = RuleSet(title=own.title, inputs=inputs | own.inputs)
    return merged
