"""Why a month's money differs, and how it would at other values of one rule.

Each changed rule that money rests on is applied alone to the month's own edition. What these effects
leave of the whole difference comes from their interaction.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal

from portal.core.errors import Refusal
from portal.core.i18n import msg
from portal.engine.definitions import RuleKind
from portal.engine.values import Kind
from portal.engine.variants import separate_changes, with_rules_of, with_value
from portal.market.settlement.notes import LineKind
from portal.services.review.replays.money import Money, Sums, less
from portal.services.review.replays.months import MonthReplay
from portal.store.review.replays import CauseKind, ReplayEffect, ReplaySweepAmount, ReplayTopic
from portal.store.settlement.runs import SettlementPart

MOST_TRIALS = 32

# Only chooses what is tried alone: all other changes are tried together, so none can be missed.
_RULE_SETS = {
    SettlementPart.IMBALANCES: (
        "positions",
        "pricing",
        "system_balance",
        "residue",
        "settlement",
        "penalties",
    ),
    SettlementPart.ENERGY: ("settlement", "penalties"),
    SettlementPart.CAPACITY: ("capacity_settlement",),
}


def attribute(replay: MonthReplay, money: Money) -> None:
    whole, reaching = less(money.after.sums, money.before.sums), _reaching_money(replay, money.parts)
    needs: dict[str, set[str]] = defaultdict(set)
    for pair in replay.pairs:
        for name, needed in separate_changes(replay.changed, *pair).items():
            needs[name] |= needed
    effects: list[Sums] = []

    def report(kind: CauseKind, names: Iterable[str], effect: Sums) -> None:
        effects.append(effect)
        cause = {"kind": kind, "rules": " ".join(names)}
        for (party_id, category), amount in effect.items():
            replay.add(ReplayEffect, **cause, party_id=party_id, category=category, difference=amount)

    def effect_of(names: set[str]) -> Sums:
        if names == needs.keys():
            return whole
        applied = names.union(*(needs[name] for name in names))
        return money.difference_under(replay.varied(lambda own, other: with_rules_of(other, applied, own)))

    rest = set(needs)
    for name in sorted(rest & reaching)[:MOST_TRIALS]:
        with suppress(Refusal):
            report(CauseKind.ALONE, [name, *sorted(needs[name])], effect_of({name}))
            rest.remove(name)
    named = sorted(rest & reaching or rest)
    try:
        together = effect_of(rest) if rest else {}
    except Refusal as refused:
        message = msg(
            "Some changed rules cannot be applied without the others, so their effect is not told apart."
        )
        replay.not_replayed(ReplayTopic.CAUSES, message, refused.problems)
        report(CauseKind.UNSEPARATED, named, less(whole, *effects))
        return
    if rest & reaching or any(together.values()):
        report(CauseKind.TOGETHER, named, together)
    if len(effects) > 1 or any(less(whole, *effects).values()):
        report(CauseKind.INTERACTION, (), less(whole, *effects))


def sweep(replay: MonthReplay, money: Money, rule: str, value: str) -> None:
    amounts: Mapping[tuple[int, LineKind], Decimal | None]
    try:
        amounts = money.difference_under(
            replay.varied(lambda _, other: with_value(rule, Decimal(value), other))
        )
    except Refusal as refused:
        amounts = dict.fromkeys([*money.before.sums, *money.after.sums])
        message = msg(
            "The month cannot be worked out with {rule} at {value}.", rule=rule, value=Decimal(value)
        )
        replay.not_replayed(ReplayTopic.SWEEP, message, refused.problems)
    for (party_id, category), amount in amounts.items():
        replay.add(ReplaySweepAmount, value=value, party_id=party_id, category=category, difference=amount)


def _reaching_money(replay: MonthReplay, parts: Collection[SettlementPart]) -> frozenset[str]:
    rule_sets = {name for part in parts for name in _RULE_SETS[part]}
    return replay.changed & {
        name
        for pair in replay.pairs
        for edition in pair
        for rule in edition.rules.values()
        if rule.stated.rule_set in rule_sets
        and rule.kind is not RuleKind.CHECK
        and rule.body.type.kind is not Kind.INSTANT
        for name in edition.reached_from(rule.id)
    }
