"""What differs between two editions."""

from dataclasses import dataclass
from enum import StrEnum

from portal.core.i18n import msg
from portal.engine.editions import Edition
from portal.engine.provisions import wording
from portal.engine.rules import Rule


class ChangeKind(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    REPEALED = "repealed"
    RECITED = "recited"


CHANGE_LABELS = {
    ChangeKind.ADDED: msg("added"),
    ChangeKind.CHANGED: msg("changed"),
    ChangeKind.REPEALED: msg("repealed"),
    ChangeKind.RECITED: msg("cited afresh"),
}


@dataclass(frozen=True)
class Change:
    kind: ChangeKind
    rule: Rule
    """The later version, or the last one of a repealed rule."""
    before: Rule | None
    after: Rule | None


@dataclass(frozen=True)
class Difference:
    changes: tuple[Change, ...]
    """Rules that say something else."""
    recited: tuple[Change, ...]
    """Rules that say the same on another article or basis."""


def compare(before: Edition, after: Edition) -> Difference:
    """The rules that differ, by rule set and id."""
    found = []
    for rule in sorted(
        {**before.rules, **after.rules}.values(), key=lambda rule: (rule.stated.rule_set, rule.id)
    ):
        old, new = before.rules.get(rule.id), after.rules.get(rule.id)
        if kind := kind_of_change(old, new):
            found.append(Change(kind, rule, old, new))
    return Difference(
        changes=tuple(change for change in found if change.kind is not ChangeKind.RECITED),
        recited=tuple(change for change in found if change.kind is ChangeKind.RECITED),
    )


def kind_of_change(old: Rule | None, new: Rule | None) -> ChangeKind | None:
    if old is None:
        return ChangeKind.ADDED if new else None
    if new is None:
        return ChangeKind.REPEALED
    if (wording(old.stated.provision), old.body.step) != (wording(new.stated.provision), new.body.step):
        return ChangeKind.CHANGED
    if (old.stated.citation, old.stated.basis) != (new.stated.citation, new.stated.basis):
        return ChangeKind.RECITED
    return None
