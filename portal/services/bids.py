"""Energy bids. A submission is taken whole or not at all, and answered with a receipt."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of
from portal.core.quantities import POWER, PRICE, ZERO, trimmed
from portal.core.validation import list_problems, number_problems, text_problems, unsigned_problems
from portal.market.calendar import interval_length
from portal.market.terms import Currency, Direction, Product
from portal.services.access import Action
from portal.services.calls import Call, not_found, use_case
from portal.services.editions import keep
from portal.services.prequalification import QualifiedPower
from portal.services.prices import Rates
from portal.services.receipts import MOST_ITEMS, issue_receipt, start_problems
from portal.services.registration import is_registered
from portal.store.bids import Bid
from portal.store.bulk import insert_all, supersede
from portal.store.receipts import Receipt, ReceiptKind
from portal.store.units import Unit

Locate = Callable[[int, Problem], Problem]
"""Says where in the submission a bid's problem is."""


@dataclass(frozen=True, kw_only=True)
class NewBid:
    """A bid with the reference and start of an earlier one replaces it; with 0 MW, it cancels it."""

    unit_id: str
    product: Product
    direction: Direction
    start: datetime
    mw: Decimal
    price: Decimal
    currency: Currency
    min_mw: Decimal = ZERO
    reference: str | None = None


@use_case(Action.BID)
def submit_bids(call: Call, *, bids: Sequence[NewBid]) -> Receipt:
    refuse_if_any(list_problems("bids", bids, MOST_ITEMS))
    return accept_bids(call, bids, lambda index, problem: problem.under(f"bids.{index}"))


def accept_bids(
    call: Call,
    bids: Sequence[NewBid],
    locate: Locate,
    document_id: str | None = None,
    revision: str | None = None,
) -> Receipt:
    book = _Book(call, bids)
    refuse_if_any(locate(index, problem) for index, problem in book.problems())
    receipt = issue_receipt(call, ReceiptKind.BIDS, len(bids), document_id, revision)
    days = {day_of(bid.start) for bid in bids}
    hashes = {day: keep(call, call.rules.on(day)) for day in days}
    lengths = {day: interval_length(call.rules.on(day), day) for day in days}
    rows = [
        {
            "receipt_id": receipt.id,
            "provider_id": call.organisation_id,
            "unit_id": book.units[bid.unit_id].id,
            "reference": bid.reference or f"{receipt.number}/{number}",
            "product": bid.product,
            "direction": bid.direction,
            "start": bid.start,
            "end": bid.start + lengths[day_of(bid.start)],
            "mw": bid.mw,
            "min_mw": min(bid.min_mw, bid.mw),
            "price": bid.price,
            "currency": bid.currency,
            "edition_hash": hashes[day_of(bid.start)],
        }
        for number, bid in enumerate(bids, 1)
    ]
    supersede(call.session, Bid, [bid.id for bid in book.replaced.values()], call.now)
    insert_all(call.session, Bid, rows)
    return receipt


class _Offer:
    """One unit's bids for an interval and direction, as they would stand after the submission."""

    def __init__(self) -> None:
        self.mw: dict[Product, Decimal] = defaultdict(Decimal)
        self.prices: Counter[Decimal] = Counter()

    def add(self, bid: NewBid | Bid) -> None:
        if bid.mw:
            self.mw[bid.product] += bid.mw
            self.prices[bid.price] += 1


