"""The capacity that providers had to make available, beside what they bid and what the TSO found missing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of, start_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, list_problems, text_problems, unsigned_problems
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import directions_of
from portal.market.capacity.lengths import Lengths
from portal.market.settlement.capacity import Contract, Obligation
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.base.receipts import MOST_ITEMS, issue_receipt, repeat_problems, store_versions
from portal.services.capacity.holdings import Holding, holdings
from portal.services.power.account import Account
from portal.store.accounts.parties import Organisation
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.capacity.auctions import CapacityAnnexLine
from portal.store.capacity.confirmations import CapacityUnavailability

_Key = tuple[datetime, Product, Direction | None]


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


def obligations(call: Call, provider_id: int, since: datetime, until: datetime) -> list[Obligation]:
    """For the intervals that start from `since` and before `until`, in the order of time."""
    held: dict[tuple[Product, Direction | None, Block], list[Holding]] = defaultdict(list)
    for each in holdings(call, provider_id, since, until):
        held[each.product, each.direction, Block(each.start, each.end)].append(each)
    lengths = Lengths((key[:2], key[2], each.mw) for key, own in held.items() for each in own)
    account = Account.of_provider(call, provider_id, since, until - MINUTE)
    edition = cache(partial(kept, call))
    recorded = select(CapacityUnavailability).filter_by(provider_id=provider_id, superseded_at=None)
    unavailable = {
        (each.start, each.product, each.direction): each.mw
        for each in call.session.exec(recorded.where(col(CapacityUnavailability.start).between(since, until)))
    }

    def obligation(product: Product, direction: Direction | None, block: Block) -> Obligation:
        parts = partial(lengths.parts, (product, direction), block)
        bids = (partial(account.bid_mw, provider_id, product, way) for way in directions_of(direction))
        return Obligation(
            provider=Organisation.public_id_of(provider_id),
            product=product,
            direction=direction,
            start=block.start,
            end=block.end,
            held=[
                Contract(each.mw, each.price, edition(each.edition_hash))
                for each in held[product, direction, block]
            ],
            bid_mw=min(mw for each in bids for mw in parts(each)),
            covered_mw=min(parts(partial(account.covered_mw, provider_id, product, direction))),
            unavailable_mw=max(parts(lambda piece: unavailable.get((piece.start, product, direction), ZERO))),
        )

    return [obligation(*key) for key in held]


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
