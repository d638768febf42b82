"""What follows when a provider's units cover more or less of the capacity that it holds."""

from collections.abc import Collection
from datetime import datetime

from sqlmodel import col, func, select

from portal.core.intervals import format_instant
from portal.core.quantities import trimmed
from portal.market.base.blocks import Block
from portal.services.base.calls import Call
from portal.services.base.changes import FiguresCorrected, QualificationChanged, announce
from portal.services.base.periods import ending_after
from portal.services.power.account import Account
from portal.store.base.stale_marks import Figure
from portal.store.capacity.auctions import CapacityAnnex, CapacityAnnexLine
from portal.store.joining.units import Unit


def warn_of_shortfalls(call: Call, units: Collection[Unit], starts: Collection[datetime]) -> None:
    """One event for each provider, about the first of these intervals that no further bid could cover."""
    account, touched, warned = Account(call, units, min(starts), max(starts)), set(starts), set[int]()
    for (provider_id, start), holdings in sorted(account.held.items()):
        if provider_id in warned or start not in touched:
            continue
        cover = account.covers.at(provider_id, start)
        if short := next((each for each in holdings if cover.lacking_mw(each) > 0), None):
            warned.add(provider_id)
            lines = select(func.max(CapacityAnnexLine.annex_id)).filter_by(
                provider_id=provider_id, start=start, product=short.product, direction=short.direction
            )
            call.record(
                "capacity_annex.uncovered",
                call.get(CapacityAnnex, call.session.exec(lines).one()),
                provider_id,
                start=format_instant(start),
                product=short.product,
                mw=trimmed(cover.lacking_mw(short)),
            )


def warn_of_lost_qualification(call: Call, change: QualificationChanged) -> None:
    unit = call.get(Unit, change.unit_id)
    coming = select(CapacityAnnexLine.start).filter_by(provider_id=unit.provider_id)
    if starts := call.session.exec(coming.where(ending_after(CapacityAnnexLine, call.now)).distinct()).all():
        warn_of_shortfalls(call, [unit], starts)


def announce_changed_cover(call: Call, provider_id: int, block: Block) -> None:
    """For a change that is not the TSO's own error, to a time that may already be confirmed or settled."""
    line = CapacityAnnexLine
    held = select(line.start).filter_by(provider_id=provider_id)
    held = held.where(col(line.start) < min(block.end, call.now), ending_after(line, block.start))
    if starts := call.session.exec(held.distinct()).all():
        announce(
            call, FiguresCorrected(starts, figure=Figure.UNAVAILABILITY, party_ids={provider_id}, heard=True)
        )
