"""What differs between two editions."""

from dataclasses import dataclass
from enum import StrEnum

from portal.core.i18n import msg
from portal.engine.definitions import Basis
from portal.engine.editions import Edition
from portal.engine.provisions import wording
from portal.engine.rules import Rule

UNCERTAIN = (Basis.ASSUMED, Basis.RECONSTRUCTED)


class ChangeKind(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    REPEALED = "repealed"
    RECITED = "recited"
    INCOMPARABLE = "incomparable"


CHANGE_LABELS = {
    ChangeKind.ADDED: msg("added"),
    ChangeKind.CHANGED: msg("changed"),
    ChangeKind.REPEALED: msg("repealed"),
    ChangeKind.RECITED: msg("cited afresh"),
    ChangeKind.INCOMPARABLE: msg("cannot be compared"),
}


@dataclass(frozen=True)
class Change:
    kind: ChangeKind
    rule: Rule
    """The later version, or the last one of a repealed rule."""
    before: Rule | None
    after: Rule | None

    @property
    def is_uncertain(self) -> bool:
        """Whether the difference may be ours and not the regulator's."""
        return any(rule and rule.stated.basis in UNCERTAIN for rule in (self.before, self.after))


@dataclass(frozen=True)
class Difference:
    changes: tuple[Change, ...]
    """Rules that say something else."""
    recited: tuple[Change, ...]
    """Rules that say the same on another article or basis."""
    incomparable: tuple[Change, ...]
    """Rules of two texts whose words agree, although one side is only our reconstruction."""
    reached: tuple[Rule, ...]
    """Rules of the later edition that say the same, but rest on one that does not."""


def compare(before: Edition, after: Edition) -> Difference:
    """The rules that differ, by rule set and id."""
    found = []
    for rule in sorted(
        {**before.rules, **after.rules}.values(), key=lambda rule: (rule.stated.rule_set, rule.id)
    ):
        old, new = before.rules.get(rule.id), after.rules.get(rule.id)
        if kind := kind_of_change(old, new):
            found.append(Change(kind, rule, old, new))
    same_words = (ChangeKind.RECITED, ChangeKind.INCOMPARABLE)
    changes = {change.rule.id: change for change in found if change.kind not in same_words}
    reached = set(after.resting_on_any(changes))
    return Difference(
        changes=tuple(changes.values()),
        reached=tuple(rule for rule in after.rules.values() if rule.id in reached),
        recited=tuple(change for change in found if change.kind is ChangeKind.RECITED),
        incomparable=tuple(change for change in found if change.kind is ChangeKind.INCOMPARABLE),
    )


def kind_of_change(old: Rule | None, new: Rule | None) -> ChangeKind | None:
    if old is None:
        return ChangeKind.ADDED if new else None
    if new is None:
        return ChangeKind.REPEALED
    if (wording(old.stated.provision), old.body.step) != (wording(new.stated.provision), new.body.step):
        return ChangeKind.CHANGED
    is_reconstructed = Basis.RECONSTRUCTED in (old.stated.basis, new.stated.basis)
    if is_reconstructed and old.stated.stated_in != new.stated.stated_in:
        return ChangeKind.INCOMPARABLE
    if (old.stated.citation, old.stated.basis) != (new.stated.citation, new.stated.basis):
        return ChangeKind.RECITED
    return None
