"""Editions made for an experiment: with some rules of another, or with one value changed."""

from collections.abc import Collection, Iterable
from decimal import Decimal

from portal.core.errors import Code, Problem, Refusal
from portal.engine.definitions import DatedValue, EditionContent
from portal.engine.editions import Edition
from portal.engine.rules import BrokenRules
from portal.engine.upgrades import rule_sets_of_both
from portal.engine.values import format_value


def with_rules_of(donor: Edition, names: Collection[str], edition: Edition) -> Edition:
    """`edition`, with these rules as `donor` has them. One that `donor` lacks is repealed."""
    rules = {name: rule for name, rule in edition.content.rules.items() if name not in names}
    rules |= {name: rule for name, rule in donor.content.rules.items() if name in names}
    update = {"rule_sets": rule_sets_of_both(edition, donor), "rules": dict(sorted(rules.items()))}
    return _compiled(edition.content.model_copy(update=update))


def with_value(name: str, value: Decimal, edition: Edition) -> Edition:
    """The value holds on every day, whatever dates the rule had."""
    rule = edition.rule(name).stated
    provision = rule.provision.model_copy(update={"value": (DatedValue(value=format_value(value)),)})
    rules = {**edition.content.rules, name: rule.model_copy(update={"provision": provision})}
    return _compiled(edition.content.model_copy(update={"rules": rules}))


def separate_changes(names: Iterable[str], before: Edition, after: Edition) -> dict[str, set[str]]:
    """The changed rules that can be made one at a time, each with the new rules that it needs.

    A new or repealed rule that another uses is no change of its own: it acts only through its user.
    """
    new = after.rules.keys() - before.rules.keys()
    old = before.rules.keys()

    def is_a_means(name: str) -> bool:
        return bool(
            after.users_of(name) if name in new else name not in after.rules and before.users_of(name)
        )

    return {
        name: new.intersection(after.reached_from(name, stopping_at=old - {name})) - {name}
        for name in names
        if not is_a_means(name)
    }


def _compiled(content: EditionContent) -> Edition:
    try:
        return Edition(content)
    except BrokenRules as broken:
        problems = (Problem(Code.BAD_RULES, why, rule=rule).at(rule) for rule, why in broken.causes.items())
        raise Refusal(*problems) from None
