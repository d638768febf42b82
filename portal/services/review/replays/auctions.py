"""A month's capacity auctions, cleared again without the offers that the other rules would refuse."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Problem, collecting
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of
from portal.core.quantities import MONEY, ZERO, round_to
from portal.engine.editions import Edition
from portal.market.capacity.auctions import Outcome
from portal.services.base.editions import kept
from portal.services.capacity.auctions import clear_need, needs_of
from portal.services.capacity.eligibility import ineligible
from portal.services.capacity.holdings import holdings
from portal.services.capacity.room import Room
from portal.services.review.replays.admission import report_refusal
from portal.services.review.replays.months import MonthReplay
from portal.services.settlement.parts import only
from portal.store.capacity.auctions import CapacityAuction, CapacityNeed, CapacityOffer
from portal.store.review.replays import ReplayAward, ReplayTopic

_MINUTES_IN_AN_HOUR = timedelta(hours=1) // MINUTE


def clear_again(replay: MonthReplay) -> None:
    month, undecided = replay.month, list[Problem]()
    query = select(CapacityAuction).where(
        col(CapacityAuction.start) < month.end,
        col(CapacityAuction.end) > month.start,
        col(CapacityAuction.cleared_at).is_not(None),
    )
    auctions = replay.call.session.exec(query.order_by(col(CapacityAuction.id))).all()
    if auctions and replay.provider_id:
        message = msg("Auctions are not cleared again, as they rest on other providers' offers.")
        replay.not_replayed(ReplayTopic.AUCTIONS, message)
    elif auctions:
        message = msg(
            "Auctions are cleared again with the same needs and offers. Money for capacity stays on the "
            "contracts as they were won and transferred, so another result shows only among the awards."
        )
        replay.held_fixed(ReplayTopic.AUCTIONS, message)
    for auction in auctions:
        with collecting(undecided):
            _replay_auction(replay, auction)
    if undecided:
        replay.not_replayed(ReplayTopic.AUCTIONS, msg("Some auctions could not be cleared again."), undecided)


def _replay_auction(replay: MonthReplay, auction: CapacityAuction) -> None:
    call, month = replay.call, replay.month
    own, other = kept(call, auction.edition_hash), replay.after.on(day_of(max(auction.start, month.start)))
    query = (
        select(CapacityOffer)
        .filter_by(auction_id=auction.id, superseded_at=None, **only(replay.provider_id))
        .where(col(CapacityOffer.start) >= month.start, col(CapacityOffer.start) < month.end)
        .where(col(CapacityOffer.mw) > ZERO)
        .order_by(col(CapacityOffer.price), col(CapacityOffer.received_at), col(CapacityOffer.id))
    )
    offers = call.session.exec(query).all()
    refused = dict(_refused(replay, auction, other, offers))
    # These lost their standing after the gate, which is not the other rules' doing.
    for number, problem in _refused(replay, auction, own, offers) if refused else ():
        if number in refused and refused[number].code == problem.code:
            del refused[number]
    books: dict[int, dict[int, CapacityOffer]] = defaultdict(dict)
    for offer in offers:
        books[offer.need_id][offer.id] = offer
        if problem_found := refused.get(offer.id):
            report_refusal(replay, offer.provider_id, offer.received_at, [problem_found], offer_id=offer.id)
    for need in () if replay.provider_id else needs_of(call, auction):
        book = books[need.id]
        before = clear_need(own, auction, need, book.values())
        after = clear_need(other, auction, need, (each for each in book.values() if each.id not in refused))
        _report_awards(replay, need, book, before, after)


def _refused(
    replay: MonthReplay, auction: CapacityAuction, edition: Edition, offers: Sequence[CapacityOffer]
) -> Iterator[tuple[int, Problem]]:
    for provider_id in sorted({each.provider_id for each in offers}):
        room = Room(replay.call, provider_id, auction).by_qualification_alone()
        # At the gate, it had not yet won what this auction and later ones gave it.
        for held in holdings(replay.call, provider_id, auction.start, auction.end):
            if held.product is auction.product and held.auction_id >= auction.id:
                room.commit(held.start, held.direction, -held.mw)
        own = [each for each in offers if each.provider_id == provider_id]
        yield from ((offer.id, problem) for offer, problem in ineligible(edition, room, own))


def _report_awards(
    replay: MonthReplay,
    need: CapacityNeed,
    book: Mapping[int, CapacityOffer],
    before: Outcome,
    after: Outcome,
) -> None:
    def won(outcome: Outcome, provider_id: int) -> tuple[Decimal, Decimal]:
        own = [each for each in outcome.awards if book[each.offer_id].provider_id == provider_id]
        hourly = sum((each.mw * each.price for each in own), ZERO)
        value = hourly * ((need.end - need.start) // MINUTE) / _MINUTES_IN_AN_HOUR
        return sum((each.mw for each in own), ZERO), round_to(value, MONEY.step)

    for provider_id in sorted({each.provider_id for each in book.values()}):
        if (old := won(before, provider_id)) != (new := won(after, provider_id)):
            replay.add(
                ReplayAward,
                party_id=provider_id,
                auction_id=need.auction_id,
                start=need.start,
                direction=need.direction,
                before_mw=old[0],
                after_mw=new[0],
                before_marginal_price=before.marginal_price,
                after_marginal_price=after.marginal_price,
                before_value=old[1],
                after_value=new[1],
            )
