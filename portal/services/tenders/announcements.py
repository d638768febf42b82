"""An operator announces a tender of one of the three kinds, or cancels it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import update
from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import NEVER, day_of, end_of, start_of
from portal.core.quantities import POWER, PRICE, ZERO
from portal.core.validation import (
    REASON_LENGTH,
    number_problems,
    positive_problems,
    text_problems,
    unsigned_problems,
)
from portal.engine.editions import Edition
from portal.engine.values import Facts
from portal.market.base.terms import Direction
from portal.market.tenders.selection import HOURS_IN_A_DAY, Service, TenderKind
from portal.services.base.access import THE_PORTAL, Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import keep
from portal.services.capacity.blocks import Block, pieces_of
from portal.services.tenders.networks import edition_with_tenders, is_tso, losses_party, own
from portal.store.tenders.networks import Congestion, Node, Zone
from portal.store.tenders.resources import YEARS_ENERGY
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer, TenderStatus

LONGEST_DAYS = 3660
TERMS_LENGTH = 100_000


@dataclass(frozen=True, kw_only=True)
class ReactiveNeed:
    min_mvar: Decimal
    max_mvar: Decimal
    total_mvarh: Decimal


@use_case(Action.OPERATE_NETWORK)
def announce_congestion_tender(
    call: Call,
    *,
    zone_id: str,
    direction: Direction,
    needs: Sequence[Block],
    congestion_id: str | None = None,
    price_cap: Decimal | None = None,
    admits_restricted_use: bool = False,
    terms: str | None = None,
    tso_may_activate: bool = False,
) -> Tender:
    """Each interval is a lot with its own gate."""
    zone = own(call, Zone, zone_id, "zone_id")
    day = day_of(min((need.start for need in needs), default=call.now))
    edition = edition_with_tenders(call, day)
    losses_party(call, day, call.organisation_id)
    pieces = pieces_of(needs, "needs", edition, None)
    if day_of(pieces[-1].start) != day:
        raise refusal(Code.INVALID, msg("A short-term tender is for one delivery day."), "needs")
    lots = []
    for piece in pieces:
        gates = edition.scope({"day": day, "start": piece.start, "tender_by_tso": is_tso(call)})
        lots.append(
            TenderLot(
                service=Service(direction),
                start=piece.start,
                end=piece.end,
                quantity=piece.mw,
                closes_at=gates.instant("congestion_gate_closes_at"),
                select_by=gates.instant("congestion_select_by"),
            )
        )
    return announce(
        call,
        edition,
        lots,
        kind=TenderKind.CONGESTION,
        zone_id=zone.id,
        congestion_id=_congestion_in(call, zone, congestion_id),
        opens_at=max(call.now, edition.scope({"day": day}).instant("congestion_gate_opens_at")),
        price_cap=price_cap,
        admits_restricted_use=admits_restricted_use,
        terms=terms,
        tso_may_activate=tso_may_activate,
    )


@use_case(Action.OPERATE_NETWORK)
def announce_reservation_tender(
    call: Call,
    *,
    zone_id: str,
    direction: Direction,
    mw: Decimal,
    first_day: date,
    last_day: date,
    from_hour: int,
    until_hour: int,
    expected_intervals: int,
    closes_at: datetime,
    terms: str,
    congestion_id: str | None = None,
    price_cap: Decimal | None = None,
    energy_price_limit: Decimal | None = None,
    asks_energy_price: bool = False,
    admits_restricted_use: bool = False,
) -> Tender:
    zone = own(call, Zone, zone_id, "zone_id")
    edition = edition_with_tenders(call, first_day)
    problems = [*_period_problems(first_day, last_day), *positive_problems("mw", mw, POWER)]
    problems += positive_problems("expected_intervals", Decimal(expected_intervals), POWER)
    if not 0 <= from_hour < until_hour <= HOURS_IN_A_DAY:
        problems.append(
            Problem(Code.INVALID, msg("Give two hours from 0 to 24, the earlier first."), "from_hour")
        )
    refuse_if_any(problems)
    return announce(
        call,
        edition,
        [_long_lot(Service(direction), first_day, last_day, closes_at, quantity=mw)],
        kind=TenderKind.RESERVATION,
        zone_id=zone.id,
        congestion_id=_congestion_in(call, zone, congestion_id),
        from_hour=from_hour,
        until_hour=until_hour,
        expected_intervals=expected_intervals,
        price_cap=price_cap,
        energy_price_limit=energy_price_limit,
        asks_energy_price=asks_energy_price,
        admits_restricted_use=admits_restricted_use,
        terms=terms,
    )


@use_case(Action.OPERATE_NETWORK)
def announce_reactive_tender(
    call: Call,
    *,
    zone_id: str,
    first_day: date,
    last_day: date,
    closes_at: datetime,
    terms: str,
    node_id: str | None = None,
    inductive: ReactiveNeed | None = None,
    capacitive: ReactiveNeed | None = None,
) -> Tender:
    zone = own(call, Zone, zone_id, "zone_id")
    edition = edition_with_tenders(call, first_day, reactive_for_tso=is_tso(call))
    node = None if node_id is None else own(call, Node, node_id, "node_id")
    asked = {Service.INDUCTIVE: inductive, Service.CAPACITIVE: capacitive}
    needs = {service: need for service, need in asked.items() if need}
    problems = list(_period_problems(first_day, last_day))
    problems += (each.under(service) for service, need in needs.items() for each in _need_problems(need))
    if not needs:
        problems.append(
            Problem(Code.INVALID, msg("Ask for inductive or capacitive energy, or both."), "inductive")
        )
    if node and node.zone_id != zone.id:
        problems.append(Problem(Code.INVALID, msg("This is in another zone."), "node_id"))
    refuse_if_any(problems)
    lots = [
        _long_lot(
            service,
            first_day,
            last_day,
            closes_at,
            quantity=need.max_mvar,
            min_quantity=need.min_mvar,
            total_mvarh=need.total_mvarh,
        )
        for service, need in needs.items()
    ]
    return announce(
        call,
        edition,
        lots,
        kind=TenderKind.REACTIVE,
        zone_id=zone.id,
        node_id=node.id if node else None,
        admits_restricted_use=True,
        terms=terms,
    )


def announce(call: Call, edition: Edition, lots: Sequence[TenderLot], **details: Any) -> Tender:
    """`lots` are in the order of time."""
    first, last = lots[0], lots[-1]
    details.setdefault("opens_at", call.now)
    tender = Tender(
        **details,
        operator_id=call.organisation_id,
        start=first.start,
        end=last.end,
        announced_at=call.now,
        closes_at=last.closes_at,
        select_by=last.select_by,
        edition_hash=keep(call, edition),
    )
    facts: Facts = {
        "tender_kind": tender.kind,
        "received_at": call.now,
        "start": first.start,
        "tender_closes_at": first.closes_at,
        "tender_first_day": day_of(first.start),
        "tender_ends_at": last.end,
        "tender_capped": tender.price_cap is not None,
        "tender_price_cap": tender.price_cap or ZERO,
    }
    refuse_if_any([*_detail_problems(tender), *edition.scope(facts).violations("tender")])
    call.record("tender.announced", call.add(tender), tender.operator_id)
    for lot in lots:
        lot.tender_id = tender.id
    call.session.add_all(lots)
    return tender


@use_case(Action.OPERATE_NETWORK)
def cancel_tender(call: Call, *, tender_id: str, reason: str) -> Tender:
    """Lots already selected stand. Offers that were still sealed stay so for good."""
    tender = own(call, Tender, tender_id, "tender_id")
    refuse_if_any([*text_problems("reason", reason, REASON_LENGTH), *ended_problems(tender)])
    tender.ending, tender.cancellation_reason = TenderStatus.CANCELLED, reason.strip()
    sealed = (
        update(TenderOffer).filter_by(tender_id=tender.id).where(col(TenderOffer.sealed_until) > call.now)
    )
    call.session.exec(sealed.values(sealed_until=NEVER))
    call.record("tender.cancelled", tender, tender.operator_id)
    tell_bidders(call, tender, "tender.cancelled", reason=tender.cancellation_reason)
    return tender


def tell_bidders(call: Call, tender: Tender, kind: str, **details: object) -> None:
    """In the portal's name, since a user reads its own events and must not learn who had offered."""
    bidders = select(TenderOffer.provider_id).filter_by(tender_id=tender.id).distinct()
    for provider_id in sorted(call.session.exec(bidders)):
        replace(call, caller=THE_PORTAL).record(kind, tender, provider_id, **details)


