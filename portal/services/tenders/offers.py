"""A participant's sealed offers in a tender."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cache
from itertools import chain

from sqlmodel import select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, PRICE, ZERO, trimmed
from portal.core.validation import list_problems, number_problems, text_problems, unsigned_problems
from portal.engine.values import Facts
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction
from portal.market.tenders.selection import Service, TenderKind
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import kept
from portal.services.base.intake.precedence import overtaken_problems
from portal.services.base.intake.receipts import issue_receipt, repeat_problems
from portal.services.power.account import Account
from portal.services.tenders.announcements import ended_problems
from portal.services.tenders.commitments import commitments, windows_in
from portal.services.tenders.reservations import PriceLimits
from portal.store.base.bulk import insert_all, supersede
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.joining.units import Unit
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer

MOST_OFFERS = 10_000

_Use = tuple[Decimal, Decimal, Decimal]
"""What a unit has for networks and in balancing, and its room for both."""


@dataclass(frozen=True, kw_only=True)
class NewTenderOffer:
    lot_id: str
    resource_id: str
    quantity: Decimal
    price: Decimal
    min_quantity: Decimal = ZERO
    energy_price: Decimal | None = None
    reference: str = "1"

    @property
    def key(self) -> tuple[str, str, str]:
        return self.lot_id, self.resource_id, self.reference


@use_case(Action.BID)
def submit_tender_offers(call: Call, *, tender_id: str, offers: Sequence[NewTenderOffer]) -> Receipt:
    """An offer replaces the one with its lot, resource and reference. A quantity of 0 withdraws that."""
    tender = call.find(Tender, tender_id, "tender_id")
    refuse_if_any([*ended_problems(tender), *list_problems("offers", offers, MOST_OFFERS)])
    lots = call.find_all(TenderLot, (each.lot_id for each in offers), tender_id=tender.id)
    resources = call.find_all(
        Resource, (each.resource_id for each in offers), provider_id=call.organisation_id
    )
    standing = _standing(call, tender)
    problems = list(repeat_problems("offers", (each.key for each in offers)))
    for index, each in enumerate(offers):
        own = _form_problems(tender, each, lots, resources, each.key in standing)
        if old := standing.get(each.key):
            own = chain(own, overtaken_problems(call, old.received_at))
        problems += (problem.under(f"offers.{index}") for problem in own)
    refuse_if_any(problems)

    # Stored first, so that the checks see the offers as they would stand. A refusal undoes it.
    receipt = issue_receipt(call, ReceiptKind.TENDER_OFFERS, len(offers), sealed_until=tender.closes_at)
    supersede(
        call.session,
        TenderOffer,
        [standing[each.key].id for each in offers if each.key in standing],
        call.now,
    )
    shared = {
        "receipt_id": receipt.id,
        "provider_id": call.organisation_id,
        "operator_id": tender.operator_id,
        "tender_id": tender.id,
        "received_at": call.now,
    }
    placed = [(each, lots[each.lot_id], resources[each.resource_id]) for each in offers]
    rows = [
        vars(each)
        | shared
        | {
            "lot_id": lot.id,
            "resource_id": resource.id,
            "unit_id": resource.unit_id,
            "start": lot.start,
            "sealed_until": lot.closes_at,
        }
        for each, lot, resource in placed
    ]
    insert_all(call.session, TenderOffer, rows)
    checks = _Checks(call, tender, list(resources.values()))
    refuse_if_any(
        problem.under(f"offers.{index}")
        for index, each in enumerate(placed)
        for problem in checks.problems(*each)
    )
    limits = {each.id: PriceLimits(call, tender, each.id) for each in resources.values()}
    pairs = {(lot.id, resource.id): lot for _, lot, resource in placed}
    broken = {pair: list(limits[pair[1]].problems(lot)) for pair, lot in pairs.items()}
    refuse_if_any(
        problem.under(f"offers.{index}")
        for index, (_, lot, resource) in enumerate(placed)
        for problem in broken[lot.id, resource.id]
    )
    return receipt


class _Checks:
    def __init__(self, call: Call, tender: Tender, resources: Sequence[Resource]) -> None:
        self._call, self._tender, self._edition = call, tender, kept(call, tender.edition_hash)
        self._units = {each.unit_id: call.get(Unit, each.unit_id) for each in resources}
        span = list(self._units), tender.start, tender.end
        self._promised: dict[tuple[int, Service], list[tuple[Block, Decimal]]] = defaultdict(list)
        for each in commitments(call, tender.kind, *span):
            self._promised[each.resource_id, each.service].append((each.period, each.quantity))
        self._account = Account(call, self._units.values(), tender.start, tender.end)
        self._peak = cache(self._peak_of)
        self._tightest: dict[tuple[int, int], _Use] = {}

    def problems(self, offer: NewTenderOffer, lot: TenderLot, resource: Resource) -> Iterator[Problem]:
        tender = self._tender
        gate = {
            "received_at": self._call.now,
            "tender_opens_at": tender.opens_at,
            "tender_closes_at": lot.closes_at,
        }
        yield from self._edition.scope(gate).violations("tender_gate")
        if not offer.quantity:
            return
        facts: Facts = {
            "tender_kind": tender.kind,
            "direction": lot.service.direction,
            "tender_quantity": offer.quantity,
            "tender_needed": trimmed(lot.quantity),
            "tender_offered": trimmed(self._peak(resource.id, lot.service, Block(lot.start, lot.end))),
            "tender_price": offer.price,
            "tender_capped": tender.price_cap is not None,
            "tender_price_cap": tender.price_cap or ZERO,
            "tender_energy_limited": None not in (tender.energy_price_limit, offer.energy_price),
            "tender_energy_limit": tender.energy_price_limit,
            "tender_energy_price": offer.energy_price,
            "tender_admits_restricted": tender.admits_restricted_use,
            "resource_qualified": bool(limit := resource.qualified_for(lot.service, day_of(lot.start))),
            "resource_limit": trimmed(limit),
            "resource_in_zone": resource.zone_id == tender.zone_id
            and tender.node_id in (None, resource.node_id),
            "resource_restricted": resource.restricted_use,
            "unit_congestion_mw": ZERO,
        }
        if direction := lot.service.direction:
            for_networks, in_balancing, room = self._tightest_use(resource.unit_id, direction, lot)
            facts |= {
                "unit_congestion_mw": trimmed(for_networks),
                "unit_offered_mw": trimmed(in_balancing),
                "unit_room_mw": trimmed(room),
            }
        yield from self._edition.scope(facts).violations("tender_offer")

    def _peak_of(self, resource_id: int, service: Service, period: Block) -> Decimal:
        return period.peak(
            [each for each in self._promised[resource_id, service] if each[0].overlaps(period)]
        )

    def _tightest_use(self, unit_id: int, direction: Direction, lot: TenderLot) -> _Use:
        """A lot may last for months, so it is gone through once for all of a unit's offers."""
        if (key := (unit_id, lot.id)) not in self._tightest:
            windows = windows_in(self._tender, lot)
            starts = (each.start for window in windows for each in self._account.intervals(window))
            uses = (self._use(unit_id, direction, start) for start in starts)
            self._tightest[key] = max(uses, key=lambda use: use[0] + use[1] - use[2])
        return self._tightest[key]

    def _use(self, unit_id: int, direction: Direction, start: datetime) -> _Use:
        power = self._account.of(unit_id, start)
        if self._tender.kind is TenderKind.RESERVATION:
            power = power.unplanned()
        in_balancing = self._account.in_balancing_mw(unit_id, direction, start)
        return power.for_networks_mw(direction), in_balancing, power.room_mw(direction)


