"""Shares what a month's prices left over among the parties, unless the edition leaves it to the tariff."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.intervals import Month
from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.engine.fusion import fuse
from portal.market.settlement.notes import Line, LineKind, Side, amount_of
from portal.market.settlement.positions import Imbalance


class Recovery(StrEnum):
    REDISTRIBUTION = "redistribution"
    TARIFF = "tariff"


def redistribute(
    edition: Edition,
    month: Month,
    residue: Decimal,
    imbalances: Iterable[Imbalance],
    system_imbalances: Mapping[datetime, Decimal],
) -> list[Line]:
    """A line for each party with an imbalance that counts. `residue` is positive for a cost."""
    counted: dict[str, dict[str, Decimal]] = defaultdict(
        lambda: {"counted_surplus_mwh": ZERO, "counted_deficit_mwh": ZERO}
    )
    counts = fuse(edition, "imbalance_counts_for_residue", given=("party_imbalance_mwh",))
    for each in imbalances:
        facts = {
            "monthly_residue": residue,
            "system_imbalance_mwh": system_imbalances[each.start],
            "party_imbalance_mwh": each.mwh,
        }
        if each.mwh and counts(facts)[0]:
            counted[each.party]["counted_surplus_mwh" if each.mwh > ZERO else "counted_deficit_mwh"] += abs(
                each.mwh
            )
    whole = sum((mwh for own in counted.values() for mwh in own.values()), ZERO)

    def line(party: str) -> Line:
        facts = {**counted[party], "monthly_residue": residue, "all_counted_mwh": whole}
        scope = edition.scope(facts)
        return Line(
            party=party,
            start=month.start,
            kind=LineKind.REDISTRIBUTION,
            side=Side(scope.choice("redistribution_side")),
            mwh=sum(counted[party].values(), ZERO),
            amount=amount_of(scope, "redistribution_amount"),
            edition=edition,
            rule="redistribution_amount",
            inputs=facts,
        )

    return [line(party) for party in sorted(counted)]
