"""The rules that settle energy, compiled once for each edition."""

from dataclasses import dataclass

from portal.engine.editions import Edition, per_edition
from portal.engine.fusion import fuse
from portal.engine.rulebook import Rulebook
from portal.engine.rules import Rule
from portal.market.base.terms import Direction
from portal.market.settlement.notes import LineKind

METERED = ("notified_mwh", "metered_mwh")
COMMITTED = ("afrr_net_mwh", "tertiary_up_mwh", "tertiary_down_mwh")
IMBALANCE_PRICES = ("deficit_price", "surplus_price")
PROVIDER_PRICES = ("provider_highest_price", "provider_largest_down_price")


@dataclass(frozen=True)
class _PenaltyRules:
    kind: LineKind
    direction: Direction | None
    energy: str
    rate: str
    amount: str


_PENALTIES = (
    *(
        _PenaltyRules(
            LineKind.PARTIAL_DELIVERY_PENALTY,
            way,
            f"undelivered_{way}_mwh",
            f"partial_delivery_rate_{way}",
            f"partial_delivery_penalty_{way}",
        )
        for way in Direction
    ),
    _PenaltyRules(
        LineKind.NOTIFICATION_PENALTY,
        None,
        "notification_imbalance_mwh",
        "notification_penalty_rate",
        "notification_penalty",
    ),
)


class _Penalty:
    def __init__(self, edition: Edition, rules: _PenaltyRules) -> None:
        self.kind, self.direction, self.rule = rules.kind, rules.direction, rules.amount
        # A draft may work the amount out in another way, and then the rate says nothing of it.
        rate = [rules.rate] if rules.rate in edition.reached_from(rules.amount) else []
        self.energy = fuse(edition, rules.energy)
        self.amount_and_rate = fuse(edition, rules.amount, *rate)


class Formulas:
    def __init__(self, edition: Edition, penalties: bool) -> None:
        payment = ("energy_side", "paid_mwh", "energy_amount")
        in_force = [each for each in _PENALTIES if penalties and each.amount in edition.rules]
        self.edition = edition
        self.price = fuse(edition, "energy_price")
        self.payment = fuse(edition, *payment)
        self.pays_as_committed = _is_just(edition.rules.get("paid_mwh"), "committed_mwh")
        self.penalties = [_Penalty(edition, each) for each in in_force]
        self.penalises_idle_units = any(each.direction is None for each in in_force)
        used = [*payment, *(rule for each in in_force for rule in (each.energy, each.amount))]
        inputs = {name for rule in used for name in edition.inputs_of(rule)}
        self.compares_units = not inputs.isdisjoint(PROVIDER_PRICES)
        self.uses_metering = not inputs.isdisjoint(METERED)
        self.looks_at_units = bool(in_force) or not inputs.isdisjoint(METERED + COMMITTED)


formulas_of = per_edition(Formulas)


def _is_just(rule: Rule | None, name: str) -> bool:
    return rule is not None and not rule.body.step and {each.text for each in rule.body.branches} == {name}


def has_penalties(rules: Rulebook) -> bool:
    return any(formulas_of(edition, True).penalties for _, edition in rules.timeline)


def needs_idle_metering(rules: Rulebook, penalties: bool) -> bool:
    """Whether a unit with no transaction can get a line."""
    return any(formulas_of(edition, penalties).penalises_idle_units for _, edition in rules.timeline)
