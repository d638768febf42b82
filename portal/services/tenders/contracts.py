"""Contracts between a network operator and a participant, and their corrections."""

from collections.abc import Iterator
from contextlib import nullcontext
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of, start_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.engine.editions import Edition
from portal.market.base.blocks import Block
from portal.market.base.terms import Technology
from portal.market.settlement.positions import BlockExchange, ExchangeKind
from portal.market.tenders.selection import HOURS_IN_A_DAY, Service, daily_windows
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.editions import kept
from portal.services.figures.positions import record_block_exchanges
from portal.services.joining.composition import members_on
from portal.services.joining.register import Responsibility
from portal.services.power.corrections import within_limits
from portal.services.power.shortfalls import announce_changed_cover
from portal.services.tenders.networks import losses_party, own
from portal.store.accounts.parties import Organisation
from portal.store.tenders.contracts import MOVING_ENERGY, Contract, ContractKind
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer


def conclude(
    call: Call, tender: Tender, lot: TenderLot, resource: Resource, *, kind: ContractKind, **terms: Any
) -> Contract:
    terms.setdefault("facts", {})
    contract = Contract(
        **terms,
        kind=kind,
        operator_id=tender.operator_id,
        provider_id=resource.provider_id,
        resource_id=resource.id,
        unit_id=resource.unit_id,
        lot_id=lot.id,
        service=lot.service,
        start=lot.start,
        end=lot.end,
        concluded_at=call.now,
        activated_by_tso=call.organisation_id != tender.operator_id,
        edition_hash=tender.edition_hash,
    )
    if kind in MOVING_ENERGY:
        assignment = Responsibility(call, [resource.provider_id]).on(day_of(lot.start), resource.provider_id)
        contract.mwh = _energy(call, contract)
        contract.balance_party_id = (assignment or resource).balance_party_id
        contract.supplier_party_id = _supplier_party(call, resource, day_of(lot.start))
        contract.losses_party_id = losses_party(call, day_of(lot.start), tender.operator_id)
    call.record("contract.concluded", call.add(contract), contract.provider_id)
    _exchange_energy(call, contract)
    return contract


@use_case(Action.OPERATE_NETWORK)
def correct_contract(
    call: Call, *, contract_id: str, quantity: Decimal, reason: str, first_day: date | None = None
) -> Contract:
    """The price is the participant's own, or follows from the rules, so only the quantity can be wrong."""
    old = own(call, Contract, contract_id, "contract_id")
    first = call.get(Contract, old.first_id or old.id)
    most = call.get(TenderOffer, first.offer_id).quantity if first.offer_id else first.quantity
    refuse_if_any(_day_problems(call, old, first_day))
    problems = [
        *text_problems("reason", reason, REASON_LENGTH),
        *unsigned_problems("quantity", quantity, POWER),
    ]
    is_running = old.kind not in MOVING_ENERGY and old.start < call.now < old.end
    applies_from = start_of(first_day) if first_day else call.now if is_running else None
    since = applies_from or old.start
    if old.superseded_at:
        problems.append(Problem(Code.CONFLICT, msg("A newer version has replaced this one."), "contract_id"))
    elif quantity == old.quantity and since >= (old.applies_from or old.start):
        problems.append(Problem(Code.INVALID, msg("This changes nothing."), "quantity"))
    elif quantity > most:
        problems.append(
            Problem(Code.INVALID, msg("No more than {most} was offered or ordered.", most=most), "quantity")
        )
    elif call.now < old.end and quantity > old.quantity:
        message = msg("Until it is delivered, a contract can only shrink: the rest may be sold elsewhere.")
        problems.append(Problem(Code.CONFLICT, message, "quantity"))
    refuse_if_any(problems)
    changes: dict[str, Any] = {
        "quantity": quantity,
        "first_id": first.id,
        "applies_from": applies_from,
        "correction_reason": reason.strip(),
    }
    new = Contract(**old.model_dump(exclude={"id", "superseded_at"}) | changes)
    new.mwh = None if old.mwh is None else _energy(call, new)
    # Less energy one way leaves more the other way. A reservation can grow only once it is over.
    may_take_more = old.kind in MOVING_ENERGY or (old.service.direction and call.now >= old.end)
    period = Block(old.start, old.end)
    with within_limits(call, old.unit_id, period, "quantity") if may_take_more else nullcontext():
        old.superseded_at = call.now
        call.add(new)
    call.record("contract.corrected", new, new.provider_id, supersedes=old.public_id)
    _exchange_energy(call, new)
    days = daily_windows(period, 0, HOURS_IN_A_DAY)
    announce(
        call, FiguresCorrected([since, *(day.start for day in days if day.start > since)], new.operator_id)
    )
    if new.service.direction:
        announce_changed_cover(call, new.provider_id, Block(since, new.end))
    return new


