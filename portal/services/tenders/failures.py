"""A reservation tender that draws no offer is reported to ANRE, repeated with higher caps, then abandoned."""

from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import refuse_if_any
from portal.core.quantities import ZERO
from portal.core.validation import REASON_LENGTH, text_problems
from portal.engine.values import Facts
from portal.market.base.terms import Direction
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.tenders.announcements import announce, ended_problems, lots_of
from portal.services.tenders.networks import own
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer, TenderReport, TenderStatus

_REPEATED = {
    *("kind", "zone_id", "congestion_id", "from_hour", "until_hour", "expected_intervals"),
    *("asks_energy_price", "admits_restricted_use", "terms"),
}


@use_case(Action.OPERATE_NETWORK)
def report_failed_tender(call: Call, *, tender_id: str, description: str) -> TenderReport:
    tender = own(call, Tender, tender_id, "tender_id")
    standing = select(TenderOffer).filter_by(tender_id=tender.id, superseded_at=None)
    # Asked only after the gate, or the refusal would tell whether a sealed offer exists.
    has_offers = call.now >= tender.closes_at and bool(
        call.session.exec(standing.where(col(TenderOffer.quantity) > ZERO)).first()
    )
    facts: Facts = {
        "tender_kind": tender.kind,
        "received_at": call.now,
        "tender_closes_at": tender.closes_at,
        "tender_has_offers": has_offers,
    }
    refuse_if_any(
        [
            *text_problems("description", description, REASON_LENGTH),
            *ended_problems(tender),
            *kept(call, tender.edition_hash).scope(facts).violations("tender_failure"),
        ]
    )
    tender.ending = TenderStatus.FAILED
    report = TenderReport(
        operator_id=tender.operator_id,
        tender_id=tender.id,
        description=description.strip(),
        reported_at=call.now,
    )
    call.record("tender.failed", call.add(report), tender.operator_id)
    return report


@use_case(Action.OPERATE_NETWORK)
def repeat_tender(
    call: Call,
    *,
    tender_id: str,
    closes_at: datetime,
    price_cap: Decimal | None = None,
    energy_price_limit: Decimal | None = None,
) -> Tender:
    """A limit that is left out is lifted."""
    failed = own(call, Tender, tender_id, "tender_id")
    (lot,) = lots_of(call, failed)[:1]
    sign = (lot.service.direction or Direction.UP).sign
    changes = {
        _easing(failed.price_cap, price_cap, 1),
        _easing(failed.energy_price_limit, energy_price_limit, sign),
    }
    _conclude(call, failed, TenderStatus.REPEATED, "tender_repetition", 1 in changes and -1 not in changes)
    again = TenderLot(
        **lot.model_dump(include={"service", "start", "end", "quantity", "select_by"}), closes_at=closes_at
    )
    return announce(
        call,
        kept(call, failed.edition_hash),
        [again],
        **failed.model_dump(include=_REPEATED),
        round=failed.round + 1,
        previous_id=failed.id,
        price_cap=price_cap,
        energy_price_limit=energy_price_limit,
    )


@use_case(Action.OPERATE_NETWORK)
def abandon_tender(call: Call, *, tender_id: str) -> Tender:
    failed = own(call, Tender, tender_id, "tender_id")
    _conclude(call, failed, TenderStatus.ABANDONED, "tender_abandonment")
    return failed


def _conclude(
    call: Call, tender: Tender, ending: TenderStatus, occasion: str, caps_raised: bool = False
) -> None:
    if tender.ending not in (None, TenderStatus.FAILED):
        refuse_if_any(ended_problems(tender))
    scope = kept(call, tender.edition_hash).scope(
        {
            "tender_failure_reported": tender.ending is TenderStatus.FAILED,
            "tender_capped": (tender.price_cap, tender.energy_price_limit) != (None, None),
            "tender_caps_raised": caps_raised,
            "tender_round": Decimal(tender.round),
        }
    )
    refuse_if_any([*scope.violations("tender_sequel"), *scope.violations(occasion)])
    tender.ending = ending
    call.record(f"tender.{ending}", tender, tender.operator_id)


def _easing(old: Decimal | None, new: Decimal | None, sign: int) -> int:
    """1 if the new limit lets more offers in, −1 if fewer, and 0 if it is the same."""
    if old is None or new is None:
        return (new is None) - (old is None)
    return sign * int(new.compare(old))
