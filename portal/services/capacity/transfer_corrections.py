"""What becomes of an auction's transfers when its result is corrected."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.market.base.terms import Direction
from portal.market.capacity.transfers import cheapest_first
from portal.services.base.calls import Call
from portal.services.capacity.holdings import Change
from portal.store.capacity.auctions import (
    CapacityAnnex,
    CapacityAnnexKind,
    CapacityAnnexLine,
    CapacityAuction,
)
from portal.store.capacity.transfers import CapacityTransferLine

_Place = tuple[int, Direction | None, datetime, datetime]
"""A provider, a direction and an interval."""
_ByPrice = dict[_Place, dict[Decimal, Decimal]]


def transfer_changes(
    call: Call, auction: CapacityAuction, awards: Mapping[int, Sequence[Change]]
) -> dict[int, list[Change]]:
    """By provider, what makes the approved transfers move only MW of these awards, at their prices."""
    moved = _moved(call, auction, awards)
    lines = select(CapacityAnnexLine).filter_by(auction_id=auction.id, offer_id=None)
    for line in call.session.exec(lines):
        moved[line.provider_id, line.direction, line.start, line.end][line.price] -= line.mw
    changes = defaultdict(list)
    for (provider_id, direction, start, end), by_price in moved.items():
        for price, mw in sorted(by_price.items()):
            if mw:
                changes[provider_id].append(Change(direction, start, end, mw, price))
    return changes


def _moved(call: Call, auction: CapacityAuction, awards: Mapping[int, Sequence[Change]]) -> _ByPrice:
    """Each transfer is made again in its turn, as far as its giver would have held the MW."""
    held: _ByPrice = defaultdict(lambda: defaultdict(Decimal))
    moved: _ByPrice = defaultdict(lambda: defaultdict(Decimal))
    for provider_id, own in awards.items():
        for each in own:
            held[provider_id, each.direction, each.start, each.end][each.price] += each.mw
    approved = (
        select(CapacityTransferLine)
        .join(CapacityAnnex, col(CapacityAnnex.transfer_id) == CapacityTransferLine.transfer_id)
        .where(CapacityAnnex.auction_id == auction.id, CapacityAnnex.kind == CapacityAnnexKind.GIVEN)
        .order_by(col(CapacityAnnex.id), col(CapacityTransferLine.id))
    )
    for line in call.session.exec(approved):
        giver = line.giver_id, line.direction, line.start, line.end
        receiver = line.receiver_id, line.direction, line.start, line.end
        is_untouched = held[giver][line.price] >= line.mw
        parts = {line.price: line.mw} if is_untouched else cheapest_first(line.mw, held[giver])
        for price, mw in parts.items():
            for book in (held, moved):
                book[giver][price] -= mw
                book[receiver][price] += mw
    return moved
