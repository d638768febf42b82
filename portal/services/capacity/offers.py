"""Offers in a capacity auction. A submission is taken whole or not at all, and sealed until the gate."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import islice
from typing import Any

from sqlalchemy import func
from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import EPOCH, day_of, format_instant
from portal.core.quantities import POWER, PRICE, ZERO
from portal.core.validation import list_problems, number_problems, text_problems, unsigned_problems
from portal.engine.rulebook import Rulebook
from portal.formats.containers import Container, container_of
from portal.formats.damas.capacity_offers import OfferDocument, offer_document
from portal.formats.summaries import summarised
from portal.formats.tables.capacity_offers import read_capacity_offers
from portal.formats.tables.reading import Imported
from portal.formats.xml_documents import parse_xml
from portal.market.base.blocks import whole_days
from portal.market.base.terms import Direction, Product
from portal.market.capacity.auctions import NewOffer
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, Planning, bulk_file_use_case, planned_use_case
from portal.services.base.editions import kept
from portal.services.base.intake.file_places import Locate, in_list
from portal.services.base.intake.incoming_documents import sender_problems
from portal.services.base.intake.precedence import overtaken_problems, sweeping
from portal.services.base.intake.receipts import MOST_ITEMS, issue_receipt
from portal.services.capacity.auctions import cancelled_problems, needs_of
from portal.services.capacity.blocks import direction_problems, end_problems
from portal.services.capacity.room import Room
from portal.store.base.bulk import as_columns, insert_columns, supersede
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.capacity.auctions import CapacityAuction, CapacityOffer

_LONGEST_REST_MINUTES = 10**6

_Key = tuple[str | None, datetime, Direction | None]


@planned_use_case(Action.SELL_CAPACITY)
def submit_offers(call: Call, *, auction_id: str, offers: Sequence[NewOffer]) -> Plan[Receipt]:
    return _Book(call, auction_id).accept(offers, in_list("offers"))


@bulk_file_use_case(Action.SELL_CAPACITY)
def submit_offer_file(rules: Rulebook, *, file: File) -> Planning[Receipt]:
    with _blaming_the_file():
        if container_of(file) is Container.XML:
            document = offer_document(parse_xml(file))
            summarised(rules, file, Imported([each.offer for each in document.offers], []))
            return _planning(document)
        table = read_capacity_offers(file, rules)
        summarised(rules, file, Imported(table.offers, table.source.warnings))
        if not table.offers:
            raise file.refusal(msg("The table holds no offers."))

    def in_its_cell(index: int, problem: Problem) -> Problem:
        return problem.at(table.source.place(table.source.row_numbers[index], problem.field))

    @_blaming_the_file()
    def plan(call: Call) -> Plan[Receipt]:
        return _Book(call, table.auction_id).accept(table.offers, in_its_cell)

    return plan


def _planning(document: OfferDocument) -> Planning[Receipt]:
    @_blaming_the_file()
    def plan(call: Call) -> Plan[Receipt]:
        refuse_if_any(sender_problems(call, document.sender) if document.sender else ())
        book = _Book(call, document.auction_id)
        refuse_if_any(book.product_problems({each.product: each.place for each in document.offers[::-1]}))
        # DAMAS's form lists every hour, with 0 MW where nothing is offered.
        listed = [each for each in document.offers if each.offer.mw or _key(each.offer) in book.standing]
        if not listed:
            raise refusal(Code.INVALID, msg("The document offers no capacity."))
        offers = [each.offer for each in listed]
        return book.accept(offers, lambda index, problem: problem.at(listed[index].place))

    return plan


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    try:
        yield
    except Refusal as refused:
        raise Refusal(*(replace(problem, field="file") for problem in refused.all_problems)) from None


@sweeping
@planned_use_case(Action.SELL_CAPACITY)
def withdraw_offers(call: Call, *, auction_id: str, reference: str | None = None) -> Plan[Receipt]:
    """All the caller's offers in the auction, or those with one reference."""
    book = _Book(call, auction_id)
    withdrawals = [
        NewOffer(reference=old.reference, start=old.start, direction=old.direction, mw=ZERO, price=old.price)
        for old in book.standing.values()
        if old.mw and reference in (None, old.reference)
    ]
    if not withdrawals:
        message = msg("You have no such offer in this auction.")
        raise refusal(Code.NOT_FOUND, message, "auction_id" if reference is None else "reference")
    return book.accept(withdrawals, lambda _, problem: replace(problem, field="auction_id"))


def _key(offer: NewOffer | CapacityOffer) -> _Key:
    return offer.reference, offer.start, offer.direction