def redispatched_block(edition: Edition, interval: Block, ordered_at: datetime) -> Block:
    """What is left of the interval, from the next whole minute."""
    if ordered_at <= interval.start or not edition.scope({}).holds("redispatch_runs_from_its_order"):
        return interval
    return Block(interval.start - (interval.start - ordered_at) // MINUTE * MINUTE, interval.end)


class Versions:
    """A contract through time, up to this version: each stands from its `applies_from`."""

    def __init__(self, call: Call, contract: Contract) -> None:
        self._newest_first = [contract]
        if contract.applies_from:
            earlier = select(Contract).filter_by(first_id=contract.first_id).where(Contract.id < contract.id)
            self._newest_first += call.session.exec(earlier.order_by(col(Contract.id).desc()))
            self._newest_first.append(call.get(Contract, contract.first_id or contract.id))

    def at(self, moment: datetime) -> Contract:
        return next(each for each in self._newest_first if (each.applies_from or moment) <= moment)


def _day_problems(call: Call, contract: Contract, first_day: date | None) -> Iterator[Problem]:
    if first_day is None:
        return
    if contract.kind in MOVING_ENERGY:
        yield Problem(
            Code.INVALID, msg("This contract is for one interval, so it takes no day."), "first_day"
        )
    elif not day_of(contract.start) <= first_day < day_of(contract.end):
        yield Problem(Code.INVALID, msg("This day is outside the contract's period."), "first_day")
    elif first_day > call.today:
        yield Problem(Code.INVALID, msg("{day} is in the future.", day=first_day), "first_day")


def _energy(call: Call, contract: Contract) -> Decimal:
    edition, block = kept(call, contract.edition_hash), Block(contract.start, contract.end)
    if contract.kind is ContractKind.REDISPATCH:
        block = redispatched_block(edition, block, contract.concluded_at)
    return block.energy(edition, contract.quantity)


def _supplier_party(call: Call, resource: Resource, day: date) -> int | None:
    """Only while a consumer of the group is in that party."""
    party = resource.supplier_party_id
    consumers = {"balance_party_id": party, "technology": Technology.CONSUMER}
    return party if party and members_on(call, day, resource.unit_id, **consumers) else None


def _exchange_energy(call: Call, contract: Contract) -> None:
    """Upward, energy passes from the consumers' supplier, if any, to the participant and on to the losses."""
    legs = (
        (contract.supplier_party_id, contract.balance_party_id, ExchangeKind.AGGREGATION),
        (contract.balance_party_id, contract.losses_party_id, ExchangeKind.CONGESTION),
    )
    exchanges = []
    for giver, taker, kind in legs:
        if giver and taker and giver != taker:
            seller, buyer = (giver, taker) if contract.service is Service.UP else (taker, giver)
            exchanges.append(
                BlockExchange(
                    start=contract.start,
                    seller_id=Organisation.public_id_of(seller),
                    buyer_id=Organisation.public_id_of(buyer),
                    mwh=contract.mwh or ZERO,
                    kind=kind,
                    reference=contract.number,
                )
            )
    record_block_exchanges(call, exchanges, agreed_under=kept(call, contract.edition_hash))
