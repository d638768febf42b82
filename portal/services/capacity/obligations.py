"""The capacity that providers had to make available, beside what they bid and what the TSO found missing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial

from sqlmodel import col, func, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of, end_of, start_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, list_problems, text_problems, unsigned_problems
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.capacity.lengths import Lengths
from portal.market.settlement.capacity import Contract, Obligation, Supply
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.base.intake.receipts import MOST_ITEMS, issue_receipt, repeat_problems, store_versions
from portal.services.capacity.holdings import holdings
from portal.services.power.account import CapacityAccount
from portal.services.power.holdings import Holding
from portal.store.accounts.parties import Organisation
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.capacity.auctions import CapacityAnnexLine
from portal.store.capacity.confirmations import CapacityUnavailability
from portal.store.joining.units import Unit

_Key = tuple[datetime, Product, Direction | None]
_Kind = tuple[int, Product, Direction | None]
"""With its provider."""


@dataclass(frozen=True, kw_only=True)
class Unavailable:
    product: Product
    direction: Direction | None = None
    start: datetime
    mw: Decimal

    @property
    def key(self) -> _Key:
        return self.start, self.product, self.direction


def holders(call: Call, since: datetime, until: datetime) -> list[int]:
    start = col(CapacityAnnexLine.start)
    query = select(CapacityAnnexLine.provider_id).where(start >= since, start < until)
    return sorted(call.session.exec(query.distinct()))


def obligations_of(
    call: Call, provider_ids: Sequence[int], since: datetime, until: datetime
) -> Iterator[Obligation]:
    """Day by day, since the tables are laid out by time, and within a day provider by provider."""
    first = col(CapacityAnnexLine.start)
    coming = select(func.min(first)).where(
        col(CapacityAnnexLine.provider_id).in_(provider_ids), first < until
    )
    while start := call.session.exec(coming.where(first >= since)).one():
        since = min(end_of(day_of(start)), until)
        yield from _within_a_day(call, provider_ids, start, since)


def _within_a_day(
    call: Call, provider_ids: Sequence[int], since: datetime, until: datetime
) -> Iterator[Obligation]:
    units = call.session.exec(select(Unit).where(col(Unit.provider_id).in_(provider_ids)))
    recorded = select(CapacityUnavailability).filter_by(superseded_at=None)
    unavailable = {
        (each.provider_id, each.product, each.direction, each.start): each.mw
        for each in call.session.exec(recorded.where(col(CapacityUnavailability.start).between(since, until)))
    }

    def unavailable_mw(
        provider_id: int, product: Product, direction: Direction | None, block: Block
    ) -> Decimal:
        return unavailable.get((provider_id, product, direction, block.start)) or ZERO

    day, block_of, named = day_of(since), cache(Block), cache(Organisation.public_id_of)
    with closing(CapacityAccount(call, units, since, until - MINUTE)) as account:
        held = _contracts(call, (each for each in account.holdings if since <= each.start < until))
        lengths = None
        if len({end - start for _, start, end in held}) > 1:
            lengths = Lengths((key[0], Block(*key[1:]), each.mw) for key, own in held.items() for each in own)
        figures = bid_mw, covered_mw, _ = account.covers.bid_mw, account.covers.covered_mw, unavailable_mw
        for (kind, start, end), contracts in held.items():
            (provider_id, product, direction), block = kind, block_of(start, end)
            if lengths:
                bid, covered, lacking = (lengths.parts(kind, block, partial(each, *kind)) for each in figures)
                mws = min(bid), min(covered), max(lacking)
            else:
                mws = bid_mw(*kind, block), covered_mw(*kind, block), unavailable_mw(*kind, block)
            yield Obligation(named(provider_id), direction, start, end, Supply(day, product, contracts, *mws))


def _contracts(
    call: Call, held: Iterable[Holding]
) -> dict[tuple[_Kind, datetime, datetime], tuple[Contract, ...]]:
    edition = cache(partial(kept, call))
    contract = cache(lambda mw, price, edition_hash: Contract(mw, price, edition(edition_hash)))
    found: dict[tuple[_Kind, datetime, datetime], tuple[Contract, ...]] = {}
    for provider_id, _, product, direction, start, end, price, edition_hash, mw in held:
        key = (provider_id, product, direction), start, end
        found[key] = (*found.get(key, ()), contract(mw, price, edition_hash))
    return found


@use_case(Action.BUY_CAPACITY)
def record_unavailable_capacity(
    call: Call, *, provider_id: str, intervals: Sequence[Unavailable], reason: str
) -> Receipt:
    """Each interval replaces what was recorded for it."""
    provider = call.find(Organisation, provider_id, "provider_id")
    refuse_if_any(list_problems("intervals", intervals, MOST_ITEMS))
    starts = [each.start for each in intervals]
    held: dict[tuple[date, Product, Direction | None], list[Holding]] = defaultdict(list)
    for one in holdings(call, provider.id, start_of(day_of(min(starts))), max(starts) + MINUTE):
        held[day_of(one.start), one.product, one.direction].append(one)
    problems = [
        *text_problems("reason", reason, REASON_LENGTH),
        *repeat_problems("intervals", (each.key for each in intervals)),
    ]
    for index, each in enumerate(intervals):
        of_day = held[day_of(each.start), each.product, each.direction]
        running = [one for one in of_day if one.start <= each.start < one.end]
        problems += (found.under(f"intervals.{index}") for found in _problems(call, each, running))
    refuse_if_any(problems)

    receipt = issue_receipt(call, ReceiptKind.UNAVAILABLE_CAPACITY, len(intervals))
    rows = [asdict(each) | {"provider_id": provider.id, "reason": reason.strip()} for each in intervals]
    store_versions(
        call, receipt, CapacityUnavailability, ["start", "provider_id", "product", "direction"], rows
    )
    call.record("capacity.found_unavailable", receipt, provider.id)
    return receipt


def _problems(call: Call, unavailable: Unavailable, held: Sequence[Holding]) -> Iterator[Problem]:
    yield from unsigned_problems("mw", unavailable.mw, POWER)
    if not (ends := [each.end for each in held if each.start == unavailable.start]):
        message = msg("The provider holds no capacity of this product and direction in this interval.")
        yield Problem(Code.INVALID, message, "start")
    elif min(ends) > call.now:
        yield Problem(Code.INVALID, msg("This interval has not ended yet."), "start")
    elif unavailable.mw > (mw := sum(each.mw for each in held)):
        yield Problem(Code.INVALID, msg("The provider holds only {mw} MW.", mw=mw), "mw")