class _Book:
    """A submission beside the provider's standing bids."""

    def __init__(self, call: Call, bids: Sequence[NewBid]) -> None:
        self._call, self._bids = call, bids
        self.units = call.find_all(Unit, (bid.unit_id for bid in bids))
        self._qualified = QualifiedPower(call, (unit.id for unit in self.units.values()))
        self._registered = is_registered(call, call.organisation_id)
        self._rates = Rates(call)
        starts = [bid.start for bid in bids]
        standing = call.session.exec(
            select(Bid)
            .filter_by(provider_id=call.organisation_id, superseded_at=None)
            .where(col(Bid.start).between(min(starts), max(starts)))
        )
        resent = {(bid.reference, bid.start) for bid in bids}
        self.replaced: dict[tuple[str | None, datetime], Bid] = {}
        self._offers: dict[tuple[str, datetime, Direction], _Offer] = defaultdict(_Offer)
        for old in standing:
            if (old.reference, old.start) in resent:
                self.replaced[old.reference, old.start] = old
            else:
                self._offers[Unit.public_id_of(old.unit_id), old.start, old.direction].add(old)

    def problems(self) -> list[tuple[int, Problem]]:
        found: list[tuple[int, Problem]] = []
        well_formed = []
        seen = set()
        for index, bid in enumerate(self._bids):
            own = [*self._form_problems(bid), *self._replacement_problems(bid)]
            if bid.reference and (bid.reference, bid.start) in seen:
                own.append(Problem(Code.DUPLICATE, msg("This is given twice."), "reference"))
            seen.add((bid.reference, bid.start))
            found += ((index, problem) for problem in own)
            if not own:
                well_formed.append((index, bid))
                self._offers[bid.unit_id, bid.start, bid.direction].add(bid)
        found += ((index, problem) for index, bid in well_formed for problem in self._violations(bid))
        return sorted(found, key=lambda each: each[0])

    def _form_problems(self, bid: NewBid) -> Iterator[Problem]:
        if bid.unit_id not in self.units:
            yield not_found(bid.unit_id, "unit_id")
        if bid.reference is not None:
            yield from text_problems("reference", bid.reference)
        yield from start_problems(self._call, bid.start)
        yield from unsigned_problems("mw", bid.mw, POWER)
        yield from unsigned_problems("min_mw", bid.min_mw, POWER)
        yield from number_problems("price", bid.price, PRICE)
        if ZERO < bid.mw < bid.min_mw:
            message = msg(
                "The minimum of {minimum} MW is above the {mw} MW offered.", minimum=bid.min_mw, mw=bid.mw
            )
            yield Problem(Code.INVALID, message, "min_mw")

    def _replacement_problems(self, bid: NewBid) -> Iterator[Problem]:
        old = self.replaced.get((bid.reference, bid.start))
        if old is None and not bid.mw:
            yield Problem(
                Code.NOT_FOUND,
                msg("0 MW cancels a bid, but there is none with this reference and start."),
                "mw",
            )
        # Or a bid could be moved out from behind a closed gate.
        elif old and (Unit.public_id_of(old.unit_id), old.product, old.direction) != (
            bid.unit_id,
            bid.product,
            bid.direction,
        ):
            message = msg(
                "The bid “{reference}” is for another unit, product or direction. Use a new reference.",
                reference=quoted(old.reference),
            )
            yield Problem(Code.CONFLICT, message, "reference")

    def _violations(self, bid: NewBid) -> list[Problem]:
        day, unit = day_of(bid.start), self.units[bid.unit_id]
        edition, offer = self._call.rules.on(day), self._offers[bid.unit_id, bid.start, bid.direction]
        scope = edition.scope(
            {
                "day": day,
                "start": bid.start,
                "received_at": self._call.now,
                "product": bid.product,
                "direction": bid.direction,
                "mw": bid.mw,
                "min_mw": bid.min_mw,
                "price": bid.price,
                "currency": bid.currency,
                "registered": self._registered,
                "qualified_mw": trimmed(self._qualified.on(day, unit.id, bid.product, bid.direction)),
                "available_mw": trimmed(unit.installed_mw),
                "offered_mw": trimmed(offer.mw[bid.product]),
                "unit_offered_mw": trimmed(sum(offer.mw.values(), ZERO)),
                "pair_count": Decimal(offer.prices.total()),
                "same_price_count": Decimal(offer.prices[bid.price]),
                "previous_day_eur_rate": self._rates.on(day - DAY, Currency.EUR, edition),
            }
        )
        try:
            return scope.violations("gate") + (scope.violations("bid") if bid.mw else [])
        except Refusal as refused:
            return list(refused.problems)
