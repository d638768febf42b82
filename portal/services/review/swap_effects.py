"""What a new start date would run into: what forbids it, and the open bids that its rules would refuse."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting
from portal.core.i18n import Text, msg
from portal.core.intervals import MINUTE, Month, start_of
from portal.engine.definitions import RuleKind
from portal.engine.editions import Edition
from portal.engine.law.swaps import Effect, effect_of
from portal.engine.rulebook import Rulebook
from portal.market.base.calendar import interval_length
from portal.market.base.terms import Product
from portal.services.base.calls import Call
from portal.services.base.periods import onward
from portal.services.base.timeline import with_swap
from portal.services.base.visibility import authorise_listing, visible
from portal.services.bidding.checks import Book
from portal.services.review.bid_trials import as_sent, as_their_provider, new_faults
from portal.services.review.drafts import named_edition
from portal.store.base.jobs import JobStatus
from portal.store.bidding.bids import Bid
from portal.store.capacity.auctions import CapacityAuction
from portal.store.review.drafts import DraftVersion
from portal.store.review.edition_swaps import EditionSwap, EditionSwapStatus
from portal.store.settlement.runs import Settlement


@dataclass(frozen=True)
class RefusedBid:
    bid: Bid
    problems: Sequence[Problem]


@dataclass(frozen=True)
class Preview:
    edition: Edition
    replaced: Edition | None
    effect: Effect
    obstacles: Sequence[Problem]
    refused_bids: Sequence[RefusedBid]
    capacity_auctions: Sequence[CapacityAuction]


def preview(call: Call, edition_id: str, starts_on: date) -> Preview:
    """A provider gets its own bids, and so can try a private draft on them."""
    authorise_listing(call.caller, Bid)
    edition = call.rules.brought_forward(named_edition(call, edition_id), starts_on)
    version = call.find_all(DraftVersion, [edition_id]).get(edition_id)
    repealed = version.repealed if version else ()
    swapped = call.rules.governed_by(edition, starts_on, repealed=repealed, decided_on=call.today)
    return _preview(call, swapped, list(unpublished(call, edition_id)))


def preview_of(call: Call, swap: EditionSwap) -> Preview:
    """Of the very content that was proposed."""
    authorise_listing(call.caller, Bid)
    return _preview(call, with_swap(call.session, call.rules, swap), [])


def effect(call: Call, swap: EditionSwap) -> Effect | None:
    if swap.approval_number:
        return effect_of(call.rules, swap.approval_number - 1)
    is_open = swap.status is EditionSwapStatus.PROPOSED
    return effect_of(with_swap(call.session, call.rules, swap), -1) if is_open else None


def _preview(call: Call, swapped: Rulebook, problems: Sequence[Problem]) -> Preview:
    swap = swapped.swaps[-1]
    edition, starts_on = swap.edition, swap.day
    return Preview(
        edition,
        swap.replaced,
        effect_of(swapped, -1),
        [*problems, *obstacles(call, edition, starts_on)],
        [] if _unfit(call, edition, starts_on) else refused_bids(call, edition, starts_on),
        _auctions_from(call, max(starts_on, call.today)),
    )


def unpublished(call: Call, edition_id: str) -> Iterator[Problem]:
    version = call.find_all(DraftVersion, [edition_id]).get(edition_id)
    if version and not version.published_at:
        yield Problem(Code.CONFLICT, msg("Only a published version of a draft can govern."), "edition")


def obstacles(call: Call, edition: Edition, day: date) -> list[Problem]:
    unfit, replaced = _unfit(call, edition, day), call.rules.governing(day)
    problems = [*unfit, *_settled(call, day)]
    if replaced and replaced.hash == edition.hash:
        message = msg("{edition} already governs {day}.", edition=edition.id, day=day)
        problems.append(Problem(Code.DUPLICATE, message, "edition"))
    if day <= call.today:
        return [*problems, _too_early(msg("The start must be after today."))]
    # The new rules too, or they could close a gate in the past.
    gates = [each for each in (replaced, None if unfit else edition) if each]
    with collecting(problems):
        problems += _closed_gates(call, gates, day)
    return problems


def refused_bids(call: Call, edition: Edition, starts_on: date) -> list[RefusedBid]:
    """Of the standing bids that the caller may see. A fault that today's rules find too is not the swap's."""
    query = select(Bid).where(
        visible(call.caller, Bid, call.now),
        onward(Bid.start, max(start_of(starts_on), call.now)),
        col(Bid.superseded_at).is_(None),
        col(Bid.mw) > 0,
    )
    by_provider: dict[int, list[Bid]] = defaultdict(list)
    for bid in call.session.exec(query.order_by(col(Bid.id))):
        by_provider[bid.provider_id].append(bid)
    swapped, refused = call.rules.governed_by(edition, starts_on), []
    for bids in by_provider.values():
        for index, problems in new_faults(partial(_faults, call, bids), call.rules, swapped).items():
            refused.append(RefusedBid(bids[index], problems))
    return sorted(refused, key=lambda each: each.bid.id)


def _faults(call: Call, bids: Sequence[Bid], rules: Rulebook) -> Mapping[int, list[Problem]]:
    """As if their provider sent them all again, in time."""
    book = Book(as_their_provider(call, bids, rules), [as_sent(bid) for bid in bids])
    timing = {check.id for _, edition in rules.timeline for check in edition.checks("gate")}
    for index, bid in enumerate(bids):
        day = book.calendar.days.get(bid.start)
        if day and bid.end - bid.start != day.minutes * MINUTE:
            message = msg("The bid must cover one interval of {minutes} min.", minutes=day.minutes)
            rule = day.edition.rule("interval_minutes")
            book.faults.add(index, [Problem(Code.INVALID, message, "start", rule.id, rule.stated.citation)])
    return {
        index: found
        for index, problems in book.faults.by_item.items()
        if (found := [each for each in problems if each.rule not in timing])
    }


def _unfit(call: Call, edition: Edition, day: date) -> list[Problem]:
    """A draft may repeal anything for an experiment, but the market cannot run without some rules."""
    problems: list[Problem] = []
    law = call.rules.law
    first, *others = (*law.editions.values(), *(each for _, each in law.timeline()))
    for name, rule in first.rules.items():
        is_always_there = all(name in each.rules for each in others)
        if is_always_there and rule.kind is not RuleKind.CHECK and name not in edition.rules:
            message = msg("Every edition has {rule}, and calculations may need it. Keep it.", rule=name)
            problems.append(Problem(Code.BAD_RULES, message, "edition", name))
    if not problems:
        with collecting(problems, under="edition"):
            interval_length(edition, day)
    return problems


def _settled(call: Call, day: date) -> Iterator[Problem]:
    query = select(col(Settlement.month)).where(Settlement.status != JobStatus.FAILED).distinct()
    if months := [month for month in call.session.exec(query) if month >= Month.of(day)]:
        yield _too_early(msg("{month} has been settled under the present rules.", month=max(months)))


def _closed_gates(call: Call, editions: Sequence[Edition], day: date) -> Iterator[Problem]:
    closes_at = min(
        (
            edition.scope({"day": day, "product": product, "start": start_of(day)}).instant("gate_closes_at")
            for edition in editions
            for product in Product
        ),
        default=start_of(day),
    )
    if closes_at <= call.now:
        yield _too_early(
            msg(
                "By the present or the new rules, a gate for {day} closed at {moment}.",
                day=day,
                moment=closes_at,
            )
        )
    for auction in _auctions_from(call, day):
        if auction.gate_closes_at <= call.now:
            yield _too_early(
                msg(
                    "The gate of {id} has closed, and it buys capacity until {end}.",
                    id=auction.public_id,
                    end=auction.end,
                )
            )


def _auctions_from(call: Call, day: date) -> Sequence[CapacityAuction]:
    query = (
        select(CapacityAuction).filter_by(cancelled_at=None).where(col(CapacityAuction.end) > start_of(day))
    )
    return call.session.exec(query.order_by(col(CapacityAuction.id))).all()


def _too_early(message: Text) -> Problem:
    return Problem(Code.CONFLICT, message, "starts_on")