def ended_problems(tender: Tender) -> Iterator[Problem]:
    if tender.ending:
        yield Problem(Code.CONFLICT, msg("This tender has ended."), "tender_id")


def lots_of(call: Call, tender: Tender) -> Sequence[TenderLot]:
    return call.session.exec(
        select(TenderLot).filter_by(tender_id=tender.id).order_by(col(TenderLot.id))
    ).all()


def _long_lot(
    service: Service, first_day: date, last_day: date, closes_at: datetime, **sizes: Any
) -> TenderLot:
    start = start_of(first_day)
    return TenderLot(
        service=service, start=start, end=end_of(last_day), closes_at=closes_at, select_by=start, **sizes
    )


def _congestion_in(call: Call, zone: Zone, congestion_id: str | None) -> int | None:
    if congestion_id is None:
        return None
    if (congestion := own(call, Congestion, congestion_id, "congestion_id")).zone_id != zone.id:
        raise refusal(Code.INVALID, msg("This is in another zone."), "congestion_id")
    return congestion.id


def _period_problems(first_day: date, last_day: date) -> Iterator[Problem]:
    if not 0 <= (last_day - first_day).days < LONGEST_DAYS:
        message = msg("The end must be after the start, by at most {days} days.", days=LONGEST_DAYS)
        yield Problem(Code.INVALID, message, "last_day")


def _need_problems(need: ReactiveNeed) -> Iterator[Problem]:
    yield from unsigned_problems("min_mvar", need.min_mvar, POWER)
    yield from positive_problems("max_mvar", need.max_mvar, POWER)
    yield from positive_problems("total_mvarh", need.total_mvarh, YEARS_ENERGY)
    if need.min_mvar > need.max_mvar:
        yield Problem(Code.INVALID, msg("The minimum is above the maximum."), "min_mvar")


def _detail_problems(tender: Tender) -> Iterator[Problem]:
    if tender.terms is not None:
        yield from text_problems("terms", tender.terms, TERMS_LENGTH)
    if tender.price_cap is not None:
        may_be_negative = tender.kind is TenderKind.CONGESTION
        yield from (number_problems if may_be_negative else unsigned_problems)(
            "price_cap", tender.price_cap, PRICE
        )
    if tender.energy_price_limit is not None:
        yield from number_problems("energy_price_limit", tender.energy_price_limit, PRICE)
