"""Whether a unit or group may apply for a product."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.core.errors import Problem
from portal.core.quantities import trimmed
from portal.engine.editions import Edition
from portal.market.terms import Product, UnitKind


@dataclass(frozen=True, kw_only=True)
class Candidate:
    kind: UnitKind
    product: Product
    installed_mw: Decimal
    reserve_mw: Decimal
    balance_party_count: int = 1
    dispatch_centre_count: int = 1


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
        }
    )
    as_group = scope.violations("group") if candidate.kind is UnitKind.GFR else []
    return scope.violations("application") + as_group
