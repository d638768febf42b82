"""Checks a submission of bids beside the provider's standing ones, a column at a time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache, partial

from sqlalchemy import func, select
from sqlmodel import col

from portal.core.errors import Code, Problem, quoted
from portal.core.i18n import Text, msg
from portal.core.intervals import DAY, MINUTE, format_instant
from portal.core.quantities import POWER, PRICE, ZERO
from portal.core.validation import number_problems, text_problems, unsigned_problems
from portal.engine.checking.batches import Column, violations_by_case
from portal.engine.values import Facts
from portal.market.bidding.bids import NewBid, condition_problems, group_problems, in_one_offer
from portal.services.base.calls import Call, not_found
from portal.services.base.intake.precedence import overtaken_problems
from portal.services.base.intake.submissions import Calendar, DeliveryDay, Faults
from portal.services.bidding.facts import OfferFacts, UnitInterval, rate_facts
from portal.services.bidding.gates import Gates
from portal.services.power.promise_queries import restricted
from portal.store.base.receipts import Receipt
from portal.store.bidding.bids import Bid, RestrictionKind
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit
from portal.store.tenders.contracts import Contract

# A standing bid's durations and links do not bear on new ones.
_STANDING = NewBid._fields[: NewBid._fields.index("max_duration_minutes")]
_SIMPLE: Facts = {
    "group_activation_differs": False,
    "links_to_one_interval": ZERO,
    "links_on_kind_of_activation": False,
}


class Book:
    """A submission, and the provider's bids as they would stand after it."""

    def __init__(self, call: Call, bids: Sequence[NewBid], receipt_id: int | None = None) -> None:
        """With the id of its receipt, a past submission is set beside the bids that stood before it."""
        self._call, self.bids, self._receipt_id = call, bids, receipt_id
        self.columns = dict(zip(NewBid._fields, zip(*bids, strict=True), strict=True))
        self.units = call.find_all(Unit, self.columns["unit_id"], provider_id=call.organisation_id)
        self.calendar = Calendar(call, self.columns["start"])
        self._first, self._last = min(self.columns["start"]), max(self.columns["start"])
        self.complex = [index for index, bid in enumerate(bids) if bid.is_complex]
        self.replaced: dict[tuple[str | None, datetime], tuple[int, NewBid]] = {}
        self.links: dict[int, list[dict[str, str]]] = {}
        self._after: dict[UnitInterval, list[NewBid]] = defaultdict(list)
        self.untouched: set[tuple[object, ...]] = set()
        """The offers in which bids stand that this submission leaves as they are."""
        self.faults = Faults()

        self._load_standing()
        self._check_forms()
        self._check_not_taken()
        self._check_not_overtaken()
        sound = [index for index in range(len(bids)) if index not in self.faults.by_item]
        for index in sound:
            if (bid := bids[index]).mw:
                self._after[bid.unit_id, bid.start].append(bid)
        self._check_conditions([index for index in self.complex if index not in self.faults.by_item])
        self._check_rules(sound)

    def _load_standing(self) -> None:
        since = self._first - DAY if any(self.columns["links"]) else self._first
        own = col(Bid.provider_id) == self._call.organisation_id, col(Bid.start).between(since, self._last)
        standing = col(Bid.superseded_at).is_(None)
        if self._receipt_id:
            earlier = select(func.max(Bid.id)).where(*own, col(Bid.receipt_id) < self._receipt_id)
            standing = col(Bid.id).in_(earlier.group_by(col(Bid.start), col(Bid.reference)).correlate(None))
        void = restricted(RestrictionKind.VOID, by=self._call.now)
        query = select(col(Bid.id), void, *(getattr(Bid, name) for name in _STANDING)).where(*own, standing)
        resent = set(zip(self.columns["reference"], self.columns["start"], strict=True))
        unit_id = cache(Unit.public_id_of)
        for number, is_void, unit, *values in self._call.session.connection().execute(query):
            old = NewBid._make((unit_id(unit), *values, None, None, None))
            if (old.reference, old.start) in resent:
                self.replaced[old.reference, old.start] = number, old
            elif old.mw and not is_void:
                self._after[old.unit_id, old.start].append(old)
                self.untouched.add(old.offer)

    def _check_forms(self) -> None:
        each, columns = self.faults.add_each, self.columns
        each(columns["unit_id"], lambda unit: () if unit in self.units else [not_found(unit, "unit_id")])
        each(columns["reference"], lambda text: () if text is None else text_problems("reference", text))
        each(columns["start"], self.calendar.problems)
        each(columns["price"], partial(number_problems, "price", scale=PRICE))
        each(list(zip(columns["mw"], columns["min_mw"], strict=True)), _size_problems)
        keys = list(zip(columns["reference"], columns["start"], strict=True))
        if self.replaced or not all(columns["mw"]):
            for index, key in enumerate(keys):
                old = self.replaced.get(key)
                if problem := _replacement_problem(self.bids[index], old[1] if old else None):
                    self.faults.add(index, [problem])
        if any(columns["reference"]) and len(set(keys)) < len(keys):
            first: dict[object, int] = {}
            for index, key in enumerate(keys):
                if key[0] and first.setdefault(key, index) != index:
                    self.faults.add(
                        index, [Problem(Code.DUPLICATE, msg("This is given twice."), "reference")]
                    )
        for index in self.complex:
            if day := self.calendar.days.get(self.bids[index].start):
                self.faults.add(index, condition_problems(self.bids[index], day.minutes))

    def _check_not_taken(self) -> None:
        taken = taken_bids(self._call, self._first, self._last) if self.replaced else {}
        causes = {key: taken[number] for key, (number, _) in self.replaced.items() if number in taken}
        for index, bid in enumerate(self.bids if causes else ()):
            if cause := causes.get((bid.reference, bid.start)):
                self.faults.add(index, [Problem(Code.CONFLICT, cause, "reference")])

    def _check_not_overtaken(self) -> None:
        if not self.replaced or self._receipt_id:
            return
        newer = (
            select(col(Bid.reference), col(Bid.start), col(Receipt.received_at))
            .join(Receipt, col(Receipt.id) == Bid.receipt_id)
            .where(
                col(Bid.provider_id) == self._call.organisation_id,
                col(Bid.start).between(self._first, self._last),
                col(Bid.superseded_at).is_(None),
                col(Receipt.received_at) > self._call.now,
            )
        )
        since = {
            (reference, start): at for reference, start, at in self._call.session.connection().execute(newer)
        }
        for index, bid in enumerate(self.bids if since else ()):
            if at := since.get((bid.reference or "", bid.start)):
                self.faults.add(index, overtaken_problems(self._call, at))

    def _check_conditions(self, indexes: Sequence[int]) -> None:
        for index in indexes:
            if (bid := self.bids[index]).mw:
                self.faults.add(index, group_problems(bid, self._after[bid.unit_id, bid.start]))
                self.faults.add(index, self._link(index, bid))

    def _link(self, index: int, bid: NewBid) -> Iterator[Problem]:
        """Finds the earlier bid of each link: of several with its reference, the latest."""
        day = self.calendar.days[bid.start]
        if not bid.links or "link_reach_intervals" not in day.edition.rules:
            return
        reach = int(
            day.edition.scope({"day": day.day, "product": bid.product}).number("link_reach_intervals")
        )
        starts = [bid.start - back * day.minutes * MINUTE for back in range(1, reach + 1)]
        for number, link in enumerate(bid.links):
            earlier = (other for start in starts for other in self._after.get((bid.unit_id, start), ()))
            if other := next((each for each in earlier if each.reference == link.reference), None):
                found = {
                    "reference": link.reference,
                    "start": format_instant(other.start),
                    "condition": link.condition,
                }
                self.links.setdefault(index, []).append(found)
            else:
                message = msg(
                    "The unit has no bid “{reference}” in the {minutes} min before this one.",
                    reference=quoted(link.reference),
                    minutes=reach * day.minutes,
                )
                yield Problem(Code.NOT_FOUND, message, f"links.{number}")

    def _check_rules(self, sound: Sequence[int]) -> None:
        gates = Gates(self._call, self._first, self._last)
        for day, indexes in self.calendar.by_day(self.columns["start"], sound):
            common: Facts = {"day": day.day, "received_at": self._call.now}
            columns = self._columns(indexes, "product", "start")
            late = gate_violations(self._call, gates, day, columns["product"], columns["start"])
            self.faults.add_among(indexes, late)
            # A cancellation only has to be in time.
            if offers := [index for index in indexes if self.columns["mw"][index]]:
                common = {**common, **rate_facts(self._call, day.day, day.edition)}
                self.faults.add_among(
                    offers, violations_by_case(day.edition, "bid", common, self._facts(day, offers))
                )

    def _columns(self, indexes: Sequence[int], *names: str) -> dict[str, Column]:
        if len(indexes) == len(self.bids):
            return {name: self.columns[name] for name in names}
        return {name: [self.columns[name][index] for index in indexes] for name in names}

    def _facts(self, day: DeliveryDay, indexes: Sequence[int]) -> dict[str, Column]:
        """Only those that this edition's checks read."""
        wanted = {name for check in day.edition.checks("bid") for name in day.edition.inputs_of(check.id)}
        names = ("unit_id", "start", "product", "direction")
        facts = self._columns(indexes, *names, "mw", "min_mw", "price", "currency", "direct_activation")
        offers = list(zip(*(facts[name] for name in names), strict=True))
        source = OfferFacts(self._call, self.units, self._after, day, self._first, self._last)
        known = {offer: source.of(*offer, wanted) for offer in set(offers)}  # type: ignore[call-arg]
        for name in next(iter(known.values())):
            by_offer = {offer: values[name] for offer, values in known.items()}
            facts[name] = list(map(by_offer.__getitem__, offers))
        complex_ones = set(self.complex)
        facts["complex"] = [index in complex_ones for index in indexes]
        terms = {index: self._complex_facts(index) for index in complex_ones.intersection(indexes)}
        for name in wanted.intersection(_SIMPLE):
            facts[name] = [terms.get(index, _SIMPLE)[name] for index in indexes]
        if "same_price_count" in wanted:
            counts = Counter(
                (*slot, bid.direction, bid.price) for slot, own in self._after.items() for bid in own
            )
            keys = zip(facts["unit_id"], facts["start"], facts["direction"], facts["price"], strict=True)
            facts["same_price_count"] = list(map(cache(Decimal), map(counts.__getitem__, keys)))  # type: ignore[arg-type]
        return facts

    def _complex_facts(self, index: int) -> Facts:
        bid = self.bids[index]
        group = [other for other in self._after[bid.unit_id, bid.start] if in_one_offer(bid, other)]
        linked = Counter(link["start"] for link in self.links.get(index, ()))
        return {
            "group_activation_differs": any(
                each.direct_activation != bid.direct_activation for each in group
            ),
            "links_to_one_interval": Decimal(max(linked.values(), default=0)),
            "links_on_kind_of_activation": any(
                link.condition.tells_kind_of_activation for link in bid.links or ()
            ),
        }