def _next_id(call: Call) -> int:
    """Ids follow the clock: consecutive ones would tell a provider how much its rivals have sent."""
    last = call.session.exec(select(func.max(CapacityOffer.id))).one() or 0
    return max(last + 1, (call.now - EPOCH) // timedelta(microseconds=1))


class _Book:
    """The caller's standing offers in an auction that is still open."""

    def __init__(self, call: Call, auction_id: str) -> None:
        self._call = call
        self._auction = auction = call.find(CapacityAuction, auction_id, "auction_id")
        self._edition = kept(call, auction.edition_hash)
        self._refuse_if_closed()
        self._needs = {(need.start, need.direction): need for need in needs_of(call, auction)}
        own = select(CapacityOffer).filter_by(
            auction_id=auction.id, provider_id=call.organisation_id, superseded_at=None
        )
        self.standing = {_key(old): old for old in call.session.exec(own.order_by(col(CapacityOffer.id)))}

    def accept(self, offers: Sequence[NewOffer], locate: Locate) -> Plan[Receipt]:
        auction = self._auction
        refuse_if_any(list_problems("offers", offers, MOST_ITEMS))
        spread = list(islice(self._by_interval(offers), MOST_ITEMS + 1))
        if len(spread) > MOST_ITEMS:
            message = msg("The blocks cover more than {limit} intervals.", limit=MOST_ITEMS)
            raise refusal(Code.TOO_LARGE, message, "offers")
        refuse_if_any(self._problems(spread, locate))
        replaced = [old.id for _, offer in spread if (old := self.standing.get(_key(offer)))]
        rows = [
            vars(offer) | {"need_id": (need := self._needs[offer.start, offer.direction]).id, "end": need.end}
            for _, offer in spread
        ]

        def store(call: Call) -> Receipt:
            receipt = issue_receipt(call, ReceiptKind.CAPACITY_OFFERS, len(rows), auction.gate_closes_at)
            first_id, number = _next_id(call), receipt.number
            columns: dict[str, list[Any]] = as_columns(rows) | {
                "id": list(range(first_id, first_id + len(rows))),
                "reference": [offer.reference or f"{number}/{index + 1}" for index, offer in spread],
            }
            supersede(call.session, CapacityOffer, replaced, call.now)
            insert_columns(
                call.session,
                CapacityOffer,
                columns,
                receipt_id=receipt.id,
                provider_id=call.organisation_id,
                auction_id=auction.id,
                received_at=call.now,
                sealed_until=auction.gate_closes_at,
            )
            return receipt

        return Plan(whole_days(auction.start, auction.end), store, provider_id=self._call.organisation_id)

    def product_problems(self, places: Mapping[Product, Text]) -> Iterator[Problem]:
        for product in sorted(places.keys() - {self._auction.product}):
            message = msg(
                "This offers {offered}, but the auction buys {bought}.",
                offered=product,
                bought=self._auction.product,
            )
            yield Problem(Code.INVALID, message).at(places[product])

    def _by_interval(self, offers: Sequence[NewOffer]) -> Iterator[tuple[int, NewOffer]]:
        """Each with the index of the offer that covers it. A run stops at an interval that is not bought."""
        for index, offer in enumerate(offers):
            yield index, offer
            need = self._needs.get((offer.start, offer.direction))
            while need and offer.end and need.end < offer.end:
                yield index, replace(offer, start=need.end)
                need = self._needs.get((need.end, offer.direction))

    def _refuse_if_closed(self) -> None:
        auction = self._auction
        scope = self._edition.scope(
            {
                "day": day_of(auction.start),
                "product": auction.product,
                "received_at": self._call.now,
                "capacity_gate_at": auction.gate_closes_at,
            }
        )
        refuse_if_any(cancelled_problems(auction) or scope.violations("capacity_gate"))
        # It arrived in time, but the clearing wrote first. A receipt would be a false promise.
        if auction.cleared_at:
            message = msg("The auction was cleared before this could be stored. Nothing of it was taken.")
            raise refusal(Code.CONFLICT, message, "auction_id")

    def _problems(self, spread: Sequence[tuple[int, NewOffer]], locate: Locate) -> list[Problem]:
        """Each fault of an offer once, at the first interval that has it."""
        room = Room(self._call, self._call.organisation_id, self._auction).with_promises()
        found: list[tuple[int, Problem]] = []
        placed: list[tuple[int, NewOffer]] = []
        seen: set[_Key] = set()
        for index, offer in spread:
            own = [*self._form_problems(offer), *self._replacement_problems(offer)]
            if offer.reference and _key(offer) in seen:
                own.append(Problem(Code.DUPLICATE, msg("This is given twice."), "reference"))
            seen.add(_key(offer))
            found += ((index, problem) for problem in own)
            if not own:
                if old := self.standing.get(_key(offer)):
                    room.retract(old)
                room.place(offer)
                if offer.mw:
                    placed.append((index, offer))
        for index, offer in placed:
            found += ((index, each) for each in room.offer_problems(self._edition, offer))
        first: dict[tuple[int, str, str | None], Problem] = {}
        for index, problem in sorted(found, key=lambda each: each[0]):
            first.setdefault((index, problem.code, problem.field), problem)
        return [
            *room.provider_problems(self._edition, (offer.start for _, offer in placed)),
            *(locate(index, problem) for (index, _, _), problem in first.items()),
        ]

    def _form_problems(self, offer: NewOffer) -> Iterator[Problem]:
        if (offer.start, offer.direction) not in self._needs:
            message = msg("The auction buys no such capacity for {start}.", start=format_instant(offer.start))
            misdirected = direction_problems(
                self._edition, self._auction.product, offer.start, offer.direction
            )
            yield next(misdirected, Problem(Code.NOT_FOUND, message, "start"))
        yield from end_problems(self._edition, offer.start, offer.end)
        if offer.reference is not None:
            yield from text_problems("reference", offer.reference)
        yield from unsigned_problems("mw", offer.mw, POWER)
        yield from number_problems("price", offer.price, PRICE)
        if not 0 <= (offer.rest_minutes or 0) <= _LONGEST_REST_MINUTES:
            message = msg("Give from 0 to {limit} minutes.", limit=_LONGEST_REST_MINUTES)
            yield Problem(Code.INVALID, message, "rest_minutes")

    def _replacement_problems(self, offer: NewOffer) -> Iterator[Problem]:
        old = self.standing.get(_key(offer))
        if old is None and not offer.mw:
            message = msg(
                "0 MW withdraws an offer, but there is none with this reference, start and direction."
            )
            yield Problem(Code.NOT_FOUND, message, "mw")
        elif old:
            yield from overtaken_problems(self._call, old.received_at)
