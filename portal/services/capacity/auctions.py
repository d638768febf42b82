"""The TSO announces a capacity auction, and the portal clears it at the gate."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from sqlalchemy import update
from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import NEVER, Month, day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.core.validation import REASON_LENGTH, list_problems, text_problems
from portal.engine.editions import Edition
from portal.market.base.blocks import whole_days
from portal.market.base.terms import Product
from portal.market.capacity.auctions import LastOffer, Outcome, Pricing, clear
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, use_case
from portal.services.base.editions import keep, kept
from portal.services.capacity.award_times import AwardTimes
from portal.services.capacity.blocks import MOST_INTERVALS, Block, Piece, pieces_of
from portal.services.capacity.editions import changed_rule_problems, postponed_product_problems
from portal.services.capacity.eligibility import ineligible_offers
from portal.services.capacity.holdings import Change, issue_annex
from portal.store.base.bulk import insert_all, supersede
from portal.store.capacity.auctions import CapacityAnnexKind, CapacityAuction, CapacityNeed, CapacityOffer


@use_case(Action.BUY_CAPACITY)
def announce_auction(
    call: Call,
    *,
    product: Product,
    gate_closes_at: datetime,
    needs: Sequence[Block],
    regulator_approval: str | None = None,
) -> CapacityAuction:
    """The law of its first delivery day governs it until its settlement, whatever changes meanwhile."""
    problems = list(list_problems("needs", needs, MOST_INTERVALS))
    with collecting(problems, under="needs"):
        if needs:
            edition = call.rules.on(first_day := day_of(min(block.start for block in needs)))
    if regulator_approval is not None:
        problems += text_problems("regulator_approval", regulator_approval)
    refuse_if_any(problems)
    refuse_if_any(postponed_product_problems(call.rules, product, first_day))

    def size_problems(block: Block) -> list[Problem]:
        scope = edition.scope({"day": day_of(block.start), "product": product, "capacity_mw": block.mw})
        return scope.violations("capacity_need")

    pieces = pieces_of(needs, "needs", edition, product, size_problems)
    return _announce(call, edition, product, gate_closes_at, pieces, regulator_approval, None)


@use_case(Action.BUY_CAPACITY)
def announce_further_round(call: Call, *, auction_id: str, gate_closes_at: datetime) -> CapacityAuction:
    """Asks for what the auction left uncovered, in the intervals that the new gate leaves time for."""
    previous = call.find(CapacityAuction, auction_id, "auction_id")
    # A further round that was cancelled leaves all its needs to the next.
    if not (previous.cancelled_at and previous.previous_round_id):
        refuse_if_any(uncleared_problems(previous))
    if other := call.session.exec(select(CapacityAuction).filter_by(previous_round_id=previous.id)).first():
        message = msg("{id} is already the next round of this auction.", id=other.public_id)
        raise refusal(Code.DUPLICATE, message, "auction_id")
    times = AwardTimes(call, previous)
    pieces = [
        Piece(0, need.start, need.end, need.direction, uncovered)
        for need in needs_of(call, previous)
        if (uncovered := need.mw - (need.awarded_mw or ZERO)) > 0
        and not times.is_over(need.start, gate_closes_at)
    ]
    if not pieces:
        message = msg("This auction left nothing uncovered that starts after the new gate.")
        raise refusal(Code.CONFLICT, message, "auction_id")
    edition = kept(call, previous.edition_hash)
    return _announce(
        call, edition, previous.product, gate_closes_at, pieces, previous.regulator_approval, previous
    )


@use_case(Action.BUY_CAPACITY)
def cancel_auction(call: Call, *, auction_id: str, reason: str) -> CapacityAuction:
    """Its offers bind no longer. Those that were still sealed stay so for good."""
    auction = call.find(CapacityAuction, auction_id, "auction_id")
    problems = [*text_problems("reason", reason, REASON_LENGTH), *cancelled_problems(auction)]
    if auction.cleared_at:
        message = msg("This auction has been cleared, and its contracts stand.")
        problems.append(Problem(Code.CONFLICT, message, "auction_id"))
    refuse_if_any(problems)
    auction.cancelled_at, auction.cancellation_reason = call.now, reason.strip()
    offers = update(CapacityOffer).filter_by(auction_id=auction.id)
    call.session.exec(offers.filter_by(superseded_at=None).values(superseded_at=call.now))
    if call.now < auction.gate_closes_at:
        call.session.exec(offers.values(sealed_until=NEVER))
    call.record("capacity_auction.cancelled", auction, call.organisation_id)
    return auction


def cancelled_problems(auction: CapacityAuction) -> list[Problem]:
    message = msg("This auction has been cancelled.")
    return [Problem(Code.CONFLICT, message, "auction_id")] if auction.cancelled_at else []


def uncleared_problems(auction: CapacityAuction) -> list[Problem]:
    waiting = Problem(Code.CONFLICT, msg("This auction has not been cleared yet."), "auction_id")
    return [] if auction.cleared_at else cancelled_problems(auction) or [waiting]


def needs_of(call: Call, auction: CapacityAuction) -> Sequence[CapacityNeed]:
    query = select(CapacityNeed).filter_by(auction_id=auction.id).order_by(col(CapacityNeed.id))
    return call.session.exec(query).all()


def due_for_clearing(call: Call) -> Sequence[int]:
    closed = col(CapacityAuction.gate_closes_at) <= call.now
    query = select(CapacityAuction.id).filter_by(cleared_at=None, cancelled_at=None).where(closed)
    return call.session.exec(query.order_by(col(CapacityAuction.gate_closes_at))).all()


def clear_auction(call: Call, number: int) -> Plan[None]:
    auction = call.get(CapacityAuction, number)
    excluded = list(ineligible_offers(call, auction))
    awards = _Awards(call, auction, {offer.id for offer, _ in excluded})

    def store(call: Call) -> None:
        supersede(call.session, CapacityOffer, [offer.id for offer, _ in excluded], call.now)
        for offer, problem in excluded:
            rule, citation = problem.rule, problem.citation
            call.record("capacity_offer.excluded", offer, offer.provider_id, rule=rule, citation=citation)
        auction = call.get(CapacityAuction, number)
        won = awards.store(call, auction)
        auction.cleared_at = call.now
        call.record("capacity_auction.cleared", auction, None)
        for provider_id in sorted(won):
            issue_annex(call, provider_id, CapacityAnnexKind.WON, auction, won[provider_id])

    return Plan(whole_days(auction.start, auction.end), store)


def award(call: Call, auction: CapacityAuction) -> dict[int, list[Change]]:
    """Writes each need's result, and returns what each provider wins with the offers that stand."""
    return _Awards(call, auction, ()).store(call, auction)


