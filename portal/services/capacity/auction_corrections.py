"""Clears a capacity auction again, and changes the contracts by further annexes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.services.base.calls import Call, not_found
from portal.services.capacity.auctions import award
from portal.services.capacity.holdings import Change, issue_annex
from portal.services.capacity.room import Room
from portal.store.capacity.auctions import (
    CapacityAnnex,
    CapacityAnnexKind,
    CapacityAnnexLine,
    CapacityAuction,
    CapacityOffer,
)

_FIELD = "excluded_offer_ids"


def clear_again(call: Call, auction: CapacityAuction, excluded_offer_ids: Sequence[str]) -> None:
    """Without the offers that should not have taken part. An award that changes is reversed and made anew."""
    excluded = call.find_all(CapacityOffer, excluded_offer_ids, auction_id=auction.id, superseded_at=None)
    refuse_if_any(
        not_found(each, f"{_FIELD}.{index}")
        for index, each in enumerate(excluded_offer_ids)
        if each not in excluded
    )
    for offer in excluded.values():
        offer.superseded_at = call.now
        call.record("capacity_offer.excluded", offer, offer.provider_id)

    before, after = _standing_awards(call, auction), award(call, auction)
    differences = {
        provider_id: changes
        for provider_id in sorted({*before, *after})
        if (changes := _difference(before.get(provider_id, []), after.get(provider_id, [])))
    }
    refuse_if_any(_obstacles(call, auction, [each for own in differences.values() for each in own]))
    for provider_id, changes in differences.items():
        issue_annex(call, provider_id, CapacityAnnexKind.CORRECTED, auction, changes)
    refuse_if_any(_overcommitments(call, auction, differences))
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


def _obstacles(call: Call, auction: CapacityAuction, changes: Sequence[Change]) -> Iterator[Problem]:
    if not changes:
        message = msg("The result would stay the same. Name the offers that should not have taken part.")
        yield Problem(Code.CONFLICT, message, _FIELD)
        return
    if min(each.start for each in changes) <= call.now:
        yield Problem(Code.CONFLICT, msg("Delivery has begun, so the result can no longer change."), _FIELD)
    given = (
        select(CapacityAnnexLine.start, CapacityAnnexLine.direction)
        .filter_by(auction_id=auction.id)
        .join(CapacityAnnex)
        .filter_by(kind=CapacityAnnexKind.GIVEN)
    )
    transferred = {tuple(row) for row in call.session.exec(given)}
    if any((each.start, each.direction) in transferred for each in changes):
        message = msg("Capacity that would change has been transferred, so the result can no longer change.")
        yield Problem(Code.CONFLICT, message, _FIELD)
    if later := call.session.exec(select(CapacityAuction).filter_by(previous_round_id=auction.id)).first():
        message = msg("{id} rests on this result, so it can no longer change.", id=later.public_id)
        yield Problem(Code.CONFLICT, message, _FIELD)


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
