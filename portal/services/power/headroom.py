"""What units can still give in an interval, after all that has been bought from them in any market."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction
from portal.market.tenders.selection import Service
from portal.services.base.calls import Call
from portal.services.power.availability import Schedules
from portal.services.power.commitments import reserved_bids
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.joining.units import Unit
from portal.store.tenders.contracts import MOVING_ENERGY, Contract


def headroom_mw(
    call: Call, units: Sequence[Unit], direction: Direction, start: datetime
) -> dict[int, Decimal]:
    """By unit. Bids and offers that still wait take nothing off: each is checked when its own turn comes."""
    schedules = Schedules(call, units, start, start)
    left = {unit.id: schedules.room_mw(unit, direction, start) for unit in units}
    standing = {"start": start, "superseded_at": None}
    contracts = select(col(Contract.unit_id), col(Contract.quantity)).filter_by(
        service=Service(direction), **standing
    )
    transactions = select(col(Transaction.unit_id), col(Transaction.mw)).filter_by(
        direction=direction, status=TransactionStatus.COMMITTED, **standing
    )
    for unit_id, mw in (
        *call.session.exec(contracts.where(col(Contract.kind).in_(MOVING_ENERGY))),
        *call.session.exec(transactions),
        *((bid.unit_id, mw) for bid, mw in reserved_bids(call, start) if bid.direction is direction),
    ):
        if unit_id in left:
            left[unit_id] -= mw
    return {unit_id: max(mw, ZERO) for unit_id, mw in left.items()}