def _standing(call: Call, tender: Tender) -> dict[tuple[str, str, str], TenderOffer]:
    query = select(TenderOffer).filter_by(
        tender_id=tender.id, provider_id=call.organisation_id, superseded_at=None
    )
    return {
        (
            TenderLot.public_id_of(each.lot_id),
            Resource.public_id_of(each.resource_id),
            each.reference,
        ): each
        for each in call.session.exec(query)
    }


def _form_problems(
    tender: Tender,
    offer: NewTenderOffer,
    lots: Mapping[str, TenderLot],
    resources: Mapping[str, Resource],
    replaces: bool,
) -> Iterator[Problem]:
    if offer.lot_id not in lots:
        yield not_found(offer.lot_id, "lot_id")
    elif lots[offer.lot_id].selected_at:
        yield Problem(Code.CONFLICT, msg("The offers for this lot have been selected."), "lot_id")
    if offer.resource_id not in resources:
        yield not_found(offer.resource_id, "resource_id")
    yield from text_problems("reference", offer.reference)
    yield from unsigned_problems("quantity", offer.quantity, POWER)
    yield from unsigned_problems("min_quantity", offer.min_quantity, POWER)
    yield from number_problems("price", offer.price, PRICE)
    if not offer.quantity and not replaces:
        yield Problem(
            Code.NOT_FOUND, msg("A quantity of 0 withdraws an offer, but there is none."), "quantity"
        )
    if offer.min_quantity > max(offer.quantity, ZERO):
        yield Problem(Code.INVALID, msg("The minimum is above the maximum."), "min_quantity")
    elif offer.min_quantity and tender.kind is not TenderKind.REACTIVE:
        yield Problem(Code.INVALID, msg("Only an offer of reactive energy has a minimum."), "min_quantity")
    if offer.energy_price is not None:
        yield from number_problems("energy_price", offer.energy_price, PRICE)
    if offer.quantity and (offer.energy_price is not None) != tender.asks_energy_price:
        message = msg("Give a price of energy if, and only if, the tender asks for one.")
        yield Problem(Code.INVALID, message, "energy_price")
