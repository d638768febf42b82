"""Tells a provider that the bids which it has just withdrawn were backing capacity that it holds."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from portal.core.feedback import Caution, warn
from portal.core.i18n import Text, msg
from portal.core.intervals import day_of
from portal.core.quantities import trimmed
from portal.market.base.terms import Direction, Product
from portal.services.base.calls import Call
from portal.services.base.changes import BidsWithdrawn
from portal.services.capacity.holdings import Position, positions
from portal.store.accounts.parties import Organisation


def warn_of_uncovered_capacity(call: Call, change: BidsWithdrawn) -> None:
    warn(Caution.CAPACITY_NOT_COVERED, _shortfalls(call, change))


def _shortfalls(call: Call, change: BidsWithdrawn) -> Iterator[Text]:
    starts: dict[tuple[Product, Direction], list[datetime]] = defaultdict(list)
    for product, direction, start in change.offers:
        starts[product, direction].append(start)
    short: dict[Product, list[Position]] = defaultdict(list)
    for day in sorted({day_of(start) for *_, start in change.offers}):
        for each in positions(call, day, Organisation.public_id_of(change.provider_id)):
            touched = starts[each.product, each.direction]
            if each.shortfall_mw > 0 and any(each.start <= start < each.end for start in touched):
                short[each.product].append(each)
    for product, own in short.items():
        yield msg(
            "Up to {mw} MW of the {product} capacity that you hold from {start} to {end} is not covered now. "
            "Bid for it before the gate closes.",
            mw=trimmed(max(each.shortfall_mw for each in own)),
            product=product,
            start=min(each.start for each in own),
            end=max(each.end for each in own),
        )
