"""Clears a capacity auction again, and changes the contracts by further annexes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.services.base.calls import Call, not_found
from portal.services.capacity.auctions import award
from portal.services.capacity.award_times import AwardTimes
from portal.services.capacity.holdings import Change, issue_annex
from portal.services.capacity.room import Room
from portal.services.capacity.transfer_corrections import transfer_changes
from portal.services.capacity.transfers import refuse_unbacked_transfers
from portal.store.capacity.auctions import (
    CapacityAnnexKind,
    CapacityAnnexLine,
    CapacityAuction,
    CapacityOffer,
)

_FIELD = "excluded_offer_ids"


def clear_again(call: Call, auction: CapacityAuction, excluded_offer_ids: Sequence[str]) -> None:
    """Without the offers that should not have taken part. An award that changes is reversed and made anew.

    The result stands in the intervals for which it is too late to make an award.
    """
    named = call.find_all(CapacityOffer, excluded_offer_ids, auction_id=auction.id, superseded_at=None)
    refuse_if_any(
        not_found(each, f"{_FIELD}.{index}")
        for index, each in enumerate(excluded_offer_ids)
        if each not in named
    )
    times = AwardTimes(call, auction)
    excluded = [offer for offer in named.values() if not times.is_over(offer.start, call.now)]
    for offer in excluded:
        offer.superseded_at = call.now
        call.record("capacity_offer.excluded", offer, offer.provider_id)

    before, after = _standing_awards(call, auction), award(call, auction)
    differences = {
        provider_id: changes
        for provider_id in sorted({*before, *after})
        if (changes := _difference(before.get(provider_id, []), after.get(provider_id, [])))
    }
    if not differences:
        if len(excluded) < len(named):
            return
        message = msg("The result would stay the same. Name the offers that should not have taken part.")
        raise refusal(Code.CONFLICT, message, _FIELD)
    transferred = transfer_changes(call, auction, after)
    for provider_id in sorted({*differences, *transferred}):
        changes = [*differences.get(provider_id, []), *transferred.get(provider_id, [])]
        issue_annex(call, provider_id, CapacityAnnexKind.CORRECTED, auction, changes)
    refuse_if_any(_overcommitments(call, auction, differences))
    refuse_unbacked_transfers(call, auction)
    auction.corrected_at = call.now
    call.record("capacity_auction.corrected", auction, None)


def _standing_awards(call: Call, auction: CapacityAuction) -> dict[int, list[Change]]:
    query = select(CapacityAnnexLine).filter_by(auction_id=auction.id).order_by(col(CapacityAnnexLine.id))
    latest = {line.offer_id: line for line in call.session.exec(query) if line.offer_id}
    awards = defaultdict(list)
    for line in latest.values():
        if line.mw > 0:
            change = Change(line.direction, line.start, line.end, line.mw, line.price, line.offer_id)
            awards[line.provider_id].append(change)
    return awards


def _difference(before: Sequence[Change], after: Sequence[Change]) -> list[Change]:
    unchanged = set(before) & set(after)
    reversals = [replace(each, mw=-each.mw) for each in before if each not in unchanged]
    return [*reversals, *(each for each in after if each not in unchanged)]


def _overcommitments(
    call: Call, auction: CapacityAuction, differences: dict[int, list[Change]]
) -> Iterator[Problem]:
    """A provider whose offer had lost was free to sell that capacity elsewhere."""
    for provider_id, changes in differences.items():
        room = Room(call, provider_id, auction)
        for change in changes:
            if change.mw > 0 and room.is_exceeded(change.start, change.direction):
                message = msg(
                    "With {id}, its provider would hold more than it is qualified for. Exclude it too.",
                    id=CapacityOffer.public_id_of(change.offer_id or 0),
                )
                yield Problem(Code.CONFLICT, message, _FIELD)
