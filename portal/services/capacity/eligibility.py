"""An offer is checked when it arrives, but its provider can lose standing, or the clearing come too late."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial

from sqlmodel import col, select

from portal.core.errors import Problem
from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.capacity.award_times import AwardTimes
from portal.services.capacity.room import Room
from portal.store.capacity.auctions import CapacityAuction, CapacityOffer


def ineligible_offers(call: Call, auction: CapacityAuction) -> Iterator[tuple[CapacityOffer, Problem]]:
    """Those that would now be refused, each with the first reason."""
    query = select(CapacityOffer).filter_by(auction_id=auction.id, superseded_at=None)
    cheapest_first = col(CapacityOffer.price), col(CapacityOffer.received_at), col(CapacityOffer.id)
    by_provider = defaultdict(list)
    for offer in call.session.exec(query.where(col(CapacityOffer.mw) > ZERO).order_by(*cheapest_first)):
        by_provider[offer.provider_id].append(offer)
    edition = kept(call, auction.edition_hash)
    lateness = cache(partial(AwardTimes(call, auction).problems, awarded_at=call.now))
    for provider_id, offers in sorted(by_provider.items()):
        late = [(offer, problem) for offer in offers for problem in lateness(offer.start)[:1]]
        in_time = [offer for offer in offers if not lateness(offer.start)]
        yield from late
        yield from ineligible(edition, Room(call, provider_id, auction), in_time)


def ineligible(
    edition: Edition, room: Room, offers: Sequence[CapacityOffer]
) -> Iterator[tuple[CapacityOffer, Problem]]:
    """The room goes to the first offers, and one that does not fit leaves it to the next."""
    for offer in offers:
        room.place(offer)
        if problems := room.provider_problems(edition, [offer.start]) or room.offer_problems(edition, offer):
            room.retract(offer)
            yield offer, problems[0]
