"""Whether one edition can govern an auction: it must buy the product, and fit every day of the period."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.engine.definitions import Provision
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import Product
from portal.services.base.editions import postponement

_NOT_BOUGHT = "capacity_product_not_traded"
_RULE_SETS = ("capacity", "capacity_settlement")
_DISPUTES = (
    "auction_contested_too_late",
    "auction_answer_by",
    "capacity_confirmation_contested_too_late",
    "capacity_confirmation_answer_by",
)


def postponed_product_problems(rules: Rulebook, product: Product, day: date) -> Iterator[Problem]:
    """Names the order, where only a postponement keeps the product from being bought."""

    def is_bought(on: date) -> bool:
        edition = rules.on(on)
        return not (
            _NOT_BOUGHT in edition.rules and edition.scope({"day": on, "product": product})[_NOT_BOUGHT]
        )

    if not is_bought(day) and (found := postponement(rules, _NOT_BOUGHT, day)):
        first_day, problem = found
        if is_bought(first_day):
            yield replace(problem, code=_NOT_BOUGHT.upper(), field="product")


def changed_rule_problems(rules: Rulebook, edition: Edition, days: Iterable[date]) -> Iterator[Problem]:
    """At the first of the days whose law would treat the auction otherwise than its edition does."""
    own, compared = _bearing_on_auctions(edition), {edition}
    for day in sorted(days):
        if (law := rules.on(day)) in compared:
            continue
        compared.add(law)
        other = _bearing_on_auctions(law)
        if changed := sorted(name for name in own | other if own.get(name) != other.get(name)):
            message = msg(
                "The rules change for {day}: {rules}. Announce another auction from that day.",
                day=day,
                rules=changed,
            )
            yield Problem(Code.INVALID, message, "needs")
            return


def _bearing_on_auctions(edition: Edition) -> dict[str, Provision]:
    rules = edition.content.rules
    roots = (name for name, rule in rules.items() if rule.rule_set in _RULE_SETS or name in _DISPUTES)
    return {
        name: rules[name].provision for root in roots for name in edition.reached_from(root) if name in rules
    }