class _Awards:
    def __init__(self, call: Call, auction: CapacityAuction, excluded_ids: Container[int]) -> None:
        edition = kept(call, auction.edition_hash)
        books: dict[int, dict[int, CapacityOffer]] = defaultdict(dict)
        standing = select(CapacityOffer).filter_by(auction_id=auction.id, superseded_at=None)
        for offer in call.session.exec(standing):
            if offer.id not in excluded_ids:
                books[offer.need_id][offer.id] = offer

        self._outcomes: dict[int, Outcome] = {}
        self._won: dict[int, list[Change]] = defaultdict(list)
        for need in needs_of(call, auction):
            self._outcomes[need.id] = outcome = clear_need(edition, auction, need, books[need.id].values())
            for each in outcome.awards:
                change = Change(need.direction, need.start, need.end, each.mw, each.price, each.offer_id)
                self._won[books[need.id][each.offer_id].provider_id].append(change)

    def store(self, call: Call, auction: CapacityAuction) -> dict[int, list[Change]]:
        for need in needs_of(call, auction):
            outcome = self._outcomes[need.id]
            need.awarded_mw, need.marginal_price = outcome.mw, outcome.marginal_price
        return self._won


def clear_need(
    edition: Edition, auction: CapacityAuction, need: CapacityNeed, offers: Iterable[CapacityOffer]
) -> Outcome:
    scope = edition.scope({"day": day_of(need.start), "product": auction.product})
    pricing, last_offer = scope.choice("capacity_pricing"), scope.choice("capacity_last_offer")
    return clear(need.mw, offers, Pricing(pricing), LastOffer(last_offer))


def is_paid_as_bid(edition: Edition, auction: CapacityAuction) -> bool:
    scope = edition.scope({"day": day_of(auction.start), "product": auction.product})
    return Pricing(scope.choice("capacity_pricing")) is Pricing.PAY_AS_BID


def _announce(
    call: Call,
    edition: Edition,
    product: Product,
    gate_closes_at: datetime,
    pieces: Sequence[Piece],
    regulator_approval: str | None,
    previous: CapacityAuction | None,
) -> CapacityAuction:
    auction = CapacityAuction(
        product=product,
        start=pieces[0].start,
        end=pieces[-1].end,
        round=previous.round + 1 if previous else 1,
        previous_round_id=previous.id if previous else None,
        regulator_approval=regulator_approval and regulator_approval.strip(),
        announced_at=call.now,
        gate_closes_at=gate_closes_at,
        edition_hash=keep(call, edition),
    )
    refuse_if_any(_announcement_problems(call, edition, auction, pieces))
    call.add(auction)
    rows = [
        {
            "auction_id": auction.id,
            "direction": each.direction,
            "start": each.start,
            "end": each.end,
            "mw": each.mw,
        }
        for each in pieces
    ]
    insert_all(call.session, CapacityNeed, rows)
    call.record("capacity_auction.announced", auction, call.organisation_id)
    return auction


def _announcement_problems(
    call: Call, edition: Edition, auction: CapacityAuction, pieces: Sequence[Piece]
) -> Iterator[Problem]:
    first, last = day_of(auction.start), day_of(pieces[-1].start)
    # A further round finishes what began under the first round's edition.
    if auction.previous_round_id is None:
        yield from changed_rule_problems(call.rules, edition, {day_of(piece.start) for piece in pieces})
    bought = len({piece.start for piece in pieces}) * (pieces[0].end - pieces[0].start)
    yield from edition.scope(
        {
            **AwardTimes(call, auction).facts(auction.start),
            "received_at": call.now,
            "capacity_gate_at": auction.gate_closes_at,
            "capacity_period_start": auction.start,
            "capacity_period_days": Decimal((last - first).days + 1),
            "capacity_month_days": Decimal(len(Month.of(first).days)),
            "capacity_whole_days": bought == end_of(last) - start_of(first),
            "capacity_further_round": auction.previous_round_id is not None,
            "capacity_period_approved": auction.regulator_approval is not None,
        }
    ).violations("capacity_auction")
