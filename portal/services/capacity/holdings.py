"""What capacity each provider holds, at which price, and whether its energy bids cover it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache, partial

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import directions_of
from portal.market.capacity.lengths import Lengths
from portal.services.base.calls import Call
from portal.services.base.changes import WithdrawalAsked
from portal.services.base.editions import kept
from portal.services.base.visibility import authorise_listing, visible
from portal.services.power.account import Account
from portal.services.power.holdings import Holding, holdings_of
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import insert_all
from portal.store.capacity.auctions import (
    CapacityAnnex,
    CapacityAnnexKind,
    CapacityAnnexLine,
    CapacityAuction,
)


@dataclass(frozen=True)
class Change:
    """A line of an annex."""

    direction: Direction | None
    start: datetime
    end: datetime
    mw: Decimal
    price: Decimal
    offer_id: int | None = None


@dataclass(frozen=True)
class Position:
    provider_id: int
    product: Product
    direction: Direction
    start: datetime
    end: datetime
    held_mw: Decimal
    bid_mw: Decimal
    shortfall_mw: Decimal
    lacking_mw: Decimal


def issue_annex(
    call: Call,
    provider_id: int,
    kind: CapacityAnnexKind,
    auction: CapacityAuction,
    changes: Sequence[Change],
    transfer_id: int | None = None,
) -> None:
    """The only way in which a holding changes."""
    annex = call.add(
        CapacityAnnex(
            provider_id=provider_id,
            kind=kind,
            auction_id=auction.id,
            transfer_id=transfer_id,
            issued_at=call.now,
        )
    )
    common = {
        "annex_id": annex.id,
        "provider_id": provider_id,
        "auction_id": auction.id,
        "product": auction.product,
    }
    insert_all(call.session, CapacityAnnexLine, [common | vars(change) for change in changes])
    call.record("capacity_annex.issued", annex, provider_id)


def holdings(call: Call, provider_id: int, since: datetime, until: datetime) -> list[Holding]:
    """For the intervals that start from `since` and before `until`, in the order of time."""
    return holdings_of(call, [provider_id], since, until)


def held_past_withdrawal(call: Call, asked: WithdrawalAsked) -> Iterator[Problem]:
    later = holdings(call, asked.provider_id, end_of(asked.last_day), datetime.max.replace(tzinfo=UTC))
    if days := sorted({day_of(each.start) for each in later if each.product is not Product.FCR}):
        message = msg("You hold capacity until {day}. Transfer it, or withdraw later.", day=days[-1])
        yield Problem(Code.CONFLICT, message, "last_day")


def positions(call: Call, day: date, provider_id: str | None = None) -> list[Position]:
    """Capacity beside what covers it, for one provider or for all that the caller may see."""
    authorise_listing(call.caller, CapacityAnnexLine)
    since, until, start = start_of(day), end_of(day), col(CapacityAnnexLine.start)
    holders = select(CapacityAnnexLine.provider_id).where(
        visible(call.caller, CapacityAnnexLine), start >= since, start < until
    )
    if provider_id is not None:
        holders = holders.filter_by(provider_id=Organisation.number_in(provider_id) or 0)

    @cache
    def holds(rule: str, edition_hash: str, product: Product) -> bool:
        return kept(call, edition_hash).scope({"day": day, "product": product}).holds(rule)

    def under(rule: str, held: Iterable[Holding]) -> Decimal:
        return _total(each for each in held if holds(rule, each.edition_hash, each.product))

    found = []
    for holder in sorted(call.session.exec(holders.distinct())):
        account = Account.of_provider(call, holder, since, until - MINUTE)
        held = _by_direction(holdings(call, holder, since, until))
        lengths = Lengths((key[:2], key[2], _total(own)) for key, own in held.items())
        for (product, direction, block), own in held.items():
            share = partial(lengths.parts, (product, direction), block)
            bid_mw = min(share(partial(account.covers.bid_mw, holder, product, direction)))
            cover = account.covers.at(holder, account.interval_at(block.start).start)
            parts = [
                each for each in cover.held if each.product is product and each.direction in (direction, None)
            ]
            covered_mw = sum(
                min(share(partial(account.covers.covered_mw, holder, product, each.direction)))
                for each in parts
            )
            due_mw = under("capacity_needs_energy_bids", own)
            unbid_mw = max(due_mw - bid_mw, ZERO) if due_mw else ZERO
            shortfall_mw = max(unbid_mw, under("capacity_must_be_deliverable", own) - covered_mw)
            lacking_mw = min(sum(map(cover.lacking_mw, parts), ZERO), shortfall_mw)
            figures = _total(own), bid_mw, shortfall_mw, lacking_mw
            found.append(Position(holder, product, direction, block.start, block.end, *figures))
    return found


def _by_direction(held: Iterable[Holding]) -> dict[tuple[Product, Direction, Block], list[Holding]]:
    grouped = defaultdict(list)
    for holding in held:
        for direction in directions_of(holding.direction):
            grouped[holding.product, direction, Block(holding.start, holding.end)].append(holding)
    return grouped


def _total(held: Iterable[Holding]) -> Decimal:
    return sum((each.mw for each in held), ZERO)