def gate_violations(
    call: Call, gates: Gates, day: DeliveryDay, products: Column, starts: Column
) -> dict[int, list[Problem]]:
    """By position, for bids of one day."""
    closures = list(map(cache(gates.closes_at), products, starts))
    columns = {"product": products, "start": starts, "gate_closes_at": closures}
    return violations_by_case(day.edition, "gate", {"day": day.day, "received_at": call.now}, columns)


def taken_bids(call: Call, first: datetime, last: datetime) -> dict[int, Text]:
    """The RR auction and the TSO's tenders can take a bid whose gate is still open, or opens again."""
    in_auction = select(col(Transaction.bid_id)).where(
        col(Transaction.rr_auction_id).is_not(None), col(Transaction.start).between(first, last)
    )
    in_tender = select(col(Contract.bid_id)).where(
        col(Contract.superseded_at).is_(None),
        col(Contract.quantity) > ZERO,
        col(Contract.start).between(first, last),
    )
    return {
        number: cause
        for query, cause in (
            (in_auction, msg("The RR auction has taken this bid, so it cannot change.")),
            (in_tender, msg("A tender of the TSO has taken this bid, so it cannot change.")),
        )
        for number in call.session.connection().execute(query).scalars()
        if number
    }


def _size_problems(size: tuple[Decimal, Decimal]) -> Iterator[Problem]:
    mw, min_mw = size
    yield from unsigned_problems("mw", mw, POWER)
    yield from unsigned_problems("min_mw", min_mw, POWER)
    if ZERO < mw < min_mw:
        message = msg("The minimum of {minimum} MW is above the {mw} MW offered.", minimum=min_mw, mw=mw)
        yield Problem(Code.INVALID, message, "min_mw")


def _replacement_problem(bid: NewBid, old: NewBid | None) -> Problem | None:
    if old is None and not bid.mw:
        return Problem(
            Code.NOT_FOUND, msg("0 MW cancels a bid, but there is none with this reference and start."), "mw"
        )
    # Or a bid could be moved out from behind a closed gate.
    if old and (old.unit_id, old.product, old.direction) != (bid.unit_id, bid.product, bid.direction):
        message = msg(
            "The bid “{reference}” is for another unit, product or direction. Use a new reference.",
            reference=quoted(old.reference),
        )
        return Problem(Code.CONFLICT, message, "reference")
    return None
