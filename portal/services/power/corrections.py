"""Keeps a correction of what a unit has sold within what its account allows."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import day_of, start_of
from portal.core.quantities import trimmed
from portal.market.base.blocks import Block
from portal.services.base.calls import Call
from portal.services.power.account import Account
from portal.store.joining.units import Unit


@contextmanager
def within_limits(call: Call, unit_id: int, block: Block, field: str) -> Iterator[None]:
    """Refuses a change to what a unit has sold if that takes it further past its limits, or its bids."""

    def excess() -> list[tuple[list[Decimal], Decimal]]:
        account = Account(call, [call.get(Unit, unit_id)], start_of(day_of(block.start)), block.end)
        powers = (account.of(unit_id, each.start) for each in account.intervals(block))
        return [(each.beyond_limits_mw(), each.beyond_bids_mw()) for each in powers]

    before = excess()
    yield
    for (was_past_limits, was_past_bids), (past_limits, past_bids) in zip(before, excess(), strict=True):
        if past_bids > was_past_bids:
            message = msg("This would take {mw} MW more of the bid than it offered.", mw=trimmed(past_bids))
            raise refusal(Code.CONFLICT, message, field)
        if grown := [now for was, now in zip(was_past_limits, past_limits, strict=True) if now > was]:
            message = msg(
                "With its other orders and contracts, this would take the unit {mw} MW past its limits. "
                "Cancel or correct those first.",
                mw=trimmed(max(grown)),
            )
            raise refusal(Code.CONFLICT, message, field)
