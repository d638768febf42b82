"""What the parts of a month's settlement have in common.

A part only reads. It refuses with all that it lacks, or else returns the steps that store its result.
Each step may be a transaction of its own and may be repeated, so it stores only what differs.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from portal.core.intervals import Month
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.market.settlement.pricing import ImbalancePrice
from portal.services.base.calls import Call, Step


@dataclass
class MonthRun:
    settlement_id: int
    month: Month
    rules: Rulebook
    tso_id: int
    operator_id: int
    """Whose month it is: a network operator's own, or else the TSO's."""
    initial_prices: dict[datetime, ImbalancePrice] = field(default_factory=dict)
    """Those that this run has worked out, which take the place of the stored ones."""
    provider_id: int | None = None
    """Narrows energy and capacity to one provider's."""
    shared: dict[str, Any] = field(default_factory=dict)
    """What one part has read or worked out, and a later one can use."""

    @property
    def last_edition(self) -> Edition:
        return self.rules.on(self.month.days[-1])


def only(provider_id: int | None) -> dict[str, int]:
    """Narrows a query to one provider's rows, if there is one."""
    return {"provider_id": provider_id} if provider_id else {}


Part = Callable[[Call, MonthRun], Sequence[Step]]
