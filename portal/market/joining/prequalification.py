"""Whether a unit or group may apply for a product."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.core.errors import Problem
from portal.core.quantities import trimmed
from portal.engine.editions import Edition
from portal.market.base.terms import Product, SpecificProduct, UnitKind


@dataclass(frozen=True, kw_only=True)
class Candidate:
    kind: UnitKind
    product: Product
    installed_mw: Decimal
    reserve_mw: Decimal
    balance_party_count: int = 1
    dispatch_centre_count: int = 1
    symmetric: bool = True
    specific_product: SpecificProduct | None = None
    start_up_minutes: int | None = None


def violations(edition: Edition, candidate: Candidate, day: date) -> list[Problem]:
    """Every rule that the candidate breaks."""
    scope = edition.scope(
        {
            "day": day,
            "kind": candidate.kind,
            "product": candidate.product,
            "installed_mw": trimmed(candidate.installed_mw),
            "reserve_mw": trimmed(candidate.reserve_mw),
            "balance_party_count": Decimal(candidate.balance_party_count),
            "dispatch_centre_count": Decimal(candidate.dispatch_centre_count),
            "symmetric": candidate.symmetric,
            "start_up_minutes": None
            if candidate.start_up_minutes is None
            else Decimal(candidate.start_up_minutes),
        }
    )
    occasions = {
        "application": True,
        "group": candidate.kind is UnitKind.GFR,
        "slow_start": candidate.specific_product is SpecificProduct.SLOW_START,
    }
    return [
        problem
        for occasion, applies in occasions.items()
        if applies
        for problem in scope.violations(occasion)
    ]
